"""A proxy on loopback that gives a real IMAP server a provider's quirks."""

import contextlib
import re
import select
import socket
import socketserver
import ssl
import threading

from robot.demo.servers import HOST


class Proxy(socketserver.ThreadingTCPServer):
    """It answers NO to commands that match `refused`, and NIL for a body in those of `nil`.

    It hangs up in the middle of an answer that holds `cut_at`. With `pem` it speaks TLS.
    """

    daemon_threads = True

    def __init__(self, upstream, refused=None, nil=None, cut_at=None, pem=None):
        super().__init__((HOST, 0), _Relay)
        self.port, self.upstream = self.server_address[1], upstream
        self.refused, self.nil, self.cut_at, self.pem = refused, nil, cut_at, pem
        self.commands = []

    def __enter__(self):
        threading.Thread(target=self.serve_forever, args=[0.02], daemon=True).start()
        return self

    def __exit__(self, *_):
        self.shutdown()
        self.server_close()

    def own_answer(self, command):
        tag = command.split()[0]
        if self.refused and re.search(self.refused, command):
            return tag + b" NO [CANNOT] Unsupported\r\n"
        if self.nil and re.search(self.nil, command):
            uid = command.split()[3].split(b",")[0]
            return b"* 1 FETCH (UID %b BODY[] NIL)\r\n%b OK Done\r\n" % (uid, tag)
        return None


class _Relay(socketserver.BaseRequestHandler):
    def handle(self):
        with (
            contextlib.suppress(OSError),
            self._client() as client,
            socket.create_connection((HOST, self.server.upstream)) as server,
        ):
            while self._pass_on(client, server):
                pass

    def _client(self):
        if not self.server.pem:
            return self.request
        context = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
        context.load_cert_chain(self.server.pem)
        return context.wrap_socket(self.request, server_side=True)

    def _pass_on(self, client, server):
        proxy = self.server
        source = select.select([client, server], [], [])[0][0]
        if not (data := source.recv(1 << 20)):
            return False
        if source is server:
            cut = data.find(proxy.cut_at) if proxy.cut_at else -1
            client.sendall(data[:cut] if cut >= 0 else data)
            return cut < 0
        if data.strip():
            proxy.commands.append(data)
        if data.strip() and (answer := proxy.own_answer(data)):
            client.sendall(answer)
        else:
            server.sendall(data)
        return True
