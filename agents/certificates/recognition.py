"""Which certificate a request came with. The proxy has checked that the client holds its key."""

from cryptography import x509
from cryptography.hazmat.primitives import hashes
from django.http import HttpRequest
from django.utils import timezone
from django.utils.translation import gettext as _

from agents.certificates.models import ClientCertificate
from agents.certificates.revocation import revoke
from common.errors import Refused
from common.locking import back_office_transaction

# Set by `mibgas_site.proxy` alone. No header can reach a key that does not begin with HTTP_.
VERIFIED_CERTIFICATE = "mibgas.client_certificate"


def is_presented(request: HttpRequest) -> bool:
    return VERIFIED_CERTIFICATE in request.META


def presented_with(request: HttpRequest) -> ClientCertificate | None:
    """By the fingerprint of the whole certificate: a name or serial number in it proves nothing."""
    try:
        certificate = x509.load_pem_x509_certificate(request.META.get(VERIFIED_CERTIFICATE, "").encode())
    except (ValueError, x509.InvalidVersion):
        return None
    return ClientCertificate.objects.filter(fingerprint=certificate.fingerprint(hashes.SHA256()).hex()).first()


def require_in_force(request: HttpRequest) -> ClientCertificate:
    if not is_presented(request):
        raise Refused("no_certificate", _("Your browser sent no certificate. Install yours, and restart the browser."))
    certificate = presented_with(request)
    if certificate is None:
        raise Refused("unknown_certificate", _("This certificate was not issued for this market."))
    if certificate.revoked_at:
        raise Refused("revoked", _("This certificate has been revoked."))
    if not certificate.is_in_force:
        raise Refused("expired", _("This certificate has expired. Ask the back office to renew it."))
    return certificate


@back_office_transaction()
def note_use(certificate_id: int) -> None:
    certificate = ClientCertificate.objects.get(pk=certificate_id)
    certificate.last_used_at = timezone.now()
    certificate.save(update_fields=["last_used_at"])
    older = certificate.renews
    while older is not None:
        if older.is_in_force:
            revoke(None, older, ClientCertificate.Reason.SUPERSEDED)
        older = older.renews
