"""The operations desk: every book's state on one page, and a page for each book."""

from typing import Any

from django.contrib import admin
from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from agents.maintenance import current_notices
from common import clock
from common.admin import ReadOnlyAdmin, StaffPage
from common.revision import current_revision
from trading import market_data
from trading.admin.desk_pages import ACTIONS
from trading.admin.desk_queues import waiting_for
from trading.book_directory import product_named
from trading.models import Book, HoursChange, Interruption
from trading.models.books import Phase
from trading.phase_labels import PHASE_TONES, STEP_LABELS


def board_rows(summaries: list[market_data.BookSummary]) -> list[dict[str, Any]]:
    revision = current_revision()
    return [
        {
            "summary": summary,
            "id": product_named(revision, summary.listing.code).book_id,
            "phase": Phase(summary.phase).label,
            "tone": PHASE_TONES.get(summary.phase, ""),
            "step": STEP_LABELS.get(summary.next_step or "", ""),
        }
        for summary in summaries
    ]


class LivePage(StaffPage):
    """With `?live` it answers with only the part that changes, which the page asks for every few seconds."""

    permission = "trading.view_book"
    live_template: str

    def get_template_names(self) -> list[str]:
        return [self.live_template] if "live" in self.request.GET else super().get_template_names()

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        offered = ACTIONS.items() if self.user.has_perm("trading.operate_book") else ()
        actions = [(page.title, reverse(f"admin:trading_book_{name}"), page.dangerous) for name, page in offered]
        in_force = Interruption.objects.filter(ended_at=None).select_related("contract").order_by("pk")
        return super().get_context_data(**{"actions": actions, "interruptions": in_force} | kwargs)


class DeskPage(LivePage):
    title = _("Operations desk")
    template_name = "admin/trading/board.html"
    live_template = "admin/trading/desk/market.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        changes = HoursChange.objects.filter(day__gte=clock.today()).select_related("contract").order_by("day", "pk")
        return super().get_context_data(
            books=board_rows(market_data.overview(None)),
            hours_changes=changes,
            notices=current_notices(),
            queues=waiting_for(self.user),
            **kwargs,
        )


class BookPage(LivePage):
    title = _("Order book")
    template_name = "admin/trading/desk/book.html"
    live_template = "admin/trading/desk/depth.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        view = market_data.book_view(None, self.subject.contract.code)
        context = super().get_context_data(
            title=str(self.subject),
            books=board_rows([view.summary]),
            sides=[(_("Purchases"), view.buys), (_("Sales"), view.sells)],
            book_visible=view.summary.book_visible,
            trades=view.trades,
            **kwargs,
        )
        own = [each for each in context["interruptions"] if each.contract_id in (None, self.subject.pk)]
        return context | {"interruptions": own}


@admin.register(Book)
class BookAdmin(ReadOnlyAdmin):
    custom_urls = [(f"{name}/", f"trading_book_{name}", page.as_view()) for name, page in ACTIONS.items()]

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> Any:
        return DeskPage.as_view()(request)

    def change_view(self, request: HttpRequest, object_id: str, form_url: str = "", extra_context: Any = None) -> Any:
        return BookPage.as_view()(request, model_admin=self, object_id=object_id)
