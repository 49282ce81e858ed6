"""Finance's pages. Each issues only what it has shown: if the figures have moved since, it shows them again."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils import translation
from django.utils.http import urlencode
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from common.admin import ActionPage, StaffPage
from common.errors import Refused
from invoicing.models import Invoice
from invoicing.rectification import drafting, proposals
from invoicing.rectification.chain import Chain
from invoicing.rectification.forms import DismissForm, RectifyForm
from invoicing.rectification.rectify import rectify

MOVED = _("This is no longer what you saw. Check the figures, and issue it again.")


def _announce(request: HttpRequest, issued: Invoice) -> HttpResponse:
    messages.success(request, _("Invoice %s is issued.") % issued.number)
    return redirect("admin:invoicing_invoice_change", issued.pk)


class RectifyPage(StaffPage):
    title = _("Rectify an invoice")
    permission = "invoicing.issue_invoice"
    template_name = "admin/invoicing/rectification/rectify.html"

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        invoice = get_object_or_404(Invoice, pk=kwargs["pk"])
        if "sort" not in request.GET:
            return self._show(RectifyForm(invoice))
        # From a proposal, with the form filled in.
        filled = {"grounds": drafting.TAX_BASE, "lines-TOTAL_FORMS": 3, "lines-INITIAL_FORMS": 0}
        return self._work_out(RectifyForm(invoice, filled | request.GET.dict()), seen=None)

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        form = RectifyForm(get_object_or_404(Invoice, pk=kwargs["pk"]), request.POST)
        return self._work_out(form, seen=request.POST.get("issue"))

    def _work_out(self, form: RectifyForm, seen: str | None) -> HttpResponse:
        rectification = None
        try:
            if form.is_valid():
                rectification = form.rectification()
                if seen == rectification.fingerprint:
                    return _announce(self.request, rectify(self.user, rectification))
                if seen:
                    form.add_error(None, MOVED)
        except Refused as refusal:
            form.add_error(None, refusal.detail)
        return self._show(form, rectification)

    def _show(self, form: RectifyForm, rectification: drafting.Rectification | None = None) -> HttpResponse:
        page = {"form": form, "invoice": form.invoice, "chain": Chain.of(form.invoice), "rectification": rectification}
        return self.render_to_response(self.get_context_data(**page))


class ReviewPage(ActionPage):
    title = _("Review and issue")
    submit_label = _("Issue the invoice")
    permission = "invoicing.issue_invoice"
    template_name = "admin/invoicing/rectification/first_invoice.html"
    effects = [_("The agent has no invoice for that month to rectify, so it gets an ordinary one.")]

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if (invoice := self.subject.invoice) is None:
            return super().get(request, *args, **kwargs)
        with translation.override(invoice.language):
            reason = gettext("Trades were cancelled or registered after the month was invoiced.")
        page = reverse("admin:invoicing_rectify", args=[Chain.of(invoice).latest.pk])
        return redirect(f"{page}?{urlencode({'sort': 'recalculate', 'reason': reason})}")

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        try:
            draft = proposals.first_invoice(self.subject)
        except Refused as refusal:
            return super().get_context_data(effects=[refusal.detail], **kwargs)
        return super().get_context_data(draft=draft, fingerprint=drafting.fingerprint(draft.lines), **kwargs)

    def perform(self, form: Any) -> HttpResponse:
        draft = proposals.first_invoice(self.subject)
        if self.request.POST.get("issue") != drafting.fingerprint(draft.lines):
            raise Refused("figures_moved", MOVED)
        return _announce(self.request, proposals.issue_first_invoice(self.user, draft))


class DismissPage(ActionPage):
    title = _("Dismiss")
    permission = "invoicing.issue_invoice"
    form_class = DismissForm
    effects = [_("Nothing is issued. It is proposed again only if the agent's month changes once more.")]

    def perform(self, form: Any) -> StrOrPromise:
        proposals.dismiss(self.user, self.subject, form.cleaned_data["note"])
        return _("The proposal is dismissed.")
