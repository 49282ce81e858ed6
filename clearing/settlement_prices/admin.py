from datetime import date
from functools import cached_property
from typing import Any

from django import forms
from django.contrib import admin
from django.http import Http404
from django.urls import reverse
from django.utils.formats import date_format
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from agents.admin.pages import OperationPage
from clearing.end_of_day.naming import Names, listing_on
from clearing.settlement_prices import entering, finalising, proposal
from clearing.settlement_prices.models import FinalPrices, PriceDeadline, SettlementPrice
from clearing.settlement_prices.resources import SettlementPriceResource
from common import typed_numbers
from common.admin import AuditedAdmin, ReadOnlyAdmin
from common.imports.admin import ImportExportMixin
from common.locking import back_office_transaction
from products.venues import all_segments


class PricesForm(forms.Form):
    reason = forms.CharField(label=_("Reason for the changes"), max_length=255, required=False)


class PricesOfDayPage(OperationPage):
    template_name = "admin/clearing/settlement_prices/day.html"
    title = _("Settlement prices of a day")
    permission = "clearing.set_settlementprice"
    form_class = PricesForm

    @cached_property
    def day(self) -> date:
        try:
            return date.fromisoformat(self.kwargs["day"])
        except ValueError:
            raise Http404 from None

    @cached_property
    def names(self) -> Names:
        segment = self.kwargs["segment"]
        if segment not in all_segments() or not proposal.has_prices(segment) or not 2000 <= self.day.year < 2090:
            raise Http404
        return Names(segment)

    def get_form(self, form_class: Any = None) -> forms.BaseForm:
        form = super().get_form(form_class)
        for listing in self.names.listed_on(self.day):
            field = typed_numbers.DecimalField(label=listing.code, max_digits=8, decimal_places=3, required=False)
            field.widget.attrs |= {
                "aria-label": listing.code,
                "class": "border border-base-200 rounded-default px-2 w-32",
            }
            form.fields[listing.code] = field
        return form

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        context = super().get_context_data(**kwargs)
        lines = proposal.lines(self.names, self.day)
        return context | {
            "heading": f"{all_segments()[self.names.segment]}, {date_format(self.day)}",
            "final": FinalPrices.objects.filter(segment=self.names.segment, day=self.day).first(),
            "deadline": finalising.deadline_of(self.names, self.day),
            "lines": [(line, context["form"][line.listing.code]) for line in lines],
            "stand_ins": sum(line.is_stand_in for line in lines),
        }

    def get_return_url(self) -> str:
        return reverse("admin:clearing_clearingday_changelist")

    def get_success_url(self) -> str:
        return self.request.path

    def operate(self, data: dict[str, Any]) -> StrOrPromise:
        typed = {each: data[each.code] for each in self.names.listed_on(self.day) if data[each.code] is not None}
        with back_office_transaction():
            entering.override(self.user, self.day, typed, data["reason"])
            if "final" not in self.request.POST:
                return _("The prices are saved, and not final yet.")
            finalising.make_final(self.user, self.names.segment, self.day)
        return _("The prices are final and published.")


@admin.register(SettlementPrice)
class SettlementPriceAdmin(ImportExportMixin, ReadOnlyAdmin):
    import_kind = SettlementPriceResource
    list_display = fields = ["day", "code", "price", "how", "reason"]
    list_filter = ["contract__segment", "source"]
    list_select_related = ["contract"]
    list_before_template = "admin/clearing/settlement_prices/list_head.html"
    search_fields = ["contract__code"]
    date_hierarchy = "day"
    ordering = ["-day", "contract__first_delivery", "pk"]
    custom_urls = [("of/<str:segment>/<str:day>/", "clearing_prices_of_day", PricesOfDayPage.as_view())]

    @admin.display(description=_("contract"))
    def code(self, price: SettlementPrice) -> str:
        return listing_on(price.contract, price.day).code

    @admin.display(description=_("source"), ordering="source")
    def how(self, price: SettlementPrice) -> str:
        source = price.get_source_display()
        return format_html("<strong>{}:</strong> {}", _("Stand-in"), source) if price.is_stand_in else source


@admin.register(PriceDeadline)
class PriceDeadlineAdmin(AuditedAdmin):
    list_display = fields = ["segment", "final_at"]
