"""Staff register and revoke algorithms."""

import re

from django.utils.translation import gettext as _

from agents.models import Agent
from common import audit, clock
from common.errors import BadInput, Refused
from common.locking import back_office_transaction
from common.models import User
from trading.algorithms.models import Algorithm

CODE = re.compile(r"[A-Za-z0-9][A-Za-z0-9_.-]{0,29}")


@back_office_transaction()
def register(user: User | None, code: str, name: str, description: str, agent: Agent | None = None) -> Algorithm:
    """Without an agent, every agent may use it."""
    if not CODE.fullmatch(code):
        raise BadInput(_("A code has up to 30 letters, digits, dots, hyphens and underscores, and no space."))
    if not (name.strip() and description.strip()):
        raise BadInput(_("Give the algorithm's name, and say what it does."))
    if Algorithm.objects.filter(code__iexact=code).exists():
        raise Refused("code_in_use", _("The code %s is taken. A revoked algorithm keeps its code.") % code)
    algorithm = Algorithm.objects.create(
        code=code, name=name.strip(), description=description.strip(), agent=agent, registered_at=clock.now()
    )
    audit.record(user, "algorithm.registered", algorithm, name=algorithm.name, agent=agent and agent.eic)
    return algorithm


@back_office_transaction()
def revoke(user: User | None, algorithm: Algorithm, reason: str) -> None:
    if not (reason := reason.strip()):
        raise BadInput(_("Give the reason, for the audit trail."))
    in_force = Algorithm.objects.filter(pk=algorithm.pk, revoked_at=None)
    if not in_force.update(revoked_at=clock.now(), revoked_because=reason):
        raise Refused("already_revoked", _("%s has been revoked already.") % algorithm.code)
    audit.record(user, "algorithm.revoked", algorithm, reason=reason)
