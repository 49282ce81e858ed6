"""The staff's pages for a trade booked to the wrong participant."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from common.admin import ActionPage
from trading.admin.claim_pages import FIGURES_FOLLOW, Facts
from trading.error_trades import corrections
from trading.error_trades.page_parts import ParticipantField, TradeForm, described, long_text


class WrongParticipantForm(TradeForm):
    buyer = ParticipantField(label=_("Right buyer"), required=False, empty_label=_("As it is"))
    seller = ParticipantField(label=_("Right seller"), required=False, empty_label=_("As it is"))
    reason = long_text(_("What went wrong"))


class WrongParticipantPage(ActionPage):
    title = _("Report a wrong participant")
    permission = "trading.report_correction"
    form_class = WrongParticipantForm
    effects = [
        _("For an order that staff entered, within 30 minutes of the trade (section 9.1)."),
        _("The supervision is told. Nothing changes until it authorises the correction."),
    ]

    def perform(self, form: Any) -> StrOrPromise:
        corrections.report(self.user, **form.cleaned_data)
        return _("The supervision has been told.")


class CorrectionPage(ActionPage):
    permission = "trading.decide_correction"

    def get_facts(self) -> Facts:
        correction = self.subject
        return [
            (_("trade"), described(correction.original)),
            (_("right buyer"), correction.buyer),
            (_("right seller"), correction.seller),
            (_("what went wrong"), correction.reason),
        ]


class AuthorisePage(CorrectionPage):
    title = _("Authorise")
    dangerous = True
    effects = [
        _("The trade is cancelled, and a new one is booked for the right participants at the same price and time."),
        _("Their right to trade and their credit are checked first. All concerned are told."),
        _("What is left of an order in the wrong name is withdrawn."),
        FIGURES_FOLLOW,
    ]

    def perform(self, form: Any) -> StrOrPromise:
        return _("The new trade is %s.") % corrections.authorise(self.user, self.subject)


class DeclineForm(forms.Form):
    answer = long_text(_("Reason"))


class DeclinePage(CorrectionPage):
    title = _("Decline")
    form_class = DeclineForm
    effects = [_("The trade stays as it is.")]

    def perform(self, form: Any) -> StrOrPromise:
        corrections.decline(self.user, self.subject, **form.cleaned_data)
        return _("The correction is declined.")
