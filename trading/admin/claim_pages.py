"""The pages on which staff decide a claim or cancel a trade. Each says first what will happen."""

from collections.abc import Sequence
from datetime import timedelta
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from common import clock, typed_numbers
from common.admin import ActionPage
from common.templatetags.figures import price
from trading.claims import decisions
from trading.claims.filing import MAX_TEXT
from trading.models import Claim, Trade
from trading.trade_cancellation import cancel_from_desk

Facts = Sequence[tuple[StrOrPromise, object]]
MINUTES_A_DAY = 24 * 60

FIGURES_FOLLOW = _(
    "Net positions change, prices that change are published as a new version, and a cancelled trade pays no fee."
    " An invoice that is already issued is not changed."
)
ORDERS_WITHDRAWN = _("What is left of the orders behind each cancelled trade is withdrawn. Both parties are told.")
MARKET_TOLD = _("All agents are told, and any other claim against this auction is upheld with this one.")


def described(trade: Trade) -> str:
    return _("%(trade)s: %(seller)s sold %(quantity)s MWh/d of %(product)s to %(buyer)s at %(price)s €/MWh") % {
        "trade": trade,
        "seller": trade.seller,
        "buyer": trade.buyer,
        "quantity": trade.quantity,
        "product": trade.contract,
        "price": price(trade.price, trade.contract.tick),
    }


def cancellation_of(trade: Trade) -> str:
    return _("Cancelled for good: %s.") % described(trade)


class AnswerForm(forms.Form):
    answer = forms.CharField(
        label=_("Answer"), max_length=MAX_TEXT, widget=forms.Textarea, help_text=_("Only this agent reads it.")
    )


class TradeChoices(forms.ModelMultipleChoiceField):
    def label_from_instance(self, obj: Any) -> str:
        return described(obj)


class AnnulForm(AnswerForm):
    delay = typed_numbers.IntegerField(
        label=_("Delay the continuous market by (minutes)"), initial=0, min_value=0, max_value=MINUTES_A_DAY
    )


class RepeatForm(AnswerForm):
    call = typed_numbers.IntegerField(
        label=_("The new call lasts (minutes)"), initial=10, min_value=1, max_value=MINUTES_A_DAY
    )
    delay = typed_numbers.IntegerField(
        label=_("Further delay of the continuous market (minutes)"), initial=0, min_value=0, max_value=MINUTES_A_DAY
    )


class DecisionPage(ActionPage):
    permission = "trading.decide_claim"
    form_class: type[forms.BaseForm] = AnswerForm
    subject: Claim

    def get_facts(self) -> Facts:
        claim = self.subject
        filed_at = f"{claim.filed_at.astimezone(clock.MARKET_ZONE):%Y-%m-%d %H:%M:%S}"
        about = [(_("about"), claim.subject)] if claim.subject else []
        return [(_("agent"), claim.agent), (_("filed at"), filed_at), *about, (_("the agent's words"), claim.text)]

    def auction_trades(self) -> list[str]:
        trades = decisions.trades_in_question(self.subject)
        return [cancellation_of(trade) for trade in trades] or [str(_("The auction has no standing trade to cancel."))]


class AnswerPage(DecisionPage):
    title = _("Answer")
    icon = "reply"
    effects = [_("The agent gets the answer as a message, and the consultation is closed.")]

    def perform(self, form: Any) -> StrOrPromise:
        decisions.answer_consultation(self.user, self.subject, **form.cleaned_data)
        return _("The consultation has been answered.")


class RejectPage(DecisionPage):
    title = _("Reject")
    icon = "block"
    effects = [_("No trade or order changes."), _("Those who were told of the claim are told that it was rejected.")]

    def perform(self, form: Any) -> StrOrPromise:
        decisions.reject(self.user, self.subject, **form.cleaned_data)
        return _("The claim has been rejected.")


class UpholdPage(DecisionPage):
    title = _("Uphold")
    icon = "gavel"
    dangerous = True

    def get_effects(self) -> Sequence[StrOrPromise]:
        claim = self.subject
        first = [cancellation_of(trade) for trade in decisions.trades_in_question(claim) if trade == claim.trade]
        if claim.order:
            first.append(_("The order %s is withdrawn, if it is still in the book.") % claim.order)
        return [*first, ORDERS_WITHDRAWN, FIGURES_FOLLOW]

    def get_form(self, form_class: Any = None) -> forms.BaseForm:
        others = decisions.trades_in_question(self.subject).exclude(pk=self.subject.trade_id or 0)
        if not others.exists():
            return super().get_form()

        class UpholdForm(AnswerForm):
            also = TradeChoices(
                others,
                label=_("Also cancel these trades of the orders involved"),
                required=False,
                widget=forms.CheckboxSelectMultiple,
            )
            field_order = ["also"]

        return super().get_form(UpholdForm)

    def perform(self, form: Any) -> StrOrPromise:
        decisions.uphold(self.user, self.subject, **form.cleaned_data)
        return _("The claim has been upheld.")


class AnnulPage(DecisionPage):
    title = _("Uphold and annul")
    icon = "gavel"
    dangerous = True
    form_class = AnnulForm

    def get_effects(self) -> Sequence[StrOrPromise]:
        orders = _("The quantities do not go back to the orders. What is left of the orders stays in the book.")
        return [*self.auction_trades(), orders, FIGURES_FOLLOW, MARKET_TOLD]

    def perform(self, form: Any) -> StrOrPromise:
        given = form.cleaned_data
        decisions.annul_auction(self.user, self.subject, given["answer"], timedelta(minutes=given["delay"]))
        return _("The auction has been annulled.")


class RepeatPage(DecisionPage):
    title = _("Uphold and repeat")
    icon = "replay"
    dangerous = True
    form_class = RepeatForm

    def get_effects(self) -> Sequence[StrOrPromise]:
        return [
            *self.auction_trades(),
            _("The auction's orders get back what they traded, with their priority, and a new call begins at once."),
            _("Conditional orders are withdrawn. Trades made since in the continuous market stand."),
            _("The continuous market starts five minutes after the new matching, and any further delay."),
            FIGURES_FOLLOW,
            MARKET_TOLD,
        ]

    def perform(self, form: Any) -> StrOrPromise:
        call, delay = (timedelta(minutes=form.cleaned_data[name]) for name in ("call", "delay"))
        decisions.repeat_auction(self.user, self.subject, form.cleaned_data["answer"], call, delay)
        return _("The auction is open again.")


class CancelTradeForm(forms.Form):
    reason = forms.CharField(
        label=_("Reason"), max_length=500, help_text=_("Both parties read it, so name neither of them.")
    )


class CancelTradePage(ActionPage):
    title = _("Cancel the trade")
    permission = "trading.cancel_trade"
    icon = "gavel"
    dangerous = True
    form_class = CancelTradeForm

    def get_effects(self) -> Sequence[StrOrPromise]:
        return [cancellation_of(self.subject), ORDERS_WITHDRAWN, FIGURES_FOLLOW]

    def perform(self, form: Any) -> StrOrPromise:
        cancel_from_desk(self.user, self.subject, form.cleaned_data["reason"])
        return _("The trade %s has been cancelled.") % self.subject
