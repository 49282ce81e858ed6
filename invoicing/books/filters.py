"""How an agent narrows its invoices, the same in the portal and the API."""

from typing import Any

import django_filters as filters
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from invoicing.books.forms import day_input
from invoicing.models import Invoice
from invoicing.payments.balances import State


class InvoiceFilter(filters.FilterSet):
    """For invoices `with_balance`."""

    number = filters.CharFilter(lookup_expr="icontains", label=_("Number"))
    kind = filters.ChoiceFilter(choices=Invoice.Kind.choices, label=_("Kind"), empty_label=_("All"))
    state = filters.ChoiceFilter(choices=State.choices, label=_("State"), empty_label=_("All"))
    since = filters.DateFilter("issue_date", "gte", label=_("Issued from"), widget=day_input())
    until = filters.DateFilter("issue_date", "lte", label=_("Issued up to"), widget=day_input())

    class Meta:
        model = Invoice
        fields = ["number", "kind", "state", "since", "until"]

    def matches(self) -> QuerySet[Any]:
        """Nothing if a value is bad, where `qs` would ignore it and give everything."""
        return self.qs if self.is_valid() else self.queryset.none()
