from collections.abc import Iterator
from typing import Any

from django.contrib import admin
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.translation import gettext as _

from agents.disqualification.operations import PERMISSION as DISQUALIFY
from agents.models import Agent
from common.admin import StaffPage
from mibgas_site.agent_page import business, company
from mibgas_site.agent_page.timeline import timeline_of
from mibgas_site.panels import Row

MAIN_COLUMN = [
    ("agents.view_agent", company.standing),
    ("invoicing.view_invoice", business.invoices),
    ("clearing.view_clearingaccount", business.positions),
    ("trading.view_order", business.orders),
    ("trading.view_trade", business.trades),
    ("trading.view_claim", business.claims),
    ("trading.view_noticelimit", business.limits),
    ("clearing.view_guarantee", business.guarantees),
    ("reporting.view_surveillancealert", business.surveillance_alerts),
]
SIDE_COLUMN = [
    ("agents.view_agent", company.details),
    ("agents.view_membership", company.users),
    ("agents.view_power", company.representatives),
]


class AgentPage(StaffPage):
    title = ""
    permission = "agents.view_agent"
    template_name = "admin/staff/agent.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        agent = get_object_or_404(Agent, pk=kwargs["pk"])
        main, side = (
            [panel for permission, make in column if self.user.has_perm(permission) and (panel := make(agent))]
            for column in (MAIN_COLUMN, SIDE_COLUMN)
        )
        return super().get_context_data(
            title=agent.name,
            agent=agent,
            main=main,
            side=side,
            timeline=timeline_of(agent, self.user),
            actions=list(self._actions(agent)),
        )

    def _actions(self, agent: Agent) -> Iterator[Row]:
        register: Any = admin.site.get_model_admin(Agent)
        for action in register.get_actions_detail(self.request, agent.pk):
            yield Row(action.description, reverse(f"admin:{action.action_name}", args=[agent.pk]))
        if self.user.has_perm("agents.add_message"):
            yield Row(_("Send a message"), f"{reverse('admin:agents_message_send')}?to={agent.pk}")
        if agent.status == Agent.Status.ADMITTED and self.user.has_perm(DISQUALIFY):
            yield Row(_("Disqualify"), f"{reverse('admin:agents_disqualification_disqualify')}?agent={agent.pk}")
