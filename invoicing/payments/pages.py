"""The pages on which finance deals with what the matcher left."""

from decimal import Decimal
from typing import Any

from django.db.models import Q, QuerySet
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from agents.applications.models import Application
from agents.models import Agent
from common.admin import ActionPage
from common.templatetags.figures import figure
from invoicing.payments import forms, operations
from invoicing.payments.balances import standing_allocations, with_balance
from invoicing.payments.matching import Matcher, invoices_named


def _invoices(condition: Q) -> QuerySet[Any]:
    return with_balance().filter(condition).select_related("agent").order_by("agent__name", "due_date", "pk")


class MovementPage(ActionPage):
    permission = operations.PERMISSION

    def get_facts(self) -> list[tuple[StrOrPromise, object]]:
        return [
            (_("payer or payee"), f"{self.subject.payer} {self.subject.payer_account}".strip() or None),
            (_("text"), self.subject.text or None),
            (_("unassigned"), f"{figure(self.subject.unassigned)} €"),
        ]

    def get_choices(self) -> dict[str, QuerySet[Any]]:
        return {}

    def get_form(self, form_class: Any = None) -> Any:
        form: Any = super().get_form(form_class)
        for name, choices in self.get_choices().items():
            form.fields[name].queryset = choices
        return form


class AssignPage(MovementPage):
    title = _("Assign")
    icon = "link"
    form_class = forms.AssignForm
    effects = [
        _("Money in pays the invoices; money out refunds their credit. A blank amount means the invoice’s balance."),
        _("More than an invoice owes becomes the agent’s credit. What you do not assign keeps waiting."),
    ]

    def get_form_kwargs(self) -> dict[str, Any]:
        movement, suggested = self.subject, []
        if movement.amount < 0:
            lenders = standing_allocations().exclude(credit=None).values("credit")
            invoices = _invoices(Q(outstanding__lt=0) | Q(pk__in=lenders))
        else:
            named, payer = [each.pk for each in invoices_named(movement)], Matcher(None).payer_of(movement)
            invoices, left = _invoices(Q(outstanding__gt=0) | Q(pk__in=named)), movement.unassigned
            for each in invoices.filter(Q(pk__in=named) if named else Q(agent=payer)):
                if (share := min(left, each.outstanding)) > Decimal(0):
                    suggested.append((each.pk, share))
                    left -= share
        return super().get_form_kwargs() | {"invoices": invoices, "suggested": suggested}

    def perform(self, form: forms.AssignForm) -> StrOrPromise:
        operations.assign(self.user, self.subject, form.shares(abs(self.subject.unassigned)))
        return _("Assigned.")


class SetAsidePage(MovementPage):
    title = _("Set aside")
    icon = "archive"
    form_class = forms.ReasonForm
    effects = [_("What is unassigned stops waiting and pays no invoice. You can undo this.")]

    def perform(self, form: Any) -> StrOrPromise:
        operations.set_aside(self.user, self.subject, form.cleaned_data["note"])
        return _("Set aside.")


class UndoPage(MovementPage):
    title = _("Undo")
    icon = "undo"
    effects = [_("The whole movement waits again, and what it paid is owed again. A registration fee stays recorded.")]

    def perform(self, form: Any) -> StrOrPromise:
        operations.undo(self.user, self.subject)
        return _("Undone.")


class ReturnPage(MovementPage):
    title = _("Returned payment")
    icon = "keyboard_return"
    form_class = forms.OtherMovementForm
    effects = [_("What the payment paid is owed again, from its first due date, and the agent is told.")]

    def get_choices(self) -> dict[str, QuerySet[Any]]:
        return {"other": operations.returnable_by(self.subject).order_by("-amount", "-booked_on")}

    def perform(self, form: Any) -> StrOrPromise:
        operations.record_return(self.user, self.subject, form.cleaned_data["other"])
        return _("The return is recorded.")


class PairPage(MovementPage):
    title = _("Already entered")
    icon = "join"
    form_class = forms.OtherMovementForm
    effects = [_("This movement and the payment entered by hand count once.")]

    def get_choices(self) -> dict[str, QuerySet[Any]]:
        return {"other": operations.entries_like(self.subject)}

    def perform(self, form: Any) -> StrOrPromise:
        operations.pair_with_entry(self.user, self.subject, form.cleaned_data["other"])
        return _("The two count once.")


class RegistrationPage(MovementPage):
    title = _("Registration fee")
    icon = "how_to_reg"
    form_class = forms.ApplicantForm
    effects = [_("The fee is recorded as paid, unless it is already, and its invoice follows (rule 6.2.2).")]

    def get_choices(self) -> dict[str, QuerySet[Any]]:
        applying = Application.objects.filter(status=Application.Status.OPEN).values("agent")
        recorded = operations.fees_without_movement().values("agent")
        return {"agent": Agent.objects.filter(Q(pk__in=applying) | Q(pk__in=recorded))}

    def perform(self, form: Any) -> StrOrPromise:
        operations.pay_registration(self.user, self.subject, form.cleaned_data["agent"])
        return _("The registration fee is paid.")


class ByHandPage(MovementPage):
    title = _("Enter a payment")
    icon = "add"
    form_class = forms.ByHandForm
    effects = [_("The payment counts at once. When a statement shows it, the two are paired and count once.")]

    def get_facts(self) -> list[tuple[StrOrPromise, object]]:
        return []

    def get_choices(self) -> dict[str, QuerySet[Any]]:
        return {"invoice": _invoices(Q(outstanding__gt=0))}

    def perform(self, form: Any) -> StrOrPromise:
        operations.enter_by_hand(self.user, **form.cleaned_data)
        return _("The payment is entered.")
