"""Loading and checking the signing key."""

from dataclasses import dataclass
from datetime import datetime
from functools import lru_cache
from pathlib import Path

from cryptography import x509
from cryptography.hazmat.primitives.asymmetric import rsa
from cryptography.hazmat.primitives.serialization import pkcs12
from django.conf import settings
from django.utils.translation import gettext as _

from common.errors import Refused
from invoicing.signing import example_key

MIN_KEY_BITS = 2048


@dataclass(frozen=True)
class SigningKey:
    private_key: rsa.RSAPrivateKey
    certificate: x509.Certificate
    issuers: tuple[x509.Certificate, ...]


def require_key(now: datetime, *, is_test: bool) -> SigningKey:
    """The operator's key, if it may sign at `now`. A test instance without one uses its example."""
    if settings.SIGNING_KEY_FILE:
        path, password = Path(settings.SIGNING_KEY_FILE), settings.SIGNING_KEY_PASSWORD
    elif is_test:
        path, password = example_key.ensure(settings.DATA_DIR), ""
    else:
        detail = _("Invoices must be signed (rule 6.2.5): set MIBGAS_SIGNING_KEY to the certificate's PKCS#12 file.")
        raise Refused("no_certificate", detail)
    try:
        key = _open(path.read_bytes(), password)
    except OSError as error:
        detail = _("The signing certificate %(path)s cannot be read: %(cause)s.")
        raise Refused("no_certificate", detail % {"path": path, "cause": error.strerror}) from error
    start, end = key.certificate.not_valid_before_utc, key.certificate.not_valid_after_utc
    if not start <= now <= end:
        detail = _("The signing certificate is valid only from %(start)s to %(end)s.")
        raise Refused("certificate_not_valid", detail % {"start": start.date(), "end": end.date()})
    return key


@lru_cache(maxsize=1)
def _open(content: bytes, password: str) -> SigningKey:
    try:
        private_key, certificate, others = pkcs12.load_key_and_certificates(content, password.encode() or None)
    except ValueError as error:
        detail = _("The signing certificate is not a PKCS#12 file, or MIBGAS_SIGNING_PASSWORD is not its password.")
        raise Refused("bad_certificate", detail) from error
    if not isinstance(private_key, rsa.RSAPrivateKey) or private_key.key_size < MIN_KEY_BITS:
        raise Refused("bad_certificate", _("The signing certificate's file must hold an RSA key of 2048 bits or more."))
    chain = [certificate, *others] if certificate else others
    own = next((each for each in chain if each.public_key() == private_key.public_key()), None)
    if own is None:
        raise Refused("bad_certificate", _("The signing key does not belong to any certificate in its file."))
    return SigningKey(private_key, own, tuple(each for each in chain if each != own))
