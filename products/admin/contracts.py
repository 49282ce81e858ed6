"""What is listed on a day, and the contracts that records refer to."""

from typing import Any

from django.contrib import admin
from django.utils.translation import gettext_lazy as _

from common import clock
from common.admin import ReadOnlyAdmin, StaffPage
from products.admin import forms
from products.catalogue import catalogue
from products.models import Contract
from products.switching.running import running_listings, running_venues


class ListedPage(StaffPage):
    title = _("Listed contracts")
    permission = "products.view_contract"
    template_name = "products/listed.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        form = forms.ListedDayForm({"venue": running_venues()[0].code, "day": clock.today()} | self.request.GET.dict())
        if not form.is_valid():
            return super().get_context_data(form=form)
        products, day = catalogue(form.cleaned_data["venue"]), form.cleaned_data["day"]
        listings = [listing for listing in running_listings(day) if listing.venue == products.venue.code]
        return super().get_context_data(
            form=form,
            venue=products.venue,
            day=day,
            next_day=products.calendar.next_open(day),
            rows=[(listing, products.limits_on(listing, day)) for listing in listings],
        )


@admin.register(Contract)
class ContractAdmin(ReadOnlyAdmin):
    list_display = ["code", "venue", "family", "tenor", "first_delivery", "last_delivery", "volume_mwh", "tick"]
    list_filter = ["venue", "family", "tenor"]
    search_fields = ["code"]
    ordering = ["-first_delivery", "code"]
    custom_urls = [("listed/", "products_listed", ListedPage.as_view())]
