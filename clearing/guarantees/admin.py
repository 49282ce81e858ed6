from typing import Any

from django import forms
from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponseBase
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise
from unfold.decorators import action

from agents.admin.pages import OperationPage
from agents.models import Agent
from clearing.guarantees import operations, shortfalls
from clearing.guarantees.models import Guarantee, GuaranteeMovement
from clearing.guarantees.usage import usage_of
from common import typed_numbers
from common.admin import ReadOnlyAdmin, ReadOnlyInline, StaffPage
from common.templatetags.figures import figure
from trading.cover import guaranteed_segments

PERMISSION = "clearing.record_guarantee"


def agents_with_guarantees_to_keep() -> QuerySet[Agent]:
    return Agent.objects.filter(segments__segment__in=guaranteed_segments()).distinct().order_by("name")


class AmountForm(forms.Form):
    amount = typed_numbers.DecimalField(label=_("Amount (€)"), max_digits=14, decimal_places=2)


class DepositForm(AmountForm):
    field_order = ["agent", "kind"]
    agent = forms.ModelChoiceField(agents_with_guarantees_to_keep(), label=_("Agent"))
    kind = forms.ChoiceField(label=_("Kind"), choices=Guarantee.Kind.choices)
    reference = forms.CharField(label=_("Reference"), max_length=64, help_text=_("Of the transfer or the instrument."))
    last_day = forms.DateField(label=_("Last day in force"), required=False, help_text=_("Empty if it has no end."))


class DepositPage(OperationPage):
    title = _("Record a guarantee")
    permission = PERMISSION
    icon = "add"
    form_class = DepositForm
    effects = [_("The agent can trade against it at once. If it covers a shortfall, that disqualification is lifted.")]

    def operate(self, data: dict[str, Any]) -> StrOrPromise:
        operations.deposit(self.user, **data)
        return _("The guarantee is recorded.")


class GuaranteePage(OperationPage):
    permission = PERMISSION

    def get_facts(self) -> list[tuple[StrOrPromise, object]]:
        return [
            (_("agent"), self.subject.agent),
            (_("balance (€)"), figure(self.subject.balance)),
            (_("free, of all its guarantees (€)"), figure(usage_of(self.subject.agent_id).free)),
        ]


class ReleasePage(GuaranteePage):
    title = _("Release")
    icon = "undo"
    form_class = AmountForm
    effects = [_("The amount no longer counts, and the agent is told. Return the money or the instrument afterwards.")]

    def operate(self, data: dict[str, Any]) -> StrOrPromise:
        operations.release(self.user, self.subject, data["amount"])
        return _("The amount is released.")


class ExpirePage(GuaranteePage):
    title = _("End now")
    icon = "block"
    dangerous = True
    effects = [
        _("For a guarantee that was revoked, called in or recorded by mistake. It ends even if it is in use."),
        _("Orders that lose their cover are withdrawn. If unpaid trades lose theirs, the agent is disqualified."),
    ]

    def operate(self, data: dict[str, Any]) -> StrOrPromise:
        operations.expire(self.user, self.subject)
        shortfalls.review(self.user, self.subject.agent)
        return _("The guarantee has ended.")


class UsagePage(StaffPage):
    title = _("Use of guarantees")
    permission = "clearing.view_guarantee"
    template_name = "clearing/guarantees/usage.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        rows = [(agent, usage_of(agent.pk)) for agent in agents_with_guarantees_to_keep()]
        return super().get_context_data(rows=sorted(rows, key=lambda row: row[1].free), **kwargs)


class Movements(ReadOnlyInline):
    model = GuaranteeMovement
    fields = ["at", "kind", "amount", "by"]


@admin.register(Guarantee)
class GuaranteeAdmin(ReadOnlyAdmin):
    list_display = ["reference", "agent", "kind", "balance_shown", "last_day"]
    fields = list_display
    list_filter = ["kind"]
    list_select_related = ["agent"]
    search_fields = ["agent__name", "agent__eic", "reference"]
    ordering = ["-pk"]
    inlines = [Movements]
    actions_list = ["usage", "deposit"]
    actions_detail = ["release", "expire"]
    deposit = DepositPage.as_action()
    release = ReleasePage.as_action("reduce")
    expire = ExpirePage.as_action("reduce")

    @action(description=UsagePage.title, icon="monitoring", permissions=["view"])
    def usage(self, request: HttpRequest) -> HttpResponseBase:
        return UsagePage.as_view()(request, model_admin=self)

    def has_reduce_permission(self, request: HttpRequest, object_id: str) -> bool:
        return Guarantee.objects.filter(pk=object_id, balance__gt=0).exists()

    @admin.display(description=_("balance (€)"), ordering="balance")
    def balance_shown(self, guarantee: Guarantee) -> str:
        return figure(guarantee.balance)
