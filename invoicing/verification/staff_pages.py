"""Finance verifies an invoice in the admin."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext_lazy as _

from common.admin import StaffPage
from common.admin.forms import style_fields
from common.errors import Refused
from invoicing.models import Invoice
from invoicing.verification.forms import VerifyForm
from invoicing.verification.verify import verify_stored


class _VerifyPage(StaffPage):
    title = _("Verify an invoice")
    permission = "invoicing.view_invoice"
    template_name = "invoicing/verification/staff.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        style_fields(kwargs.setdefault("form", VerifyForm()))
        return super().get_context_data(**kwargs)


class VerifyFilePage(_VerifyPage):
    def post(self, request: HttpRequest) -> HttpResponse:
        form = VerifyForm(request.POST, request.FILES)
        page = {"form": form, "verdict": form.verdict_for(self.user), "checked": request.FILES.get("file")}
        return self.render_to_response(self.get_context_data(**page))


class VerifyStoredPage(_VerifyPage):
    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        invoice = get_object_or_404(Invoice, pk=kwargs["pk"])
        try:
            return super().get_context_data(verdict=verify_stored(self.user, invoice), checked=invoice.number)
        except Refused as refusal:
            return super().get_context_data(problem=refusal.detail)
