"""Staff pages for withdrawals."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from django_stubs_ext import StrOrPromise

from agents.admin.pages import OperationPage
from agents.changes.pages import ReasonForm
from agents.signals import resting_orders_of
from agents.withdrawal import entering, process
from agents.withdrawal.forms import DateForm, StaffEntryForm
from agents.withdrawal.obstacles import obstacles_to
from common import clock, four_eyes


class EnterPage(OperationPage):
    title = pgettext_lazy("an agent leaves the market", "Withdraw")
    submit_label = _("Continue")
    permission = process.PERMISSION
    icon = "logout"
    form_class = StaffEntryForm
    effects = [_("The withdrawal joins the queue. Nothing changes for the agent until you begin it, in the next step.")]

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"agent_id": self.subject.pk}

    def operate(self, data: dict[str, Any]) -> HttpResponse:
        return redirect("admin:agents_withdrawal_begin", entering.enter(self.user, self.subject, **data).pk)


class BeginPage(OperationPage):
    title = _("Begin the withdrawal")
    permission = process.PERMISSION
    icon = "logout"
    form_class = DateForm
    dangerous = True

    def get_initial(self) -> dict[str, Any]:
        return {"effective_on": max(self.subject.effective_on, clock.today())}

    def get_facts(self) -> list[tuple[StrOrPromise, object]]:
        return [
            (_("segments"), self.subject.segment_names),
            (_("ground"), self.subject.get_ground_display()),
            (_("note"), self.subject.note or None),
            (_("orders to be withdrawn"), self._orders_affected()),
            *((_("to clear first"), found) for found in obstacles_to(self.subject)),
        ]

    def get_effects(self) -> list[StrOrPromise]:
        effects: list[StrOrPromise] = [
            _("The agent’s right to trade in these segments is suspended, and its orders there are withdrawn."),
            _("It leaves the segments on the effective date. Until then you can call the withdrawal off."),
        ]
        if entering.segments_held(self.subject.agent_id) <= set(self.subject.segments):
            effects.append(_("It then ceases to be an agent: its users get only invoices, and its data is blocked."))
        if not self.subject.from_portal and four_eyes.is_on():
            effects.insert(0, _("The agent did not ask for this in the portal, so a second person must approve it."))
        return effects

    def operate(self, data: dict[str, Any]) -> StrOrPromise:
        if process.begin(self.user, self.subject, data["effective_on"]):
            return _("The withdrawal has begun, and the agent is told.")
        return _("The withdrawal now waits for a second person, under “Approvals”.")

    def _orders_affected(self) -> int:
        return sum(order.listing.segment in self.subject.segments for order in resting_orders_of(self.subject.agent_id))


class CallOffPage(OperationPage):
    title = _("Call off")
    permission = process.PERMISSION
    icon = "close"
    form_class = ReasonForm
    effects = [_("The agent stays in the segments, and this no longer bars it. Withdrawn orders do not return.")]

    def operate(self, data: dict[str, Any]) -> StrOrPromise:
        process.call_off(self.user, self.subject, data["reason"])
        return _("The withdrawal is called off.")
