from django.contrib import admin

from common.admin import ReadOnlyAdmin
from invoicing.payments.models import Statement


@admin.register(Statement)
class StatementAdmin(ReadOnlyAdmin):
    list_display = ["account", "first_day", "last_day", "closing_balance", "layout", "file_name", "imported_at"]
    fields = list_display
    list_filter = ["account"]
