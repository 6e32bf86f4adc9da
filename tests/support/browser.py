"""A person at Chromium, with scripts off. Set SCREENSHOTS to a folder to keep what they see."""

import os
import re
from pathlib import Path

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from robot.shipped_files import TEMPLATES

PHONE, DESKTOP = {"width": 360, "height": 740}, {"width": 1280, "height": 800}
STYLE = (TEMPLATES / "web" / "web.css").read_text(encoding="utf-8")


def link_in(text, route):
    return re.search(rf"http://\S+/{route}/\w+", text)[0]


class Person:
    def __init__(self, chromium, locale="ru-RU"):
        context = chromium.new_context(java_script_enabled=False, locale=locale, viewport=DESKTOP)
        self.page, self.trouble = context.new_page(), []
        self.page.on("console", lambda it: "Policy" in it.text and self.trouble.append(it.text))
        self._for_axe = chromium.new_page(offline=True)  # axe is a script itself

    @property
    def text(self):
        self.page.wait_for_load_state()  # a long page has its heading before its end
        return self.page.locator("main").inner_text().replace("\xa0", " ")

    def open(self, url):
        self.page.goto(url)

    def press(self, name):
        self.page.get_by_role("button", name=name).first.click()

    def follow(self, name):
        self.page.get_by_role("link", name=name).first.click()

    def unfold(self, text):
        self.page.locator("summary", has_text=text).first.click()

    def type(self, label, text):
        self.page.get_by_label(label).first.fill(text)

    def choose(self, label, value):
        self.page.get_by_label(label).first.select_option(value)

    def attach(self, name, data):
        file = {"name": name, "mimeType": "application/octet-stream", "buffer": data}
        self.page.locator("input[type=file]").set_input_files(file)

    def download(self, name):
        with self.page.expect_download() as started:
            self.follow(name)
        return started.value.path()

    def sees(self, name, *texts):
        """The page says these, fits a phone, and passes axe."""
        expect(self.page.locator("h1")).not_to_contain_text("…", timeout=120_000)  # a long job
        assert [text for text in texts if text not in self.text] == [], self.text
        for width, size in (("phone", PHONE), ("desktop", DESKTOP)):
            self.page.set_viewport_size(size)
            if folder := os.environ.get("SCREENSHOTS"):
                self.page.screenshot(path=Path(folder) / f"{name}-{width}.png", full_page=True)
            assert self.page.evaluate("document.documentElement.scrollWidth <= innerWidth"), name
        styled = re.sub("<link [^>]+>", lambda _: f"<style>{STYLE}</style>", self.page.content())
        self._for_axe.set_content(styled)
        found = Axe().run(self._for_axe)
        assert not found.violations_count, found.generate_report()
        assert self.trouble == []
