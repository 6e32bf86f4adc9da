"""Writing a letter."""

import base64
import math
import re
import uuid
from base64 import encodebytes
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from email import message_from_bytes
from email.header import Header
from email.message import EmailMessage
from email.policy import SMTP
from email.utils import format_datetime
from itertools import accumulate
from urllib.parse import quote

from robot.mail.addresses import canonical, domain_of, is_address
from robot.mail.letter import LANGUAGE_HEADER, Envelope, File
from robot.text import one_line

_POLICY = SMTP.clone(cte_type="7bit")
_TYPES = {"pdf": "application/pdf", "csv": "text/csv"}
_BYTES_A_LINE = 57
_PIECE = 1000 * _BYTES_A_LINE

# A letter's Message-ID; its bytes without its files' bodies; and the files by their places in it.
Apart = tuple[str, bytes, dict[int, File]]


@dataclass(frozen=True)
class Draft:
    subject: str
    text: str
    html: str = ""
    files: Sequence[File] = ()
    language: str = ""
    unsubscribe: str = ""  # the address to write to, for a letter that nobody asked for


def safe_file_name(name: str) -> str:
    """A name from a letter, without folders or anything that a file system would act on."""
    leaf = re.split(r"[/\\]", name)[-1]
    return re.sub(r"[^\w .()-]", "_", leaf)[-80:].strip(". ") or "log.txt"


def compose(
    draft: Draft, sender: str, recipient: str, now: datetime, answering: Envelope | None = None
) -> tuple[str, bytes]:
    """The Message-ID and the bytes. They are stored, so that a retry sends the very same."""
    message_id, rest, bodies = compose_apart(draft, sender, recipient, now, answering)
    return message_id, put_together(rest, {at: encoded(file) for at, file in bodies.items()})


def compose_apart(
    draft: Draft, sender: str, recipient: str, now: datetime, answering: Envelope | None = None
) -> Apart:
    """The library takes many times a file's size in memory, so it never sees one."""
    message_id = f"<{uuid.uuid4().hex}@{domain_of(sender)}>"
    message = EmailMessage(_POLICY)
    message["Date"] = format_datetime(now)
    message["Auto-Submitted"] = "auto-replied" if answering else "auto-generated"
    message["X-Auto-Response-Suppress"] = "All"
    message.set_content(draft.text)
    if draft.language:
        message[LANGUAGE_HEADER] = draft.language
    if draft.html:
        message.add_alternative(draft.html, subtype="html")
    stand_in = uuid.uuid4().bytes
    for file in draft.files:
        name = safe_file_name(file.name)
        main, sub = _TYPES.get(name.rpartition(".")[2], "application/octet-stream").split("/")
        message.add_attachment(stand_in, maintype=main, subtype=sub, filename=name)
    # Written by hand: the library would encode an ID that is longer than a line and a Cyrillic
    # address, and drops spaces where it folds a Russian subject.
    by_hand = [
        f"From: {sender}",
        f"Subject: {_encoded(draft.subject)}",
        f"Message-ID: {message_id}",
    ]
    if draft.unsubscribe:
        by_hand.append(
            f"List-Unsubscribe: <mailto:{quote(canonical(draft.unsubscribe), '@')}?subject=stop>"
        )
    if is_address(recipient):  # sending fails any other by itself, where a person sees it
        by_hand.append(f"To: {canonical(recipient)}")
    if answering and answering.message_id:
        by_hand.append(f"In-Reply-To: {answering.message_id}")
        by_hand.append("\r\n ".join(["References:", *answering.references, answering.message_id]))
    head = "".join(f"{line}\r\n" for line in by_hand).replace(":\r\n ", ": ")
    pieces = (head.encode() + message.as_bytes()).split(encoded(File("", stand_in)))
    places = accumulate(map(len, pieces[:-1]))
    return message_id, b"".join(pieces), dict(zip(places, draft.files, strict=True))


def encoded(file: File) -> bytes:
    """A file's body in a letter."""
    pieces = (file.data[at : at + _PIECE] for at in range(0, len(file.data), _PIECE))
    return b"".join([*(encodebytes(piece).replace(b"\n", b"\r\n") for piece in pieces), b"\r\n"])


def encoded_size(file: File) -> int:
    lines = math.ceil(len(file.data) / _BYTES_A_LINE)
    return 4 * math.ceil(len(file.data) / 3) + 2 * lines + 2


def _encoded(subject: str) -> str:
    # "=?" would start an encoded word, which may hold a line break.
    text = one_line(subject).replace("=?", "= ?")
    charset = "us-ascii" if text.isascii() else "utf-8"
    return Header(text, charset, header_name="Subject").encode(linesep="\r\n")


def put_together(rest: bytes, bodies: Mapping[int, bytes]) -> bytes:
    pieces, done = [], 0
    for position in sorted(bodies):
        pieces += [rest[done:position], bodies[position]]
        done = position
    return b"".join([*pieces, rest[done:]])


def subject_and_text(composed: bytes) -> tuple[str, str]:
    """A letter of ours, read back."""
    message = message_from_bytes(composed, policy=_POLICY)
    body = message.get_body(["plain"])
    return str(message["Subject"]), body.get_content().replace("\r\n", "\n") if body else ""


def read_back(composed: bytes) -> Draft:
    """A letter of ours, whole."""
    message = message_from_bytes(composed, policy=_POLICY)
    html = message.get_body(["html"])
    files = [
        File(part.get_filename() or "", base64.b64decode(str(part.get_payload())))
        for part in message.iter_attachments()
    ]
    return Draft(*subject_and_text(composed), html.get_content() if html else "", files)
