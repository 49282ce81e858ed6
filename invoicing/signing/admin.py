"""The page on which finance sees the signing certificate."""

from typing import Any

from django.contrib import admin, messages
from django.http import HttpRequest, HttpResponseBase, HttpResponseRedirect
from django.utils.translation import gettext_lazy as _

from common import clock, instance
from common.admin import ReadOnlyAdmin, StaffPage
from common.errors import Refused
from invoicing.signing import keys, register, watch
from invoicing.signing.device import Device
from invoicing.signing.models import SigningCertificate
from invoicing.verification.staff_pages import VerifyFilePage, VerifyStoredPage


class CertificatePage(StaffPage):
    title = _("Signing certificate")
    permission = "invoicing.view_signingcertificate"
    template_name = "invoicing/signing/certificate.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        page: dict[str, Any] = {"earlier": SigningCertificate.objects.all()}
        try:
            key = keys.load_key(is_test=instance.is_test())
            page |= _describe(key)
            page["earlier"] = page["earlier"].exclude(fingerprint=page["fingerprint"])
            keys.require_key(clock.now(), is_test=instance.is_test())
            register.refuse_if_revoked(key)
        except Refused as refusal:
            page["obstacle"] = refusal.detail
        return super().get_context_data(**page | kwargs)

    def post(self, request: HttpRequest) -> HttpResponseBase:
        try:
            status = watch.check_revocation(self.user)
        except Refused as refusal:
            messages.error(request, refusal.detail)
        else:
            level = {True: messages.ERROR, False: messages.SUCCESS, None: messages.WARNING}[status.revoked]
            messages.add_message(request, level, status.explanation)
        return HttpResponseRedirect(request.path)


def _describe(key: keys.SigningKey) -> dict[str, Any]:
    left = key.certificate.not_valid_after_utc - clock.now()
    return {
        "certificate": key.certificate,
        "issuers": key.issuers,
        "serial": f"{key.certificate.serial_number:X}",
        "fingerprint": register.fingerprint(key.certificate),
        "in_device": isinstance(key.private_key, Device),
        "is_example": not keys.is_configured(),
        "days_left": left.days,
        "expires_soon": left <= watch.WARNING_PERIOD,
    }


@admin.register(SigningCertificate)
class SigningCertificateAdmin(ReadOnlyAdmin):
    list_display = ["subject", "first_seen_at", "expires_at", "revoked_at"]
    custom_urls = [
        ("current/", "invoicing_certificate", CertificatePage.as_view()),
        ("verify/", "invoicing_verify", VerifyFilePage.as_view()),
        ("verify/<int:pk>/", "invoicing_verify_stored", VerifyStoredPage.as_view()),
    ]
