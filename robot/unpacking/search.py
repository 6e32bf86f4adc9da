"""Finding the logs in a letter or a file by their content, and naming what else is there."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from robot.errors import Problem, RobotError, error
from robot.logs.model import Log
from robot.logs.reader import read_log, spans_in, without_logs
from robot.mail.html_text import html_to_text, looks_like_html
from robot.mail.letter import File, TooIntricateError, read_parts
from robot.radio.calls import calls_in
from robot.text import decode, wide_encoding
from robot.unpacking import archives, pasted
from robot.unpacking.child_process import CutShortError
from robot.unpacking.limits import Budget, LimitError, Limits
from robot.unpacking.log_limits import check_size

PASTED = "letter.txt"  # the file name of a log that stood in the letter's text
_MAGIC = {
    "found-document": (b"%PDF", b"\xd0\xcf\x11\xe0", b"{\\rtf"),
    "found-image": (b"\xff\xd8\xff", b"\x89PNG", b"GIF8", b"II*\x00", b"MM\x00*", b"RIFF"),
    "found-winmail": (b"\x78\x9f\x3e\x22",),
    "found-other-archive": (b"\x60\xea", b"MSCF", b"\x28\xb5\x2f\xfd"),
    "found-binary": (b"MZ", b"SQLite format", b"\x00\x05\x16\x07"),
}
_PKCS7 = (
    b"\x06\x09\x2a\x86\x48\x86\xf7\x0d\x01\x07"  # what a signed or encrypted letter starts with
)
_LETTER_HEAD = re.compile(rb"(?im)^(?:mime-version|message-id|received|content-type):")
_TIME_IN_A_ROW = re.compile(r"(?:^|[;,\t|])[ \"]*[0-2]?\d[:.]?[0-5]\d[ \"]*[;,\t|].*[;,\t|]")
_SAMPLE = 3000
_LINES_PER_QSO = 10  # blank and header lines take memory too


@dataclass(frozen=True)
class Found:
    log: Log
    original: bytes = field(repr=False)  # as it was sent, for forwarding
    quoted: bool = False  # it stands in a quotation of an earlier letter


@dataclass
class Contents:
    logs: list[Found] = field(default_factory=list)
    others: list[Problem] = field(default_factory=list)  # each file that is not a log
    over_limit: Problem | None = None
    text: str = ""  # the letter's own words
    forwarded_from: str = ""


def search_letter(
    raw: bytes, limits: Limits, is_forward: bool = False, attached: Sequence[File] = ()
) -> Contents:
    """The files in `attached` are searched as if the letter carried them."""
    search = _Search(limits)
    try:
        search.letter(raw, 0, is_forward, attached)
    except LimitError as limit:
        search.contents.over_limit = limit.problem
    return search.contents


def search_file(file: File, limits: Limits) -> Contents:
    search = _Search(limits)
    try:
        search.file(file, 0)
    except LimitError as limit:
        search.contents.over_limit = limit.problem
    return search.contents


class _Search:
    def __init__(self, limits: Limits) -> None:
        self.contents = Contents()
        self._limits = limits
        self._budget = Budget(limits)
        self._letters_left = limits.mime_depth

    def letter(
        self, raw: bytes, depth: int, is_forward: bool = False, attached: Sequence[File] = ()
    ) -> None:
        self._letters_left -= 1
        try:
            parts = read_parts(raw, self._letters_left + 1)
        except TooIntricateError:
            raise LimitError("limit-mime", limit=self._limits.mime_depth) from None
        self.contents.forwarded_from = parts.forwarded_from or self.contents.forwarded_from
        plain, html = "\n".join(parts.plain), "\n".join(parts.html)
        if is_forward:
            plain, html = pasted.unquoted(plain), pasted.unquoted(html)
        files = [*parts.files, *attached, *pasted.uuencoded(plain)]
        files += [File("", data) for data in map(pasted.undeclared_base64, parts.plain) if data]
        self.contents.text += without_logs(plain if plain.strip() else html) + "\n"
        if not self._pasted(plain):  # usually the same words twice
            self._pasted(html)
        self._budget.spend(files=len(files))
        for file in files:
            self.file(file, depth)
        self._letters_left += 1

    def file(self, file: File, depth: int) -> None:
        if file.name.lower().endswith(".p7s"):  # a signature beside the letter hides nothing
            return
        if kind := _kind_of(file.data):
            self.contents.others.append(error(kind, file=file.name))
        elif archives.is_archive(file.data):
            self._archive(file, depth + 1)
        elif _is_letter(file.data):
            self._budget.spend(size=len(file.data))
            self.letter(file.data, depth)
        else:
            self._text(file, depth)

    def _archive(self, archive: File, depth: int) -> None:
        if depth > self._limits.archive_depth:
            raise LimitError("limit-archive-depth", limit=self._limits.archive_depth)
        try:
            members = archives.unpack(archive, self._budget)
        except (LimitError, CutShortError):
            raise
        except RobotError as failure:
            self.contents.others.append(failure.problem)
            return
        if not members:
            self.contents.others.append(error("found-empty", file=archive.name))
        for member in members:
            self.file(member, depth)

    def _text(self, file: File, depth: int) -> None:
        lines = max(file.data.count(b"\n"), file.data.count(b"\r"))
        if lines > _LINES_PER_QSO * self._limits.qso_lines + 1000:
            raise LimitError("limit-qso-lines", limit=self._limits.qso_lines)
        text = decode(file.data, file.charset)
        if looks_like_html(text):
            text = html_to_text(text)
        if logs := self._logs_in(file.name, text) or self._logs_in(
            file.name, pasted.unquoted(text)
        ):
            is_whole_file = len(logs) == 1
            self.contents.logs += [
                Found(it, file.data if is_whole_file else it.source) for it in logs
            ]
            return
        wrapped = list(pasted.uuencoded(text))
        if data := pasted.undeclared_base64(text):
            wrapped.append(File(file.name, data))
        self._budget.spend(len(wrapped), sum(len(inner.data) for inner in wrapped))
        for inner in wrapped:
            self.file(inner, depth)
        if not wrapped:
            self.contents.others.append(error(_kind_of_text(file.data, text), file=file.name))

    def _pasted(self, text: str) -> bool:
        """Whether the writer's own words hold a log. A quoted one must be whole to count."""
        own, history = pasted.own_and_quoted(text)
        logs = self._logs_in(PASTED, pasted.unwrapped(own))
        logs = [log for log in logs if log.call or not pasted.quotes_our_lines(own)]
        quoted = [] if logs else self._logs_in(PASTED, pasted.unwrapped(history))
        self.contents.logs += [Found(log, log.source) for log in logs]
        self.contents.logs += [Found(log, log.source, quoted=True) for log in quoted if log.call]
        return bool(logs or quoted)

    def _logs_in(self, name: str, text: str) -> list[Log]:
        logs: list[Log] = []
        for format_, start, end, first_line in spans_in(text):
            self._budget.spend(files=bool(logs))
            check_size(format_, text[start:end], self._limits)
            leaf = re.split(r"[/\\]", name)[-1] or "log.txt"
            logs.append(read_log(leaf, format_, text[start:end], first_line))
            if len(logs[-1].people) > self._limits.operators:
                raise LimitError("limit-operators", limit=self._limits.operators)
        return logs


