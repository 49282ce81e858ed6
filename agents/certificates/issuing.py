"""Issuing and renewing a certificate. No private key is ever stored."""

from dataclasses import dataclass
from datetime import timedelta

from cryptography import x509
from cryptography.exceptions import UnsupportedAlgorithm
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import ec, rsa
from cryptography.hazmat.primitives.serialization import BestAvailableEncryption, pkcs12
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from agents.certificates import authority
from agents.certificates.models import ClientCertificate
from agents.languages import language_of
from agents.sign_in.custody import require_custody
from agents.users import new_password
from common import audit
from common.errors import BadFields, Refused
from common.locking import back_office_transaction
from common.mail import send_mail
from common.models import User

USUAL_DAYS, MOST_DAYS = 730, 1095


@dataclass(frozen=True)
class Handover:
    record: ClientCertificate
    file_name: str
    content: bytes
    # Of a PKCS#12 file. A certificate for the holder's own key is no secret.
    password: str = ""


@back_office_transaction()
def issue(
    user: User | None,
    person: User,
    *,
    days: int = USUAL_DAYS,
    signing_request: str = "",
    renews: ClientCertificate | None = None,
) -> Handover:
    """Of a signing request only the key is used: the name in the certificate is always the holder's username."""
    require_custody(user, person)
    if not person.is_active or not (person.is_staff or any(held.roles for held in person.memberships.all())):
        raise Refused("no_access", _("This user has no access, and so gets no certificate."))
    if not 1 <= days <= MOST_DAYS:
        raise BadFields({"days": _("A certificate lasts from 1 to %d days.") % MOST_DAYS})
    issuer, until = authority.load(), timezone.now() + timedelta(days=days)
    if signing_request:
        certificate = issuer.certify(person.username, _key_in(signing_request), until)
        extension, content, password = "pem", authority.pem_of(certificate), ""
    else:
        key, extension, password = authority.new_key(), "p12", new_password()
        certificate = issuer.certify(person.username, key.public_key(), until)
        # Without the authority's certificate, which a holder has no reason to trust for anything.
        content = pkcs12.serialize_key_and_certificates(
            person.username.encode(), key, certificate, None, BestAvailableEncryption(password.encode())
        )
    record = ClientCertificate.objects.create(
        user=person,
        serial=f"{certificate.serial_number:040X}",
        fingerprint=certificate.fingerprint(hashes.SHA256()).hex(),
        issued_at=timezone.now(),
        expires_at=certificate.not_valid_after_utc,
        renews=renews,
    )
    action = "certificate.renewed" if renews else "certificate.issued"
    audit.record(user, action, record, holder=person.pk, days=days, own_key=bool(signing_request))
    with translation.override(language_of(person)):
        news = _("Certificate %(serial)s was issued for the user %(username)s. The back office will hand it over.")
        send_mail(person.email, _("A certificate was issued"), news % {"serial": record, "username": person.username})
    return Handover(record, f"{person.username}.{extension}", content, password)


@back_office_transaction()
def renew(user: User | None, old: ClientCertificate, *, days: int = USUAL_DAYS, signing_request: str = "") -> Handover:
    """The old one works until the new one is first used, so the holder is never without."""
    old.refresh_from_db()
    if old.revoked_at:
        raise Refused("revoked", _("A revoked certificate is not renewed. Issue a new one."))
    if old.renewals.filter(revoked_at=None).exists():
        raise Refused("already_renewed", _("This certificate has been renewed. If the new one was lost, revoke it."))
    return issue(user, old.user, days=days, signing_request=signing_request, renews=old)


def _key_in(signing_request: str) -> authority.PublicKey:
    try:
        request = x509.load_pem_x509_csr(signing_request.encode())
        key, signed = request.public_key(), request.is_signature_valid
    except (ValueError, UnsupportedAlgorithm, x509.InvalidVersion):
        problem = _("This is not a signing request in PEM form, which begins “-----BEGIN CERTIFICATE REQUEST-----”.")
        raise BadFields({"signing_request": problem}) from None
    if not signed:
        raise BadFields({"signing_request": _("The request's signature does not match its key.")})
    if isinstance(key, rsa.RSAPublicKey) and key.key_size >= 2048:
        return key
    if isinstance(key, ec.EllipticCurvePublicKey) and isinstance(key.curve, ec.SECP256R1 | ec.SECP384R1):
        return key
    raise BadFields({"signing_request": _("The key must be RSA of at least 2048 bits, or on curve P-256 or P-384.")})
