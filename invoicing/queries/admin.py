from typing import Any

from django import forms
from django.contrib import admin
from django.http import HttpRequest
from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from common.admin import ActionPage, ReadOnlyAdmin
from invoicing.models import Invoice
from invoicing.queries import claims
from invoicing.queries.models import MAX_TEXT, InvoiceClaim


class AnswerForm(forms.Form):
    outcome = forms.ChoiceField(
        label=_("Outcome"), choices={"upheld": _("Upheld"), "rejected": _("Rejected")}, widget=forms.RadioSelect
    )
    answer = forms.CharField(label=_("Answer"), max_length=MAX_TEXT, widget=forms.Textarea)
    rectification = forms.ModelChoiceField(Invoice.objects.none(), label=_("Rectification"), required=False)


class AnswerPage(ActionPage):
    title = _("Answer")
    permission = "invoicing.answer_invoiceclaim"
    form_class = AnswerForm
    effects = [_("The agent gets the answer in the portal and by mail. Only a rectification changes what it owes.")]

    def get_facts(self) -> list[tuple[StrOrPromise, object]]:
        page = reverse("admin:invoicing_rectify", args=[self.subject.invoice_id])
        link = format_html('<a class="staff-link" href="{}">{}</a>', page, _("Rectify it before you answer"))
        return [(_("agent"), self.subject.agent), (_("claim"), self.subject.text), (_("if the invoice is wrong"), link)]

    def get_form(self, form_class: Any = None) -> forms.BaseForm:
        form: Any = super().get_form(form_class)
        form.fields["rectification"].queryset = claims.rectifications_after(self.subject.invoice)
        return form

    def perform(self, form: Any) -> StrOrPromise:
        data = form.cleaned_data
        upheld = data["outcome"] == "upheld"
        claims.answer(self.user, self.subject, data["answer"], upheld=upheld, rectification=data["rectification"])
        return _("The answer is sent.")


@admin.register(InvoiceClaim)
class InvoiceClaimAdmin(ReadOnlyAdmin):
    list_display = ["invoice", "agent", "made_at", "status", "rectification"]
    fields = ["invoice", "agent", "made_at", "made_by", "text", "status", "answer", "answered_at", "rectification"]
    list_filter = ["status"]
    list_select_related = ["invoice", "agent", "rectification"]
    search_fields = ["invoice__number", "agent__name", "agent__eic"]
    # Puts "waiting" first.
    ordering = ["-status", "-pk"]
    actions_detail = ["reply"]
    reply = AnswerPage.as_action("waiting")

    def has_waiting_permission(self, request: HttpRequest, object_id: str) -> bool:
        return claims.waiting().filter(pk=object_id).exists()
