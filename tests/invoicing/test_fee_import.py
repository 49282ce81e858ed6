import io
from datetime import date
from decimal import Decimal

import pytest
from django.core.management import CommandError, call_command
from django.urls import reverse

from invoicing.models import Fee
from tests.factories import make_staff

pytestmark = pytest.mark.usefixtures("november")

HEADER = "kind,segment,family,amount,valid_from,notified_on\n"
CLEAN = (
    HEADER + "participation,futures,,1234.50,2026-02-01,2025-12-01\ntrading,futures,TTF,0.0025,2026-02-01,2025-12-01\n"
)
SPANISH = (
    "Tipo;Segmento;Familia;Importe;Válido desde;Notificado el\n"
    "Participación;Futuros;;1.234,50;01/02/2026;01/12/2025\nNegociación;FUTURES;ttf;0,0025;01/02/2026;01/12/2025\n"
)


@pytest.fixture
def load(tmp_path):
    def run(text):
        (path := tmp_path / "fees.csv").write_bytes(text.encode("cp1252"))
        call_command("import_file", "fees", path, stdout=(out := io.StringIO()))
        return out.getvalue().strip()

    return run


@pytest.mark.parametrize("text", [CLEAN, SPANISH])
def test_a_file_sets_the_fees_and_its_export_changes_nothing(load, text):
    assert load(text) == "2 new, 0 updated, 0 unchanged."
    assert list(Fee.objects.values_list("kind", "family", "amount", "valid_from")) == [
        ("participation", "", Decimal("1234.50"), date(2026, 2, 1)),
        ("trading", "TTF", Decimal("0.0025"), date(2026, 2, 1)),
    ]
    call_command("export_file", "fees", stdout=(exported := io.StringIO()))
    assert load(exported.getvalue()) == "0 new, 0 updated, 2 unchanged."
    assert load(CLEAN.replace("0.0025", "0.003")) == "0 new, 1 updated, 1 unchanged."


def test_every_bad_row_is_listed_and_nothing_is_stored(load):
    bad = "otc,futures,,0.001,2026-02-01,2026-01-02\notc,moon,,0.001,2026-02-01,2025-12-01\n"
    with pytest.raises(CommandError, match=r"(?si)row 4.*6\.2\.1.*row 5.*moon.*row 6.*repeats row 3"):
        load(CLEAN + bad + "trading,futures,ttf,0.009,2026-02-01,2025-12-01\n")
    assert not Fee.objects.exists()


@pytest.mark.parametrize(("role", "status"), [("finance", 200), ("auditor", 403)])
def test_only_finance_imports_in_the_admin(client, role, status):
    client.force_login(make_staff(role))
    assert client.get(reverse("admin:invoicing_fee_import")).status_code == status
