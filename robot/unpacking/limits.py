"""How much one letter may cost."""

from pydantic import PositiveFloat, PositiveInt

from robot.errors import RobotError
from robot.toml_files import Section

MB = 1024 * 1024


class Limits(Section):
    letter_mb: PositiveFloat = 25
    unpacked_mb: PositiveFloat = 50
    files: PositiveInt = 200
    archive_depth: PositiveInt = 2
    mime_depth: PositiveInt = 20
    qso_lines: PositiveInt = 100_000
    header_lines: PositiveInt = 1000
    line_length: PositiveInt = 10_000
    operators: PositiveInt = 100
    unpack_seconds: PositiveFloat = 60
    replies_per_address: PositiveInt = 10


class LimitError(RobotError):
    pass


class Budget:
    """What is left of the limits on unpacking."""

    def __init__(self, limits: Limits) -> None:
        self.limits = limits
        self.bytes = int(limits.unpacked_mb * MB)
        self.files = limits.files
        self.seconds = limits.unpack_seconds

    def check(self, files: int = 0, size: int = 0) -> None:
        if files > self.files:
            raise LimitError("limit-files", limit=self.limits.files)
        if size > self.bytes:
            raise LimitError("limit-unpacked", limit=self.limits.unpacked_mb)

    def spend(self, files: int = 0, size: int = 0) -> None:
        self.check(files, size)
        self.files -= files
        self.bytes -= size
