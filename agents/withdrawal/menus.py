from django.utils.translation import gettext_lazy as _

from agents.withdrawal.models import Withdrawal
from common.menus import MenuEntry, add

add(
    MenuEntry(
        "staff",
        _("Withdrawals"),
        "admin:agents_withdrawal_changelist",
        16,
        "agents.view_withdrawal",
        "agents",
        "logout",
        waiting=lambda: Withdrawal.objects.filter(status=Withdrawal.Status.WAITING).count(),
    )
)
