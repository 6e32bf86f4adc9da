"""A letter's bytes to its sender, texts and files."""

import copy
import hashlib
import quopri
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from email.message import Message
from functools import cached_property
from typing import Literal

from robot.mail.headers import (
    HEAD_BYTES,
    header,
    lenient_base64,
    message_ids,
    parameter,
    parse_head,
    parse_message,
    raw_header,
)
from robot.mail.html_text import html_to_text, looks_like_html
from robot.mail.senders import Proof, proof_of, sender_of
from robot.text import decode, one_line

Origin = Literal["person", "automatic", "list", "bounce"]

LANGUAGE_HEADER = "X-Logrobot-Language"
_PREFIXES = re.compile(
    r"(?i)^(?:(?:re|fwd?|aw|отв(?:ет)?|на|пересл\w*)(?:\[\d+\])? ?: ?|\*+spam\*+ ?|\[spam\] ?)+"
)
_FORWARDED = re.compile(r"(?i)\b(?:fwd?|пересл\w*)(?:\[\d+\])? ?:")
_AUTOMATIC_SUBJECT = re.compile(
    r"(?i)auto(?:matic)?[- ]?(?:reply|response)|out of (?:the )?office"
    r"|автоответ|автоматический ответ"
)
_CAUSES = [  # of a bounce, the most telling first
    re.compile(rb"(?im)^Diagnostic-Code:(.+(?:\n[ \t].+){0,5})"),
    re.compile(rb"(?m)^ *(5\d\d[ -].+)"),
    re.compile(rb"(?im)^Status:(.+)"),
]
_LOG_STARTS = re.compile(rb"(?im)^(?:START-OF-LOG|CALLSIGN|QSO):")
_LOG_UNDER_A_PART = re.compile(
    rb"(?i)\nContent-[^\n]{1,500}\n(?:[ \t][^\n]{1,500}\n){0,5}(?=START-OF-LOG:)"
)
_BOUNDARY = re.compile(rb"\n--(-{0,70}[^\s-]\S{0,71})[ \t]*(?=\r?\n|\Z)")
_MOST_LINES = 1_500_000  # the parser keeps an object per line and per part
_MOST_PARTS = 20_000


class TooIntricateError(Exception):
    """Nested too deep, or cut into too many pieces, to be read in bounded memory."""


@dataclass(frozen=True)
class File:
    name: str
    data: bytes = field(repr=False)
    charset: str = ""

    @cached_property
    def digest(self) -> str:
        return hashlib.sha256(self.data).hexdigest()


@dataclass(frozen=True)
class Envelope:
    """What the headers tell."""

    sender: str
    subject: str
    message_id: str
    references: tuple[str, ...]  # the letters it answers, the nearest last
    origin: Origin
    proof: Proof  # of the sender
    language: str = ""  # of the page that an upload came from

    @property
    def topic(self) -> str:
        """The subject without `Re:` and the like."""
        return _PREFIXES.sub("", self.subject).strip()

    @property
    def is_forward(self) -> bool:
        return _FORWARDED.search(self.subject) is not None


@dataclass
class Parts:
    """What a letter carries, forwarded letters included."""

    plain: list[str] = field(default_factory=list)
    html: list[str] = field(default_factory=list)  # as text
    files: list[File] = field(default_factory=list)
    forwarded_from: str = ""


def read_envelope(raw: bytes, checked_by: str = "") -> Envelope:
    message = parse_head(raw)
    ids = message_ids(raw_header(message, "references") + raw_header(message, "in-reply-to"))
    return Envelope(
        sender=sender_of(message),
        subject=header(message, "subject"),
        message_id=next(iter(message_ids(raw_header(message, "message-id"))), ""),
        references=tuple(dict.fromkeys(ids))[-10:],
        origin=_origin(message, raw),
        proof=proof_of(message, checked_by),
        language=header(message, LANGUAGE_HEADER.lower()),
    )


def read_parts(raw: bytes, most_depth: int) -> Parts:
    parts = Parts()
    for part in _leaves(_parse(raw, most_depth), most_depth, parts):
        data = _content(part)
        charset = parameter(part, "content-type", "charset")
        name = parameter(part, "content-disposition", "filename")
        name = name or parameter(part, "content-type", "name")
        attached = name or raw_header(part, "content-disposition").lower().startswith(b"attach")
        if attached or part.get_content_maintype() not in ("text", "multipart"):
            parts.files.append(File(name, data, charset))
            continue
        text = decode(data, charset)
        if part.get_content_subtype().startswith("html") or looks_like_html(text):
            parts.html.append(html_to_text(text))
        else:
            parts.plain.append(_unflowed(text, part))
    return parts


def failure_in(bounce: bytes) -> str | None:
    """Why a bounce says that delivery failed; None if it reports only a delay or a success."""
    actions = re.findall(rb"(?im)^Action: *(\w+)", bounce)
    if actions and b"failed" not in map(bytes.lower, actions):
        return None
    if not actions and re.search(rb"(?im)^Subject:.{0,200}(?:delay|warning)", bounce[:HEAD_BYTES]):
        return None
    cause = next(filter(None, (pattern.search(bounce) for pattern in _CAUSES)), None)
    return one_line(decode(cause[1])) if cause else "bounced"


def returned_ids(bounce: bytes) -> list[str]:
    """The Message-IDs of the letters that a bounce is about."""
    lines = re.findall(rb"(?im)^[> ]*(?:original-)?message-id:\s{0,4}<[^>\n]{3,250}>", bounce)
    return message_ids(b"".join(lines[:10])) + list(read_envelope(bounce).references[-1:])


