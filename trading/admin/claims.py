"""The queue of consultations and claims."""

from django.contrib import admin
from django.db.models import Case, F, When
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _
from unfold.decorators import display

from common.admin import ReadOnlyAdmin
from trading.admin import claim_pages
from trading.models import Claim

Kind = Claim.Kind


@admin.register(Claim)
class ClaimAdmin(ReadOnlyAdmin):
    list_display = ["__str__", "state", "filed_at", "agent", "about", "remedy"]
    list_filter = ["status", "kind", "agent"]
    list_select_related = ["agent", "contract", "trade", "order"]
    search_fields = ["=trade__reference", "contract__code", "agent__name", "text"]
    search_help_text = _("Trade, contract, agent or words")
    # What is open comes first, and of that what has waited longest.
    ordering = [Case(When(status=Claim.Status.OPEN, then=F("id"))).asc(nulls_last=True), "-id"]
    fieldsets = [
        (None, {"fields": ["agent", "filed_by", "filed_at", "contract", "trade", "order", "event_at", "text"]}),
        (_("Decision"), {"fields": ["status", "remedy", "answer", "decided_by", "decided_at"]}),
    ]

    actions_detail = ["reply", "uphold", "repeat", "annul", "reject"]
    reply = claim_pages.AnswerPage.as_action("reply")
    uphold = claim_pages.UpholdPage.as_action("uphold")
    repeat = claim_pages.RepeatPage.as_action("auction")
    annul = claim_pages.AnnulPage.as_action("auction")
    reject = claim_pages.RejectPage.as_action("reject")

    def has_reply_permission(self, request: HttpRequest, object_id: str) -> bool:
        return self._is_open(request, object_id, Kind.CONSULTATION)

    def has_uphold_permission(self, request: HttpRequest, object_id: str) -> bool:
        return self._is_open(request, object_id, Kind.TRADE, Kind.ORDER)

    def has_auction_permission(self, request: HttpRequest, object_id: str) -> bool:
        return self._is_open(request, object_id, Kind.AUCTION)

    def has_reject_permission(self, request: HttpRequest, object_id: str) -> bool:
        return self._is_open(request, object_id, Kind.TRADE, Kind.AUCTION, Kind.ORDER)

    def _is_open(self, request: HttpRequest, object_id: str, *kinds: str) -> bool:
        claim = self.get_object(request, object_id)
        return claim is not None and claim.status == Claim.Status.OPEN and claim.kind in kinds

    @display(description=_("status"), label={"open": "warning", "upheld": "success", "rejected": "danger"})
    def state(self, claim: Claim) -> tuple[str, str]:
        return claim.status, claim.get_status_display()

    @display(description=_("about"))
    def about(self, claim: Claim) -> str:
        return claim.subject or "–"
