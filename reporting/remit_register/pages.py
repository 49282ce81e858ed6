"""The register's pages for staff, other than its lists."""

from typing import Any

from django import forms
from django.core.files.storage import default_storage
from django.http import FileResponse, HttpRequest
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext
from django_stubs_ext import StrOrPromise

from common import audit
from common.admin import ActionPage, StaffPage
from reporting.remit_register import operations
from reporting.remit_register.models import State

REPORT = "reporting.report_remitday"
WRITING_AGAIN = [
    _("A worker writes the records again, with today's reference data. Mend that first."),
    _("It sends those that were held back, rejected or never sent. The others are not sent twice."),
]


class ReceiptForm(forms.Form):
    receipt = forms.ChoiceField(
        label=_("Receipt"),
        choices=[(each.value, each.label) for each in (State.ACCEPTED, State.REJECTED)],
        widget=forms.RadioSelect,
    )
    reference = forms.CharField(label=_("Reference of the receipt"), max_length=100, required=False)
    reason = forms.CharField(label=_("Reason, if rejected"), max_length=2000, required=False, widget=forms.Textarea)


class RecordReceipt(ActionPage):
    title = _("Record the receipt")
    permission = REPORT
    icon = "fact_check"
    form_class = ReceiptForm
    effects = [
        _("The agents in this file see whether it was accepted, but not the reason."),
        _("A rejection is final, and the day stays due until you write it again."),
    ]

    def get_facts(self) -> list[tuple[StrOrPromise, object]]:
        file = self.subject
        return [(_("day"), file.day.day), (_("order records"), file.orders), (_("trade records"), file.trades)]

    def get_return_url(self) -> str:
        return reverse("admin:reporting_remitday_change", args=[self.subject.day_id])

    def perform(self, form: ReceiptForm) -> StrOrPromise:
        operations.record_receipt(self.user, self.subject, **form.cleaned_data)
        return _("The receipt is recorded.")


class WriteAgain(ActionPage):
    title = _("Write again")
    permission = REPORT
    icon = "replay"
    effects = WRITING_AGAIN

    def perform(self, form: forms.Form) -> StrOrPromise:
        operations.write_again(self.user, self.subject)
        return _("The day is waiting for a worker.")


class WriteAllAgain(WriteAgain):
    title = _("Write all again")
    effects = [_("This is for every day that is rejected, incomplete or unsent."), *WRITING_AGAIN]

    def perform(self, form: forms.Form) -> StrOrPromise:
        days = operations.write_all_again(self.user)
        words = ngettext("%(days)d day is waiting for a worker.", "%(days)d days are waiting for a worker.", days)
        return words % {"days": days}


class Download(StaffPage):
    title = _("Download")
    permission = "reporting.view_remitfile"

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        file = default_storage.open(self.subject.stored_as)
        audit.record(self.user, "remit.file_downloaded", self.subject)
        return FileResponse(file, as_attachment=True, filename=self.subject.name)
