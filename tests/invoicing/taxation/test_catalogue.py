import gettext
import re
import subprocess
from pathlib import Path

from django.conf import settings
from django.urls import reverse
from django.utils import translation
from django.utils.translation import templatize

from invoicing.models import InvoiceLine

ROOT = Path(settings.ASSETS_DIR)
FOLDER = ROOT / "locale/es/LC_MESSAGES"
# Every string in these stands on an invoice.
SOURCES = [
    "templates/invoicing/invoice_pdf.html",
    "templates/invoicing/party.html",
    "invoicing/templatetags/invoicing.py",
    "invoicing/facturae.py",
]


def messages(path):
    with path.open("rb") as file:
        return gettext.GNUTranslations(file)._catalog


def test_the_compiled_catalogue_is_that_of_its_source(program, tmp_path):
    subprocess.run([program("msgfmt"), "--check", "-o", tmp_path / "fresh.mo", FOLDER / "django.po"], check=True)
    assert messages(FOLDER / "django.mo") == messages(tmp_path / "fresh.mo"), "Compile it: see docs/tax.md"


def test_every_string_of_the_documents_is_translated(program, tmp_path):
    for name in SOURCES:
        text = (ROOT / name).read_text()
        python = re.sub(r"(?m)^ +", "", templatize(text)) if name.endswith(".html") else text
        (tmp_path / Path(name).name).write_text(python)
    extract = [program("xgettext"), "-L", "Python", "--from-code=UTF-8", "--keyword=pgettext:1c,2", "-o", "-"]
    found = subprocess.run([*extract, *tmp_path.iterdir()], capture_output=True, check=True).stdout
    assert b"Total to pay" in found
    compared = subprocess.run([program("msgcmp"), FOLDER / "django.po", "-"], input=found, capture_output=True)
    assert compared.returncode == 0, compared.stderr.decode()


def test_every_kind_of_line_has_a_spanish_name():
    with translation.override("en"):
        names = {str(name) for name in InvoiceLine.Kind.labels}
    assert names - messages(FOLDER / "django.mo").keys() == set()


def test_pages_stay_in_english_whatever_the_browser_asks(client, db):
    client.cookies[settings.LANGUAGE_COOKIE_NAME] = "es"
    page = client.get(reverse("portal:login"), headers={"Accept-Language": "es"}).text
    assert '<html lang="en">' in page
    assert "Contraseña" not in page
