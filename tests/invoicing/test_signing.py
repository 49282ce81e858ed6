from datetime import UTC, datetime

import pytest
from cryptography import x509
from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.asymmetric import ec, rsa
from cryptography.hazmat.primitives.serialization import pkcs12
from lxml import etree

from common.errors import Refused
from invoicing.signing import example_key, keys, xades
from invoicing.signing.example_key import certify

NOW = datetime(2026, 11, 3, 9, tzinfo=UTC)
XADES = {"x": "http://uri.etsi.org/01903/v1.3.2#", "ds": "http://www.w3.org/2000/09/xmldsig#"}
name = x509.Name.from_rfc4514_string


@pytest.fixture(scope="module")
def chain():
    root_key, middle_key = ec.generate_private_key(ec.SECP256R1()), ec.generate_private_key(ec.SECP256R1())
    key = rsa.generate_private_key(65537, 2048)
    root = certify(name("CN=Root"), root_key, name("CN=Root"), root_key, is_authority=True)
    middle_name = name(r"CN=Middle,2.5.4.5=Q1,O=Example\, S.A.,C=ES")
    middle = certify(middle_name, middle_key, root.subject, root_key, is_authority=True)
    return key, certify(name("CN=Leaf"), key, middle.subject, middle_key, is_authority=False), middle, root


@pytest.fixture
def install(settings, tmp_path):
    def write(key, certificate, *others):
        encryption = serialization.BestAvailableEncryption(b"example")
        path = tmp_path / "key.p12"
        path.write_bytes(pkcs12.serialize_key_and_certificates(b"key", key, certificate, others, encryption))
        settings.SIGNING_KEY_FILE, settings.SIGNING_KEY_PASSWORD = str(path), "example"

    return write


def test_a_chain_verifies_and_the_signer_is_the_leaf(chain, install, schema, xmlsec_accepts, tmp_path):
    key, leaf, middle, root = chain
    install(key, leaf, root, middle)
    content = xades.sign(etree.fromstring("<a>1</a>"), keys.require_key(NOW, is_test=False), NOW)
    (authority := tmp_path / "root.pem").write_bytes(root.public_bytes(serialization.Encoding.PEM))
    assert xmlsec_accepts(content, authority)

    def values(path):
        return etree.fromstring(content).xpath(path, namespaces=XADES)

    schema("XAdES_v1_3_2.xsd").assertValid(values("//x:QualifyingProperties")[0])
    assert values("//x:SigningCertificate//ds:X509SerialNumber/text()") == [str(leaf.serial_number)]
    # 13 is DER's PrintableString, 02 the length, and 5131 is "Q1".
    assert values("//ds:X509IssuerName/text()") == [r"CN=Middle,2.5.4.5=#13025131,O=Example\, S.A.,C=ES"]
    assert values("//x:SigPolicyHash/ds:DigestValue/text()") == ["Ohixl6upD6av8N7pEvDABhEL6hM="]
    assert values("//x:SigningTime/text()") == ["2026-11-03T09:00:00+00:00"]
    assert values("//ds:CanonicalizationMethod/@Algorithm") == ["http://www.w3.org/TR/2001/REC-xml-c14n-20010315"]
    assert len(values("//ds:Reference")) == 3


def test_a_key_that_cannot_sign_is_refused_with_the_cause(chain, install, settings, tmp_path):
    def refusal(now=NOW):
        with pytest.raises(Refused) as caught:
            keys.require_key(now, is_test=True)
        return caught.value.detail

    key, leaf, middle, _ = chain
    install(key, leaf)
    assert "valid only from 2015-01-01 to 2045-12-31" in refusal(NOW.replace(year=2046))
    settings.SIGNING_KEY_PASSWORD = "wrong"
    assert "is not its password" in refusal()
    install(key, None, middle)
    assert "does not belong" in refusal()
    install(None, leaf)
    assert "RSA key" in refusal()
    settings.SIGNING_KEY_FILE = str(tmp_path / "absent.p12")
    assert "absent.p12 cannot be read" in refusal()


def test_the_example_key_is_private_and_made_once(tmp_path):
    path = example_key.ensure(tmp_path)
    first = path.read_bytes(), (tmp_path / "test-ca.pem").read_bytes()
    (tmp_path / "test-ca.pem").unlink()
    assert (example_key.ensure(tmp_path).read_bytes(), (tmp_path / "test-ca.pem").read_bytes()) == first
    assert path.stat().st_mode & 0o077 == 0
