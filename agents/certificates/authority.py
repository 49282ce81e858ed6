"""The operator's own certificate authority, made in the shared folder on first use."""

import secrets
from dataclasses import dataclass
from datetime import datetime, timedelta

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec, rsa
from cryptography.x509.oid import ExtendedKeyUsageOID, NameOID
from django.conf import settings
from django.utils import timezone

from common.files.drop import write_once

PublicKey = ec.EllipticCurvePublicKey | rsa.RSAPublicKey

LIFETIME = timedelta(days=20 * 365)
CLOCK_SKEW = timedelta(minutes=5)
LONGEST_NAME_BYTES = 64


@dataclass(frozen=True)
class Authority:
    key: ec.EllipticCurvePrivateKey
    certificate: x509.Certificate

    def certify(self, name: str, public_key: PublicKey, until: datetime) -> x509.Certificate:
        until = min(until, self.certificate.not_valid_after_utc)
        return (
            _draft(_name(name), self.certificate.subject, public_key, until, is_authority=False)
            .add_extension(x509.ExtendedKeyUsage([ExtendedKeyUsageOID.CLIENT_AUTH]), critical=False)
            .add_extension(x509.AuthorityKeyIdentifier.from_issuer_public_key(self.key.public_key()), critical=False)
            .sign(self.key, hashes.SHA256())
        )


def new_key() -> ec.EllipticCurvePrivateKey:
    return ec.generate_private_key(ec.SECP256R1())


def pem_of(certificate: x509.Certificate) -> bytes:
    return certificate.public_bytes(serialization.Encoding.PEM)


def load() -> Authority:
    """Key and certificate share a file, so of processes that race to make them, one wins with both."""
    path = settings.CLIENT_CA_FILE
    if not path.exists():
        write_once(path, _new_authority())
    content = path.read_bytes()
    key = serialization.load_pem_private_key(content, None)
    assert isinstance(key, ec.EllipticCurvePrivateKey)
    return Authority(key, x509.load_pem_x509_certificate(content))


def _new_authority() -> bytes:
    # Browsers offer certificates by their issuer's name, so each instance's differs.
    key, name = new_key(), _name(f"Market access authority {secrets.token_hex(4)}")
    draft = _draft(name, name, key.public_key(), timezone.now() + LIFETIME, is_authority=True)
    secret = key.private_bytes(
        serialization.Encoding.PEM, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
    )
    return secret + pem_of(draft.sign(key, hashes.SHA256()))


def _name(text: str) -> x509.Name:
    fitting = text.encode()[:LONGEST_NAME_BYTES].decode(errors="ignore")
    return x509.Name([x509.NameAttribute(NameOID.COMMON_NAME, fitting)])


def _draft(
    subject: x509.Name, issuer: x509.Name, public_key: PublicKey, until: datetime, *, is_authority: bool
) -> x509.CertificateBuilder:
    usage = x509.KeyUsage(
        digital_signature=not is_authority,
        key_cert_sign=is_authority,
        crl_sign=is_authority,
        content_commitment=False,
        key_encipherment=False,
        data_encipherment=False,
        key_agreement=False,
        encipher_only=False,
        decipher_only=False,
    )
    return (
        x509.CertificateBuilder()
        .subject_name(subject)
        .issuer_name(issuer)
        .public_key(public_key)
        .serial_number(x509.random_serial_number())
        .not_valid_before(timezone.now() - CLOCK_SKEW)
        .not_valid_after(until)
        .add_extension(x509.BasicConstraints(is_authority, 0 if is_authority else None), critical=True)
        .add_extension(usage, critical=True)
        .add_extension(x509.SubjectKeyIdentifier.from_public_key(public_key), critical=False)
    )
