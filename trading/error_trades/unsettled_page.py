"""The staff's page for a trade that cannot be settled."""

from typing import Any

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from common.admin import ActionPage
from trading.admin.claim_pages import FIGURES_FOLLOW
from trading.error_trades import unsettled
from trading.error_trades.page_parts import ParticipantField, TradeForm, described, long_text


class UnsettledForm(TradeForm):
    reason = long_text(_("Why it cannot be settled"), help_text=_("The parties and the supervisor read it."))
    buyer = ParticipantField(label=_("Its buyer"), help_text=_("So that a mistyped id cancels no other trade."))
    field_order = ["trade", "buyer"]

    def clean(self) -> None:
        trade, buyer = self.cleaned_data.get("trade"), self.cleaned_data.get("buyer")
        if trade and buyer and trade.buyer != buyer:
            self.add_error("buyer", _("That is another trade: %s.") % described(trade))


class UnsettledPage(ActionPage):
    title = _("Cancel a trade that cannot be settled")
    permission = "trading.cancel_unsettledtrade"
    dangerous = True
    form_class = UnsettledForm
    effects = [
        _("The trade is cancelled for good. The participants, the supervisor and the public are told."),
        FIGURES_FOLLOW,
    ]

    def perform(self, form: Any) -> StrOrPromise:
        record = unsettled.cancel_unsettled(self.user, form.cleaned_data["trade"], form.cleaned_data["reason"])
        return _("The trade %s has been cancelled.") % record
