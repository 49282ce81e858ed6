"""The operator's own certificates, past and present, and the authorities that are trusted for them."""

from contextlib import suppress
from pathlib import Path

from cryptography import x509
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.serialization import Encoding
from django.conf import settings
from django.utils.translation import gettext as _

from common import clock, instance
from common.errors import BadInput, Refused
from invoicing.signing import keys
from invoicing.signing.models import SigningCertificate


def fingerprint(certificate: x509.Certificate) -> str:
    return certificate.fingerprint(hashes.SHA256()).hex()


def enter(key: keys.SigningKey) -> SigningCertificate:
    chain_pem = b"".join(each.public_bytes(Encoding.PEM) for each in (key.certificate, *key.issuers)).decode()
    entry, _created = SigningCertificate.objects.get_or_create(
        fingerprint=fingerprint(key.certificate),
        defaults={
            "subject": key.certificate.subject.rfc4514_string(),
            "chain_pem": chain_pem,
            "expires_at": key.certificate.not_valid_after_utc,
            "first_seen_at": clock.now,
        },
    )
    if len(chain_pem) > len(entry.chain_pem):
        # Issuers that were missing have been added.
        entry.chain_pem = chain_pem
        entry.save(update_fields=["chain_pem"])
    return entry


def refuse_if_revoked(key: keys.SigningKey) -> None:
    if revoked_at := enter(key).revoked_at:
        detail = _("The signing certificate was revoked on %s. Install another.")
        raise Refused("certificate_not_valid", detail % clock.day_of(revoked_at))


def own_chains() -> list[list[x509.Certificate]]:
    """Each begins with a certificate of the operator's."""
    chains = [entry.chain for entry in SigningCertificate.objects.all()]
    with suppress(Refused):
        key = keys.load_key(is_test=instance.is_test())
        chains.append([key.certificate, *key.issuers])
    return chains


def trusted_roots(chains: list[list[x509.Certificate]]) -> list[x509.Certificate]:
    """The topmost issuer of each chain, and those of MIBGAS_SIGNING_TRUST. Never the system's, which are for TLS."""
    roots = [chain[-1] for chain in chains if len(chain) > 1 or chain[0].issuer == chain[0].subject]
    return roots + (read_roots(Path(settings.SIGNING_TRUST_FILE)) if settings.SIGNING_TRUST_FILE else [])


def read_roots(path: Path) -> list[x509.Certificate]:
    try:
        return x509.load_pem_x509_certificates(path.read_bytes())
    except OSError as error:
        detail = _("The trusted authorities in %(path)s cannot be read: %(cause)s.")
        raise BadInput(detail % {"path": path, "cause": error.strerror}) from error
    except ValueError as error:
        raise BadInput(_("%s does not hold certificates in PEM form.") % path) from error
