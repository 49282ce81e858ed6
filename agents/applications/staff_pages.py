"""The checklist, and the pages that lead from it."""

from collections.abc import Sequence
from typing import Any

from django import forms
from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.shortcuts import get_object_or_404
from django.utils.formats import date_format, localize
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from agents.admin.pages import OperationPage
from agents.admission import admit_application, propose_admission
from agents.applications import checklist, fee, opening, review
from agents.applications.contract import contract_download
from agents.applications.forms import ContactForm, RemarkForm, UploadForm, form_of, segments_field
from common import audit, clock, documents, four_eyes, typed_numbers
from common.admin import StaffPage
from common.errors import Refused
from products.switching.running import running_segments


class ItemForm(forms.Form):
    item = forms.CharField()
    evidence = forms.CharField(max_length=200, required=False)
    reopen = forms.BooleanField(required=False)


class ChecklistPage(StaffPage):
    title = _("Application")
    permission = "agents.view_application"
    template_name = "agents/applications/checklist.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        lines = checklist.lines_of(self.subject)
        return super().get_context_data(
            lines=lines,
            complete=all(line.met for line in lines),
            attachments=self.subject.attachments.select_related("document"),
            proposal=admit_application.waiting_for(self.subject).first(),
            opts=self.model_admin.opts,
        )

    def post(self, request: HttpRequest, **kwargs: Any) -> HttpResponse:
        if not self.user.has_perm("agents.change_application"):
            raise PermissionDenied
        form = ItemForm(request.POST)
        try:
            if not form.is_valid():
                messages.error(request, _("Choose an item, and describe the evidence in up to 200 characters."))
            elif form.cleaned_data["reopen"]:
                review.reopen(self.user, self.subject, form.cleaned_data["item"])
            else:
                review.confirm(self.user, self.subject, form.cleaned_data["item"], form.cleaned_data["evidence"])
        except Refused as refusal:
            messages.error(request, refusal.detail)
        return HttpResponseRedirect(request.path)


class DocumentPage(StaffPage):
    permission = "agents.view_attachment"

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        attachment = get_object_or_404(self.subject.attachments, pk=kwargs["attachment"])
        audit.record(self.user, "application.document_downloaded", self.subject.agent, document=attachment.document_id)
        return documents.download(attachment.document)


class ContractPage(StaffPage):
    permission = "agents.view_attachment"

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        try:
            return contract_download(self.subject)
        except Refused as refusal:
            messages.error(request, refusal.detail)
            return HttpResponseRedirect("../change/")


class AskPage(OperationPage):
    title = _("Ask for more")
    permission = "agents.change_application"
    form_class = RemarkForm
    effects = [_("The applicant is told by mail. The application leaves your count until it answers or uploads.")]

    def operate(self, data: dict[str, Any]) -> StrOrPromise:
        review.ask_for_more(self.user, self.subject, data["text"])
        return _("The applicant has been asked.")


class UploadPage(OperationPage):
    title = _("Add a document")
    permission = "agents.change_application"
    form_class = UploadForm
    effects = [_("For a document that came on paper or by mail. You confirm its item separately.")]

    def operate(self, data: dict[str, Any]) -> StrOrPromise:
        opening.attach(self.user, self.subject, data["kind"], data["file"])
        return _("The document is added.")


class ContactPage(OperationPage):
    title = _("Change the contact")
    permission = "agents.change_application"
    form_class = ContactForm
    effects = [_("The new contact gets a link by mail. Links sent to another address stop working.")]

    def get_initial(self) -> dict[str, Any]:
        return {"contact_name": self.subject.contact_name, "contact_email": self.subject.contact_email}

    def operate(self, data: dict[str, Any]) -> StrOrPromise:
        opening.change_contact(self.user, self.subject, data["contact_name"], data["contact_email"])
        return _("The contact is changed.")


class PaymentForm(forms.Form):
    amount = typed_numbers.DecimalField(
        label=_("Amount received (€)"),
        min_value=0,
        max_digits=12,
        decimal_places=2,
        help_text=_("With VAT. If you charge no registration fee, give 0."),
    )
    paid_on = forms.DateField(label=_("Paid on"))
    bank_reference = forms.CharField(label=_("Bank reference"), max_length=140, required=False)


class PaymentPage(OperationPage):
    title = _("Record the payment")
    permission = "agents.add_registrationpayment"
    form_class = PaymentForm
    effects = [_("The fee counts as paid, and its invoice is issued (rule 6.2.2). This cannot be undone.")]

    def get_facts(self) -> Sequence[tuple[StrOrPromise, object]]:
        due = fee.quote(self.subject, clock.today())
        return [
            (
                _("fee today, with VAT"),
                f"{localize(due.total)} €" if due else _("None is set. An invoice will wait for one."),
            ),
            (_("payment reference"), self.subject.reference),
        ]

    def get_initial(self) -> dict[str, Any]:
        return {"paid_on": clock.today()}

    def operate(self, data: dict[str, Any]) -> StrOrPromise:
        fee.record_payment(self.user, self.subject, **data)
        return _("The payment is recorded.")


class RefusalForm(forms.Form):
    reason = forms.CharField(label=_("Reason"), max_length=2000, widget=forms.Textarea(attrs={"rows": 4}))


class RefusePage(OperationPage):
    title = _("Refuse")
    permission = "agents.admit_agent"
    form_class = RefusalForm
    dangerous = True
    effects = [
        _("The application is closed, and the applicant is told your reason. It may apply again."),
        _("A fee that it has paid is not refunded here, and counts for a new application."),
    ]

    def operate(self, data: dict[str, Any]) -> StrOrPromise:
        review.refuse(self.user, self.subject, data["reason"])
        return _("The application of %s is refused.") % self.subject


class AdmissionPage(OperationPage):
    title = _("Admit")
    permission = "agents.admit_agent"

    def get_form_class(self) -> type[forms.Form]:
        effective_on = forms.DateField(label=_("Effective date"), help_text=_("Today, or a day to come."))
        segments = segments_field(set(running_segments()) - set(self.subject.segments), required=True)
        return form_of({"segments": segments, "effective_on": effective_on})

    def get_initial(self) -> dict[str, Any]:
        return {"segments": self.subject.segments, "effective_on": clock.today()}

    def get_effects(self) -> Sequence[StrOrPromise]:
        effects: list[StrOrPromise] = [
            _("From the effective date, the company may trade in the segments that you choose (rule 2.2.2)."),
            _("It owes a segment’s participation fee for each month that begins on or after that date."),
            _("It is told the date by mail."),
        ]
        if self.subject.contact_email:
            effects.append(_("%s gets an administrator’s sign-in.") % self.subject.contact_email)
        if four_eyes.is_on():
            effects.append(_("None of this happens until a second person approves."))
        return effects

    def operate(self, data: dict[str, Any]) -> StrOrPromise:
        if not propose_admission(self.user, self.subject, data["effective_on"], data["segments"]):
            return _("The admission waits for a second person’s approval.")
        told = {"agent": self.subject, "day": date_format(data["effective_on"], "j F Y")}
        return _("%(agent)s is admitted from %(day)s, and has been told.") % told
