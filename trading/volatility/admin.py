from typing import Any

from django import forms
from django.contrib import admin
from django.db.models import F
from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from common.admin import ActionPage, ReadOnlyAdmin
from common.templatetags.figures import price
from products.models import Contract
from trading.admin.claim_pages import Facts
from trading.admin.order_facts import open_order_facts
from trading.admin.records import price_column
from trading.error_trades.page_parts import described
from trading.error_trades.scope import MAX_TEXT
from trading.volatility import halts, moves
from trading.volatility.models import Halt, PriceMove

HALT_EFFECTS = [
    _("Nothing trades, in the book or by voice, until the supervision resumes: on later days too."),
    _("Resting orders stay, and can be withdrawn. The participants are told in the portal and by mail."),
]


class MovePage(ActionPage):
    subject: PriceMove

    def get_facts(self) -> Facts:
        move = self.subject
        return [(_("previous level"), price(move.level, move.contract.tick)), (_("trade"), described(move.trade))]


class FindingForm(forms.Form):
    cause = forms.ChoiceField(label=_("Cause"), choices=PriceMove.Cause.choices, widget=forms.RadioSelect)
    finding = forms.CharField(label=_("Finding"), max_length=MAX_TEXT, widget=forms.Textarea)


class ExaminePage(MovePage):
    title = _("Record the finding")
    permission = "trading.examine_pricemove"
    form_class = FindingForm
    effects = [
        _("The finding is recorded for good, and only staff read it."),
        _("After a move of 20% or more from outside the market, the next page offers to interrupt trading."),
    ]

    def perform(self, form: Any) -> StrOrPromise:
        moves.examine(self.user, self.subject, **form.cleaned_data)
        return _("The finding is recorded.")

    def get_success_url(self) -> str:
        if self.subject.allows_interruption:
            return reverse("admin:trading_pricemove_interrupt", args=[self.subject.pk])
        return super().get_success_url()


class InterruptPage(MovePage):
    title = _("Interrupt trading")
    permission = "trading.decide_halt"
    dangerous = True
    effects = HALT_EFFECTS

    def get_facts(self) -> Facts:
        return [*super().get_facts(), *open_order_facts(contract=self.subject.contract)]

    def perform(self, form: Any) -> StrOrPromise:
        return _("Trading is interrupted: %s.") % halts.halt_for_move(self.user, self.subject)


class ReasonForm(forms.Form):
    reason = forms.CharField(label=_("Reason"), max_length=500, help_text=_("All participants read it."))


class ForceMajeureForm(ReasonForm):
    total = forms.BooleanField(label=_("Interrupt every instrument"), required=False)
    contracts = forms.ModelMultipleChoiceField(Contract.objects.none(), label=_("Or only these"), required=False)

    def clean(self) -> None:
        if self.cleaned_data["total"] == bool(self.cleaned_data.get("contracts")):
            raise forms.ValidationError(_("Choose either every instrument or some of them."))


class ForceMajeurePage(ActionPage):
    title = _("Interrupt for force majeure")
    permission = "trading.decide_halt"
    dangerous = True
    form_class = ForceMajeureForm
    effects = HALT_EFFECTS

    def get_facts(self) -> Facts:
        contracts = halts.open_contracts()
        return [(_("instruments in session"), contracts.count()), *open_order_facts(contract__in=contracts)]

    def get_form(self, form_class: Any = None) -> forms.BaseForm:
        form: Any = super().get_form(form_class)
        form.fields["contracts"].queryset = halts.open_contracts()
        return form

    def perform(self, form: Any) -> StrOrPromise:
        given = form.cleaned_data
        codes = None if given["total"] else [contract.code for contract in given["contracts"]]
        return _("Trading is interrupted: %s.") % halts.halt_for_force_majeure(self.user, codes, given["reason"])


class LiftPage(ActionPage):
    title = _("Resume trading")
    permission = "trading.decide_halt"
    form_class = ReasonForm
    effects = [_("Orders are taken again. The participants are told in the portal and by mail.")]

    def perform(self, form: Any) -> StrOrPromise:
        halts.lift(self.user, self.subject, **form.cleaned_data)
        return _("Trading has resumed.")


@admin.register(PriceMove)
class PriceMoveAdmin(ReadOnlyAdmin):
    list_display = [
        "contract",
        "day",
        price_column(PriceMove, "level"),
        price_column(PriceMove, "price"),
        "move",
        "cause",
    ]
    list_filter = [("examined_at", admin.EmptyFieldListFilter), "threshold"]
    list_select_related = ["contract"]
    search_fields = ["contract__code"]
    ordering = [F("examined_at").desc(nulls_first=True), "-id"]
    fieldsets = [
        (None, {"fields": ["contract", "day", "level", "price", "move", "trade", "found_at"]}),
        (_("Examination"), {"fields": ["cause", "finding", "examined_by", "examined_at"]}),
    ]
    actions_detail = ["examine", "interrupt"]
    examine = ExaminePage.as_action("examine")
    interrupt = InterruptPage.as_action("interrupt")

    def has_examine_permission(self, request: HttpRequest, object_id: str) -> bool:
        move = self.get_object(request, object_id)
        return move is not None and move.examined_at is None

    def has_interrupt_permission(self, request: HttpRequest, object_id: str) -> bool:
        move = self.get_object(request, object_id)
        return move is not None and move.allows_interruption

    @admin.display(description=_("move"))
    def move(self, move: PriceMove) -> str:
        return move.change


@admin.register(Halt)
class HaltAdmin(ReadOnlyAdmin):
    list_display = ["__str__", "started_at", "ended_at", "reason"]
    fields = ["contracts", "reason", "move", "started_by", "started_at", "ended_at"]
    ordering = [F("ended_at").desc(nulls_first=True), "-id"]
    actions_list = ["force_majeure"]
    actions_detail = ["lift"]
    force_majeure = ForceMajeurePage.as_action()
    lift = LiftPage.as_action("lift")

    def has_lift_permission(self, request: HttpRequest, object_id: str) -> bool:
        halt = self.get_object(request, object_id)
        return halt is not None and halt.ended_at is None

    @admin.display(description=_("contracts"))
    def contracts(self, halt: Halt) -> str:
        return ", ".join(halt.codes) if halt.codes else str(halt)
