"""Loading and checking the signing key."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime
from functools import lru_cache
from pathlib import Path

from cryptography import x509
from cryptography.exceptions import InvalidSignature
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import rsa
from cryptography.hazmat.primitives.asymmetric.padding import PKCS1v15
from cryptography.hazmat.primitives.serialization import pkcs12
from django.conf import settings
from django.utils.translation import gettext as _

from common.errors import Refused
from invoicing.signing import example_key
from invoicing.signing.device import Device, device_at

MIN_KEY_BITS = 2048


@dataclass(frozen=True)
class SigningKey:
    private_key: rsa.RSAPrivateKey | Device = field(compare=False)
    certificate: x509.Certificate
    issuers: tuple[x509.Certificate, ...]


def is_configured() -> bool:
    return bool(settings.SIGNING_KEY_FILE or settings.SIGNING_PKCS11_MODULE)


def require_key(now: datetime, *, is_test: bool) -> SigningKey:
    """The operator's key, if it may sign at `now`."""
    return fit_to_sign(load_key(is_test=is_test), now)


def fit_to_sign(key: SigningKey, now: datetime) -> SigningKey:
    start, end = key.certificate.not_valid_before_utc, key.certificate.not_valid_after_utc
    if not start <= now <= end:
        detail = _("The signing certificate is valid only from %(start)s to %(end)s.")
        raise Refused("certificate_not_valid", detail % {"start": start.date(), "end": end.date()})
    if not may_sign_documents(key.certificate):
        raise Refused("bad_certificate", _("The signing certificate's key usage does not allow signatures."))
    return key


def load_key(*, is_test: bool) -> SigningKey:
    """The operator's key, whatever its dates. A test instance without one uses its example."""
    password = settings.SIGNING_KEY_PASSWORD
    if settings.SIGNING_KEY_FILE and settings.SIGNING_PKCS11_MODULE:
        raise Refused("bad_certificate", _("Set MIBGAS_SIGNING_KEY or MIBGAS_PKCS11_MODULE, but not both."))
    if module := settings.SIGNING_PKCS11_MODULE:
        device = device_at(module, settings.SIGNING_PKCS11_TOKEN, settings.SIGNING_PKCS11_KEY, password)
        return _pair(device, device.certificates())
    if settings.SIGNING_KEY_FILE:
        path = Path(settings.SIGNING_KEY_FILE)
    elif is_test:
        path, password = example_key.ensure(settings.SHARED_DIR), ""
    else:
        detail = _(
            "Invoices must be signed (rule 6.2.5): set MIBGAS_SIGNING_KEY to the certificate's PKCS#12 file, "
            "or MIBGAS_PKCS11_MODULE to the library of its device."
        )
        raise Refused("no_certificate", detail)
    return read_key_file(path, password)


def read_key_file(path: Path, password: str) -> SigningKey:
    try:
        return _open(path.read_bytes(), password)
    except OSError as error:
        detail = _("The signing certificate %(path)s cannot be read: %(cause)s.")
        raise Refused("no_certificate", detail % {"path": path, "cause": error.strerror}) from error


def may_sign_documents(certificate: x509.Certificate) -> bool:
    try:
        usage = certificate.extensions.get_extension_for_class(x509.KeyUsage).value
    except x509.ExtensionNotFound:
        return True
    return usage.digital_signature or usage.content_commitment


@lru_cache(maxsize=1)
def _open(content: bytes, password: str) -> SigningKey:
    try:
        private_key, certificate, others = pkcs12.load_key_and_certificates(content, password.encode() or None)
    except ValueError as error:
        detail = _("The signing certificate is not a PKCS#12 file, or MIBGAS_SIGNING_PASSWORD is not its password.")
        raise Refused("bad_certificate", detail) from error
    if not isinstance(private_key, rsa.RSAPrivateKey):
        raise _weak_key()
    return _pair(private_key, (certificate, *others) if certificate else tuple(others))


@lru_cache(maxsize=1)
def _pair(private_key: rsa.RSAPrivateKey | Device, certificates: tuple[x509.Certificate, ...]) -> SigningKey:
    """A trial signature finds the key's certificate, and shows that the key works before an invoice depends on it."""
    trial = b"Which certificate belongs to this key?"
    signature = private_key.sign(trial, PKCS1v15(), hashes.SHA256())

    def belongs(certificate: x509.Certificate) -> bool:
        public_key = certificate.public_key()
        if not isinstance(public_key, rsa.RSAPublicKey):
            return False
        try:
            public_key.verify(signature, trial, PKCS1v15(), hashes.SHA256())
        except InvalidSignature:
            return False
        return True

    # A renewal may keep the key, and leave the old certificate beside the new.
    own = max(filter(belongs, certificates), key=lambda each: each.not_valid_after_utc, default=None)
    if own is None:
        raise Refused("bad_certificate", _("The signing key does not belong to any certificate stored with it."))
    if len(signature) * 8 < MIN_KEY_BITS:
        raise _weak_key()
    return SigningKey(private_key, own, _issuers_of(own, certificates))


def _issuers_of(own: x509.Certificate, stored: Sequence[x509.Certificate]) -> tuple[x509.Certificate, ...]:
    """From the nearest up. A device may hold others' certificates too, which have no place in an invoice."""
    chain = [own]
    for link in chain:
        chain.extend(each for each in stored if each.subject == link.issuer and each not in chain)
    return tuple(chain[1:])


def _weak_key() -> Refused:
    return Refused("bad_certificate", _("The signing certificate must come with an RSA key of 2048 bits or more."))