def _kind_of(data: bytes) -> str | None:
    if data.startswith(b"PK") and any(
        mark in data for mark in (b"[Content_Types].xml", b"mimetypeapplication/vnd.oasis")
    ):
        # A zip that merely holds a stored document has a second zip's signature after a name.
        return None if re.search(rb"(?i)\.(?:docx|xlsx|od[ts])", data) else "found-document"
    if data.startswith(b"\x30") and _PKCS7 in data[:20]:
        return "found-signed"
    if data[4:8] == b"ftyp":  # a phone's photo
        return "found-image"
    return next((kind for kind, marks in _MAGIC.items() if data.startswith(marks)), None)


def _is_letter(data: bytes) -> bool:
    if data.startswith(b"START") or not re.match(rb"From |[A-Za-z-]{1,100}: ", data):
        return False
    return _LETTER_HEAD.search(re.split(rb"\n\r?\n", data[:20_000], maxsplit=1)[0]) is not None


def _kind_of_text(data: bytes, text: str) -> str:
    if not text.strip():
        return "found-empty"
    if b"\x00" in data and not wide_encoding(data):
        return "found-binary"
    rows = text[:_SAMPLE].split("\n")
    has_qsos = any(_TIME_IN_A_ROW.search(row) and calls_in(row) for row in rows)
    return "found-table" if has_qsos else "found-text"
