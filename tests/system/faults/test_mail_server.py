"""On a live instance, since a test instance sends no mail."""

import email
import socketserver
import sqlite3
import threading
from contextlib import closing, contextmanager

import pytest

from tests.system.harness import Instance
from tests.system.servers import free_port, wait_for

pytestmark = pytest.mark.system

SEND = "from common.mail import send_mail; send_mail('ana@agent.example', 'A notice', 'Its text.')"


@contextmanager
def mail_server(port):
    """Just enough SMTP. Yields the mails that it takes."""
    taken = []

    class Conversation(socketserver.StreamRequestHandler):
        def handle(self):
            self.wfile.write(b"220 ready\r\n")
            for line in self.rfile:
                if line.upper().startswith(b"DATA"):
                    self.wfile.write(b"354 go on\r\n")
                    taken.append(email.message_from_bytes(b"".join(iter(self.rfile.readline, b".\r\n"))))
                self.wfile.write(b"221 bye\r\n" if line.upper().startswith(b"QUIT") else b"250 ok\r\n")

    with socketserver.TCPServer(("127.0.0.1", port), Conversation) as server:
        threading.Thread(target=server.serve_forever).start()
        try:
            yield taken
        finally:
            server.shutdown()


def test_mail_waits_for_its_server_and_then_goes_once(tmp_path):
    def outbox():
        with closing(sqlite3.connect(instance.data_dir / "mibgas.sqlite3", timeout=60)) as database:
            statement = "SELECT last_error, delivered_at IS NOT NULL, next_attempt_at FROM common_outboxmessage"
            return database.execute(statement).fetchone()

    port = free_port()
    with Instance(tmp_path, MIBGAS_MODE="live", MIBGAS_MAIL_URL=f"smtp://127.0.0.1:{port}") as instance:
        instance.evaluate(SEND)
        instance.launch("serve", "--only", "office-worker,beat")
        assert wait_for(lambda: outbox()[0], "a failed attempt", seconds=180).startswith("ConnectionRefusedError")
        with mail_server(port) as taken:
            wait_for(lambda: outbox() == ("", True, None), "the next attempt", seconds=180)
        assert [(mail["To"], mail["Subject"], mail.get_payload().strip()) for mail in taken] == [
            ("ana@agent.example", "A notice", "Its text.")
        ]
        instance.run("audit")
