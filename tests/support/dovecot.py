"""A private Dovecot on loopback. Any user logs in, with the password "secret"."""

import contextlib
import itertools
import os
import shutil
import socket
import subprocess
import tempfile
import time
from pathlib import Path

_PORTS = itertools.cycle(20_000 + os.getpid() % 120 * 100 + n for n in range(100))
_CONFIG = """
protocols = imap
listen = 127.0.0.1
base_dir = {folder}/run
state_dir = {folder}/state
log_path = {folder}/log
mail_location = maildir:{folder}/mail/%u
mail_fsync = never
first_valid_uid = 1
disable_plaintext_auth = no
auth_failure_delay = 0
ssl = yes
ssl_cert = <{pem}
ssl_key = <{pem}
passdb {{
  driver = static
  args = password=secret
}}
userdb {{
  driver = static
  args = uid=nobody gid=nogroup home={folder}/mail/%u
}}
namespace inbox {{
  inbox = yes
  mailbox "Спам" {{
    special_use = \\Junk
    auto = create
  }}
}}
service auth {{
  unix_listener logins {{
    mode = 0666
  }}
}}
service anvil {{
  chroot =
  unix_listener anvil-auth-penalty {{
    mode = 0
  }}
}}
service imap-login {{
  chroot =
  inet_listener imap {{
    port = {port}
  }}
  inet_listener imaps {{
    port = {tls_port}
  }}
}}
"""


def program():
    """None unless it is installed and we are root, which it needs in order to change user."""
    is_root = hasattr(os, "geteuid") and os.geteuid() == 0
    return shutil.which("dovecot", path=f"{os.defpath}:/usr/sbin") if is_root else None


def free_port():
    """One that stays free: below those that the system hands out, and in this process's block."""
    for port in itertools.islice(_PORTS, 100):
        with contextlib.suppress(OSError), socket.create_server(("127.0.0.1", port)):
            return port
    raise RuntimeError("No port is free")


class Dovecot:
    def __init__(self, authority):
        self.folder = Path(tempfile.mkdtemp(prefix="dovecot-"))
        self.folder.chmod(0o777)
        self.port, self.tls_port = free_port(), free_port()
        pem = self.folder / "server.pem"
        self.authority, self.pem = authority, pem
        authority.issue_cert("127.0.0.1").private_key_and_cert_chain_pem.write_to_path(str(pem))
        config = _CONFIG.format(folder=self.folder, pem=pem, port=self.port, tls_port=self.tls_port)
        (self.folder / "dovecot.conf").write_text(config, encoding="utf-8")
        self._process = None

    def start(self):
        self._process = subprocess.Popen([program(), "-F", "-c", self.folder / "dovecot.conf"])
        for _ in range(300):
            try:
                with socket.create_connection(("127.0.0.1", self.port), timeout=10) as connection:
                    connection.recv(100)
                    return
            except OSError:
                time.sleep(0.05)
        raise RuntimeError("Dovecot did not start")

    def stop(self):
        if self._process:
            self._process.terminate()
            self._process.wait()
            self._process = None

    def files_with(self, user, text):
        """A user's stored letters that hold this text."""
        stored = (self.folder / "mail" / user).rglob("*,S=*")
        return [file for file in stored if text.encode() in file.read_bytes()]

    def make_readable(self):
        for file in self.folder.rglob("*,S=*"):
            file.chmod(0o600)

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *_):
        self.stop()
        shutil.rmtree(self.folder, ignore_errors=True)