def _origin(message: Message, raw: bytes) -> Origin:
    def value(name: str) -> bytes:
        return raw_header(message, name).lower()

    is_report = value("content-type").startswith(b"multipart/report")
    no_return = value("return-path").replace(b" ", b"") == b"<>"
    marked = value("auto-submitted").split(b";")[0].strip() not in (b"", b"no")
    if (
        (is_report and b"disposition-notification" not in value("content-type"))
        or re.search(rb"mailer-daemon|\bpostmaster@", value("from"))
        or value("x-failed-recipients")
        or (no_return and len(re.findall(rb"(?im)^message-id:", raw)) > 1)
    ):
        return "bounce"
    if value("list-id") or value("list-post") or value("list-unsubscribe"):
        return "list"
    if value("precedence") in (b"bulk", b"list", b"junk") and not marked:
        return "list"
    if (
        marked
        or is_report
        or no_return
        or value("x-autoreply")
        or value("x-autorespond")
        or value("precedence") == b"auto_reply"
        or re.search(rb"\bno-?reply@", value("from"))
        or _AUTOMATIC_SUBJECT.search(header(message, "subject"))
    ):
        return "automatic"
    return "person"


def _parse(raw: bytes, most_depth: int) -> Message:
    lines = max(raw.count(b"\n"), raw.count(b"\r"))
    # The parser tries every open boundary on every line, so depth is checked before it runs.
    containers = len(re.findall(rb"(?i)content-type:\s*(?:multipart|message)/", raw))
    if lines > _MOST_LINES or raw.count(b"\n--") > _MOST_PARTS or containers > 10 * most_depth:
        raise TooIntricateError
    raw = _reopened(_with_empty_line(raw))
    try:
        return parse_message(raw)
    except RecursionError:
        raise TooIntricateError from None
    except (ValueError, TypeError, LookupError):  # from a parameter that breaks RFC 2231
        return parse_message(raw, headers_only=True)


def _with_empty_line(raw: bytes) -> bytes:
    """A script may put a log right under the headers, and its lines look like more of them."""
    gap = re.search(rb"\n\r?\n", raw)
    if log := _LOG_STARTS.search(raw, 0, gap.start() if gap else len(raw)):
        return raw[: log.start()] + b"\n" + raw[log.start() :]
    return _LOG_UNDER_A_PART.sub(rb"\g<0>\n", raw) if _LOG_STARTS.search(raw) else raw


def _reopened(raw: bytes) -> bytes:
    """Undo the closing of a boundary that is used again, or what follows it would be lost."""
    last_use = {line[1]: line.start() for line in _BOUNDARY.finditer(raw)}

    def reopen(line: re.Match[bytes]) -> bytes:
        boundary = line[1].removesuffix(b"--")
        is_early = boundary != line[1] and last_use.get(boundary, 0) > line.start()
        return b"\n--%b\n" % boundary if is_early else line[0]

    is_closed_early = any(reopen(line) != line[0] for line in _BOUNDARY.finditer(raw))
    return _BOUNDARY.sub(reopen, raw) if is_closed_early else raw  # a large letter is not copied


def _leaves(part: Message, depth_left: int, parts: Parts) -> Iterator[Message]:
    if depth_left < 0:
        raise TooIntricateError
    payload = part.get_payload() if part.is_multipart() else _parts_of_broken(part, depth_left)
    if not isinstance(payload, list):
        yield part
        return
    for inner in payload:
        if isinstance(inner, Message):
            if part.get_content_maintype() == "message":
                parts.forwarded_from = sender_of(inner) or parts.forwarded_from
            yield from _leaves(inner, depth_left - 1, parts)


def _parts_of_broken(part: Message, depth_left: int) -> list[Message] | None:
    """The parts of a letter whose Content-Type lost or misstates its boundary."""
    if part.get_content_maintype() != "multipart" and "content-type" in part:
        return None
    body = _content(part)
    boundary = re.search(rb'(?im)^--([^\s"*]{1,70})\s{1,3}Content-', body)
    if not boundary:
        return None
    head = b'Content-Type: multipart/mixed; boundary="%b"\n\n' % boundary[1]
    mended = _parse(head + body, depth_left + 1)
    return [mended] if mended.is_multipart() else None


def _content(part: Message) -> bytes:
    encoding = raw_header(part, "content-transfer-encoding").lower()
    bare = copy.copy(part)
    del bare["content-transfer-encoding"]  # the library knows only exact spellings
    data = bare.get_payload(decode=True)
    data = data if isinstance(data, bytes) else b""
    if b"base64" in encoding and _is_base64(data):
        return lenient_base64(data)
    return quopri.decodestring(data) if b"quoted" in encoding else data


def _is_base64(data: bytes) -> bool:
    """A program may label a file as base64 and then not encode it."""
    sample = data[:400]
    return data.isascii() and b": " not in sample and len(re.findall(rb"[^\w+/=\s]", sample)) < 4


def _unflowed(text: str, part: Message) -> str:
    """Undo format=flowed, which breaks long lines at a space."""
    if parameter(part, "content-type", "format").lower() != "flowed":
        return text
    joint = "" if parameter(part, "content-type", "delsp").lower() == "yes" else " "
    # A pasted log may have trailing spaces of its own, so a line that starts with a tag stays.
    return re.sub(r"(?<!^--) \n(?![>\n]|[A-Z][A-Z-]+:|\d{6};)", joint, text, flags=re.MULTILINE)
