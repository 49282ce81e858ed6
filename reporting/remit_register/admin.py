from typing import Any

from django.contrib import admin
from django.db.models import Q, QuerySet, Sum
from django.http import HttpRequest
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.formats import localize
from django.utils.html import format_html
from django.utils.timezone import localtime
from django.utils.translation import gettext_lazy as _

from common import clock
from common.admin import ReadOnlyAdmin, ReadOnlyInline
from reporting.remit.reference import Problem, missing_reference_data
from reporting.remit_register import mending, pages, writing
from reporting.remit_register.models import OUTSTANDING, TO_WRITE_AGAIN, RemitDay, RemitFile, State

COLOURS = {**dict.fromkeys(TO_WRITE_AGAIN, "danger"), State.ACCEPTED: "success", State.SENT: "info"}


def _label(text: object, variant: str) -> str:
    return render_to_string("unfold/helpers/label.html", {"text": text, "variant": variant})


def _link(route: str, file: RemitFile, text: object) -> str:
    address = reverse(f"admin:reporting_remitfile_{route}", args=[file.pk])
    return format_html('<a class="staff-link" href="{}">{}</a>', address, text)


class FileColumns:
    @admin.display(description=_("file"))
    def xml(self, file: RemitFile) -> str:
        return _link("download", file, file.name)

    @admin.display(description=_("state"))
    def shown_state(self, file: RemitFile) -> str:
        if file.replaced:
            return _label(_("%(state)s, written again") % {"state": file.state.label}, "")
        return _label(file.state.label, COLOURS.get(file.state, "warning"))

    @admin.display(description=_("sent"))
    def sent_at(self, file: RemitFile) -> object:
        sent = file.message.delivered_at
        return localize(localtime(sent)) if sent else file.message.last_error or "–"

    @admin.display(description=_("receipt"))
    def receipt_link(self, file: RemitFile) -> str:
        if file.state == State.SENT:
            return _link("record_receipt", file, _("Record the receipt"))
        return _link("change", file, file.reason or file.receipt_reference or _("Details"))


class Files(FileColumns, ReadOnlyInline):
    model = RemitFile
    fields = readonly_fields = ["xml", "orders", "trades", "shown_state", "receipt_link"]
    ordering = ["pk"]


class StateFilter(admin.SimpleListFilter):
    title = _("state")
    parameter_name = "state"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, Any]]:
        return [("outstanding", _("Due")), ("overdue", _("Overdue")), *State.choices]

    def queryset(self, request: HttpRequest, queryset: QuerySet[Any]) -> QuerySet[Any]:
        due = Q(state__in=OUTSTANDING)
        tests = {None: ~Q(state=State.EMPTY), "outstanding": due, "overdue": due & Q(due_on__lt=clock.today())}
        return queryset.filter(tests.get(self.value(), Q(state=self.value())))


@admin.register(RemitDay)
class RemitDayAdmin(ReadOnlyAdmin):
    list_display = ["day", "shown_state", "due_on", "written_at", "orders", "trades", "held_back"]
    list_filter = [StateFilter]
    list_before_template = "reporting/remit_register/list_head.html"
    ordering = ["-day"]
    inlines = [Files]
    actions_list = ["write_all_again"]
    actions_detail = ["write_again"]
    write_all_again = pages.WriteAllAgain.as_action()
    write_again = pages.WriteAgain.as_action("write_again")

    def get_queryset(self, request: HttpRequest) -> QuerySet[Any]:
        current = Q(files__replaced=False)
        sums = {f"{name}_written": Sum(f"files__{name}", filter=current, default=0) for name in ("orders", "trades")}
        return RemitDay.objects.with_state().annotate(**sums).order_by("-day")

    def has_write_again_permission(self, request: HttpRequest, object_id: Any = None) -> bool:
        return str(object_id).isdecimal() and RemitDay.objects.filter(pk=object_id).in_state(*TO_WRITE_AGAIN).exists()

    def get_fields(self, request: HttpRequest, obj: Any = None) -> list[Any]:
        troubles = {"causes": obj and obj.problems, "error": obj and obj.error}
        return [*self.list_display, *(name for name, shown in troubles.items() if shown)]

    get_readonly_fields = get_fields

    def changelist_view(self, request: HttpRequest, extra_context: dict[str, Any] | None = None) -> Any:
        head = {"missing": mending.with_links(missing_reference_data()), "not_entered": writing.days_not_entered()}
        return super().changelist_view(request, head | (extra_context or {}))

    @admin.display(description=_("state"))
    def shown_state(self, entry: Any) -> str:
        label = _label(State(entry.state).label, COLOURS.get(entry.state, "warning"))
        if entry.state in OUTSTANDING and entry.due_on < clock.today():
            return format_html("{} {}", label, _label(_("Overdue"), "danger"))
        return label

    @admin.display(description=_("order records"))
    def orders(self, entry: Any) -> int:
        return entry.orders_written

    @admin.display(description=_("trade records"))
    def trades(self, entry: Any) -> int:
        return entry.trades_written

    @admin.display(description=_("why"))
    def causes(self, entry: RemitDay) -> str:
        problems = mending.with_links(Problem(**each) for each in entry.problems)
        return render_to_string("reporting/remit_register/problems.html", {"problems": problems})


@admin.register(RemitFile)
class RemitFileAdmin(FileColumns, ReadOnlyAdmin):
    list_display = ["name", "day", "orders", "trades", "shown_state", "receipt_link"]
    fields = readonly_fields = [
        *("xml", "day", "orders", "trades", "sha256", "shown_state", "sent_at"),
        *("receipt_reference", "reason", "recorded_at", "recorded_by"),
    ]
    list_select_related = ["day", "message"]
    search_fields = ["name", "receipt_reference"]
    ordering = ["-pk"]
    actions_detail = ["record_receipt"]
    record_receipt = pages.RecordReceipt.as_action()
    custom_urls = [("<int:object_id>/download/", "reporting_remitfile_download", pages.Download.as_view())]
