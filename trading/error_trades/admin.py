from django.contrib import admin
from django.db.models import Case, F, When
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _
from unfold.decorators import display

from common.admin import ReadOnlyAdmin, ReadOnlyInline
from common.templatetags.figures import price
from trading.error_trades import correction_pages, quotes, review_pages, unsettled_page
from trading.error_trades.models import Correction, OutsideQuote, PriceReview, UnsettledTrade
from trading.error_trades.page_parts import described


class QuoteInline(ReadOnlyInline):
    model = OutsideQuote
    fields = ["agent", "asked_at", "bid", "ask", "answered_at", "entered_by"]


@admin.register(PriceReview)
class PriceReviewAdmin(ReadOnlyAdmin):
    list_display = ["__str__", "state", "due", "notifier", "counterparty", "answer", "basis"]
    list_filter = ["status"]
    list_select_related = ["trade", "notifier", "counterparty"]
    search_fields = ["=trade__reference", "trade__contract__code"]
    # What is open comes first, and of that what is due soonest.
    ordering = [Case(When(status=PriceReview.Status.OPEN, then=F("trade__time"))).asc(nulls_last=True), "-id"]
    fieldsets = [
        (None, {"fields": ["terms", "due", "notifier", "notified_at", "text", "counterparty", "answer"]}),
        (_("Decision"), {"fields": ["status", "basis", "band", "curve", "delay_reason", "decided_by", "decided_at"]}),
    ]
    inlines = [QuoteInline]

    actions_list = ["note_report"]
    actions_detail = ["note_answer", "ask", "note_quote", "decide", "use_curve"]
    note_report = review_pages.NoteReportPage.as_action()
    note_answer = review_pages.NoteAnswerPage.as_action("open")
    ask = review_pages.AskPage.as_action("unquoted")
    note_quote = review_pages.NoteQuotePage.as_action("unquoted")
    decide = review_pages.DecidePage.as_action("quoted")
    use_curve = review_pages.CurvePage.as_action("unquoted")

    def has_open_permission(self, request: HttpRequest, object_id: str) -> bool:
        review = self.get_object(request, object_id)
        return review is not None and review.status == PriceReview.Status.OPEN

    def has_quoted_permission(self, request: HttpRequest, object_id: str) -> bool:
        if not self.has_open_permission(request, object_id):
            return False
        return len(quotes.given_quotes(self.get_object(request, object_id))) >= quotes.QUOTES_NEEDED

    def has_unquoted_permission(self, request: HttpRequest, object_id: str) -> bool:
        return self.has_open_permission(request, object_id) and not self.has_quoted_permission(request, object_id)

    @display(description=_("status"), label={"open": "warning", "stands": "success", "cancelled": "danger"})
    def state(self, review: PriceReview) -> tuple[str, str]:
        return review.status, review.get_status_display()

    @display(description=_("trade"))
    def terms(self, review: PriceReview) -> str:
        return described(review.trade)

    @display(description=_("decision due by"))
    def due(self, review: PriceReview) -> str:
        return review_pages.deadline_of(review)

    @display(description=_("its answer"))
    def answer(self, review: PriceReview) -> str:
        return str({None: _("None yet"), True: _("Agrees"), False: _("Refuses")}[review.consents])

    @display(description=_("band"))
    def band(self, review: PriceReview) -> str:
        edges = (review.band_low, review.band_high)
        return " … ".join(price(edge, review.trade.contract.tick) for edge in edges if edge is not None) or "–"

    @display(description=_("theoretical curve"))
    def curve(self, review: PriceReview) -> str:
        return f"{review.curve_bid} / {review.curve_ask}: {review.curve_source}" if review.curve_source else "–"


@admin.register(Correction)
class CorrectionAdmin(ReadOnlyAdmin):
    list_display = ["__str__", "state", "notified_at", "buyer", "seller", "replacement"]
    list_filter = ["status"]
    list_select_related = ["original", "replacement", "buyer", "seller"]
    search_fields = ["=original__reference", "=replacement__reference"]
    # Puts "waiting" first.
    ordering = ["-status", "-id"]
    fieldsets = [
        (None, {"fields": ["original", "terms", "buyer", "seller", "reason", "notified_by", "notified_at"]}),
        (_("Decision"), {"fields": ["status", "replacement", "answer", "decided_by", "decided_at"]}),
    ]

    actions_list = ["report"]
    actions_detail = ["authorise", "decline"]
    report = correction_pages.WrongParticipantPage.as_action()
    authorise = correction_pages.AuthorisePage.as_action("waiting")
    decline = correction_pages.DeclinePage.as_action("waiting")

    def has_waiting_permission(self, request: HttpRequest, object_id: str) -> bool:
        correction = self.get_object(request, object_id)
        return correction is not None and correction.status == Correction.Status.WAITING

    @display(description=_("status"), label={"waiting": "warning", "authorised": "success", "declined": "danger"})
    def state(self, correction: Correction) -> tuple[str, str]:
        return correction.status, correction.get_status_display()

    @display(description=_("as booked"))
    def terms(self, correction: Correction) -> str:
        return described(correction.original)


@admin.register(UnsettledTrade)
class UnsettledTradeAdmin(ReadOnlyAdmin):
    list_display = fields = ["trade", "at", "cancelled_by", "reason"]
    list_select_related = ["trade", "cancelled_by"]
    ordering = ["-id"]
    actions_list = ["cancel"]
    cancel = unsettled_page.UnsettledPage.as_action()
