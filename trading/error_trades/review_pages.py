"""The staff's pages for a trade whose price is disputed."""

from collections.abc import Sequence
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from agents.models import Agent
from common import clock
from common.admin import ActionPage
from common.templatetags.figures import price
from trading.admin.claim_pages import FIGURES_FOLLOW, Facts
from trading.error_trades import quotes, reviews, scope
from trading.error_trades.band import band_around
from trading.error_trades.forms import AnswerForm, QuoteForm, ReportForm
from trading.error_trades.models import OutsideQuote, PriceReview
from trading.error_trades.page_parts import ParticipantField, TradeForm, described, long_text

MAILED = _("Both parties get the decision by mail. Telephone them as well (section 9.1).")


def deadline_of(review: PriceReview) -> str:
    deadline = scope.shown_time(review.deadline)
    if (review.decided_at or clock.now()) > review.deadline:
        return _("%s (exceeded)") % deadline
    if review.decided_at:
        return deadline
    return _("%(time)s (%(minutes)d min left)") % {"time": deadline, "minutes": review.seconds_left // 60}


class NoteReportForm(TradeForm, ReportForm):
    party = ParticipantField(label=_("Reported by"))
    field_order = ["trade", "party"]


class NoteReportPage(ActionPage):
    title = _("Note a party's report")
    permission = "trading.decide_pricereview"
    form_class = NoteReportForm
    effects = [_("For a report by telephone or chat, within 30 minutes of the trade. The counterparty is told.")]

    def perform(self, form: Any) -> StrOrPromise:
        given = form.cleaned_data
        reviews.report_error(self.user, given["party"].pk, given["trade"].reference, given["text"])
        return _("The trade %s is under review.") % given["trade"]


class ReviewPage(ActionPage):
    permission = "trading.decide_pricereview"
    subject: PriceReview

    def get_facts(self) -> Facts:
        review = self.subject
        return [
            (_("trade"), described(review.trade)),
            (_("counterparty"), review.counterparty),
            (_("decision due by"), deadline_of(review)),
        ]


class NoteAnswerPage(ReviewPage):
    title = _("Note the answer")
    form_class = AnswerForm
    effects = [_("For the counterparty's answer by telephone or chat. Its consent cancels the trade at once.")]

    def perform(self, form: Any) -> StrOrPromise:
        reviews.answer(self.user, self.subject.counterparty_id, self.subject, **form.cleaned_data)
        return _("The counterparty's answer is noted.")


class AskForm(forms.Form):
    agents = forms.ModelMultipleChoiceField(
        Agent.objects.none(), label=_("Participants"), widget=forms.CheckboxSelectMultiple
    )


class AskPage(ReviewPage):
    title = _("Ask for quotes")
    form_class = AskForm
    effects = [
        _("Choose three. You can ask others later if one does not answer: the first three answers count."),
        _("They learn the instrument and the time, and not the parties, the price or the quantity."),
    ]

    def get_form(self, form_class: Any = None) -> forms.BaseForm:
        form: Any = super().get_form(form_class)
        form.fields["agents"].queryset = quotes.not_yet_asked(self.subject)
        return form

    def perform(self, form: Any) -> StrOrPromise:
        quotes.ask_for_quotes(self.user, self.subject, **form.cleaned_data)
        return _("The participants have been asked.")


class NoteQuoteForm(QuoteForm):
    quote = forms.ModelChoiceField(OutsideQuote.objects.none(), label=_("Participant"))
    field_order = ["quote"]


class NoteQuotePage(ReviewPage):
    title = _("Note a quote")
    form_class = NoteQuoteForm
    effects = [_("For a quote given by telephone or chat. It cannot be changed afterwards.")]

    def get_form(self, form_class: Any = None) -> forms.BaseForm:
        form: Any = super().get_form(form_class)
        form.fields["quote"].queryset = self.subject.quotes.filter(answered_at=None)
        return form

    def perform(self, form: Any) -> StrOrPromise:
        quotes.give_quote(self.user, **form.cleaned_data)
        return _("The quote is noted.")


class DelayForm(forms.Form):
    delay_reason = long_text(
        _("Why it took more than 60 minutes"),
        required=False,
        help_text=_("Only after the deadline. Both parties read it."),
    )


class DecidePage(ReviewPage):
    title = _("Decide by the quotes")
    dangerous = True
    form_class = DelayForm

    def get_effects(self) -> Sequence[StrOrPromise]:
        given, trade = quotes.given_quotes(self.subject), self.subject.trade
        if len(given) < quotes.QUOTES_NEEDED:
            return [_("Nothing yet: only %d of the three quotes have come in.") % len(given)]
        band = band_around(given)
        edges = {"low": price(band.low, trade.contract.tick), "high": price(band.high, trade.contract.tick)}
        if band.holds(trade.price):
            return [_("The trade stands: its price is within the band from %(low)s to %(high)s.") % edges, MAILED]
        verdict = _("The trade is cancelled for good: its price is outside the band from %(low)s to %(high)s.")
        return [verdict % edges, FIGURES_FOLLOW, MAILED]

    def perform(self, form: Any) -> StrOrPromise:
        reviews.decide_by_quotes(self.user, self.subject, **form.cleaned_data)
        return self.subject.get_status_display()


class CurveForm(DelayForm, QuoteForm):
    source = long_text(_("Source of the curve"))
    field_order = ["bid", "ask", "source"]


class CurvePage(ReviewPage):
    title = _("Decide by the curve")
    dangerous = True
    form_class = CurveForm
    effects = [
        _("For when three quotes cannot be obtained. Give the theoretical bid and ask at the time of the trade."),
        _("They are widened by 30% of their spread. A price outside that band cancels the trade for good."),
        MAILED,
    ]

    def perform(self, form: Any) -> StrOrPromise:
        reviews.decide_by_curve(self.user, self.subject, **form.cleaned_data)
        return self.subject.get_status_display()
