"""What every staff list has: one form of filters, a count that stops early, and an export of what it shows."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

from django import forms
from django.contrib import admin
from django.contrib.admin.checks import ModelAdminChecks
from django.core.paginator import Page, Paginator
from django.db.models import QuerySet
from django.http import HttpRequest
from unfold.admin import ModelAdmin
from unfold.contrib.filters.forms import DropdownForm
from unfold.views import ChangeList

from common.admin import cells, exports, filters, grouping
from common.files.writers import Rows


class CappedPaginator(Paginator):
    """Counting a million rows takes longer than all the rest of the page."""

    template_name = "admin/lists/pagination.html"
    cap = 10_000

    @cached_property
    def count(self) -> int:
        return min(self._counted, self.cap)

    @property
    def is_capped(self) -> bool:
        return self._counted > self.cap

    def page(self, number: Any) -> Page:
        # A narrower filter keeps the page's number, which may now be past the end.
        return super().page(min(int(number), self.num_pages))

    @cached_property
    def _counted(self) -> int:
        records: Any = self.object_list
        return records.order_by().values("pk")[: self.cap + 1].count()


class StaffList(ChangeList):
    page_num: int

    def __init__(self, request: HttpRequest, *args: Any, **kwargs: Any) -> None:
        super().__init__(request, *args, **kwargs)
        # Its bar reads every row's date. The filters have a range of days in its place.
        self.date_hierarchy = None
        self.page_num = min(self.page_num, self.paginator.num_pages)
        # Where the two differ, the theme's heading gives the count and offers to show all.
        if not (self.query or self.get_filters_params()) or self.result_count == CappedPaginator.cap:
            self.full_result_count = self.result_count
        self._group_amounts()

    def _group_amounts(self) -> None:
        grouped = grouping.grouped_columns(self.model)
        for name in ("list_display", "list_display_links", "sortable_by"):
            if columns := getattr(self, name):
                setattr(self, name, [grouped.get(column, column) for column in columns])

    def get_filters_params(self, params: Any = None) -> dict[str, Any]:
        """A field of the form that was left empty filters nothing."""
        given = super().get_filters_params(params)
        return {name: values for name, values in given.items() if any(values) and name != exports.PARAMETER}

    def get_filters(self, request: HttpRequest) -> Any:
        specs, *rest = super().get_filters(request)
        return [filters.OneOfFilter(spec) if spec.template == "admin/filter.html" else spec for spec in specs], *rest

    def export_links(self) -> list[tuple[str, str]]:
        offered = exports.FORMATS if self.model_admin.exportable and self.result_count else ()
        return [(each.upper(), self.model_admin.export_link(self, each)) for each in offered]


class ListAdmin(ModelAdmin):
    # The theme's own checks query the permissions, which a new database does not have yet.
    checks_class = ModelAdminChecks
    change_list_template = "admin/lists/list.html"
    paginator = CappedPaginator
    list_per_page = 50
    list_filter_submit = True
    show_full_result_count = False
    show_facets = admin.ShowFacets.NEVER
    exportable = True
    # In place of `list_display`, where that joins several values in one column.
    export_columns: Sequence[Any] = ()

    @property
    def media(self) -> forms.Media:
        return super().media + forms.Media(DropdownForm.Media)

    @property
    def export_name(self) -> str:
        return str(self.opts.model_name)

    def get_changelist(self, request: HttpRequest, **kwargs: Any) -> Any:
        return StaffList

    def get_list_filter(self, request: HttpRequest) -> list[Any]:
        return filters.filters_for(self, request, super().get_list_filter(request))

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> Any:
        if request.method == "GET" and exports.PARAMETER in request.GET:
            return exports.respond(self, request, request.GET[exports.PARAMETER])
        return super().changelist_view(request, extra_context)

    def export_link(self, shown: ChangeList, file_format: str) -> str:
        return shown.get_query_string({exports.PARAMETER: file_format})

    def export_rows(self, request: Any, records: QuerySet[Any]) -> Rows:
        return cells.rows_of(self, self.export_columns or self.get_list_display(request), records)

    def view_permission(self, request: Any) -> str:
        """The permission by which this user reads the list."""
        names = [f"{self.opts.app_label}.{verb}_{self.opts.model_name}" for verb in ("view", "change")]
        return next(filter(request.user.has_perm, names), names[0])
