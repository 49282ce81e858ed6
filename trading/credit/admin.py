from django.contrib import admin

from common.admin import ReadOnlyAdmin
from trading.credit.models import CreditLimit


@admin.register(CreditLimit)
class CreditLimitAdmin(ReadOnlyAdmin):
    list_display = ["agent", "counterparty", "limit_mwh", "set_at"]
    list_select_related = ["agent", "counterparty"]
    search_fields = ["agent__name", "agent__eic", "counterparty__name", "counterparty__eic"]
    ordering = ["agent__name", "counterparty__name"]
