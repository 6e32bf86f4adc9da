"""One FTP connection, on which a file appears whole or not at all."""

import ftplib
import io
import socket
import ssl
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress

from robot.home.hosting_settings import Hosting

_PROTOCOL = "FTP"


class _SameSessionFtp(ftplib.FTP_TLS):
    """vsftpd and FileZilla Server want each transfer to resume the TLS session of the login."""

    def ntransfercmd(
        self, cmd: str, rest: int | str | None = None
    ) -> tuple[socket.socket, int | None]:
        plain, size = ftplib.FTP.ntransfercmd(self, cmd, rest)
        assert isinstance(self.sock, ssl.SSLSocket)
        session = self.sock.session
        return self.context.wrap_socket(plain, server_hostname=self.host, session=session), size


class Folder:
    """The folder that the connection stands in."""

    def __init__(self, ftp: ftplib.FTP) -> None:
        self._ftp = ftp

    def has(self, name: str) -> bool:
        try:
            return self._ftp.size(name) is not None
        except ftplib.error_perm as refusal:
            if str(refusal).startswith("550"):
                return False
            return name in (each.rpartition("/")[2] for each in self._ftp.nlst())  # it has no SIZE

    def read(self, name: str) -> bytes:
        data = io.BytesIO()
        self._ftp.retrbinary(f"RETR {name}", data.write)
        return data.getvalue()

    def write(self, name: str, data: bytes) -> None:
        unfinished = f"logrobot-{name}.part"
        self._ftp.storbinary(f"STOR {unfinished}", io.BytesIO(data))
        try:
            self._ftp.rename(unfinished, name)
        except ftplib.error_perm:  # servers on Windows rename onto no file that exists
            self._ftp.delete(name)
            self._ftp.rename(unfinished, name)

    def remove(self, name: str) -> None:
        for each in filter(self.has, (name, f"logrobot-{name}.part")):
            self._ftp.delete(each)

    @contextmanager
    def inside(self, path: str) -> Iterator["Folder"]:
        """What is missing of the path is made."""
        before = self._ftp.pwd()
        for step in ["/"] * path.startswith("/") + list(filter(None, path.split("/"))):
            try:
                self._ftp.cwd(step)
            except ftplib.error_perm:
                self._ftp.mkd(step)
                self._ftp.cwd(step)
        yield self
        self._ftp.cwd(before)


@contextmanager
def connected_to(hosting: Hosting) -> Iterator[Folder]:
    """Gives the hosting's folder. Raises ServerError at any failure, also one in the block."""
    password, is_secure, stage = hosting.password(), hosting.security != "none", ""
    timeout = hosting.timeout_seconds
    ftp = (
        _SameSessionFtp(context=hosting.tls(), timeout=timeout)
        if is_secure
        else ftplib.FTP(timeout=timeout)
    )
    try:
        with closing(ftp):
            ftp.connect(hosting.host, hosting.port)
            if isinstance(ftp, ftplib.FTP_TLS):
                stage = "hosting-has-no-tls"
                ftp.auth()
            stage = "hosting-login"
            ftp.login(hosting.user, password)
            stage = "hosting-refuses"
            if isinstance(ftp, ftplib.FTP_TLS):
                ftp.prot_p()
            ftp.voidcmd("TYPE I")
            with Folder(ftp).inside(hosting.folder) as folder:
                yield folder
            with suppress(*ftplib.all_errors):
                ftp.quit()
    except ftplib.Error as refusal:
        raise hosting.failure(_PROTOCOL, refusal, stage or "hosting-refuses") from None
    except (OSError, EOFError, ValueError) as cause:
        raise hosting.failure(_PROTOCOL, cause) from None
