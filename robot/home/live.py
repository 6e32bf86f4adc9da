"""A running service's home, read again whenever its settings or its rule file change."""

import threading
from dataclasses import replace

from robot.errors import Problem, note, problem_of
from robot.home.robot import Home, load_home
from robot.shipped_files import SETTINGS_NAME


class LiveHome:
    """Gives the home as its files now are. While they have a mistake, the last good one stands."""

    def __init__(self, home: Home) -> None:
        self._home = home
        self._lock = threading.Lock()
        self._edits = self._marks_of_edits()
        self.generation = 0
        self.mistake: Problem | None = None  # why the files as they now are do not load

    def current(self) -> Home:
        with self._lock:
            if (edits := self._marks_of_edits()) != self._edits:
                self._edits = edits
                self._reload()
            return self._home

    def _reload(self) -> None:
        old = self._home
        try:
            fresh = load_home(old.folder)
            known = {(server.login, server.password_env) for server in old.settings.logins}
            for server in fresh.settings.logins:
                if (server.login, server.password_env) not in known:
                    server.password()
        except Exception as fault:
            self.mistake = problem_of(fault)
        else:
            self._home = replace(old, settings=fresh.settings, resources=fresh.resources)
            self.mistake = None
            self.generation += 1
        old.log(self.mistake or note("log-reloaded"))

    def _marks_of_edits(self) -> list[tuple[int, int, int]]:
        files = (self._home.folder / SETTINGS_NAME, self._home.resources.rules)
        stats = [file.stat() for file in files if file and file.exists()]
        return [(it.st_mtime_ns, it.st_size, it.st_ino) for it in stats]
