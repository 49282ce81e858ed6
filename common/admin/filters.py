"""The filters of staff lists. They are all fields of one form, and none reads a whole table to offer its choices."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from datetime import date, timedelta
from typing import Any

from django import forms
from django.contrib import admin
from django.contrib.admin.options import IncorrectLookupParameters
from django.contrib.admin.utils import get_fields_from_path
from django.core.exceptions import FieldDoesNotExist, ValidationError
from django.db import models
from django.http import HttpRequest, QueryDict
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from unfold.contrib.filters.admin import AutocompleteSelectMultipleFilter
from unfold.contrib.filters.forms import CheckboxForm, DropdownForm, RadioForm

from common import clock
from common.admin.forms import StaffForm

FORM_TEMPLATE = "unfold/filters/filters_field.html"
# More choices than this go into a drop-down list that can be searched.
CHOICES_IN_SIGHT = 8
# A column without fixed choices offers the values of so many of its latest rows.
ROWS_SAMPLED = 5_000

Choices = list[tuple[Any, Any]]
_narrowings: dict[str, Callable[[Choices], Choices]] = {}


def narrows(field_name: str) -> Callable[[Callable[[Choices], Choices]], Callable[[Choices], Choices]]:
    """Lets an app leave out or rename the choices of every filter on a field of this name."""
    return lambda narrow: _narrowings.setdefault(field_name, narrow)


class AnyOfFilter(admin.FieldListFilter):
    template = FORM_TEMPLATE
    # The theme loads this form's scripts.
    form_class = DropdownForm

    def __init__(self, field: Any, request: HttpRequest, params: Any, *args: Any, field_path: str) -> None:
        self.parameter = f"{field_path}__exact" if field.choices else field_path
        self.chosen = params.get(self.parameter, [])
        super().__init__(field, request, params, *args, field_path=field_path)  # type: ignore[misc]

    def expected_parameters(self) -> list[str | None]:
        return [self.parameter]

    def choices(self, changelist: Any) -> Iterator[Any]:
        offered = list(self.field.flatchoices) or self._values_in_use(changelist)
        if narrow := _narrowings.get(self.field.name):
            offered = narrow(offered)
        # What the address asks for stays in sight, or it could not be unticked.
        known = {str(value) for value, _label in offered}
        offered += [(value, value) for value in self.chosen if value not in known]
        if offered:
            field = (self.parameter, capfirst(self.title), offered)
            data = {self.parameter: self.chosen}
            is_long = len(offered) > CHOICES_IN_SIGHT
            yield {"form": DropdownForm(*field, True, data) if is_long else CheckboxForm(*field, data)}

    def _values_in_use(self, changelist: Any) -> Choices:
        is_own = self.field_path == self.field.name
        rows = changelist.root_queryset if is_own else self.field.model._default_manager
        latest = rows.order_by("-pk").values("pk")[:ROWS_SAMPLED]
        values = self.field.model._base_manager.filter(pk__in=latest).order_by().values_list(self.field.name).distinct()
        return sorted((value, value) for (value,) in values if value not in (None, ""))


class DayRangeFilter(admin.FieldListFilter):
    """Both days are included, also where the field is a moment."""

    template = FORM_TEMPLATE

    def expected_parameters(self) -> list[Any]:
        return [f"{self.field_path}_from", f"{self.field_path}_to"]

    def queryset(self, request: HttpRequest, queryset: models.QuerySet[Any]) -> models.QuerySet[Any]:
        for name, lookup, days_on in zip(self.expected_parameters(), ("gte", "lt"), (0, 1), strict=True):
            if written := request.GET.get(name):
                try:
                    day: date = forms.DateField().clean(written) + timedelta(days=days_on)
                    edge = clock.at(day) if isinstance(self.field, models.DateTimeField) else day
                    queryset = queryset.filter(**{f"{self.field_path}__{lookup}": edge})
                except (ValidationError, OverflowError) as error:
                    raise IncorrectLookupParameters(error) from error
        return queryset

    def choices(self, changelist: Any) -> Iterator[Any]:
        title = {"field": capfirst(self.title)}
        labels = [_("%(field)s: from") % title, _("%(field)s: to") % title]
        fields = {
            name: forms.DateField(label=label, required=False)
            for name, label in zip(self.expected_parameters(), labels, strict=True)
        }
        yield {"form": type("DayRangeForm", (StaffForm,), fields)(self.request.GET)}


class RecordFilter(AutocompleteSelectMultipleFilter):
    """Finds the record as its name is typed."""

    def choices(self, changelist: Any) -> Iterator[Any]:
        for choice in super().choices(changelist):
            choice["form"].fields[self.lookup_kwarg].label = capfirst(self.title)
            yield choice


class OneOfFilter:
    """One of Django's filters of links, as a field of the form: following a link would lose what else was ticked."""

    template = FORM_TEMPLATE

    def __init__(self, links: Any) -> None:
        self.links = links

    def __getattr__(self, name: str) -> Any:
        return getattr(self.links, name)

    def choices(self, changelist: Any) -> Iterator[Any]:
        name, *others = self.links.expected_parameters()
        offered, chosen = [], ""
        for link in self.links.choices(changelist):
            query = QueryDict(link["query_string"].removeprefix("?"))
            if not any(other in query for other in others):
                offered.append((query.get(name, ""), link["display"]))
                chosen = offered[-1][0] if link["selected"] else chosen
        form_class = DropdownForm if len(offered) > CHOICES_IN_SIGHT else RadioForm
        yield {"form": form_class(name, capfirst(self.links.title), offered, data={name: chosen})}


def filters_for(model_admin: Any, request: HttpRequest, declared: Sequence[Any]) -> list[Any]:
    """Those declared, the `date_hierarchy` as a range, and one for each column of choices or of searchable records."""
    filters = [_fitting(model_admin, request, each) or each if isinstance(each, str) else each for each in declared]
    taken = {each[0] if isinstance(each, tuple) else getattr(each, "parameter_name", each) for each in filters}
    for column in model_admin.date_hierarchy, *model_admin.list_display:
        if not isinstance(column, str) or column in taken:
            continue
        with suppress(FieldDoesNotExist):
            field = get_fields_from_path(model_admin.model, column)[-1]
            is_first_date = isinstance(field, models.DateField) and not any(
                isinstance(each, tuple) and each[1] is DayRangeFilter for each in filters
            )
            wanted = is_first_date or field.is_relation or field.choices or column == model_admin.date_hierarchy
            if wanted and (fitting := _fitting(model_admin, request, column)):
                filters.append(fitting)
                taken.add(column)
    return filters


def _fitting(model_admin: Any, request: HttpRequest, path: str) -> tuple[str, Any] | None:
    field: Any = get_fields_from_path(model_admin.model, path)[-1]
    if field.is_relation:
        site = model_admin.admin_site
        theirs = site.is_registered(field.related_model) and site.get_model_admin(field.related_model)
        can_be_found = field.many_to_one and theirs and theirs.search_fields and theirs.has_view_permission(request)
        return (path, RecordFilter) if can_be_found else None
    if isinstance(field, models.DateField):
        return path, DayRangeFilter
    return (path, AnyOfFilter) if field.choices or isinstance(field, models.CharField) else None
