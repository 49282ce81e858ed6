"""MIBGAS's published results and indexes. Only an import writes them."""

from django.contrib import admin
from django.utils.translation import gettext_lazy as _

from common.admin import ReadOnlyAdmin
from common.imports.admin import ImportExportMixin
from trading.models import IndexPrice, PublishedResult
from trading.resources import IndexResource, ResultResource


@admin.register(PublishedResult)
class PublishedResultAdmin(ImportExportMixin, ReadOnlyAdmin):
    import_kind = ResultResource
    list_display = ["day", "product", "contract", "first_delivery", "reference", "last", "volume_mwh", "source"]
    list_filter = ["place", "contract__family", ("contract", admin.EmptyFieldListFilter)]
    list_select_related = ["contract"]
    search_fields = ["product", "contract__code"]
    search_help_text = _("Product or contract")
    date_hierarchy = "day"
    ordering = ["-day", "product", "first_delivery"]


@admin.register(IndexPrice)
class IndexPriceAdmin(ImportExportMixin, ReadOnlyAdmin):
    import_kind = IndexResource
    list_display = ["day", "index", "price", "volume_mwh", "source"]
    list_filter = ["index"]
    date_hierarchy = "day"
    ordering = ["-day", "index"]
