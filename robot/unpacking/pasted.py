"""What mail programs do to a file that is put into a letter's text, undone."""

import binascii
import re
from collections.abc import Iterator

from robot.mail.headers import lenient_base64
from robot.mail.letter import File

_BEGIN = re.compile(r"begin [0-7]{3,4} (.+)")
_HISTORY = re.compile(
    r"(?im)^-{2,} ?(?:original message|исходное сообщение).*|^_{10,}$(?=\s{1,4}(?:from|от):)"
)
_OWN_START = re.compile(r"(?im)^ *(?:START-OF-LOG|\[REG1TEST|CALLSIGN:)")
_OUR_QUOTE = re.compile(r"(?i)\b(?:строка|line) \d+(?:[:.,]| \()|\b(?:у вас|yours):")
_CONTINUATION = re.compile(r" *[A-Za-z0-9][A-Za-z0-9/ -]{0,40}")


def uuencoded(text: str) -> Iterator[File]:
    if "begin " not in text:
        return
    name = None
    chunks: list[bytes] = []
    for line in [*text.split("\n"), "end"]:
        if name is None:
            name, chunks = (match[1] if (match := _BEGIN.match(line)) else None), []
        elif line.strip() == "end":
            yield File(name.strip(), b"".join(chunks))
            name = None
        elif line:
            length = ((ord(line[0]) - 32 & 63) * 4 + 5) // 3  # encoders pad lines differently
            try:
                chunks.append(binascii.a2b_uu(line[:length]))
            except ValueError:
                name = None


def undeclared_base64(text: str) -> bytes | None:
    """The bytes of a part whose header forgot to say that it is base64."""
    if re.fullmatch(r"\s*+(?:[A-Za-z0-9+/]{60,100}+\n)++[A-Za-z0-9+/=\s]{0,110}", text):
        return lenient_base64(text.encode())
    return None


def unquoted(text: str) -> str:
    """A letter that was forwarded as a quotation, as it was written."""
    return _HISTORY.sub("", re.sub(r"(?m)^ *+>[> ]*+", "", text))


def own_and_quoted(text: str) -> tuple[str, str]:
    """What the writer wrote, and the earlier letters, each line under its own number."""
    history = _HISTORY.search(text)
    own = text[: history.start()] if history else text
    if not _OWN_START.search(own):  # else a quoted line may be one of this log's
        own = re.sub(r"(?m)^ *>.*", "", own)
    return own, unquoted(text) if own != text else ""


def quotes_our_lines(text: str) -> bool:
    """Our letters quote QSO lines, and a mail program may break one just before its tag."""
    return _OUR_QUOTE.search(text) is not None


def unwrapped(text: str) -> str:
    """Join the QSO lines that a mail program broke at about column 76, keeping line numbers."""
    lines = text.split("\n")
    for index, (line, rest) in enumerate(zip(lines, [*lines[1:], ""], strict=True)):
        is_long_qso = line.upper().startswith(("QSO:", "X-QSO:")) and len(line + rest) > 58
        if is_long_qso and _CONTINUATION.fullmatch(rest) and not rest.upper().startswith("END"):
            lines[index : index + 2] = f"{line} {rest}", ""
    return "\n".join(lines)
