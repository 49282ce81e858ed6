import re
from datetime import UTC, datetime

import pytest
from lxml import etree

from common.errors import BadInput
from invoicing.signing import xades
from invoicing.signing.keys import SigningKey
from invoicing.verification.verify import verify
from tests.invoicing.verification.authority import INVOICE, SIGNED_AT, signed

FORGED = INVOICE.replace("121.00", "999.00").encode()


@pytest.fixture
def genuine(authority):
    return signed(authority.issue()).split(b"\n", 1)[1]


def signature_of(content):
    return re.search(rb"<ds:Signature .*</ds:Signature>", content, re.S)[0]


def inside(content, part, before=b"</fe:Facturae>"):
    return content.replace(before, part + before)


@pytest.mark.parametrize(
    ("file", "signed_at"),
    [
        ("afirma_3_2", "2010-03-10T12:46:58+01:00"),
        ("fawno_3_2_1", "2017-08-11T10:32:51+02:00"),
        ("gobl_invoice_vat_unindented", "2025-01-01T00:00:00+00:00"),
        ("gobl_invoice_vat_indented", None),
    ],
)
def test_foreign_invoices_are_intact_unless_indented_and_none_is_trusted(shared, authority, file, signed_at):
    content = (shared / f"data/facturae/signed/{file}.xsig").read_bytes()
    for roots in (None, [], [authority.root]):
        verdict = verify(content, roots)
        assert (verdict.intact, verdict.trusted, verdict.revoked) == (bool(signed_at), False, None)
    assert verdict.signed_at == (signed_at and datetime.fromisoformat(signed_at))
    totals = [total.decode() for total in re.findall(rb"<InvoiceTotal>(.*?)<", content)]
    assert [invoice.total for invoice in verdict.invoices] == (totals if signed_at else [])
    assert any("SHA-1" in note for note in verdict.notes) == file.startswith(("afirma", "fawno"))


def test_the_signer_is_the_leaf_in_any_order_of_the_chain(authority):
    key = authority.issue()
    chain = [authority.root, key.certificate, authority.middle]
    signer = xades._FacturaeSigner(key.certificate, SIGNED_AT)
    content = etree.tostring(signer.sign(etree.fromstring(INVOICE), key=key.private_key, cert=chain))
    verdict = verify(content, [authority.root])
    assert (verdict.holds, verdict.signer, verdict.signed_at) == (True, "CN=Example Signer", SIGNED_AT)


CHANGES = {
    "amount": (lambda c: c.replace(b"121.00", b"21.00"), "changed after"),
    "time": (lambda c: c.replace(b"2020-06-01", b"2019-06-01"), "changed after"),
    "signature": (lambda c: re.sub(rb"(SignatureValue>)(\w|[+/]){8}", rb"\1AAAAAAAA", c), "does not match"),
    "unsigned": (lambda c: FORGED, "not signed"),
    "two signatures": (lambda c: inside(c, signature_of(c)), "several signatures"),
    "wrapped": (lambda c: inside(FORGED, c), "directly inside"),
    "moved": (lambda c: inside(FORGED, signature_of(c)), "changed after"),
    "doubled id": (
        lambda c: inside(c, b"<ds:Object %s/>" % re.search(rb'Id="[^"]*Signed[^"]*"', c)[0], b"</ds:Signature>"),
        "same id",
    ),
    "style sheet": (lambda c: b'<?xml-stylesheet href="other.xsl"?>' + c, "style sheet"),
    "partial": (lambda c: c.replace(b'URI=""', b'URI="#part"'), "whole invoice"),
    "filtered": (lambda c: c.replace(b"#enveloped-signature", b"#base64"), "whole invoice"),
    "external": (lambda c: c.replace(b'URI="#', b'URI="other.xml#', 1), "outside the file"),
    "no certificate": (lambda c: re.sub(rb"<ds:X509Data>.*</ds:X509Data>", b"", c, flags=re.S), "does not hold"),
    "garbled certificate": (lambda c: c.replace(b"<ds:X509Certificate>", b"<ds:X509Certificate>AAAA"), "malformed"),
}


@pytest.mark.parametrize("change", CHANGES)
def test_of_a_changed_file_nothing_is_shown_but_the_cause(genuine, authority, change):
    alter, cause = CHANGES[change]
    verdict = verify(alter(genuine), [authority.root])
    assert (verdict.intact, verdict.trusted, verdict.signer, verdict.invoices) == (False, False, None, [])
    assert cause in verdict.notes[0]


def test_no_missing_or_emptied_part_of_a_signature_passes_or_crashes(genuine, authority):
    for index in range(len(etree.fromstring(genuine).xpath("*[2]//*"))):
        for damage in (lambda part: part.getparent().remove(part), lambda part: part.clear()):
            root = etree.fromstring(genuine)
            damage(root.xpath("*[2]//*")[index])
            assert not verify(etree.tostring(root), [authority.root]).intact


def test_what_is_slipped_in_unsigned_is_not_shown(genuine, authority):
    content = inside(genuine, b"<ds:Object>%s</ds:Object>" % FORGED, b"</ds:Signature>")
    verdict = verify(content.replace(b"121.00", b"1<!-- -->21.00"), [authority.root])
    assert [invoice.total for invoice in verdict.invoices] == ["121.00"]
    assert "extra content" in verdict.notes[-1]


def test_entities_are_not_read(genuine, authority, tmp_path):
    (own := tmp_path / "total.txt").write_text("121.00")
    for source in (f'SYSTEM "{own.as_uri()}"', f'SYSTEM "{authority.url}/entity"', '"121.00"'):
        with pytest.raises(BadInput, match="DTD"):
            verify(f"<!DOCTYPE a [<!ENTITY total {source}>]>".encode() + genuine.replace(b"121.00", b"&total;"))
    with pytest.raises(BadInput, match="DTD"):
        verify(f'<!DOCTYPE a SYSTEM "{authority.url}/dtd">'.encode() + genuine)
    assert authority.asked == []


def test_what_is_not_xml_is_bad_input():
    for content, cause in [(b"", "well-formed"), (b"%PDF-1.7", "PDF"), (b" " * 11_000_000, "10 MB")]:
        with pytest.raises(BadInput, match=cause):
            verify(content)


def test_an_invoice_outlives_its_certificate_but_cannot_follow_it(authority):
    key = authority.issue(until=datetime(2021, 1, 1, tzinfo=UTC))
    assert verify(signed(key), [authority.root]).holds
    late = verify(signed(key, datetime(2021, 1, 2, tzinfo=UTC)), [authority.root])
    assert (late.intact, late.trusted) == (True, False)


def test_a_chain_with_a_missing_link_is_not_trusted(authority):
    key = authority.issue()
    content = signed(SigningKey(key.private_key, key.certificate, ()))
    assert not verify(content, [authority.root]).trusted
    assert verify(content, [authority.middle]).trusted
    assert verify(content, [key.certificate]).trusted
