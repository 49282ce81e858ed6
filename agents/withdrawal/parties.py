"""Telling the parties that rule 2.4 names. The ground stays between the agent and the operator."""

from django.utils.translation import gettext_noop

from agents.disqualification.models import Party
from agents.disqualification.notices import tell_parties
from agents.withdrawal.models import Withdrawal
from common.language.wording import worded
from common.models import User

BEGAN = gettext_noop("%(agent)s (%(eic)s) withdraws from %(segments)s on %(day)s, and may no longer trade there.")
CALLED_OFF = gettext_noop("The withdrawal of %(agent)s (%(eic)s) from %(segments)s is called off.")
LEFT = gettext_noop("%(agent)s (%(eic)s) has withdrawn from %(segments)s with effect from %(day)s.")


def tell(user: User | None, withdrawal: Withdrawal, template: str) -> None:
    agent = withdrawal.agent
    facts = {
        "agent": agent,
        "eic": agent.eic,
        "segments": lambda: withdrawal.segment_names,
        "day": withdrawal.effective_on,
    }
    # Other agents need to know only who may trade.
    parties = [party for party in Party.values if template != LEFT or party != Party.AGENTS]
    particulars = worded(gettext_noop("Rules 2.3 and 2.4. Our reference: withdrawal %s"), withdrawal.pk)
    key = f"withdrawal:{withdrawal.pk}:{withdrawal.status}"
    tell_parties(user, parties, template, worded(gettext_noop("Withdrawal of %s"), agent), particulars, key, facts)
