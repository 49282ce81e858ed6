"""Faults that users have reported in other back offices."""

import io
from datetime import date
from decimal import Decimal

import openpyxl
import pytest
from django.urls import reverse
from lxml import html

from agents.authorisations.models import Authorisation
from common.errors import BadInput
from common.files import open_sheets, xlsx_bytes
from tests.factories import make_agent, make_staff


def test_amounts_are_numeric_cells_and_a_name_is_never_a_formula():
    rows = [("=1+1", Decimal(amount)) for amount in ("10.50", "20.25", "-5.00")]
    sheet = openpyxl.load_workbook(io.BytesIO(xlsx_bytes({"invoices": [("name", "total"), *rows]}))).active
    assert [(cell.value, cell.data_type) for cell in sheet["B"][1:]] == [(10.5, "n"), (20.25, "n"), (-5, "n")]
    assert (sheet["A2"].value, sheet["A2"].data_type) == ("=1+1", "s")


def test_two_chosen_statuses_stay_chosen_through_a_search_and_an_export(db, client):
    for agent in make_agent("Example Alder"), make_agent("Example Birch"):
        for day, level in enumerate(["none", "partial", "total"], 1):
            days = dict.fromkeys(["valid_from", "valid_to"], date(2027, 1, day))
            Authorisation.objects.create(eic=agent.eic, scope="PVB", level=level, **days)
    client.force_login(make_staff("auditor"))
    url = reverse("admin:agents_authorisation_changelist")
    filtered = html.fromstring(client.get(url, {"level__exact": ["none", "partial"]}).content)
    search = filtered.get_element_by_id("changelist-search")
    search.fields["q"] = "Alder"
    found = client.get(url, search.form_values())
    page = html.fromstring(found.content)
    assert set(page.xpath("//input[@name='level__exact'][@checked]/@value")) == {"none", "partial"}
    assert [right.level for right in found.context["cl"].result_list] == ["none", "partial"]
    export = client.get(page.xpath("//a[contains(@href, 'export/csv')]/@href")[0])
    assert [line.split(b",")[4] for line in export.getvalue().splitlines()] == [b"status", b"none", b"partial"]


def test_one_stray_byte_does_not_garble_a_utf8_file():
    with pytest.raises(BadInput, match="mixes UTF-8"):
        open_sheets(io.BytesIO("name\nCompañía\n".encode() + "Energía\n".encode("cp1252")))
