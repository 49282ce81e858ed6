"""docs/install.md, as far as it needs no root."""

import shutil
import socketserver
import subprocess
import sys
import threading

import pytest

from tests.site.installation.conftest import ADMIN_PASSWORD, FLAGS, KEY_PASSWORD, as_arguments, key_file  # noqa: F401
from tests.system.harness import ROOT, Instance

pytestmark = pytest.mark.system


class Greeter(socketserver.StreamRequestHandler):
    def handle(self):
        self.wfile.write(b"220 ready\r\n")
        self.rfile.readline()
        self.wfile.write(b"221 bye\r\n")


@pytest.fixture
def mail_url():
    with socketserver.TCPServer(("127.0.0.1", 0), Greeter) as server:
        threading.Thread(target=server.serve_forever).start()
        yield f"smtp://127.0.0.1:{server.server_address[1]}"
        server.shutdown()


def test_setup_takes_an_empty_folder_to_a_clean_bill_of_health(tmp_path, key_file, mail_url):  # noqa: F811
    site = Instance(tmp_path)
    del site.environment["MIBGAS_MODE"]
    assert "PROBLEM  Database: There is no instance" in site.run("doctor", status=1).stdout
    assert not (site.data_dir / "mibgas.sqlite3").exists()

    plain = dict(site.environment)
    site.environment.update(
        MIBGAS_ADMIN_PASSWORD=ADMIN_PASSWORD, MIBGAS_SIGNING_PASSWORD=KEY_PASSWORD, MIBGAS_MAIL_URL=mail_url
    )
    brought = shutil.copy(key_file, tmp_path)
    assert "live instance" in site.run("setup", *as_arguments(FLAGS | {"signing-key": brought})).stderr

    # A service has neither the variables nor the file that was brought.
    site.environment = plain
    (tmp_path / key_file.name).unlink()
    report = site.run("doctor").stdout
    assert "Problems: 0." in report
    assert "warning  Workers" in report


def test_systemd_accepts_the_units(tmp_path, program):
    for unit in (ROOT / "deploy").glob("*.service"):
        # systemd wants the program to exist.
        (tmp_path / unit.name).write_text(unit.read_text().replace("/opt/mibgas/bin/mibgas", sys.executable))
    units = [tmp_path / "mibgas.service", tmp_path / "mibgas@web.service"]
    command = [program("systemd-analyze"), "verify", "--recursive-errors=no", *units]
    verdict = subprocess.run(command, capture_output=True, text=True)
    assert (verdict.returncode, verdict.stderr) == (0, "")
