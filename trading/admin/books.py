"""Every book's sessions and its journal."""

import json
from datetime import datetime
from typing import Any

from django.contrib import admin
from django.db.models import F, OuterRef, QuerySet, Subquery
from django.http import HttpRequest
from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from common.admin import ReadOnlyAdmin
from products.models import Contract
from trading import journal
from trading.models import JournalEntry, Session
from trading.models.books import IDS_PER_BOOK, NO_JOURNAL
from trading.units import from_micros


@admin.register(Session)
class SessionAdmin(ReadOnlyAdmin):
    list_display = fields = ["day", "contract", "closed_at", "entries"]
    list_filter = ["contract__family", "contract__tenor"]
    list_select_related = ["contract"]
    search_fields = ["contract__code"]
    date_hierarchy = "day"
    ordering = ["-day", "contract_id"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Session]:
        later = Session.objects.filter(contract=OuterRef("contract"), day__gt=OuterRef("day")).order_by("day")
        return super().get_queryset(request).annotate(next_sequence=Subquery(later.values("first_sequence")[:1]))

    @admin.display(description=_("journal"))
    def entries(self, session: Any) -> str:
        if session.first_sequence == NO_JOURNAL:
            return "–"
        base = session.contract_id * IDS_PER_BOOK
        return format_html(
            '<a class="staff-link" href="{}?id__gte={}&amp;id__lt={}">{}</a>',
            reverse("admin:trading_journalentry_changelist"),
            base + session.first_sequence,
            base + (session.next_sequence or IDS_PER_BOOK),
            _("Entries"),
        )


@admin.register(JournalEntry)
class JournalAdmin(ReadOnlyAdmin):
    list_display = ["id", "contract", "time", "command", "trades"]
    fields = ["id", "contract", "time", "content", "hash"]
    search_fields = ["code"]
    search_help_text = _("A contract's code")
    ordering = ["-id"]
    show_full_result_count = False

    def get_queryset(self, request: HttpRequest) -> QuerySet[JournalEntry]:
        codes = Contract.objects.filter(pk=OuterRef("book_id")).values("code")
        return super().get_queryset(request).annotate(book_id=F("id") / IDS_PER_BOOK).annotate(code=Subquery(codes))

    @admin.display(description=_("contract"))
    def contract(self, entry: Any) -> str:
        return entry.code

    @admin.display(description=_("time"))
    def time(self, entry: JournalEntry) -> datetime:
        return from_micros(_decoded(entry).at)

    @admin.display(description=_("command"))
    def command(self, entry: JournalEntry) -> str:
        return type(_decoded(entry).command).__name__

    @admin.display(description=_("trades"))
    def trades(self, entry: JournalEntry) -> int:
        return len(_decoded(entry).trades)

    @admin.display(description=_("content"))
    def content(self, entry: JournalEntry) -> str:
        return format_html('<div class="staff-code">{}</div>', json.dumps(json.loads(entry.payload), indent=2))


def _decoded(entry: JournalEntry) -> journal.Entry:
    return journal.StoredEntry(entry.id % IDS_PER_BOOK, entry.payload, entry.hash).decoded()
