from typing import Any

from django import forms
from django.contrib import admin
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from agents.models import Agent
from agents.signals import resting_orders_of
from common.admin import ActionPage, ReadOnlyAdmin, StaffPage
from invoicing.arrears import defaulters, lateness, penalties
from invoicing.arrears.models import ArrearsPolicy, Penalty
from invoicing.models import Invoice


class ArrearsPage(StaffPage):
    title = _("Arrears")
    permission = "invoicing.view_penalty"
    template_name = "invoicing/arrears/arrears.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(
            overdue=lateness.overdue().prefetch_related("reminders"),
            late=[(invoice, lateness.is_proven(invoice)) for invoice in lateness.awaiting_penalty()],
            candidates=defaulters.candidates().items(),
            policy=ArrearsPolicy.current(),
            may_decide=self.user.has_perm(defaulters.PERMISSION),
        )


class DecisionPage(ActionPage):
    permission = defaulters.PERMISSION

    def get_initial(self) -> dict[str, Any]:
        return self.request.GET.dict()

    def get_return_url(self) -> str:
        return reverse("admin:invoicing_arrears")


class LateInvoiceForm(forms.Form):
    late = forms.ModelChoiceField(Invoice.objects.none(), label=_("Late invoice"))

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        field: Any = self.fields["late"]
        field.queryset = lateness.awaiting_penalty()
        field.label_from_instance = lambda invoice: f"{invoice} · {invoice.agent}"


class WaiverForm(LateInvoiceForm):
    reason = forms.CharField(label=_("Reason"), max_length=200)


class DefaulterForm(forms.Form):
    agent = forms.ModelChoiceField(Agent.objects.none(), label=_("Agent"))

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        field: Any = self.fields["agent"]
        field.queryset = Agent.objects.filter(pk__in=[agent.pk for agent in defaulters.candidates()])


class PolicyForm(forms.Form):
    automatic_penalty = forms.BooleanField(label=_("Invoice penalties automatically"), required=False)
    automatic_disqualification = forms.BooleanField(label=_("Disqualify automatically"), required=False)


class ChargePage(DecisionPage):
    title = _("Invoice the penalty")
    form_class = LateInvoiceForm
    effects = [_("An invoice of 50 € is issued (rule 6.2.7). Only a rectification can take it back.")]

    def perform(self, form: Any) -> StrOrPromise:
        return _("%s is issued.") % penalties.charge(self.user, **form.cleaned_data)


class WaivePage(DecisionPage):
    title = _("Waive the penalty")
    form_class = WaiverForm
    effects = [_("This invoice will never bear a penalty. What it owes is still owed.")]

    def perform(self, form: Any) -> StrOrPromise:
        penalties.waive(self.user, **form.cleaned_data)
        return _("The penalty is waived.")


class DisqualifyPage(DecisionPage):
    title = _("Disqualify for unpaid invoices")
    form_class = DefaulterForm
    dangerous = True
    effects = [
        _("The agent’s orders are withdrawn and it cannot trade any product (rule 2.4, point 6)."),
        _("The agent, the regulator, the CCP, the technical managers and all other agents are told."),
        _("It is lifted by itself once fewer than two invoices are unpaid."),
    ]

    def get_facts(self) -> list[tuple[StrOrPromise, object]]:
        words = _("Unpaid: %(invoices)s. Orders to be withdrawn: %(orders)d.")
        return [
            (agent.name, words % {"invoices": ", ".join(map(str, unpaid)), "orders": len(resting_orders_of(agent.pk))})
            for agent, unpaid in defaulters.candidates().items()
        ]

    def perform(self, form: Any) -> StrOrPromise:
        if defaulters.confirm(self.user, form.cleaned_data["agent"]):
            return _("%s is disqualified.") % form.cleaned_data["agent"]
        return _("The disqualification waits for a second person’s approval. Until then the agent can trade.")


class PolicyPage(DecisionPage):
    title = _("What is automatic")
    submit_label = _("Save")
    form_class = PolicyForm
    effects = [_("An automatic step waits until statements reach the due date and the money in them is assigned.")]

    def get_initial(self) -> dict[str, Any]:
        return forms.model_to_dict(ArrearsPolicy.current())

    def perform(self, form: Any) -> StrOrPromise:
        defaulters.set_policy(self.user, **form.cleaned_data)
        return _("Saved.")


@admin.register(Penalty)
class PenaltyAdmin(ReadOnlyAdmin):
    list_display = ["late_invoice", "decided_on", "invoice", "waived_because"]
    list_select_related = ["late_invoice", "invoice"]
    custom_urls = [
        ("arrears/", "invoicing_arrears", ArrearsPage.as_view()),
        ("arrears/charge/", "invoicing_arrears_charge", ChargePage.as_view()),
        ("arrears/waive/", "invoicing_arrears_waive", WaivePage.as_view()),
        ("arrears/disqualify/", "invoicing_arrears_disqualify", DisqualifyPage.as_view()),
        ("arrears/policy/", "invoicing_arrears_policy", PolicyPage.as_view()),
    ]
