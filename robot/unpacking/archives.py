"""Unpacking archives, in memory and within a budget. Nothing touches the disk."""

import bz2
import gzip
import io
import lzma
import re
import zipfile
from collections.abc import Callable
from functools import partial
from typing import IO, Any

from robot.errors import RobotError
from robot.mail.letter import File
from robot.text import decode, one_line
from robot.unpacking.child_process import open_apart
from robot.unpacking.limits import MB, Budget

_ENCRYPTED, _UTF8_NAME = 0x1, 0x800  # zip's flag bits
_FOLDERS_PER_FILE = 10


def is_archive(data: bytes) -> bool:
    return data.startswith(tuple(_READERS)) or _is_tar(data)


def unpack(archive: File, budget: Budget) -> list[File]:
    readers = (read for magic, read in _READERS.items() if archive.data.startswith(magic))
    reader = next(readers, _tar)
    try:
        return reader(archive, budget)
    except RobotError:
        raise
    except Exception:  # each library has its own ways to fail on a damaged archive
        raise RobotError("archive-damaged", file=archive.name) from None


def _read_counting(stream: IO[bytes], budget: Budget, step: int) -> bytes:
    """Bytes are counted as they come, for a declared size may be a lie."""
    data = io.BytesIO()
    while chunk := stream.read(step):
        budget.spend(size=len(chunk))
        data.write(chunk)
    return data.getvalue()


def _zip(archive: File, budget: Budget) -> list[File]:
    budget.check(files=archive.data.count(b"PK\x01\x02") // _FOLDERS_PER_FILE)
    files = []
    with zipfile.ZipFile(io.BytesIO(archive.data), metadata_encoding="latin-1") as opened:
        members = [member for member in opened.infolist() if not member.is_dir()]
        budget.spend(files=len(members))
        budget.check(size=sum(member.file_size for member in members))
        for member in members:
            if member.flag_bits & _ENCRYPTED:
                raise RobotError("archive-password", file=archive.name)
            name = member.filename
            if not member.flag_bits & _UTF8_NAME:  # Russian Windows writes CP866
                name = decode(name.encode("latin-1", "replace"), "cp866")
            with opened.open(member) as stream:
                # zipfile bounds only deflate's output, so other methods are fed by the spoonful.
                step = MB if member.compress_type <= zipfile.ZIP_DEFLATED else 32
                stream.MIN_READ_SIZE = step  # type: ignore[attr-defined]
                files.append(File(one_line(name), _read_counting(stream, budget, step)))
    return files


def _tar(archive: File, budget: Budget) -> list[File]:
    import tarfile

    files = []
    with tarfile.open(fileobj=io.BytesIO(archive.data), mode="r:", encoding="latin-1") as opened:
        for count, member in enumerate(opened):
            budget.check(files=count // _FOLDERS_PER_FILE)
            if member.isfile() and (stream := opened.extractfile(member)):
                budget.spend(files=1)
                name = decode(member.name.encode("latin-1" if not member.pax_headers else "utf-8"))
                files.append(File(one_line(name), _read_counting(stream, budget, MB)))
    return files


def _compressed(opener: Callable[[IO[bytes]], Any], archive: File, budget: Budget) -> list[File]:
    """A compressed tar is one archive, and its bytes count once."""
    with opener(io.BytesIO(archive.data)) as stream:
        name = re.sub(r"\.(?:gz|bz2|xz)$", "", archive.name)
        inner = File(name, _read_counting(stream, budget, MB))
    if not _is_tar(inner.data):
        return [inner]
    budget.bytes += len(inner.data)
    return _tar(inner, budget)


def _is_tar(data: bytes) -> bool:
    return data[257:262] == b"ustar"


_READERS: dict[bytes, Callable[[File, Budget], list[File]]] = {
    b"PK\x03\x04": _zip,
    b"PK\x05\x06": _zip,
    b"7z\xbc\xaf\x27\x1c": partial(open_apart, "7z"),
    b"Rar!\x1a\x07": partial(open_apart, "rar"),
    b"\x1f\x8b": partial(_compressed, gzip.open),
    b"BZh": partial(_compressed, bz2.open),
    b"\xfd7zXZ": partial(_compressed, lzma.open),
}
