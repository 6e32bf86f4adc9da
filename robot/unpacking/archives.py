"""Unpacking zip, 7z, rar and gzip, in memory and within a budget. Nothing touches the disk."""

import gzip
import io
import zipfile
from collections.abc import Callable
from typing import IO

from robot.errors import RobotError
from robot.mail.letter import File
from robot.text import decode, one_line
from robot.unpacking.limits import MB, Budget, LimitError

_ENCRYPTED, _UTF8_NAME = 0x1, 0x800  # zip's flag bits
_FOLDERS_PER_FILE = 10


class _PasswordError(Exception):
    pass


def is_archive(data: bytes) -> bool:
    return data.startswith(tuple(_READERS))


def unpack(archive: File, budget: Budget) -> list[File]:
    reader = next(read for magic, read in _READERS.items() if archive.data.startswith(magic))
    try:
        return reader(archive, budget)
    except LimitError:
        raise
    except _PasswordError:
        raise RobotError("archive-password", file=archive.name) from None
    except Exception:  # each library has its own ways to fail on a damaged archive
        raise RobotError("archive-damaged", file=archive.name) from None


def _read_counting(stream: IO[bytes] | gzip.GzipFile, budget: Budget, step: int) -> bytes:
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
                raise _PasswordError
            name = member.filename
            if not member.flag_bits & _UTF8_NAME:  # Russian Windows writes CP866
                name = decode(name.encode("latin-1", "replace"), "cp866")
            with opened.open(member) as stream:
                # zipfile bounds only deflate's output, so other methods are fed by the spoonful.
                step = MB if member.compress_type <= zipfile.ZIP_DEFLATED else 32
                stream.MIN_READ_SIZE = step  # type: ignore[attr-defined]
                files.append(File(one_line(name), _read_counting(stream, budget, step)))
    return files


def _seven_zip(archive: File, budget: Budget) -> list[File]:
    import py7zr
    from py7zr.io import BytesIOFactory

    room = budget.bytes
    try:
        with py7zr.SevenZipFile(io.BytesIO(archive.data), max_extract_size=room) as opened:
            if opened.needs_password():
                raise _PasswordError
            members = [member for member in opened.list() if not member.is_directory]
            # py7zr stops each file at its declared size.
            budget.spend(len(members), sum(member.uncompressed for member in members))
            factory = BytesIOFactory(room)
            opened.extractall(factory=factory)
    except py7zr.PasswordRequired:
        raise _PasswordError from None
    for product in factory.products.values():
        product.seek(0)
    return [File(one_line(name), product.read()) for name, product in factory.products.items()]


def _rar(archive: File, budget: Budget) -> list[File]:
    import rars

    options = rars.ReadOptions(
        max_total_output_bytes=budget.bytes,
        max_reader_workspace_bytes=128 * MB,
        max_header_count=100_000,
    )
    try:
        opened = rars.RarFile.from_bytes(archive.data, options=options)
        members = [member for member in opened.infolist() if not member.is_dir()]
        if any(member.is_encrypted for member in members):
            raise _PasswordError
        budget.spend(len(members), sum(member.file_size for member in members))
        contents = opened.read_many(members, options=options)
    except (rars.PasswordRequired, rars.BadPassword):
        raise _PasswordError from None
    return [
        File(one_line(decode(bytes(member.orig_filename_bytes), "cp866")), data)
        for member, data in zip(members, contents, strict=True)
    ]


def _gzip(archive: File, budget: Budget) -> list[File]:
    with gzip.GzipFile(fileobj=io.BytesIO(archive.data)) as stream:
        return [File(archive.name.removesuffix(".gz"), _read_counting(stream, budget, MB))]


_READERS: dict[bytes, Callable[[File, Budget], list[File]]] = {
    b"PK\x03\x04": _zip,
    b"PK\x05\x06": _zip,
    b"7z\xbc\xaf\x27\x1c": _seven_zip,
    b"Rar!\x1a\x07": _rar,
    b"\x1f\x8b": _gzip,
}
