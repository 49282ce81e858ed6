from typing import Any

from django.conf import settings
from django.contrib import admin
from django.forms import ModelForm
from django.http import HttpRequest
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from agents.models import RateLimit
from agents.rate_limits import set_rate_limit
from common.admin import AuditedAdmin


def _in_words(own: int | None, default: int) -> str:
    rate = str((default if own is None else own) or gettext("No limit"))
    return gettext("%s (the default)") % rate if own is None else rate


@admin.register(RateLimit)
class RateLimitAdmin(AuditedAdmin):
    list_display = ["agent", "orders", "reads"]
    list_select_related = ["agent"]
    search_fields = ["agent__name", "=agent__eic"]
    ordering = ["agent__name"]
    fields = ["agent", "orders_per_second", "reads_per_second", "defaults"]

    def get_readonly_fields(self, request: HttpRequest, obj: RateLimit | None = None) -> list[str]:
        return ["agent", "defaults"] if obj else ["defaults"]

    def save_model(self, request: Any, obj: Any, form: ModelForm, change: bool) -> None:
        obj.pk = set_rate_limit(
            request.user, obj.agent, orders_per_second=obj.orders_per_second, reads_per_second=obj.reads_per_second
        ).pk

    @admin.display(description=_("orders a second"), ordering="orders_per_second")
    def orders(self, limit: RateLimit) -> str:
        return _in_words(limit.orders_per_second, settings.ORDERS_PER_SECOND)

    @admin.display(description=_("reads a second"), ordering="reads_per_second")
    def reads(self, limit: RateLimit) -> str:
        return _in_words(limit.reads_per_second, settings.READS_PER_SECOND)

    @admin.display(description=_("defaults"))
    def defaults(self, limit: RateLimit) -> str:
        return gettext("Orders a second: %(orders)s. Reads a second: %(reads)s.") % {
            "orders": settings.ORDERS_PER_SECOND or gettext("no limit"),
            "reads": settings.READS_PER_SECOND or gettext("no limit"),
        }
