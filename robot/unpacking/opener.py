"""A program of its own, which opens one 7z or rar archive and writes its files as JSON lines.

Their libraries unpack an archive's own header before anything can be counted, and one is native
code. Here the worst that they can do is to end this process. It imports nothing of the robot's.
"""

import base64
import io
import json
import sys
from collections.abc import Iterator

_MB = 1024 * 1024

Member = tuple[bytes, bytes]  # its name and its content


class RefusedError(Exception):
    """Its argument is the word that the parent is told."""


def _within(files: int, size: int, sizes: list[int]) -> None:
    if len(sizes) > files:
        raise RefusedError("files")
    if sum(sizes) > size:
        raise RefusedError("size")


def _seven_zip(data: bytes, files: int, size: int) -> Iterator[Member]:
    import py7zr
    from py7zr.io import BytesIOFactory

    try:
        with py7zr.SevenZipFile(io.BytesIO(data), max_extract_size=size) as opened:
            if opened.needs_password():
                raise RefusedError("password")
            # py7zr stops each file at its declared size.
            _within(files, size, [it.uncompressed for it in opened.list() if not it.is_directory])
            factory = BytesIOFactory(size)
            opened.extractall(factory=factory)
    except py7zr.PasswordRequired:
        raise RefusedError("password") from None
    for name, product in factory.products.items():
        product.seek(0)
        yield name.encode(errors="replace"), product.read()


def _rar(data: bytes, files: int, size: int) -> Iterator[Member]:
    import rars

    options = rars.ReadOptions(
        max_total_output_bytes=size, max_reader_workspace_bytes=128 * _MB, max_header_count=100_000
    )
    try:
        opened = rars.RarFile.from_bytes(data, options=options)
        members = [member for member in opened.infolist() if not member.is_dir()]
        if any(member.is_encrypted for member in members):
            raise RefusedError("password")
        _within(files, size, [member.file_size for member in members])
        contents = opened.read_many(members, options=options)
    except (rars.PasswordRequired, rars.BadPassword):
        raise RefusedError("password") from None
    yield from zip((bytes(member.orig_filename_bytes) for member in members), contents, strict=True)


def _main(kind: str, files: int, size: int, memory: int) -> str:
    if sys.platform == "linux":  # elsewhere only the parent's watch holds the cap
        import resource

        resource.setrlimit(resource.RLIMIT_DATA, (memory, memory))
    try:
        for member in (_rar if kind == "rar" else _seven_zip)(sys.stdin.buffer.read(), files, size):
            print(json.dumps([base64.b64encode(part).decode() for part in member]))
    except RefusedError as refusal:
        return str(refusal)
    except MemoryError:
        return "memory"
    except KeyboardInterrupt:
        raise
    except BaseException:  # each library has its own ways to fail, and Rust's panic is one
        return "damaged"
    return "done"


if __name__ == "__main__":
    print(_main(sys.argv[1], *map(int, sys.argv[2:])))
