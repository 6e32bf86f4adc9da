"""Writing a letter."""

import re
import uuid
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from email import message_from_bytes
from email.header import Header
from email.message import EmailMessage
from email.policy import SMTP
from email.utils import format_datetime

from robot.mail.addresses import canonical, domain_of, is_address
from robot.mail.letter import Envelope, File
from robot.text import one_line

_POLICY = SMTP.clone(cte_type="7bit")
_TYPES = {"pdf": "application/pdf", "csv": "text/csv"}
# Base64 has no hyphen, so a body ends where the next boundary starts.
_ATTACHMENT = re.compile(rb"\nContent-Disposition: attachment.*\n(?:.+\r\n)*\r\n([^-]*)")


@dataclass(frozen=True)
class Draft:
    subject: str
    text: str
    html: str = ""
    files: Sequence[File] = ()


def safe_file_name(name: str) -> str:
    """A name from a letter, without folders or anything that a file system would act on."""
    leaf = re.split(r"[/\\]", name)[-1]
    return re.sub(r"[^\w .()-]", "_", leaf)[-80:].strip(". ") or "log.txt"


def compose(
    draft: Draft, sender: str, recipient: str, now: datetime, answering: Envelope | None = None
) -> tuple[str, bytes]:
    """The Message-ID and the bytes. They are stored, so that a retry sends the very same."""
    message_id = f"<{uuid.uuid4().hex}@{domain_of(sender)}>"
    message = EmailMessage(_POLICY)
    message["Date"] = format_datetime(now)
    message["Auto-Submitted"] = "auto-replied" if answering else "auto-generated"
    message["X-Auto-Response-Suppress"] = "All"
    message.set_content(draft.text)
    if draft.html:
        message.add_alternative(draft.html, subtype="html")
    for file in draft.files:
        name = safe_file_name(file.name)
        main, sub = _TYPES.get(name.rpartition(".")[2], "application/octet-stream").split("/")
        message.add_attachment(file.data, maintype=main, subtype=sub, filename=name)
    # Written by hand: the library would encode an ID that is longer than a line and a Cyrillic
    # address, and drops spaces where it folds a Russian subject.
    by_hand = [
        f"From: {sender}",
        f"Subject: {_encoded(draft.subject)}",
        f"Message-ID: {message_id}",
    ]
    if is_address(recipient):  # sending fails any other by itself, where a person sees it
        by_hand.append(f"To: {canonical(recipient)}")
    if answering and answering.message_id:
        by_hand.append(f"In-Reply-To: {answering.message_id}")
        by_hand.append("\r\n ".join(["References:", *answering.references, answering.message_id]))
    head = "".join(f"{line}\r\n" for line in by_hand).replace(":\r\n ", ": ")
    return message_id, head.encode() + message.as_bytes()


def _encoded(subject: str) -> str:
    # "=?" would start an encoded word, which may hold a line break.
    text = one_line(subject).replace("=?", "= ?")
    charset = "us-ascii" if text.isascii() else "utf-8"
    return Header(text, charset, header_name="Subject").encode(linesep="\r\n")


def taken_apart(composed: bytes) -> tuple[bytes, dict[int, bytes]]:
    """A letter of ours without the bodies of its attachments, and those by their places in it."""
    rest, bodies, done = b"", {}, 0
    for found in _ATTACHMENT.finditer(composed):
        rest += composed[done : found.start(1)]
        bodies[len(rest)], done = found[1], found.end()
    return rest + composed[done:], bodies


def put_together(rest: bytes, bodies: Mapping[int, bytes]) -> bytes:
    for position in sorted(bodies, reverse=True):
        rest = rest[:position] + bodies[position] + rest[position:]
    return rest


def subject_and_text(composed: bytes) -> tuple[str, str]:
    """A letter of ours, read back."""
    message = message_from_bytes(composed, policy=_POLICY)
    body = message.get_body(["plain"])
    return str(message["Subject"]), body.get_content().replace("\r\n", "\n") if body else ""
