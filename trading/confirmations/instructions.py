"""An agent keeps its settlement instructions. A change holds for later trades only."""

from django.db.models import Max
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop
from stdnum import bic as bics
from stdnum import iban as ibans

from agents.access import Actor, Right, owned_by
from agents.messaging import Topic, notify
from common import audit, clock
from common.errors import BadFields, Refused
from common.locking import back_office_transaction, lock_exposures
from common.models import User
from trading.confirmations.models import SettlementInstructions
from trading.models import Trade

FIELDS = ["bank", "iban", "bic", "delivery", "agreement"]
CHANGED = gettext_noop(
    "Your settlement instructions have changed: new trades are paid to the account that ends in %(account)s. "
    "If you did not expect this, tell the operator at once."
)


def current_instructions(actor: Actor) -> SettlementInstructions | None:
    return owned_by(actor, SettlementInstructions.objects.order_by("pk")).last()


@back_office_transaction()
def set_instructions(
    actor: Actor, iban: str, bank: str = "", bic: str = "", delivery: str = "", agreement: str = ""
) -> SettlementInstructions:
    if not actor.may(Right.ADMINISTER) or actor.intermediary_id:
        detail = _("Only the agent's own administrator may change its settlement instructions.")
        raise Refused("permission_denied", detail, status=403)
    problems = {}
    if not ibans.is_valid(iban):
        problems["iban"] = _("This is not a valid IBAN. Check its digits.")
    if bic and not bics.is_valid(bic):
        problems["bic"] = _("This is not a valid BIC. It has 8 or 11 characters.")
    if problems:
        raise BadFields(problems)
    terms = dict(zip(FIELDS, (bank, ibans.compact(iban), bics.compact(bic), delivery, agreement), strict=True))
    current = current_instructions(actor)
    if current and all(getattr(current, name) == value for name, value in terms.items()):
        return current
    # Every bilateral trade is made under this lock, so none with a lower id is still to commit.
    lock_exposures()
    last_trade = Trade.objects.aggregate(last=Max("pk"))["last"] or 0
    new = SettlementInstructions.objects.create(
        agent_id=actor.agent_id, set_at=clock.now(), after_trade=last_trade, **terms
    )
    user = User.objects.filter(pk=actor.user_id or 0).first()
    audit.record(user, "settlement_instructions.set", new)
    notify(actor.agent_id, Topic.ACCOUNT, CHANGED, user, account=new.iban[-4:])
    return new
