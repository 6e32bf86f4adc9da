"""A beginner's answers, step by step, until they make a home."""

from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

from robot.errors import Problem, RobotError, UsageError, error
from robot.home.resources import Resources, load_resources
from robot.home.robot import Home
from robot.home.web_settings import Web
from robot.mail.addresses import domain_of
from robot.mail.servers import ImapServer, SmtpServer
from robot.rules.contest import Contest
from robot.setup.contest_copies import first_day_in, with_copy
from robot.setup.first_settings import Answers, settings_text, usual_servers
from robot.setup.home_files import OWN_RULES, HomeFiles, save, tried
from robot.setup.logins import keep_passwords, try_password
from robot.setup.providers import needs_oauth, provider_of, providers
from robot.setup.settings_forms import (
    Form,
    addresses_in,
    contest_form,
    with_contest_form,
    with_staff_form,
)
from robot.shipped_files import SETTINGS_NAME
from robot.text import decode
from robot.toml_files import validate

STEPS = ("mailbox", "staff", "contest", "details", "check")
_OF_A_SERVER = ("host", "port", "security", "user")


@dataclass
class Plan:
    folder: Path
    web: Web
    language: str = "ru"
    answers: dict[str, Form] = field(default_factory=dict)  # by step; never the password
    about_the_password: list[Problem] = field(default_factory=list)

    @cached_property
    def resources(self) -> Resources:
        """A rule file that is already in the folder is kept, and its contests are offered."""
        own = self.folder / OWN_RULES
        return load_resources(self.folder, own if own.exists() else None)

    @property
    def next_step(self) -> str:
        return next(step for step in STEPS if step not in self.answers)

    @property
    def contest(self) -> Contest:
        """As copied, before its details are changed."""
        files, name = self._with_the_contest()
        return self._home_of(files).resources.contest(name)

    @property
    def texts(self) -> HomeFiles:
        files, _ = self._with_the_contest()
        settings = self._home_of(files).settings
        return with_contest_form(files, self.contest, settings, self.answers.get("details", {}))

    @property
    def home(self) -> Home:
        return self._home_of(self.texts)

    def form(self, step: str, language: str) -> Form:
        if step == "details":
            return contest_form(self.home.served[0], self.home.settings)
        usual = {"digest_at": "09:00", "language": language, "public_names": "on"}
        return self.answers.get(step, usual)

    def take(self, step: str, typed: dict[str, str], language: str) -> list[Problem]:
        """What is wrong with an answer. It is kept only if nothing is."""
        before, password = dict(self.answers), typed.pop("password", "")
        self.language = language
        if step == "contest" and _choice(typed) != _choice(before.get(step, {})):
            self.answers.pop("details", None)
        self.answers[step] = typed
        try:
            slips = self._log_in(password) if step == "mailbox" else self._check()
        except RobotError as slip:
            slips = [slip.problem]
        if slips:
            self.answers = before
        return slips

    def write(self) -> None:
        if not (self.folder / SETTINGS_NAME).exists():  # the button may be pressed twice
            save(self.texts, self.home)

    def _check(self) -> list[Problem]:
        staff = self.answers["staff"]
        addresses_in(staff.get("judges", ""))
        if not addresses_in(staff.get("organizers", "")):
            return [error("no-organizers")]
        if "contest" in self.answers:
            self._home_of(self.texts)
        return []

    def _log_in(self, password: str) -> list[Problem]:
        imap, smtp = self._servers()
        file = Path(SETTINGS_NAME)
        servers = [
            validate(ImapServer, imap, file, "imap"),
            validate(SmtpServer, smtp, file, "smtp"),
        ]
        if failures := [it for it in try_password(servers, password) if it.severity == "error"]:
            return list({str(it): it for it in failures}.values())
        self.about_the_password = keep_passwords([server for server in servers if server.user])
        return []

    def _servers(self) -> list[dict[str, Any]]:
        """A password never goes to a server whose name is only guessed."""
        typed, address = self.answers["mailbox"], self._address
        if typed.get("imap-host") or typed.get("smtp-host"):
            usual = usual_servers(address, provider_of(domain_of(address)))
            servers = [
                server | {key: it for key in _OF_A_SERVER if (it := typed.get(f"{kind}-{key}"))}
                for kind, server in (
                    ("imap", usual[0] | {"host": ""}),
                    ("smtp", usual[1] | {"host": ""}),
                )
            ]
            return [servers[0], servers[1] | ({"user": ""} if typed.get("smtp-open") else {})]
        named = typed.get("provider") if typed.get("provider") in providers() else None
        if not named and needs_oauth(domain_of(address)):
            raise UsageError("needs-oauth", name=address)
        if not (provider := provider_of(domain_of(address), named)):
            raise UsageError("unknown-provider", domain=address.rpartition("@")[2])
        return usual_servers(address, provider)

    @property
    def _address(self) -> str:
        typed = self.answers["mailbox"].get("address", "")
        if len(addresses := addresses_in(typed)) != 1:
            raise UsageError(
                "bad-field", field="e-mail", cause=error("not-an-address", value=typed)
            )
        return addresses[0]

    def _with_the_contest(self) -> tuple[HomeFiles, str]:
        parent, day = _choice(self.answers["contest"])
        own = decode(self.resources.rules.read_bytes()) if self.resources.rules else ""
        files, name = with_copy(HomeFiles("", own), parent, first_day_in(day), self.resources)
        answers, words = Answers(self._address, [name], [], []), self.resources.words(self.language)
        settings = settings_text(answers, self._servers(), OWN_RULES * bool(own), words)
        files = with_staff_form(HomeFiles(settings, files.rules), self.answers["staff"])
        return files.with_settings({"web": {"listen": self.web.listen}}), name

    def _home_of(self, files: HomeFiles) -> Home:
        return tried(files, self.folder, self.resources)


def _choice(typed: Form) -> tuple[str, str]:
    return typed.get("parent", ""), typed.get("day", "")
