from typing import Any

from django.contrib import admin
from django.http import HttpRequest
from django.urls import reverse
from django.utils.formats import date_format
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from agents.admin.pages import OperationPage
from common.admin import ReadOnlyAdmin
from invoicing.agreed import forms, terms
from invoicing.agreed.models import AgreedItem, Rebate
from invoicing.templatetags.invoicing import figure

CHANGE_ITEM, CHANGE_REBATE = "invoicing.change_agreeditem", "invoicing.change_rebate"


class AgreePage(OperationPage):
    title = _("Add an item")
    permission = CHANGE_ITEM
    icon = "add"
    form_class = forms.ItemForm
    effects = [_("The agent is told, and the item goes on its monthly invoice (rule 6.2.2).")]

    def operate(self, data: dict[str, Any]) -> StrOrPromise:
        terms.agree_item(self.user, **data)
        return _("The item is recorded.")


class CommissionPage(OperationPage):
    title = _("Charge a bank commission")
    permission = CHANGE_ITEM
    icon = "account_balance"
    form_class = forms.CommissionForm
    effects = [
        _("The agent is told, and the commission goes on its invoice for that month (rule 2.4)."),
        _("It replaces any commission that the agent has for that month."),
    ]

    def operate(self, data: dict[str, Any]) -> StrOrPromise:
        terms.charge_bank_commission(self.user, **data)
        return _("The commission is recorded.")


class GrantPage(OperationPage):
    title = _("Grant a rebate")
    permission = CHANGE_REBATE
    icon = "add"
    form_class = forms.RebateForm
    effects = [
        _("The agent is told. The rebate comes off its invoice for each month whose final report says “Kept”."),
        _("It never exceeds that month’s participation, trading and OTC fees, and nothing is carried over."),
    ]

    def operate(self, data: dict[str, Any]) -> StrOrPromise:
        terms.grant_rebate(self.user, **data)
        return _("The rebate is recorded.")


class TermsPage(OperationPage):
    permission = CHANGE_ITEM
    dangerous = True

    def get_facts(self) -> list[tuple[StrOrPromise, object]]:
        return [
            (_("agent"), self.subject.agent),
            (_("months"), self.model_admin.months(self.subject)),
            (_("amount (€)"), self.model_admin.euros(self.subject)),
        ]


class EndPage(TermsPage):
    title = _("Set the last month")
    icon = "event_busy"
    form_class = forms.EndForm
    effects = [_("The agent is told. That month is the last in which it applies.")]

    def operate(self, data: dict[str, Any]) -> StrOrPromise:
        terms.end(self.user, self.subject, **data)
        return _("The last month is set.")


class RemovePage(TermsPage):
    title = _("Remove")
    icon = "delete"
    effects = [_("The agent is told. It goes on no invoice.")]

    def operate(self, data: dict[str, Any]) -> StrOrPromise:
        terms.remove(self.user, self.subject)
        return _("It is removed.")

    def get_success_url(self) -> str:
        return reverse(f"admin:invoicing_{self.model_admin.opts.model_name}_changelist")


class EndRebatePage(EndPage):
    permission = CHANGE_REBATE


class RemoveRebatePage(RemovePage):
    permission = CHANGE_REBATE


class TermsAdmin(ReadOnlyAdmin):
    list_select_related = ["agent"]
    search_fields = ["agent__name", "agent__eic"]
    ordering = ["-first_month", "-pk"]
    actions_detail = ["end", "remove"]

    @admin.display(description=_("months"), ordering="first_month")
    def months(self, record: terms.Terms) -> str:
        first = date_format(record.first_month, "M Y")
        if record.last_month is None:
            return _("from %s") % first
        return first if record.is_one_off else f"{first} – {date_format(record.last_month, 'M Y')}"

    @admin.display(description=_("amount (€)"), ordering="amount")
    def euros(self, record: terms.Terms) -> str:
        return figure(record.amount)

    def has_repeating_permission(self, request: HttpRequest, object_id: str) -> bool:
        record = self.get_object(request, object_id)
        return record is not None and not record.is_one_off

    def has_uninvoiced_permission(self, request: HttpRequest, object_id: str) -> bool:
        record = self.get_object(request, object_id)
        return record is not None and not terms.is_invoiced(record)


@admin.register(AgreedItem)
class AgreedItemAdmin(TermsAdmin):
    list_display = fields = ["agent", "item", "euros", "months"]
    list_filter = ["kind"]
    search_fields = [*TermsAdmin.search_fields, "description"]
    actions_list = ["agree", "commission"]
    agree = AgreePage.as_action()
    commission = CommissionPage.as_action()
    end = EndPage.as_action("repeating")
    remove = RemovePage.as_action("uninvoiced")

    @admin.display(description=_("item"))
    def item(self, item: AgreedItem) -> str:
        return str(item)


@admin.register(Rebate)
class RebateAdmin(TermsAdmin):
    list_display = fields = ["agreement", "share", "euros", "months"]
    list_select_related = ["agreement__agent"]
    actions_list = ["grant"]
    grant = GrantPage.as_action()
    end = EndRebatePage.as_action("repeating")
    remove = RemoveRebatePage.as_action("uninvoiced")
