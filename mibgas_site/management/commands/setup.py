import sys
from argparse import ArgumentParser
from typing import Any

from django.conf import settings

from common import commands, instance
from common.errors import BadInput
from mibgas_site import database, settings_file
from mibgas_site.installation import saving
from mibgas_site.installation.answers import SECRET_VARIABLES, Answers
from mibgas_site.installation.interview import interview
from mibgas_site.processes import preflight

FLAGS = [name for name in Answers.base_fields if name not in SECRET_VARIABLES]


class Command(commands.Command):
    help = (
        "Takes an instance from nothing to ready. At a terminal it asks for what the flags leave open. "
        f"Scripts give secrets in {', '.join(SECRET_VARIABLES.values())}. It is safe to repeat."
    )

    def add_arguments(self, parser: ArgumentParser) -> None:
        for name in FLAGS:
            parser.add_argument(_source_of(name), help=str(Answers.base_fields[name].label))
        parser.add_argument("--no-input", action="store_true", help="ask nothing; what is not given stays as it is")

    def handle(self, *args: Any, no_input: bool, **options: Any) -> None:
        preflight.require_redis()
        mode = instance.read_state().mode
        self.stderr.write(f"Setting up the {mode} instance in {database.describe()}.", style_func=str)
        flags = {name: options[name] for name in FLAGS if options[name] is not None}
        try:
            answers = interview(flags) if sys.stdin.isatty() and not no_input else Answers(flags)
        except EOFError:
            raise BadInput("The answers ended early, so nothing was saved.") from None
        if faults := [f"  {_source_of(name)}: {text}" for name, texts in answers.errors.items() for text in texts]:
            raise BadInput("Nothing was saved.", *faults)
        saving.save(answers)
        self.stdout.write(f"Settings and secrets: {settings_file.path_in(settings.DATA_DIR)}")
        if answers.cleaned_data["site_url"]:
            self.stdout.write(f"Files for nginx:      {saving.proxy_dir()}")
        self.stdout.write(f"Units for systemd:    {saving.DEPLOY_DIR}")
        self.stdout.write("Start or restart the services, then run `mibgas doctor` to see what is left to do.")


def _source_of(name: str) -> str:
    return SECRET_VARIABLES.get(name) or f"--{name.replace('_', '-')}"
