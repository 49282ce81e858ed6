from django.contrib import admin
from django.http import HttpRequest
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from common.admin import ReadOnlyAdmin
from invoicing.rectification import proposals
from invoicing.rectification.models import ProposedCorrection
from invoicing.rectification.pages import DismissPage, RectifyPage, ReviewPage


@admin.register(ProposedCorrection)
class ProposedCorrectionAdmin(ReadOnlyAdmin):
    list_display = ["agent", "shown_month", "invoice", "sides_to_charge", "sides_to_credit", "net", "state"]
    fields = [*list_display, "found_at", "decided_by", "issued", "note"]
    list_filter = ["state"]
    list_select_related = ["agent", "invoice"]
    search_fields = ["agent__name", "agent__eic", "invoice__number"]
    # Puts "waiting" first.
    ordering = ["-state", "-pk"]
    actions_detail = ["review", "dismiss"]
    review = ReviewPage.as_action("waiting")
    dismiss = DismissPage.as_action("waiting")
    custom_urls = [("rectify/<int:pk>/", "invoicing_rectify", RectifyPage.as_view())]

    @admin.display(description=_("month"), ordering="month")
    def shown_month(self, proposal: ProposedCorrection) -> str:
        return format_html('<span class="whitespace-nowrap">{}</span>', f"{proposal.month:%Y-%m}")

    def has_waiting_permission(self, request: HttpRequest, object_id: str) -> bool:
        return proposals.waiting().filter(pk=object_id).exists()
