"""The settings that a volunteer changes in a form, and how what was typed is written down."""

import re
from collections.abc import Mapping
from datetime import datetime, timezone
from typing import Any
from zoneinfo import ZoneInfo, available_timezones

from robot.errors import UsageError, error
from robot.home.settings import Settings
from robot.mail.addresses import is_address
from robot.rules.contest import Contest
from robot.setup.home_files import HomeFiles, tables_in, with_others_unchanged
from robot.text import one_line

Form = Mapping[str, str]

_HEADING = ("organizer", "venue", "discipline_code")
_OF_AN_OFFICIAL = ("post", "name", "category", "region")
_SPARE_OFFICIALS = 3


def staff_form(settings: Settings) -> dict[str, str]:
    return {
        "organizers": "\n".join(settings.organizers),
        "judges": "\n".join(settings.judges),
        "digest_at": f"{settings.digest_at:%H:%M}",
        "language": settings.language,
        "public_names": "on" * settings.public_names,
    }


def with_staff_form(files: HomeFiles, typed: Form) -> HomeFiles:
    return files.with_settings(
        {
            "organizers": addresses_in(typed.get("organizers", "")),
            "judges": addresses_in(typed.get("judges", "")),
            "digest_at": typed.get("digest_at", "09:00"),
            "language": typed.get("language", "ru"),
            "public_names": bool(typed.get("public_names")),
        }
    )


def contest_form(contest: Contest, settings: Settings) -> dict[str, str]:
    """Times are on the clock of the contest's own zone."""
    moments = {"deadline": contest.deadline, "paper_deadline": contest.paper_deadline}
    moments |= {"cutoff": contest.lottery.cutoff} if contest.lottery else {}
    for at, tour in enumerate(contest.tours):
        moments |= {f"start-{at}": tour.start, f"end-{at}": tour.end}
    officials = [dict(it) for it in contest.protocol.judges] + [{}] * _SPARE_OFFICIALS
    return {
        "title": contest.title,
        "title_en": contest.title_en,
        "timezone": contest.timezone,
        **{
            key: f"{moment.astimezone(contest.zone):%Y-%m-%dT%H:%M}" if moment else ""
            for key, moment in moments.items()
        },
        "forward": ", ".join(settings.forward.get(contest.name, ())),
        **{key: getattr(contest.protocol, key) for key in _HEADING},
        **{
            f"{key}-{at}": it.get(key, "")
            for at, it in enumerate(officials)
            for key in _OF_AN_OFFICIAL
        },
    }


def with_contest_form(
    files: HomeFiles, contest: Contest, settings: Settings, typed: Form
) -> HomeFiles:
    """Only what was changed is written, so the rest keeps its exact time and its comments."""
    before = contest_form(contest, settings)
    now = {key: one_line(typed.get(key, value)) for key, value in before.items()}
    changed = {key for key in now if now[key] != before[key]}
    if "forward" in changed:
        recipients = addresses_in(now["forward"]) or None
        files = files.with_settings({"forward": {contest.name: recipients}})
    table = tables_in(files)[contest.name]
    section: dict[str, Any] = {key: now[key] for key in changed & {"title", "title_en", "timezone"}}
    section |= _dates(now, now.keys() if "timezone" in changed else changed, table)
    protocol: dict[str, Any] = {key: now[key] for key in _HEADING if key in changed}
    if any(key.partition("-")[0] in _OF_AN_OFFICIAL for key in changed):
        protocol["judges"] = _officials(now, contest)
    section |= {"protocol": protocol} if protocol else {}
    if not section:
        return files
    is_own = re.search(rf"(?m)^\s*\[+\s*[\"']?{re.escape(contest.name)}[\"']?\s*[].]", files.rules)
    edited = files.with_rules({contest.name: ({} if is_own else {"extends": contest.name}) | section})
    return with_others_unchanged(files, edited, contest.name)


def addresses_in(text: str) -> list[str]:
    addresses = re.findall(r"[^\s,;]+", text)
    for address in addresses:
        if not is_address(address):
            cause = error("not-an-address", value=address)
            raise UsageError("bad-field", field="e-mail", cause=cause)
    return addresses


def _dates(now: Form, changed: Any, table: Mapping[str, Any]) -> dict[str, Any]:
    if now["timezone"] not in available_timezones():
        cause = error("unknown-time-zone", value=now["timezone"])
        raise UsageError("bad-field", field="timezone", cause=cause)
    zone, dates = ZoneInfo(now["timezone"]), dict[str, Any]()
    if "deadline" in changed:
        dates["deadline"] = _last_moment(now["deadline"], zone)
    if "paper_deadline" in changed and (now["paper_deadline"] or "paper_deadline" in table):
        typed = now["paper_deadline"] or now["deadline"]  # which is what no date means
        dates["paper_deadline"] = _last_moment(typed, zone)
    if "cutoff" in changed:
        dates["lottery"] = {"cutoff": _last_moment(now["cutoff"], zone)}
    if any(key.startswith(("start-", "end-")) for key in changed):
        dates["tours"] = [
            tour | {key: _moment(now[f"{key}-{at}"], zone) for key in ("start", "end")}
            for at, tour in enumerate(table["tours"])
        ]
    return dates


def _officials(now: Form, contest: Contest) -> list[dict[str, Any]]:
    listed, officials = contest.protocol.judges, []
    for at in range(len(listed) + _SPARE_OFFICIALS):
        official: dict[str, Any] = {
            k: now[f"{k}-{at}"] for k in _OF_AN_OFFICIAL if now[f"{k}-{at}"]
        }
        if official:
            signs = at >= len(listed) or listed[at].signs
            officials.append(official | ({} if signs else {"signs": False}))
    return officials


def _moment(typed: str, zone: ZoneInfo) -> datetime:
    try:
        moment = datetime.fromisoformat(typed).replace(tzinfo=zone)
    except ValueError:
        raise UsageError("not-a-time", value=typed) from None
    if not 1900 < moment.year < 2200:
        raise UsageError("not-a-time", value=typed)
    offset = moment.utcoffset()
    assert offset is not None
    return moment.replace(tzinfo=timezone(offset))


def _last_moment(typed: str, zone: ZoneInfo) -> datetime:
    """«До 23:59» means to the end of that day."""
    moment = _moment(typed, zone)
    return moment.replace(second=59) if (moment.hour, moment.minute) == (23, 59) else moment
