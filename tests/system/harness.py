"""A real instance, driven as a user drives it: through `./run` and HTTP."""

import http.client
import json
import os
import re
import subprocess
import sys
from contextlib import closing
from pathlib import Path

from tests.system.servers import free_port, wait_for

ROOT = Path(__file__).resolve().parents[2]


def is_running(pid):
    state = subprocess.run(["ps", "-o", "stat=", "-p", str(pid)], capture_output=True, text=True).stdout.strip()
    return bool(state) and not state.startswith("Z")


class Instance:
    """A data folder and the commands run on it. As a context manager it stops whatever it started."""

    def __init__(self, folder, **variables):
        self.folder = Path(folder)
        self.folder.mkdir(exist_ok=True)
        self.data_dir = self.folder / "data"
        self.port = free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        self.process = None
        ours = ("MIBGAS_", "DJANGO_", "DATABASE_URL", "REDIS_URL")
        self.environment = {
            **{name: value for name, value in os.environ.items() if not name.startswith(ours)},
            "MIBGAS_VENV": sys.prefix,
            "MIBGAS_DATA_DIR": str(self.data_dir),
            "MIBGAS_MODE": "test",
            "MIBGAS_ORDER_RATE": "0",
            "XDG_DATA_HOME": str(self.folder / "home"),
            **variables,
        }

    def __enter__(self):
        return self

    def __exit__(self, *error):
        self.stop()
        sys.stderr.write(self.log)

    def spawn(self, *arguments, **streams):
        command = [sys.executable, ROOT / "run", *map(str, arguments)]
        streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | streams
        return subprocess.Popen(
            command, cwd=self.folder, env=self.environment, stdin=subprocess.DEVNULL, text=True, **streams
        )

    def run(self, *arguments, status=0):
        """Run a command to its end, which must be `status` and show no traceback."""
        with self.spawn(*arguments) as process:
            try:
                stdout, stderr = process.communicate(timeout=300)
            finally:
                process.kill()
        assert process.returncode == status, stderr
        assert "Traceback" not in stderr, stderr
        return subprocess.CompletedProcess(arguments, status, stdout, stderr)

    def evaluate(self, code):
        """What `code` prints in the instance's own shell."""
        return self.run("shell", "--verbosity=0", "--command", code).stdout.strip()

    def launch(self, command="serve", *arguments):
        with (self.folder / "stdout").open("w") as stdout, (self.folder / "stderr").open("w") as stderr:
            self.process = self.spawn(command, "--port", self.port, *arguments, stdout=stdout, stderr=stderr)

    def start(self, command="serve", *arguments):
        self.launch(command, *arguments)
        self.wait_until_healthy()
        wait_for(lambda: self.url in self.output, "the address to be printed")
        return self

    def stop(self):
        if self.process is not None:
            self.process.terminate()
            try:
                self.process.wait(30)
            finally:
                self.process.kill()

    def wait_until_healthy(self):
        def healthy():
            assert self.process.poll() is None, self.log
            return self.request("GET", "/healthz")[0] == 200

        wait_for(healthy, "/healthz", seconds=300, ignoring=(OSError, http.client.HTTPException))

    def wait_for_workers(self):
        """Until a job has gone from beat through each queue since this call."""

        def ages():
            return self.request("GET", "/healthz")[1]["seconds_since_worker_ran"]

        for queue in ("sessions", "office", "batch"):
            seen = [wait_for(lambda queue=queue: ages()[queue], f"the {queue} worker")]
            wait_for(lambda q=queue, seen=seen: seen.append(ages()[q]) or seen[-1] < seen[-2], f"the {queue} worker")

    def request(self, method, path, body=None, token=None):
        """The status, and the body: parsed if it is JSON."""
        response, content = self.exchange(method, path, body, token)
        return response.status, content

    def exchange(self, method, path, body=None, token=None):
        """As `request`, but with the whole response in place of its status."""
        headers = {"Content-Type": "application/json"} | ({"Authorization": f"Token {token}"} if token else {})
        with closing(http.client.HTTPConnection("127.0.0.1", self.port, timeout=60)) as connection:
            connection.request(method, path, None if body is None else json.dumps(body), headers)
            response = connection.getresponse()
            content = response.read()
        is_json = response.headers.get_content_type() == "application/json"
        return response, json.loads(content) if is_json else content

    @property
    def output(self):
        return (self.folder / "stdout").read_text()

    @property
    def log(self):
        return (self.folder / "stderr").read_text() if self.process else ""

    @property
    def children(self):
        """The latest process id of each child, by name."""
        return {name: int(pid) for name, pid in re.findall(r"Started (\S+) as process (\d+)", self.log)}

    @property
    def access(self):
        return json.loads((self.data_dir / "demo-access.json").read_text())

    def users(self, role):
        return [user for user in self.access["users"] if user["role"] == role]
