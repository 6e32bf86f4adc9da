"""Reading forms: files, which a preview carries on to the next form, and an entrant's details."""

import base64
import re
from collections.abc import Iterable, Mapping

from flask import abort, request

from robot.actions.typed_values import checked_person, is_a_placeholder
from robot.logs.operators import exact_line
from robot.mail.letter import File
from robot.rules.contest import Contest
from robot.text import one_line

_PASTED = "log.txt"


def files_sent() -> list[File]:
    """A name is only ever data. Newly chosen files take the place of those carried."""
    chosen = ((it.filename or "", it.read()) for it in request.files.getlist("file"))
    files = [File(one_line(name), data) for name, data in chosen if name or data]
    if (text := request.form.get("text", "")).strip():
        files.append(File(_PASTED, text.encode(errors="replace")))
    return files or [_unpacked(it) for it in request.form.getlist("carried")]


def carried(files: Iterable[File]) -> list[str]:
    """Nothing is stored for a preview, so its form brings the files again."""
    return [f"{base64.b64encode(it.data).decode()}:{it.name}" for it in files]


def details_changed(contest: Contest) -> dict[str, str]:
    """Each detail's field comes with what it first held. What was left alone is not stated."""
    form = request.form
    names = (name for name in form if name.startswith("detail-"))
    typed = {name.removeprefix("detail-"): form[name] for name in names}
    if (team := team_typed(form, contest)) is not None:
        typed.setdefault("operators", team)
    changed = {
        key: value
        for key, value in typed.items()
        if value.split() != form.get(f"was-{key}", "").split()
    }
    if changed.keys() & {"name", "operators"} and typed.get("addressee", "").strip():
        changed["addressee"] = typed["addressee"]  # unless stated, it would follow the new name
    return changed


def team_typed(form: Mapping[str, str], contest: Contest) -> str | None:
    """The people in a form's fields, one to a line. None if it has no such fields."""
    fields: dict[tuple[bool, int], dict[str, str]] = {}
    for name, value in form.items():
        if found := re.fullmatch(r"(operator|coach)-([0-9]{1,3})-(\w+)", name):
            fields.setdefault((found[1] == "coach", int(found[2])), {})[found[3]] = value
    if not fields:
        return None
    people = [
        checked_person(typed, is_a_coach, contest)
        for (is_a_coach, _), typed in sorted(fields.items())
        if (typed.get("name", "") if is_a_coach else "".join(typed.values())).strip()
    ]
    return "\n".join(map(exact_line, people))


def reason_typed() -> str:
    """Empty if it is only dots."""
    reason = one_line(request.form.get("reason", ""), 1000)
    return "" if is_a_placeholder(reason) else reason


def text_of(name: str) -> str:
    return request.form.get(name, "").replace("\r\n", "\n")


def _unpacked(value: str) -> File:
    data, _, name = value.partition(":")
    try:
        return File(one_line(name), base64.b64decode(data, validate=True))
    except ValueError:
        abort(400)
