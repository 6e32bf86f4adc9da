"""`logrobot demo`: a contest from the first letter to the diplomas, by the production code."""

import os
import secrets
import shutil
import textwrap
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from datetime import timedelta
from pathlib import Path

from imapclient import IMAPClient

from robot.actions.action import Judge
from robot.actions.on_entries import Set
from robot.actions.on_letters import Accept
from robot.actions.on_lines import Shift
from robot.demo.letters import ADDRESS, CONTEST, FROM_ABROAD, demo_letters
from robot.demo.servers import HOST, Postbox, imap_server, smtp_server
from robot.errors import RobotError, UsageError, note
from robot.home.robot import Home, Robot, load_home, open_robot, utc_now
from robot.mail.compose import subject_and_text
from robot.reports.words import Words
from robot.rules.contest import Contest
from robot.runs.out_folder import write_outputs
from robot.runs.publishing import publish
from robot.runs.runs import final_run
from robot.service.digest import queue_digest
from robot.service.poll import poll
from robot.shipped_files import SETTINGS_NAME
from robot.web.starting import Tell, free_port, open_the_desk, run

_FOLDERS = ("home", "letters", "site", "judges")
_MARK = "# Written by logrobot demo."
_PASSWORD_ENV = "LOGROBOT_DEMO_PASSWORD"
_ORGANIZER, _JUDGE = "organizer@example.org", "judge@example.org"


def run_demo(out: Path, words: Words) -> Iterator[tuple[str, str]]:
    """Headings, each with what to show under it."""
    postbox = Postbox()
    with _home_with_mail(out, postbox, words.language) as home, open_robot(home) as robot:
        contest = home.resources.contest(CONTEST)
        yield from _intake(robot, postbox, words)
        _settle(robot, contest)
        final = final_run(robot, contest, _JUDGE)
        publish(robot, contest)
        _poll(robot)
    yield words.say("demo-results"), _shown(words.render("results.txt", results=final.results))
    written = words.explain(write_outputs(final, out, home.resources, "ru"))
    paths = f"{words.say('demo-mail', path=out / 'letters')}\n{written}"
    yield words.say("demo-files"), textwrap.indent(paths, "   ") + "\n"
    yield words.say("demo-in-a-browser"), _shown(words.say("demo-browse"))


def browse_demo(out: Path, language: str, log: Tell, tell: Tell) -> None:
    """The same contest with its letters read, left for the visitor to judge."""
    web, trial = free_port()
    trial.close()
    pages = f'\n[web]\nlisten = "{web.listen}"\nurl = "{web.local_url}"\n'
    with _home_with_mail(out, Postbox(), language, pages) as home:
        with open_robot(home) as robot:
            _poll(robot)
        tell(note("demo-mail", path=out / "letters"))
        run(replace(home, log=log, is_a_demo=True), lambda: open_the_desk(home, tell))


@contextmanager
def _home_with_mail(out: Path, postbox: Postbox, language: str, more: str = "") -> Iterator[Home]:
    """Its clock runs from the morning after the deadline."""
    _clear(out)
    postbox.folder = out / "letters"
    password = os.environ[_PASSWORD_ENV] = secrets.token_hex()
    with imap_server(ADDRESS, password) as imap_port, smtp_server(postbox) as smtp_port:
        settings = _settings(imap_port, smtp_port, language) + more
        (out / "home" / SETTINGS_NAME).write_text(settings, "utf-8")
        home = load_home(out / "home")
        contest = home.resources.contest(CONTEST)
        with IMAPClient(HOST, imap_port, ssl=False) as client:
            client.login(ADDRESS, password)
            for received, raw in demo_letters(contest, home.resources.atlas):
                client.append("INBOX", raw, msg_time=received)
        behind = utc_now() - (contest.deadline + timedelta(hours=17))
        yield replace(home, clock=lambda: utc_now() - behind)


def _intake(robot: Robot, postbox: Postbox, words: Words) -> Iterator[tuple[str, str]]:
    _poll(robot)
    queue_digest(robot)
    _poll(robot)
    submissions = robot.store.submissions.listing()
    outcomes = Counter(submission.outcome for submission in submissions).most_common()
    yield (
        words.say("demo-letters", count=len(submissions), contest=CONTEST),
        _shown(words.say("demo-outcomes", outcomes=outcomes)),
    )
    first_to = dict(reversed(postbox.letters))
    rejected = [s.sender for s in submissions if s.outcome == "rejected"]
    notice = next(
        s for s in rejected if s.startswith(FROM_ABROAD.lower()) == (words.language == "en")
    )
    for heading, recipient in (("demo-receipt", submissions[0].sender), ("demo-notice", notice)):
        yield (
            words.say(heading),
            _shown(subject_and_text(first_to[recipient])[1].partition("\n73!")[0]),
        )
    subject, text = subject_and_text(first_to[_ORGANIZER])
    first_tasks = text.split("\n\n")[2:4]
    yield words.say("demo-digest"), _shown("\n".join([subject, *first_tasks, "…"]))


def _settle(robot: Robot, contest: Contest) -> None:
    """What a judge would type after reading the digest."""
    for submission in robot.store.unsettled("held", "incomplete", "accepted"):
        call = submission.call or ""
        if submission.outcome == "held":
            judge = Judge(robot, _JUDGE, "Первый файл был обрезан при выгрузке")
            Accept(submission.letter).carry_out(judge)
        elif submission.outcome == "incomplete":
            judge = Judge(robot, _JUDGE, "Данные уточнены по телефону")
            Set(contest.name, call, "name", "Черновиков Глеб Львович").carry_out(judge)
            Accept(submission.letter).carry_out(judge)
        elif submission.has("clock"):
            judge = Judge(robot, _JUDGE, "Журнал вёлся по московскому времени")
            Shift(contest.name, call, hours=-4).carry_out(judge)


def _poll(robot: Robot) -> None:
    for failure in poll(robot):
        raise RobotError(failure.code, **failure.facts)


def _clear(out: Path) -> None:
    """Only what an earlier demo wrote is ever removed."""
    settings = out / "home" / SETTINGS_NAME
    if earlier := [out / name for name in _FOLDERS if (out / name).exists()]:
        if not (settings.is_file() and settings.read_bytes().startswith(_MARK.encode())):
            raise UsageError("not-a-demo-folder", folder=str(out))
        for folder in earlier:
            shutil.rmtree(folder)
    (out / "letters").mkdir(parents=True)
    (out / "home").mkdir()
    settings.write_text(_MARK, "utf-8")


def _settings(imap_port: int, smtp_port: int, language: str) -> str:
    server = f'host = "{HOST}"\nsecurity = "none"\npassword_env = "{_PASSWORD_ENV}"'
    return (
        f'{_MARK}\naddress = "{ADDRESS}"\ncontests = ["{CONTEST}"]\nlanguage = "{language}"\n'
        f'organizers = ["{_ORGANIZER}"]\njudges = ["{_JUDGE}"]\n\n'
        f'[[imap]]\n{server}\nport = {imap_port}\nuser = "{ADDRESS}"\n\n'
        f"[smtp]\n{server}\nport = {smtp_port}\n"
    )


def _shown(text: str) -> str:
    """Indented, wrapped, and without blank lines, to fit a screen or two."""
    lines = [
        textwrap.fill(line, 100, initial_indent="   ", subsequent_indent="     ")
        for line in text.split("\n")
        if line.strip()
    ]
    return "\n".join(lines) + "\n"
