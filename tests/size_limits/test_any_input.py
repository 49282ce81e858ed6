"""Whatever our own parsers are fed, they read it or say what is wrong."""

import io
import re
from contextlib import suppress
from datetime import date
from functools import cache

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from common.errors import BadInput
from common.files import Column, read_table, values
from invoicing.statements.reading import read_statements
from products import codes
from products.catalogue import Catalogue
from products.venues import get_venue
from tests.invoicing.collection.builders import camt, norma43
from tests.workbooks import cell, xlsx

PARSERS = {
    "name": values.text_up_to(20),
    "day": values.day,
    "time": values.market_time,
    "price": values.with_places(values.price, 3),
    "amount": values.with_places(values.amount, 2),
    "count": values.integer,
    "side": values.choice({"buy": ("compra",)}),
}
COLUMNS = [Column(name, parse) for name, parse in PARSERS.items()]
CELLS = ["Peña", "03/11/2026", "2026-10-25T02:30:00+01:00", "30.125", "1 234.50", "12", "compra"]
CSV = f"{','.join(PARSERS)}\r\n{','.join(CELLS)}\r\n"
N43 = norma43(("2026-11-02", "10.50", "PEÑA GAS"), ("2026-11-02", "-3.00", "COMISION")).decode("latin-1")
CAMT = camt("2026-11-02", ("10.50", "Peña Gas", "one"), ("2.00", "Other", "two")).decode()
AWKWARD = ["", "0", "-1", "99", "9" * 40, "1e99", "NaN", "inf", "²", "٣", "ß", "ſ", "\0", "\n", '"', "9999-12-31"]
noise = st.sampled_from(AWKWARD) | st.text("0123456789", min_size=1, max_size=4) | st.text(max_size=6)
encodings = st.sampled_from(["utf-8", "utf-16", "cp1252"])


@st.composite
def mutated(draw, sound):
    """Up to three stretches are overwritten, replaced or copied from elsewhere."""
    text = draw(sound)
    for _ in range(draw(st.integers(1, 3))):
        start, source = (draw(st.integers(0, len(text))) for _ in range(2))
        new = draw(noise | st.just(text[source : source + 82]))
        text = text[:start] + new + text[start + draw(st.sampled_from([0, 1, len(new), 82])) :]
    return text


@cache
def catalogue_of(venue):
    return Catalogue(get_venue(venue))


@st.composite
def well_formed_codes(draw, venue):
    _product, series = draw(st.sampled_from(list(get_venue(venue).all_series())))
    day = draw(st.sampled_from([date(2000, 1, 1), date(2099, 10, 1)]) | st.dates(date(2000, 1, 1), date(2099, 12, 31)))
    return codes.write(series.code, day)


@pytest.mark.parametrize("venue", ["mibgas", "omip", "gme", "cimd"])
@settings(max_examples=120)
@given(data=st.data())
def test_a_code_names_its_own_contract_or_is_refused(venue, data):
    code = data.draw(well_formed_codes(venue) | mutated(well_formed_codes(venue)) | st.text())
    try:
        assert codes.plain(catalogue_of(venue).resolve(code).code) == codes.plain(code)
    except BadInput as refusal:
        assert code[:60] in refusal.detail


@settings(max_examples=200)
@given(mutated(st.sampled_from(CELLS)) | st.floats() | st.integers() | st.datetimes() | st.times() | st.timedeltas())
def test_a_cell_is_read_or_refused_in_our_own_words(content):
    for parse in PARSERS.values():
        try:
            parse(content)
        except ValueError as cause:
            assert str(cause).startswith(("“", "It is"))


def read_or_refuse(content):
    with suppress(BadInput):
        table = read_table(io.BytesIO(content), COLUMNS)
        assert all(row.values.keys() == PARSERS.keys() for row in table)


@settings(max_examples=200)
@given(st.builds(str.encode, mutated(st.just(CSV)), encodings, st.just("replace")) | st.binary())
def test_any_text_file_is_read_or_refused(content):
    read_or_refuse(content)


def workbook_of(number, style=""):
    header = "".join(cell(f"{letter}1", name) for letter, name in zip("ABCDEFG", PARSERS, strict=True))
    return xlsx(f"<row>{header}</row><row>{f'<c {style}><v>{number}</v></c>' * 7}</row>")


@settings(max_examples=20)
@given(st.floats() | st.integers(), st.sampled_from(["", 's="1"', 's="2"', 't="s"', 't="b"', 't="e"', 't="d"']))
@example(1e300, 's="1"')
@example(-1e300, 's="1"')
@example(3e6, 's="1"')
@example(-1e300, 's="2"')
@example(2e9, 's="2"')
def test_any_cell_of_a_workbook_is_read_or_refused(number, style):
    read_or_refuse(workbook_of(number, style))


@settings(max_examples=30)
@given(st.integers(-400, -1), st.binary(min_size=1, max_size=4), st.sampled_from([b"PK\x03\x04", b"\xd0\xcf\x11\xe0"]))
def test_a_damaged_workbook_is_read_or_refused(place, damage, mark):
    sound = workbook_of(1)
    read_or_refuse(mark + sound[4:place] + damage + sound[place:][len(damage) :])


@st.composite
def camt_with_other_values(draw):
    """Still well-formed, so that the reading gets past the XML parser."""
    start, end = draw(st.sampled_from([found.span() for found in re.finditer(r"(?<=>)[^<]+", CAMT)]))
    return CAMT[:start] + draw(noise) + CAMT[end:]


@settings(max_examples=400)
@given(mutated(st.sampled_from([N43, CAMT])) | camt_with_other_values() | st.text().map("11".__add__), encodings)
def test_a_statement_that_is_read_adds_up(text, encoding):
    with suppress(BadInput):
        for statement in read_statements(text.encode(encoding, "replace")):
            if None not in (statement.opening, statement.closing):
                assert statement.opening + sum(entry.amount for entry in statement.entries) == statement.closing
            assert all(entry.text.isprintable() for entry in statement.entries)
