"""What docs/files.md promises of every kind of import."""

import io
from datetime import date, datetime
from decimal import Decimal

import pytest
from django.db import transaction
from django.utils import translation

from common.clock import MARKET_ZONE
from common.errors import BadInput
from common.files import csv_lines, xlsx_bytes
from common.imports import all_kinds
from common.models import AuditEntry
from tests.factories import make_agent
from tests.imports.forms import FORMS, MOMENT, NUMBER, saved
from tests.imports.samples import ALDER, BIRCH, SAMPLES

TABLE_KINDS = sorted(name for name, kind in all_kinds().items() if not kind.foreign_format)
pytestmark = pytest.mark.parametrize("kind", TABLE_KINDS)


@pytest.fixture(autouse=True)
def _two_agents(db, set_clock):
    set_clock("2026-11-03 10:00")
    make_agent(eic=ALDER)
    make_agent(eic=BIRCH)


@pytest.fixture
def sample(kind):
    assert kind in SAMPLES, f"Add a sample of the kind “{kind}” to tests/imports/samples.py."
    return SAMPLES[kind]


def load(kind, content):
    return all_kinds()[kind]().import_file(io.BytesIO(content), "sample")


def exported(kind):
    return list(all_kinds()[kind]().export_rows())


def comparable(cell):
    if isinstance(cell, datetime):
        return cell.astimezone(MARKET_ZONE).replace(tzinfo=None).isoformat()
    if isinstance(cell, date) or cell is None:
        return str(cell or "")
    is_number = NUMBER.fullmatch(str(cell)) and str(cell) != "08001"
    return Decimal(cell) if is_number else str(cell)


def rows_not_stored(kind, sample):
    (header, *rows), (names, *wanted) = exported(kind), sample.table
    stored = [[comparable(row[header.index(name)]) for name in names] for row in rows]
    return [row for row in wanted if list(map(comparable, row)) not in stored]


def test_each_form_that_people_bring_stores_what_the_file_says(kind, sample):
    faults = {}
    for name, form in FORMS.items():
        with transaction.atomic():
            try:
                summary = load(kind, form(sample)).summary()
                if (missing := rows_not_stored(kind, sample)) or summary != "2 new, 0 updated, 0 unchanged.":
                    faults[name] = summary, missing, exported(kind)
            except BadInput as refusal:
                faults[name] = refusal.detail
            transaction.set_rollback(True)
    assert faults == {}


@pytest.mark.parametrize("language", ["en", "es"])
def test_neither_a_repeat_nor_an_export_changes_anything(kind, sample, language):
    load(kind, saved(sample.table))
    entries = AuditEntry.objects.count()
    with translation.override(language):
        for content in (
            saved(sample.table),
            "".join(csv_lines(exported(kind))).encode(),
            xlsx_bytes({kind: exported(kind)}),
        ):
            totals = load(kind, content).totals
            assert (totals["new"], totals["update"]) == (0, 0)
    assert (rows_not_stored(kind, sample), AuditEntry.objects.count()) == ([], entries)


def test_a_repeated_key_is_an_error_however_it_is_spelt(kind, sample):
    before = exported(kind)
    _header, _newline, again = FORMS["codes in lower case"](sample).partition(b"\n")
    with pytest.raises(BadInput) as refusal:
        load(kind, saved(sample.table) + again)
    assert [problem.rpartition(": ")[2] for problem in refusal.value.problems] == [
        "It repeats row 2.",
        "It repeats row 3.",
    ]
    assert exported(kind) == before


def test_every_bad_row_is_listed_and_the_good_ones_stay_out(kind, sample):
    before, (header, first, second) = exported(kind), sample.table
    place = next(place for place, cell in enumerate(first) if MOMENT.fullmatch(cell) or NUMBER.fullmatch(cell))
    bad = [*first[:place], "31/02/2026", *first[place + 1 :]]
    with pytest.raises(BadInput) as refusal:
        load(kind, saved([header, bad, second, bad]))
    assert [problem.partition(",")[0] for problem in refusal.value.problems] == ["Row 2", "Row 4"]
    assert refusal.value.problems[0].startswith(f"Row 2, column {header[place]}:")
    assert exported(kind) == before
    for name in {"quantity", "max_quantity", "amount", "volume_mwh"}.intersection(header):
        row = ["20.000" if column == name else cell for column, cell in zip(header, first, strict=True)]
        with pytest.raises(BadInput, match=f"Row 2, column {name}: “20.000” is ambiguous"):
            load(kind, saved([header, row]))
