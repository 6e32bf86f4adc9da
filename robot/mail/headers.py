"""Reading headers as mail programs really write them: raw 8-bit, misspelt charsets and all."""

import base64
import hashlib
import quopri
import re
from email.message import Message
from email.parser import BytesParser
from email.policy import Compat32
from urllib.parse import unquote_to_bytes

from robot.text import decode, one_line

_ENCODED_WORD = re.compile(rb"=\?([^?\s]{1,40})\?([bq])\?([^?]{0,2000})\?=", re.IGNORECASE)
_IDENTITY = re.compile(rb"^(?:from|date|subject|message-id):.*", re.IGNORECASE | re.MULTILINE)
_LONGEST_HEADER = 4000
HEAD_BYTES = 256_000


class _ShortHeaders(Compat32):
    """The library takes quadratic time over a header with very many parameters."""

    def header_source_parse(self, sourcelines: list[str]) -> tuple[str, str]:
        name, value = super().header_source_parse(sourcelines)
        return name, value[:_LONGEST_HEADER]


def parse_message(raw: bytes, *, headers_only: bool = False) -> Message:
    return BytesParser(policy=_ShortHeaders()).parsebytes(raw, headersonly=headers_only)


def parse_head(raw: bytes) -> Message:
    return parse_message(raw[:HEAD_BYTES], headers_only=True)


def raw_header(message: Message, name: str) -> bytes:
    for key, value in message.raw_items():
        if key.lower() == name:
            unfolded = re.sub(r"\r?\n", "", str(value))
            return unfolded.encode("utf-8", "surrogateescape").strip()
    return b""


def header(message: Message, name: str) -> str:
    return _decoded(raw_header(message, name))


def parameter(message: Message, name: str, key: str) -> str:
    """A parameter such as a file name, in any of its three encodings."""
    pattern = rb'[;\s]%b(\*\d+)?(\*)?\s*=\s*(?:"([^"]*)|([^;]*))' % key.encode()
    pieces = [
        unquote_to_bytes(re.sub(rb"^[^']*'[^']*'", b"", quoted or bare)) if star else quoted or bare
        for _, star, quoted, bare in re.findall(pattern, raw_header(message, name), re.IGNORECASE)
    ]
    return _decoded(b"".join(pieces))


def message_ids(text: bytes) -> list[str]:
    return [found.decode() for found in re.findall(rb"<[!-;=?-~]{3,250}>", text)]


def fingerprint(raw: bytes) -> str:
    """Equal for copies of one letter, even if each mailbox added its own delivery headers."""
    gap = re.search(rb"\r?\n\r?\n", raw)
    head, body = (raw[: gap.start()], raw[gap.end() :]) if gap else (raw, b"")
    identity = sorted(line.strip() for line in _IDENTITY.findall(head))
    if not any(line.lower().startswith(b"message-id") for line in identity):
        identity = [head]
    return hashlib.sha256(b"\n".join([*identity, body.replace(b"\r\n", b"\n")])).hexdigest()


def lenient_base64(data: bytes) -> bytes:
    """Decodes what it can, however the data is cut or padded."""
    pieces = re.sub(rb"[^A-Za-z0-9+/=]+", b"", data).split(b"=")  # each may be encoded by itself
    return b"".join(
        base64.b64decode(piece[: -1 if len(piece) % 4 == 1 else None] + b"==") for piece in pieces
    )


def _decoded(value: bytes) -> str:
    # All the bytes are joined first, for programs cut encoded words in mid-letter.
    def bytes_of(word: re.Match[bytes]) -> bytes:
        if word[2].lower() == b"b":
            return lenient_base64(word[3])
        return quopri.decodestring(word[3], header=True)

    first = _ENCODED_WORD.search(value)
    data = _ENCODED_WORD.sub(bytes_of, re.sub(rb"\?=\s+=\?", b"?==?", value))
    return one_line(decode(data, first[1].decode("ascii", "replace") if first else None))
