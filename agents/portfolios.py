"""Trading portfolios (rule 4.2)."""

import re

from django.utils.translation import gettext as _

from agents.models import Agent, Portfolio
from common import audit
from common.errors import BadFields, Refused
from common.locking import back_office_transaction
from common.models import User


@back_office_transaction()
def open_portfolio(user: User | None, agent: Agent, name: str) -> Portfolio:
    if agent.status != Agent.Status.ADMITTED:
        raise Refused("not_admitted", _("Only an admitted agent holds portfolios (rule 4.2)."))
    name = " ".join(name.split())
    if not re.fullmatch(r"\w[\w .-]{0,39}", name):
        raise BadFields({"name": _("Use up to 40 letters, digits, spaces, dots and hyphens.")})
    if agent.portfolios.filter(name__iexact=name).exists():
        raise BadFields({"name": _("The agent already has a portfolio of this name.")})
    portfolio = Portfolio.objects.create(agent=agent, name=name)
    audit.record(user, "portfolio.opened", agent, name=name)
    return portfolio
