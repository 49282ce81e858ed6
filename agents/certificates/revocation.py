from django.utils import timezone, translation
from django.utils.translation import gettext as _

from agents.certificates.models import ClientCertificate
from agents.languages import language_of
from agents.sign_in.custody import require_custody
from common import audit
from common.errors import Refused
from common.locking import back_office_transaction
from common.mail import send_mail
from common.models import User


@back_office_transaction()
def revoke(user: User | None, certificate: ClientCertificate, reason: str) -> None:
    """By staff or by the holder. Each request checks its session's certificate, so its sessions end at once."""
    certificate.refresh_from_db()
    holder = certificate.user
    if user != holder:
        require_custody(user, holder)
    if certificate.revoked_at:
        raise Refused("revoked", _("This certificate is already revoked."))
    certificate.revoked_at, certificate.reason = timezone.now(), ClientCertificate.Reason(reason)
    certificate.save(update_fields=["revoked_at", "reason"])
    audit.record(user, "certificate.revoked", certificate, holder=holder.pk, reason=reason)
    with translation.override(language_of(holder)):
        facts = {"serial": certificate, "username": holder.username, "reason": certificate.get_reason_display()}
        news = _("Certificate %(serial)s of the user %(username)s no longer works. Reason: %(reason)s.")
        send_mail(holder.email, _("A certificate was revoked"), news % facts)
