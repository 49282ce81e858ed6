from django.contrib import admin

from common.admin import ReadOnlyAdmin
from trading.confirmations.models import SettlementInstructions


@admin.register(SettlementInstructions)
class SettlementInstructionsAdmin(ReadOnlyAdmin):
    list_display = ["agent", "set_at", "iban", "bank", "agreement"]
    list_select_related = ["agent"]
    search_fields = ["agent__name", "agent__eic"]
    ordering = ["-pk"]
