"""Django's `makemessages`, which also gathers the words that users see and our source does not hold."""

from pathlib import Path
from typing import Any

from django.core.management.commands import makemessages

from mibgas_site import further_words


class Command(makemessages.Command):
    def add_arguments(self, parser: Any) -> None:
        super().add_arguments(parser)
        parser.set_defaults(no_wrap=True, no_obsolete=True, ignore_patterns=[*further_words.NOT_THE_PRODUCT])

    def process_locale_dir(self, locale_dir: str, files: Any) -> None:
        super().process_locale_dir(locale_dir, files)
        if self.domain == "django":
            for found in (further_words.of_venues(), further_words.of_libraries()):
                makemessages.write_pot_file(str(Path(locale_dir, "django.pot")), found)
