"""A private Postfix on loopback, which takes its logins from a Dovecot and delivers to it.

It has no SMTP client at all, so no letter can leave this computer.
"""

import os
import pwd
import shutil
import socket
import subprocess
import tempfile
from pathlib import Path

from tests.support.dovecot import free_port
from tests.support.service import eventually

_MAIN = """
compatibility_level = 3.6
queue_directory = {folder}/queue
data_directory = {folder}/data
maillog_file = {folder}/log
maillog_file_prefixes = {folder}
myhostname = mail.example.org
inet_interfaces = 127.0.0.1
inet_protocols = ipv4
smtpd_peername_lookup = no
mydestination =
mynetworks =
relay_domains =
alias_maps =
alias_database =
default_transport = error:no letter leaves this computer
smtpd_relay_restrictions = reject_unauth_destination
smtpd_client_restrictions = permit_sasl_authenticated, reject
smtpd_reject_unlisted_recipient = no
smtpd_tls_security_level = encrypt
smtpd_tls_chain_files = {pem}
smtpd_sasl_auth_enable = yes
smtpd_sasl_type = dovecot
smtpd_sasl_path = {logins}
virtual_mailbox_domains = example.org
virtual_mailbox_base = {mail}
virtual_mailbox_maps = inline:{{ {mailboxes} }}
virtual_uid_maps = static:{nobody.pw_uid}
virtual_gid_maps = static:{nobody.pw_gid}
"""
_MASTER = """
127.0.0.1:{port} inet n - n - - smtpd
cleanup  unix n - n - 0 cleanup
qmgr     unix n - n 300 1 qmgr
tlsmgr   unix - - n 1000? 1 tlsmgr
rewrite  unix - - n - - trivial-rewrite
bounce   unix - - n - 0 bounce
defer    unix - - n - 0 bounce
trace    unix - - n - 0 bounce
proxymap unix - - n - - proxymap
error    unix - - n - - error
retry    unix - - n - - error
virtual  unix - n n - - virtual
anvil    unix - - n - 1 anvil
postlog  unix-dgram n - n - 1 postlogd
"""


def program():
    """None unless it is installed and we are root."""
    return shutil.which("postfix", path=f"{os.defpath}:/usr/sbin") if os.geteuid() == 0 else None


class Postfix:
    """It wants STARTTLS and a login. A letter to anyone but `users` is taken, and then bounces."""

    def __init__(self, dovecot, users):
        self.folder, self.port = Path(tempfile.mkdtemp(prefix="postfix-")), free_port()
        self.folder.chmod(0o755)
        self._config = self.folder / "config"
        for folder in (self._config, self.folder / "queue"):
            folder.mkdir()
        main = _MAIN.format(
            folder=self.folder,
            pem=dovecot.pem,
            logins=dovecot.folder / "run" / "logins",
            mail=dovecot.folder / "mail",
            mailboxes=", ".join(f"{user}={user}/" for user in users),
            nobody=pwd.getpwnam("nobody"),
        )
        for name, text in (("main.cf", main), ("master.cf", _MASTER.format(port=self.port))):
            (self._config / name).write_text(text)
            os.utime(self._config / name, (0, 0))  # Postfix waits for a fresh file to cool

    def __enter__(self):
        self._tell("start")
        assert eventually(self._answers), (self.folder / "log").read_text()
        return self

    def __exit__(self, *_):
        self._tell("stop")
        shutil.rmtree(self.folder, ignore_errors=True)

    def _tell(self, command):
        subprocess.run([program(), "-c", self._config, command], check=True)

    def _answers(self):
        with socket.socket() as connection:
            return connection.connect_ex(("127.0.0.1", self.port)) == 0
