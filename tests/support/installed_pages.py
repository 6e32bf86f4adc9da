"""For CI: an installed `logrobot` has its wizard, its examples and its pages. Only the stdlib."""

import os
import re
import subprocess
import sys
import tempfile
import urllib.request
from contextlib import contextmanager


@contextmanager
def visiting(*arguments):
    """Gives a function that opens a path, once the link that the command prints is spent."""
    env = os.environ | {"BROWSER": "true"}
    with subprocess.Popen([sys.argv[1], *arguments], stdout=subprocess.PIPE, env=env) as process:
        try:
            lines = (re.match(r"(http://\S+)/login/\w+", it.decode()) for it in process.stdout)
            link = next(filter(None, lines))
            handlers = urllib.request.HTTPCookieProcessor(), urllib.request.ProxyHandler({})
            browser = urllib.request.build_opener(*handlers)
            browser.open(link[0], b"")
            yield lambda path: browser.open(link[1] + path).read().decode()
        finally:
            process.terminate()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        with visiting("--home", f"{folder}/empty", "start") as page:
            assert "<datalist" in page("/setup/rules?start=blank") and "--brand" in page("/web.css")
        with visiting("demo", "--browse", "--out", folder) as page:
            assert "/desk/decide" in page("/desk/") and "RK3OPB" in page("/voronezh-2012/received")
            assert "cq-ww-cw-2024" in page("/desk/settings/add")
    print("The wizard and the pages work.")
