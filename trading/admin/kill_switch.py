"""Staff see agents' kill switches. Only the agent pulls or releases its own."""

from django.contrib import admin
from django.utils.translation import gettext_lazy as _
from unfold.decorators import display

from common.admin import ReadOnlyAdmin
from trading.models import KillSwitchPull


@admin.register(KillSwitchPull)
class KillSwitchAdmin(ReadOnlyAdmin):
    list_display = ["agent", "state", "pulled_at", "pulled_by", "reason", "orders_withdrawn", "released_at"]
    list_filter = [("released_at", admin.EmptyFieldListFilter), "agent"]
    list_select_related = ["agent", "pulled_by"]
    search_fields = ["agent__name", "=agent__eic"]
    ordering = ["-pk"]

    @display(description=_("state"), label={"pulled": "danger"})
    def state(self, pull: KillSwitchPull) -> tuple[str, str]:
        return ("released", str(_("Released"))) if pull.released_at else ("pulled", str(_("Pulled")))
