"""The catalogue holds every string of the product, in Spanish. docs/languages.md says how to update it."""

import gettext
import shutil
import subprocess
from pathlib import Path

from django.conf import settings
from django.core.management import call_command

ROOT = Path(settings.ASSETS_DIR)
CATALOGUE = Path("locale/es/LC_MESSAGES/django.po")


def messages(path):
    with path.open("rb") as file:
        return gettext.GNUTranslations(file)._catalog


def test_the_compiled_catalogue_is_that_of_its_source(program, tmp_path):
    subprocess.run([program("msgfmt"), "--check", "-o", tmp_path / "fresh.mo", ROOT / CATALOGUE], check=True)
    compiled = (ROOT / CATALOGUE).with_suffix(".mo")
    assert messages(compiled) == messages(tmp_path / "fresh.mo"), "Compile it: see docs/languages.md"


def test_every_string_is_translated(program, tmp_path, monkeypatch, settings):
    # On a copy, because extraction writes beside each template.
    for folder in (*settings.OWN_APPS, "templates"):
        shutil.copytree(ROOT / folder, tmp_path / folder, ignore=shutil.ignore_patterns("__pycache__"))
    settings.LOCALE_PATHS = [tmp_path / "locale"]
    monkeypatch.chdir(tmp_path)
    call_command("makemessages", locale=["es"], verbosity=0)

    found = CATALOGUE.read_text("utf-8")
    one_of_each_source = ["Total to pay", "Choose a new password", "Month Ahead PVB", "Apply Filters"]
    assert [text for text in one_of_each_source if f'msgid "{text}"' not in found] == []
    compare = [program("msgcmp"), "--no-fuzzy-matching", ROOT / CATALOGUE, CATALOGUE]
    compared = subprocess.run(compare, capture_output=True, encoding="utf-8")
    missing = [line for line in compared.stderr.splitlines() if "warning" not in line]
    assert compared.returncode == 0, "\n".join(["Translate these: see docs/languages.md", *missing[:40]])
