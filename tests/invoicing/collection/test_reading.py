from decimal import Decimal

import pytest

from common.errors import BadInput
from invoicing.statements.reading import read_statements
from tests.invoicing.collection.builders import camt, norma43

N43 = norma43(("2026-11-02", "10.50", "PEÑA GAS"), ("2026-11-02", "-3.00", "COMISION"))
CAMT = camt("2026-11-02", ("10.50", "Peña Gas", "one"), ("2.00", "Other", "two"))


def test_the_samples_of_other_projects(shared):
    [spanish] = read_statements((shared / "data/bank/movements.n43").read_bytes())
    assert (len(spanish.entries), spanish.opening, spanish.closing) == (16, Decimal("2463.43"), Decimal("2301.59"))
    [dutch] = read_statements((shared / "data/bank/camt053.v2.minimal.xml").read_bytes())
    [entry] = dutch.entries
    assert (entry.amount, entry.payer, entry.text) == (Decimal("8.85"), "NAME NAME", "4654654654654654")


@pytest.mark.parametrize("encoding", ["latin-1", "cp850", "utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("line_end", ["\r\n", "\n", "\r", ""])
def test_norma_43_however_it_is_saved(encoding, line_end):
    [statement] = read_statements(N43.decode("latin-1").replace("\r\n", line_end).encode(encoding))
    assert [(str(each.amount), each.text) for each in statement.entries] == [
        ("10.50", "PEÑA GAS"),
        ("-3.00", "COMISION"),
    ]


def test_an_accent_is_the_same_however_it_is_composed():
    assert read_statements(CAMT.replace("ñ".encode(), "n\N{COMBINING TILDE}".encode())) == read_statements(CAMT)


@pytest.mark.parametrize("version", ["02", "04", "08", "13"])
def test_a_batch_is_split_in_each_version(version):
    [statement] = read_statements(camt("2026-11-02", ("1.50", "A", "x"), ("2", "B", "y"), version=version))
    assert [(str(each.amount), each.payer) for each in statement.entries] == [("1.50", "A"), ("2.00", "B")]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "neither"),
        (N43[:-82], "cut short"),
        (N43.replace(b"00000000001050", b"00000000001051", 1), "Line 6: the totals state 1 credits of 10.50"),
        (N43.replace(b"00000000000750", b"00000000000751"), "closing balance is 7.51"),
        (N43.replace(b"9000006", b"9000007"), "has 7 records"),
        (N43.replace(b"9783", b"8403"), "not in euros"),
        (N43.replace(b"261102", b"261302"), "not a date"),
        (CAMT.replace(b"12.50", b"12.51", 1), "closing balance is 12.51"),
        (CAMT.replace(b"12.50", b"NaN"), "not an amount"),
        (CAMT.replace(b"camt.053", b"camt.054"), "not a camt.053"),
        (CAMT.replace(b"<Ntry>", b"<TxsSummry><TtlNtries><Sum>9</Sum></TtlNtries></TxsSummry><Ntry>"), "summary"),
        (b'<!DOCTYPE d [<!ENTITY e "x">]>' + CAMT, "DTD"),
        (CAMT[:-5], "not well-formed"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file_is_told_why(content, cause):
    with pytest.raises(BadInput, match=cause):
        read_statements(content)
