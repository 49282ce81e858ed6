from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from common.admin import ReadOnlyAdmin
from common.imports.admin import ImportExportMixin
from trading.admin.records import price_column
from trading.models import OtcRegistration
from trading.resources import OtcResource


@admin.register(OtcRegistration)
class OtcRegistrationAdmin(ImportExportMixin, ReadOnlyAdmin):
    import_kind = OtcResource
    list_display = [
        *("id", "registered_at", "contract", "buyer", "seller"),
        *(price_column(OtcRegistration, "price"), "quantity", "status", "registered_by"),
    ]
    list_filter = ["status", "broker", "buyer", "seller"]
    search_fields = ["=ref", "=trade__reference", "contract__code", "buyer__name", "seller__name", "broker__name"]
    search_help_text = _("Reference, trade, contract, agent or broker")
    date_hierarchy = "day"
    ordering = ["-id"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[OtcRegistration]:
        return OtcRegistration.objects.in_full()

    @admin.display(description=_("registered by"))
    def registered_by(self, registration: OtcRegistration) -> str:
        return registration.registrant.name
