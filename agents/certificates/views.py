from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache

from agents.certificates.models import ClientCertificate
from agents.certificates.revocation import revoke
from common.errors import Refused


@never_cache
@login_required
def revoke_own(request: HttpRequest, pk: int) -> HttpResponse:
    certificate = get_object_or_404(ClientCertificate, pk=pk, user=request.user.pk)
    if request.method != "POST":
        return render(request, "agents/sign_in/revoke_certificate.html", {"certificate": certificate})
    try:
        revoke(certificate.user, certificate, ClientCertificate.Reason.COMPROMISED)
        messages.success(request, _("The certificate is revoked."))
    except Refused as refusal:
        messages.error(request, refusal.detail)
    return redirect("public:security")
