"""The demo, built once for a test run, and copies of it that a test may change."""

import fcntl
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

from tests.system.harness import ROOT, Instance

# A Tuesday, in continuous trading.
MOMENT = datetime(2026, 12, 22, 10, tzinfo=ZoneInfo("Europe/Madrid"))
BUILD = f"""
from mibgas_site.start import load_django
load_django()
from datetime import datetime
from django.db import connection
from common import clock
from mibgas_site import database
from mibgas_site.demo import setup, sign_ins
database.prepare(upgrade=True)
start = datetime.fromisoformat("{MOMENT.isoformat()}").astimezone(clock.MARKET_ZONE)
setup.set_up(start, None, quiet=False, report=print)
sign_ins.keep("http://127.0.0.1:8000", sign_ins.current_sign_ins())
connection.close()
"""


def built_once(folder):
    """The data folder. Of the processes that ask at once, one builds it and the others wait."""
    folder.mkdir(exist_ok=True)
    builder = Instance(folder)
    with (folder / "lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not (builder.data_dir / "demo-access.json").exists():
            _python(builder, "-c", BUILD)
    return builder.data_dir


class DemoCopy(Instance):
    """At the demo's moment, with no simulated traders. `start()` serves it with workers, `start_web()` without."""

    def __init__(self, folder, original, **variables):
        super().__init__(folder, **{"MIBGAS_PUBLIC_RATE": "0", **variables})
        self.environment["MIBGAS_SITE_URL"] = self.url
        shutil.copytree(original, self.data_dir)
        self.set_clock(MOMENT)

    def set_clock(self, moment):
        """It runs on from there. No step is taken that falls due."""
        offset = (moment - datetime.now(UTC)) // timedelta(microseconds=1)
        with closing(sqlite3.connect(self.data_dir / "mibgas.sqlite3", timeout=30)) as database, database:
            database.execute("UPDATE common_instance SET clock_offset_microseconds = ?", [offset])

    def start_web(self):
        command = [sys.executable, "-m", "mibgas_site.processes.child", "web", str(self.port)]
        with (self.folder / "stdout").open("w") as stdout, (self.folder / "stderr").open("w") as stderr:
            # The child stops when its standard input closes, and then ends its whole process group.
            streams = {"stdin": subprocess.PIPE, "stdout": stdout, "stderr": stderr}
            self.process = subprocess.Popen(command, cwd=ROOT, env=self.environment, start_new_session=True, **streams)
        self.wait_until_healthy()
        return self

    def stop(self):
        super().stop()
        if self.process and self.process.stdin:
            self.process.stdin.close()

    def user(self, username):
        return next(user for user in self.access["users"] if user["username"] == username)

    def python(self, *arguments):
        """What Python prints, run in the checkout with this copy's settings."""
        return _python(self, *arguments)


def _python(instance, *arguments):
    environment = {**instance.environment, "DJANGO_SETTINGS_MODULE": "mibgas_site.settings"}
    done = subprocess.run([sys.executable, *arguments], cwd=ROOT, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout
