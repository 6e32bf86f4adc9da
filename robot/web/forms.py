"""Reading forms: files, which a preview carries on to the next form, and an entrant's details."""

from robot.actions.typed_values import is_a_placeholder
import base64
from collections.abc import Iterable

from flask import abort, request

from robot.mail.letter import File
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


def details_changed() -> dict[str, str]:
    """Each detail's field comes with what it first held. What was left alone is not stated."""
    form = request.form
    keys = (name.removeprefix("detail-") for name in form if name.startswith("detail-"))
    return {
        key: form[f"detail-{key}"]
        for key in keys
        if form[f"detail-{key}"].split() not in ([], form.get(f"was-{key}", "").split())
    }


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
