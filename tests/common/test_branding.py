from io import BytesIO

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.forms import model_to_dict
from django.test import Client
from PIL import Image

from common.branding.brand import current_brand
from common.models import AuditEntry, Operator

PAGE = "/admin/common/operator/1/change/"


def picture(kind="PNG", size=(120, 40), colour="red"):
    file = BytesIO()
    Image.new("RGB", size, colour).save(file, kind)
    return file.getvalue()


@pytest.fixture
def save(admin_client, settings, tmp_path):
    settings.MEDIA_ROOT = tmp_path
    details = {"name": "Example Hub", "vat_id": "ESA12345674", "email": "office@hub.example", "postcode": "28001"}
    places = dict.fromkeys(["address", "town", "province"], "Madrid")
    operator, _created = Operator.objects.update_or_create(pk=1, defaults=details | places)

    def post(content=None, **fields):
        upload = {"logo": SimpleUploadedFile("logo.png", content)} if content else {}
        return admin_client.post(PAGE, model_to_dict(operator) | upload | fields)

    return post


def served():
    return Image.open(BytesIO(Client().get(current_brand().logo_url).content))


def test_the_logo_and_name_are_at_every_door(save, admin_client):
    assert save(picture()).status_code == 302
    pages = [Client().get(path) for path in ("/", "/portal/login/", "/admin/login/", "/nowhere/")]
    for page in [*pages, admin_client.get(PAGE)]:
        assert '<img class="brand-logo" src="/logo.png?v=' in page.text
        assert "Example Hub" in page.text
    assert "logo" in str(AuditEntry.objects.get(action="operator.changed").details)


def test_a_logo_is_shrunk_kept_replaced_and_removed(save, tmp_path):
    save(picture("JPEG", (1600, 800)))
    first = current_brand().logo_url
    assert (served().format, served().size) == ("PNG", (320, 160))
    save(town="Bilbao")
    assert current_brand().logo_url == first

    save(picture(colour="blue"))
    assert (current_brand().logo_url != first, served().getpixel((0, 0))) == (True, (0, 0, 255, 255))
    save(remove_logo="on")
    assert (current_brand().logo_url, list(tmp_path.rglob("*.png"))) == ("", [])
    assert Client().get(first).url == "/static/icon.svg"


@pytest.mark.parametrize(
    ("content", "problem"),
    [
        (b"<svg xmlns='http://www.w3.org/2000/svg'/>", "PNG or JPEG image."),
        (picture("GIF"), "PNG or JPEG image."),
        (picture()[:60], "PNG or JPEG image."),
        (picture(size=(4001, 1)), "4000 pixels"),
        (picture() + bytes(2 * 2**20), "larger than 2 MB"),
    ],
    ids=["svg", "gif", "cut short", "too wide", "too heavy"],
)
def test_a_bad_file_is_refused_and_changes_nothing(save, content, problem, monkeypatch):
    save(picture())
    # As in a process that has imported WeasyPrint.
    monkeypatch.setattr("PIL.ImageFile.LOAD_TRUNCATED_IMAGES", True)
    before = current_brand()
    assert problem in save(content, name="Another name").text
    assert current_brand() == before
