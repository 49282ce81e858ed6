from typing import Any

from django.contrib import admin
from django.http import HttpRequest, HttpResponse
from django.utils.timezone import localtime
from django.utils.translation import gettext_lazy as _

from common import audit
from common.admin import ActionPage, ReadOnlyAdmin, ReadOnlyInline
from common.files.downloads import table_download
from trading.voice import decisions, desk_pages, forms
from trading.voice.models import Answer, ClientOrder, Decision, Indication, OrderEvent


class EventInline(ReadOnlyInline):
    model = OrderEvent
    fields = readonly_fields = ["time", "decision", "order", "text"]
    verbose_name_plural = _("What the client was told")

    def has_view_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return request.user.has_perm("trading.view_decision")

    @admin.display(description=_("time"))
    def time(self, event: OrderEvent) -> str:
        return f"{localtime(event.decision.at):%Y-%m-%d %H:%M:%S}"


@admin.register(ClientOrder)
class ClientOrderAdmin(ReadOnlyAdmin):
    list_display = ["id", "taken_at", "agent", "terms", "remaining", "state", "taken_by"]
    fields = [
        *("agent", "terms", "remaining", "state", "good_till", "all_or_none", "own_account", "instructions"),
        *("recording", "conversation", "taken_by", "taken_at", "book_order", "venue"),
    ]
    list_filter = ["status", "side"]
    list_select_related = ["agent", "contract", "book_order", "taken_by"]
    search_fields = ["agent__name", "agent__eic", "contract__code", "conversation"]
    ordering = ["-pk"]
    inlines = [EventInline]
    custom_urls = [
        ("desk/", "trading_voice_desk", desk_pages.VoiceDeskPage.as_view()),
        ("match/", "trading_clientorder_match", desk_pages.MatchPage.as_view()),
    ]
    actions_list = ["take"]
    actions_detail = ["indicate", "put_in_book", "work_by_voice", "take_out", "cancel"]
    take = desk_pages.TakeOrderPage.as_action()
    indicate = desk_pages.IndicatePage.as_action("working")
    put_in_book = desk_pages.PutInBookPage.as_action("working")
    work_by_voice = desk_pages.WorkByVoicePage.as_action("resting")
    take_out = desk_pages.TakeOutPage.as_action("live")
    cancel = desk_pages.CancelPage.as_action("live")

    def has_working_permission(self, request: HttpRequest, object_id: str) -> bool:
        return bool((order := self.get_object(request, object_id)) and order.is_working)

    def has_resting_permission(self, request: HttpRequest, object_id: str) -> bool:
        return bool((order := self.get_object(request, object_id)) and order.is_resting)

    def has_live_permission(self, request: HttpRequest, object_id: str) -> bool:
        return self.has_working_permission(request, object_id) or self.has_resting_permission(request, object_id)


class AnswerInline(ReadOnlyInline):
    model = Answer
    fields = ["at", "agent", "user", "quantity", "price"]


@admin.register(Indication)
class IndicationAdmin(ReadOnlyAdmin):
    list_display = ["id", "sent_at", "terms", "order", "ends_at"]
    fields = ["terms", "order", "recipients", "sent_at", "ends_at"]
    list_select_related = ["contract", "order"]
    search_fields = ["contract__code"]
    ordering = ["-pk"]
    inlines = [AnswerInline]
    actions_list = ["send"]
    actions_detail = ["retract"]
    send = desk_pages.IndicatePage.as_action()
    retract = desk_pages.RetractPage.as_action("open")

    def has_open_permission(self, request: HttpRequest, object_id: str) -> bool:
        return bool((indication := self.get_object(request, object_id)) and indication.is_open)


class ExportPage(ActionPage):
    title = _("Export")
    permission = "trading.view_decision"
    form_class = forms.ExportForm

    def perform(self, form: Any) -> HttpResponse:
        asked = form.cleaned_data
        rows = list(decisions.as_table(decisions.search(asked["since"], asked["until"], asked["words"])))
        audit.record(self.user, "voice.exported", since=asked["since"], until=asked["until"], rows=len(rows) - 1)
        file: Any = table_download("discretion", asked["format"], rows)
        return HttpResponse(file.getvalue(), headers=dict(file.headers))


@admin.register(Decision)
class DecisionAdmin(ReadOnlyAdmin):
    list_display = fields = ["at", "user", "kind", "contract", "what", "reason"]
    list_filter = ["kind", ("user", admin.RelatedOnlyFieldListFilter)]
    list_select_related = ["user", "contract"]
    search_fields = decisions.SEARCHED
    date_hierarchy = "at"
    ordering = ["-pk"]
    inlines = [EventInline]
    actions_list = ["export"]
    export = ExportPage.as_action()
