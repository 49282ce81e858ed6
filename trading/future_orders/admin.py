from django.contrib import admin

from common.admin import ReadOnlyAdmin
from trading.future_orders.models import FutureOrder


@admin.register(FutureOrder)
class FutureOrderAdmin(ReadOnlyAdmin):
    list_display = ["ref", "agent", "product", "day", "side", "quantity", "price", "status"]
    list_filter = ["status", "side"]
    list_select_related = ["agent"]
    search_fields = ["agent__name", "agent__eic", "ref", "product"]
    ordering = ["-pk"]
