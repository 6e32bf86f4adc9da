"""A beginner's answers, step by step, until they make a home."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from robot.errors import Problem, RobotError, UsageError, error, note
from robot.home.resources import Resources, load_resources
from robot.home.robot import Home
from robot.home.web_settings import Web
from robot.mail.addresses import domain_of
from robot.mail.letter import File
from robot.mail.servers import ImapServer, Server, SmtpServer
from robot.reports.file_set import written_aside
from robot.rule_form.draft import Draft
from robot.setup.first_settings import Answers, settings_text, usual_servers
from robot.setup.home_files import OWN_RULES, HomeFiles, rules_in, save, tried
from robot.setup.logins import keep_passwords, try_password
from robot.setup.providers import needs_oauth, provider_of, providers
from robot.setup.rule_text import with_contest
from robot.setup.settings_forms import Form, addresses_in, with_staff_form
from robot.shipped_files import SETTINGS_NAME
from robot.text import decode
from robot.toml_files import validate

STEPS = ("contest", "rules", "trial", "mailbox", "staff", "check")
_OF_A_SERVER = ("host", "port", "security", "user")


@dataclass
class Plan:
    """The rules are written as soon as they are saved, so that the mailbox can wait for days."""

    folder: Path
    web: Web
    language: str = "ru"
    contest: str = ""  # the one that is to be served
    forward: dict[str, list[str]] = field(default_factory=dict)
    trial_logs: list[File] = field(default_factory=list)
    answers: dict[str, Form] = field(default_factory=dict)  # by step; never the password
    about_the_password: list[Problem] = field(default_factory=list)
    _untried_password: str = field(default="", repr=False)

    @property
    def resources(self) -> Resources:
        own = self.folder / OWN_RULES
        return load_resources(self.folder, own if own.exists() else None)

    @property
    def own_contests(self) -> list[str]:
        """Those of the rule file in the folder, as from an earlier sitting."""
        return list(rules_in(self._rules, self.resources.atlas))

    @property
    def open_steps(self) -> tuple[str, ...]:
        """Each is open once those before it are done. The trial may be passed over."""
        if not self.contest:
            return STEPS[:1]
        waiting = (step for step in ("mailbox", "staff") if step not in self.answers)
        return STEPS[: STEPS.index(next(waiting, "check")) + 1]

    @property
    def texts(self) -> HomeFiles:
        answers = Answers(self._address, [self.contest], [], [])
        words, servers = self.resources.words(self.language), self._servers()
        files = HomeFiles(settings_text(answers, servers, OWN_RULES, words), self._rules)
        own = [self._address, servers[0]["user"]]
        files = with_staff_form(files, self.answers["staff"], own)
        forward = {self.contest: self.forward.get(self.contest) or None}
        return files.with_settings({"web": {"listen": self.web.listen}, "forward": forward})

    @property
    def home(self) -> Home:
        return tried(self.texts, self.folder, self.resources)

    def form(self, step: str, language: str) -> Form:
        usual = {"digest_at": "09:00", "language": language, "public_names": "on"}
        return self.answers.get(step, usual)

    def keep_rules(self, draft: Draft) -> None:
        files = with_contest(HomeFiles("", self._rules), draft.name, draft.table)
        rules_in(files.rules, self.resources.atlas)
        self.folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        with written_aside() as aside:
            aside.write(self.folder / OWN_RULES, files.rules.encode())
        self.contest, self.forward[draft.name] = draft.name, draft.forward

    def take(self, step: str, typed: dict[str, str], language: str) -> list[Problem]:
        """What is wrong with an answer. It is kept only if nothing is."""
        before, password = dict(self.answers), typed.pop("password", "")
        self.language, self.answers[step] = language, typed
        self._untried_password = password or self._untried_password
        try:
            slips = self._log_in() if step == "mailbox" else self._check_staff()
        except RobotError as slip:
            slips = [slip.problem]
        if not slips:
            return []
        self.answers = before
        return [*slips, note("form-password-still-held")] if self._untried_password else slips

    def write(self) -> None:
        if not (self.folder / SETTINGS_NAME).exists():  # the button may be pressed twice
            save(self.texts, self.home)

    @property
    def _rules(self) -> str:
        path = self.folder / OWN_RULES
        return decode(path.read_bytes()) if path.exists() else ""

    def _check_staff(self) -> list[Problem]:
        return [] if self.home.settings.organizers else [error("no-organizers")]

    def _log_in(self) -> list[Problem]:
        """The password is held until a server has taken it or refused it."""
        imap, smtp = self._servers()
        servers = [_server(ImapServer, imap, "IMAP"), _server(SmtpServer, smtp, "SMTP")]
        said = try_password(servers, self._untried_password)
        failures = {str(problem): problem for problem in said if problem.severity == "error"}
        if not failures or any(problem.code == "server-login" for problem in said):
            self._untried_password = ""
        if not failures:
            self.about_the_password = keep_passwords([each for each in servers if each.user])
        return list(failures.values())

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


def _server(kind: type[Server], typed: dict[str, Any], protocol: str) -> Server:
    try:
        return validate(kind, typed, Path(SETTINGS_NAME))
    except UsageError as mistake:
        key = mistake.problem.facts["key"]
        field = key if key in _OF_A_SERVER else "security"
        raise UsageError(f"form-server-{field}", protocol=protocol) from None
