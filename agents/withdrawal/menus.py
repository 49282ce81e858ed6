from django.utils.translation import gettext_lazy as _

from agents.withdrawal.models import Withdrawal
from common.menus import add, staff_list

add(
    staff_list(
        _("Withdrawals"),
        "agents.withdrawal",
        "register",
        30,
        waiting=lambda: Withdrawal.objects.filter(status=Withdrawal.Status.WAITING).count(),
    )
)
