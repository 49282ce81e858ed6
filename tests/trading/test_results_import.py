import io
from datetime import date
from decimal import Decimal

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from common.errors import BadInput
from common.files import csv_lines, xlsx_bytes
from common.roles import StaffRole
from tests.factories import make_staff
from trading.models import IndexPrice, PublishedResult
from trading.resources import IndexResource, ResultResource

pytestmark = pytest.mark.django_db

HEADER = "Trading day;Product;Place of delivery;Area;First Day Delivery;Last Day Delivery;Last Price [EUR/MWh]\n"
JANUARY = "03/11/2025;GMES_M+2;PVB;ES;01/01/2026;31/01/2026;31,25\n"


def take(content):
    return ResultResource().import_file(io.BytesIO(content.encode() if isinstance(content, str) else content), "file")


def published(shared, name):
    return (shared / "data/mibgas" / name).read_bytes()


def test_the_2025_workbook_and_its_csv(shared):
    result = take(published(shared, "MIBGAS_Data_2025.xlsx"))
    assert PublishedResult.objects.count() == 7618 + 4038 + 4038 + 2325 + 730
    spot = PublishedResult.objects.get(day=date(2025, 12, 31), product="GWDES")
    assert (spot.contract, spot.reference, spot.last, spot.volume_mwh) == (
        None,
        Decimal("29.03"),
        Decimal("30.19"),
        106329,
    )
    codes = dict(PublishedResult.objects.filter(day=date(2025, 11, 3)).values_list("product", "contract__code"))
    assert [codes[name] for name in ("GMES_M+2", "PVB-TTF_M+2", "GDAPT_D+1")] == ["GMES 2601", "PVB TTF 2601", None]
    assert IndexPrice.objects.get(index="PVB-LPI", day=date(2025, 12, 31)).price == Decimal("27.79")
    assert "Regulated gas" in result.notes[-1]
    # The CSV's 1,127 rows repeat the workbook's last prices, but for two that the workbook lacks.
    assert take(published(shared, "MIBGAS_Data_2025.csv")).summary() == "2 new, 0 updated, 1125 unchanged."


def test_the_2021_workbook_repeated_and_exported_changes_nothing(shared):
    workbook = published(shared, "MIBGAS_Data_2021.xlsx")
    take(workbook)
    index = IndexPrice.objects.get(index="MIBGAS-ES", day=date(2021, 12, 31))
    assert (index.price, index.volume_mwh) == (Decimal("80.32"), 166121)
    assert take(workbook).summary() == f"0 new, 0 updated, {6446 + 522 + 522 + 656} unchanged."
    assert take("".join(csv_lines(ResultResource().export_rows()))).summary() == "0 new, 0 updated, 7490 unchanged."


def test_a_corrected_file_updates_only_its_own_columns():
    take(HEADER.replace("Last Price", "Reference Price") + JANUARY)
    assert take(HEADER + JANUARY.lower().replace("31,25", "31,50")).summary() == "0 new, 1 updated, 0 unchanged."
    result = PublishedResult.objects.get()
    assert (result.reference, result.last, result.contract.code) == (Decimal("31.25"), Decimal("31.5"), "GMES 2601")
    assert take(xlsx_bytes({"results": ResultResource().export_rows()})).summary() == "0 new, 0 updated, 1 unchanged."


def test_every_bad_row_is_listed_and_nothing_is_stored():
    with pytest.raises(BadInput) as refusal:
        take(HEADER + JANUARY * 2 + JANUARY.replace("31,25", "dear") + "04/11/2025;GMAES;PVB;ES;2/12/25;1/12/25;1\n")
    assert [problem[:5] for problem in refusal.value.problems] == ["Row 3", "Row 4", "Row 5"]
    assert not PublishedResult.objects.exists()


def test_a_misspelt_column_is_refused_and_a_new_one_is_reported():
    with pytest.raises(BadInput, match="Is it “Last Price"):
        take(HEADER.replace("Last Price", "Last Prise") + JANUARY)
    assert "Column not read: Weather." in take(HEADER.replace("\n", ";Weather\n") + JANUARY).notes


def test_operations_preview_then_import_and_finance_may_not(client):
    url = reverse("admin:trading_publishedresult_import")
    client.force_login(make_staff(StaffRole.FINANCE))
    assert client.get(url).status_code == 403
    client.force_login(make_staff(StaffRole.OPERATIONS))
    preview = client.post(url, {"file": SimpleUploadedFile("results.csv", (HEADER + JANUARY).encode())})
    assert not PublishedResult.objects.exists()
    client.post(url, {"upload": preview.context["upload"].pk})
    assert "GMES 2601" in client.get(reverse("admin:trading_publishedresult_changelist")).text


def test_an_empty_cell_blanks_a_figure_in_a_workbook_but_not_in_a_csv():
    take(HEADER + JANUARY)
    emptied = JANUARY.replace("31,25", "")
    assert take(HEADER + emptied).summary() == "0 new, 0 updated, 1 unchanged."
    take(xlsx_bytes({"results": [line.strip().split(";") for line in (HEADER, emptied)]}))
    assert PublishedResult.objects.get().last is None


def test_indexes_are_exported_and_imported_again():
    take("Delivery day;MIBGAS PVB Last Price Index Day-Ahead\n31/12/2025;27,79\n")
    exported = "".join(csv_lines(IndexResource().export_rows()))
    assert exported.splitlines() == ["day,index,price,volume_mwh,source", "2025-12-31,PVB-LPI,27.790,,MIBGAS"]
    IndexPrice.objects.all().delete()
    for summary in ("1 new, 0 updated, 0 unchanged.", "0 new, 0 updated, 1 unchanged."):
        assert IndexResource().import_file(io.BytesIO(exported.encode()), "file").summary() == summary
    assert IndexPrice.objects.get(index="PVB-LPI").price == Decimal("27.79")


def test_a_place_with_stray_marks_is_refused():
    with pytest.raises(BadInput, match="not the code of a place"):
        take(HEADER + JANUARY.replace("PVB", "PVB."))
