"""The made-up certificate authority and signing certificate of a test instance."""

from datetime import UTC, datetime
from pathlib import Path

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec, rsa
from cryptography.hazmat.primitives.serialization import pkcs12
from cryptography.x509.oid import NameOID

from common.files.drop import write_once

KEY_FILE = "test-signing.p12"
AUTHORITY_FILE = "test-ca.pem"
# Wide enough for the market clock and the real one alike.
VALIDITY = (datetime(2015, 1, 1, tzinfo=UTC), datetime(2045, 12, 31, tzinfo=UTC))

PrivateKey = rsa.RSAPrivateKey | ec.EllipticCurvePrivateKey


def ensure(folder: Path) -> Path:
    """The path of the example key in `folder`, made with its authority's certificate if either is missing."""
    key_path, authority_path = folder / KEY_FILE, folder / AUTHORITY_FILE
    if not key_path.exists():
        write_once(key_path, _make_key_file())
    if not authority_path.exists():
        (authority,) = pkcs12.load_pkcs12(key_path.read_bytes(), None).additional_certs
        write_once(authority_path, authority.certificate.public_bytes(serialization.Encoding.PEM))
    return key_path


def certify(
    subject: x509.Name,
    key: PrivateKey,
    issuer: x509.Name,
    issuer_key: PrivateKey,
    *,
    is_authority: bool,
    validity: tuple[datetime, datetime] = VALIDITY,
) -> x509.Certificate:
    usage = x509.KeyUsage(
        digital_signature=not is_authority,
        content_commitment=not is_authority,
        key_cert_sign=is_authority,
        crl_sign=is_authority,
        key_encipherment=False,
        data_encipherment=False,
        key_agreement=False,
        encipher_only=False,
        decipher_only=False,
    )
    return (
        x509.CertificateBuilder(issuer, subject, key.public_key(), x509.random_serial_number())
        .not_valid_before(validity[0])
        .not_valid_after(validity[1])
        .add_extension(x509.BasicConstraints(ca=is_authority, path_length=None), critical=True)
        .add_extension(usage, critical=True)
        .add_extension(x509.SubjectKeyIdentifier.from_public_key(key.public_key()), critical=False)
        .add_extension(x509.AuthorityKeyIdentifier.from_issuer_public_key(issuer_key.public_key()), critical=False)
        .sign(issuer_key, hashes.SHA256())
    )


def _make_key_file() -> bytes:
    # The authority's key is elliptic because that takes no time to make; it is thrown away after this.
    authority_key, key = ec.generate_private_key(ec.SECP256R1()), rsa.generate_private_key(65537, 2048)
    authority_name = _name("Example Test Authority")
    authority = certify(authority_name, authority_key, authority_name, authority_key, is_authority=True)
    certificate = certify(_name("Example Test Invoices"), key, authority_name, authority_key, is_authority=False)
    return pkcs12.serialize_key_and_certificates(b"test", key, certificate, [authority], serialization.NoEncryption())


def _name(common_name: str) -> x509.Name:
    return x509.Name(
        [
            x509.NameAttribute(NameOID.COUNTRY_NAME, "ES"),
            x509.NameAttribute(NameOID.ORGANIZATION_NAME, "Example Gas Exchange"),
            x509.NameAttribute(NameOID.COMMON_NAME, common_name),
        ]
    )
