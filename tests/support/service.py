"""The service, as a process of its own."""

import signal
import time
from contextlib import contextmanager


def eventually(condition):
    for _ in range(1200):
        if condition():
            return True
        time.sleep(0.05)
    return False


@contextmanager
def service(club, env=None, command="run", **settings):
    """Gives a function that reads the log so far. The service must exit with 0 on SIGTERM."""
    club.configure(**{"poll_seconds": 0.2} | settings)
    log = club.folder.parent / "log"
    with log.open("w") as file, club.start(command, stdout=file, stderr=file, env=env) as process:
        try:
            assert eventually(lambda: "serving" in log.read_text())
            yield log.read_text
        finally:
            process.send_signal(signal.SIGTERM)
    assert process.returncode == 0
    assert "Traceback" not in log.read_text()
