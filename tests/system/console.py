"""One process that runs a test's many commands on an instance, since starting each would take seconds."""
# ruff: noqa: T201

import io
import json
import subprocess
import sys
from contextlib import contextmanager, redirect_stdout

from tests.system.harness import ROOT


@contextmanager
def console(instance):
    """Yields `run(code)`, which returns what the code printed, and then the message of a command that failed."""
    environment = {**instance.environment, "DJANGO_SETTINGS_MODULE": "mibgas_site.settings"}
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen([sys.executable, "-m", __name__], cwd=ROOT, env=environment, **pipes) as process:

        def run(code):
            print(json.dumps(code), file=process.stdin, flush=True)
            answer = process.stdout.readline()
            assert answer, "the console ended: see its standard error"
            return json.loads(answer)

        try:
            yield run
        finally:
            process.kill()


def _serve():
    from django.core.management import CommandError, call_command
    from django.db import connection

    from mibgas_site.start import load_django

    load_django()
    for line in sys.stdin:
        with redirect_stdout(io.StringIO()) as printed:
            try:
                exec(json.loads(line), {"call_command": call_command})
            except CommandError as error:
                print(f"exit {error.returncode}: {error}")
        connection.close()
        print(json.dumps(printed.getvalue()), flush=True)


if __name__ == "__main__":
    _serve()
