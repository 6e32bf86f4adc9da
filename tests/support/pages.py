"""A club's pages without a browser, and with a clock that a test may set."""

import html
import io
import re
from dataclasses import replace
from html.parser import HTMLParser

from robot.home.live import LiveHome
from robot.home.robot import load_home, open_robot
from robot.service.poll import poll
from robot.web.app import app_of
from robot.web.site import Site
from tests.support.club import JUDGE, at
from tests.support.samples import cabrillo

URL = "https://logs.example.org"
JSON = {"Accept": "application/json"}


def text_of(response):
    page = re.sub(r"(?s)<(head|header|footer|nav)\b.*?</\1>", "", response.text)
    return " ".join(html.unescape(re.sub("<[^>]*>", " ", page)).split())


def path_in(letter, route):
    return re.search(rf"{URL}(/{route}/\w+)", letter.text)[1]


def fields_of(response):
    """What a browser would send for the page's forms, left as they are."""
    fields = {}

    class Form(HTMLParser):
        name = None

        def handle_starttag(self, tag, attributes):
            it = dict(attributes)
            is_off = it.get("type") in ("checkbox", "radio") and "checked" not in it
            if tag == "input" and it.get("type") != "file" and not is_off:
                fields.setdefault(it["name"], []).append(it.get("value", "on" * ("checked" in it)))
            elif tag in ("select", "textarea"):
                self.name = it["name"]
            elif (
                tag == "option" and "value" in it and ("selected" in it or self.name not in fields)
            ):
                fields[self.name] = [it["value"]]

        def handle_data(self, data):
            if self.lasttag == "textarea" and self.name:
                fields[self.name] = [data.removeprefix("\n").replace("\n", "\r\n")]

        def handle_endtag(self, tag):
            self.name = None if tag == "textarea" else self.name

    Form().feed(response.text)
    return fields


class Pages:
    def __init__(self, club, url=URL):
        self.club, self.now, self.logged = club, at("2011-12-03T10:00:00"), []
        club.configure(web={"url": url} if url else {}, language="en")
        home = replace(load_home(club.folder), clock=lambda: self.now, log=self.logged.append)
        self.site = Site(LiveHome(home))
        self.app = app_of(self.site)
        self.stranger = self.app.test_client()

    def judge(self, address=JUDGE):
        client = self.app.test_client()
        assert client.post(self.login_path(address)).status_code == 303
        return client

    def login_path(self, address=JUDGE):
        with self.robot() as robot:
            return f"/login/{robot.store.tokens.mint('login', address, self.now)}"

    def robot(self):
        return open_robot(self.site.live.current())

    def poll(self):
        with self.robot() as robot:
            assert poll(robot) == []

    def post(self, log=None, email="ra3aaa@example.org", contest="nrl-2011", headers=None, **form):
        data = cabrillo() if log is None else log
        file = io.BytesIO(data.encode() if isinstance(data, str) else data), "отчёт.log"
        form = {"file": file, "email": email, **form}
        return self.stranger.post(f"/{contest}/upload", data=form, headers=headers)

    def upload(self, *args, **options):
        """As a script does. Gives the one submission."""
        (submission,) = self.post(*args, headers=JSON, **options).json["submissions"]
        return submission

    def submit(self, client, response, path=None, **typed):
        """Send a page's form, and follow where it leads."""
        path = path or response.request.full_path
        return client.post(path, data=fields_of(response) | typed, follow_redirects=True)

    def decide(self, judge, **order):
        shown = judge.get("/desk/decide", query_string=order)
        assert shown.status_code == 200, text_of(shown)
        return self.submit(judge, shown, "/desk/decide", reason="по протесту")


def multipart(data, **fields):
    """The body and the header of an upload's form."""
    part = b'--edge\r\nContent-Disposition: form-data; name="%b"%b\r\n\r\n%b\r\n'
    parts = [part % (name.encode(), b"", value.encode()) for name, value in fields.items()]
    parts += [part % (b"file", b'; filename="log"', data), b"--edge--\r\n"]
    return b"".join(parts), {"Content-Type": "multipart/form-data; boundary=edge"}
