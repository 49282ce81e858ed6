from typing import Any

from django.contrib import admin, messages
from django.db.models import Exists, OuterRef, QuerySet
from django.http import HttpRequest
from django.utils.text import Truncator
from django.utils.translation import gettext_lazy as _

from common.admin import ReadOnlyAdmin, ReadOnlyInline
from common.imports.admin import ImportExportMixin
from common.locking import back_office_transaction
from common.templatetags.figures import figure
from invoicing.payments import operations, pages
from invoicing.payments.balances import standing_allocations, waiting_movements, with_unassigned
from invoicing.payments.models import Allocation, Movement
from invoicing.statements.resources import BankStatementResource


class WaitingFilter(admin.SimpleListFilter):
    title = _("state")
    parameter_name = "state"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, Any]]:
        return [("waiting", _("Waiting")), ("assigned", _("Dealt with"))]

    def queryset(self, request: HttpRequest, queryset: QuerySet[Any]) -> QuerySet[Any]:
        if self.value() == "waiting":
            return queryset.exclude(unassigned=0)
        return queryset.filter(unassigned=0) if self.value() else queryset


class AllocationInline(ReadOnlyInline):
    model = Allocation
    fk_name = "movement"
    fields = ["kind", "agent", "invoice", "amount", "note", "made_at", "made_by"]


@admin.register(Movement)
class MovementAdmin(ImportExportMixin, ReadOnlyAdmin):
    import_kind = BankStatementResource
    list_display = ["booked_on", "euros", "waiting", "payer", "short_text"]
    fields = ["booked_on", "euros", "waiting", "payer", "payer_account", "text", "bank_reference", "source"]
    list_filter = [WaitingFilter, "booked_on"]
    search_fields = ["payer", "text", "bank_reference"]
    inlines = [AllocationInline]
    actions = ["set_debits_aside"]
    actions_list = ["enter"]
    actions_detail = ["assign", "registration", "pair", "returned", "set_aside", "undo"]
    enter = pages.ByHandPage.as_action()
    assign = pages.AssignPage.as_action("waiting")
    registration = pages.RegistrationPage.as_action("credit")
    pair = pages.PairPage.as_action("pair")
    returned = pages.ReturnPage.as_action("debit")
    set_aside = pages.SetAsidePage.as_action("waiting")
    undo = pages.UndoPage.as_action("undo")

    def get_queryset(self, request: HttpRequest) -> QuerySet[Any]:
        return with_unassigned()

    def get_ordering(self, request: HttpRequest) -> list[Any]:
        """What waits comes first."""
        return [Exists(waiting_movements().filter(pk=OuterRef("pk"))).desc(), "-booked_on", "-pk"]

    def has_assign_permission(self, request: HttpRequest) -> bool:
        return request.user.has_perm(operations.PERMISSION)

    def has_waiting_permission(self, request: HttpRequest, object_id: str) -> bool:
        return waiting_movements().filter(pk=object_id).exists()

    def has_credit_permission(self, request: HttpRequest, object_id: str) -> bool:
        return waiting_movements().filter(pk=object_id, amount__gt=0).exists()

    def has_debit_permission(self, request: HttpRequest, object_id: str) -> bool:
        return waiting_movements().filter(pk=object_id, amount__lt=0).exists()

    def has_pair_permission(self, request: HttpRequest, object_id: str) -> bool:
        movement = waiting_movements().filter(pk=object_id).first()
        return movement is not None and operations.entries_like(movement).exists()

    def has_undo_permission(self, request: HttpRequest, object_id: str) -> bool:
        return standing_allocations().filter(movement__pk=object_id).exists()

    @admin.action(description=_("Set aside the selected debits"), permissions=["assign"])
    def set_debits_aside(self, request: Any, selected: QuerySet[Any]) -> None:
        with back_office_transaction():
            debits = list(selected.filter(unassigned__lt=0))
            for debit in debits:
                operations.set_aside(request.user, debit, str(_("Nothing to do with invoices")))
        messages.success(request, _("Debits set aside: %d.") % len(debits))

    @admin.display(description=_("amount (€)"), ordering="amount")
    def euros(self, movement: Movement) -> str:
        return figure(movement.amount)

    @admin.display(description=_("waiting (€)"))
    def waiting(self, movement: Any) -> str:
        return figure(movement.unassigned or None)

    @admin.display(description=_("text"))
    def short_text(self, movement: Movement) -> str:
        return Truncator(movement.text).chars(70)

    @admin.display(description=_("bank statement"))
    def source(self, movement: Movement) -> str:
        return str(movement.statement or _("Entered by hand"))
