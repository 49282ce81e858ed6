"""The staff pages on which segments are switched."""

from typing import Any, NamedTuple

from django import forms
from django.contrib import admin
from django.http import Http404, HttpRequest
from django.utils.functional import cached_property
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from common import clock
from common.admin import ActionPage, ReadOnlyAdmin, StaffPage
from products.catalogue import catalogue
from products.switching import switch
from products.switching.models import SegmentSwitch
from products.switching.running import RUNS_AT_FIRST, is_running
from products.venues import all_segments, venue_of_segment


class Row(NamedTuple):
    code: str
    name: StrOrPromise
    venue: str
    hours: str
    contracts: int
    is_running: bool


def row_of(segment: str) -> Row:
    venue = venue_of_segment(segment)
    rules = venue.segments[segment].session
    hours = f"{rules.auction_opens or rules.continuous_opens:%H:%M}–{rules.closes:%H:%M}"
    listed = sum(listing.segment == segment for listing in catalogue(venue.code).listed_on(clock.today()))
    return Row(segment, all_segments()[segment], venue.name, hours, listed, is_running(segment))


class SegmentsPage(StaffPage):
    title = _("Venues and segments")
    permission = "products.view_segmentswitch"
    template_name = "admin/products/switching/segments.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(rows=sorted(map(row_of, all_segments()), key=lambda row: not row.is_running))


class SwitchForm(forms.Form):
    # Sent back, so that a page left open does what it said even if someone else has switched meanwhile.
    on = forms.BooleanField(widget=forms.HiddenInput, required=False)
    reason = forms.CharField(label=_("Instruction or reason"), max_length=200)


class SwitchPage(ActionPage):
    title: StrOrPromise = _("Switch a segment")
    permission = "products.change_segmentswitch"
    form_class = SwitchForm

    @cached_property
    def row(self) -> Row:
        if (segment := self.request.GET.get("segment", RUNS_AT_FIRST)) not in all_segments():
            raise Http404
        return row_of(segment)

    def get_initial(self) -> dict[str, Any]:
        return {"on": not self.row.is_running}

    def get_effects(self) -> list[str]:
        return switch.effects_of(not self.row.is_running)

    def get_facts(self) -> list[tuple[StrOrPromise, object]]:
        row = self.row
        obstacles = switch.obstacles_to_stopping(row.code) if row.is_running else []
        return [
            (_("Venue"), row.venue),
            (_("Hours"), row.hours),
            (_("Contracts today"), row.contracts),
            *((_("In the way"), obstacle) for obstacle in obstacles),
        ]

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        self.dangerous = self.row.is_running
        self.title = (gettext("Switch off %s") if self.row.is_running else gettext("Switch on %s")) % self.row.name
        return super().get_context_data(**kwargs)

    def perform(self, form: SwitchForm) -> StrOrPromise:
        switch.switch_segment(self.user, self.row.code, **form.cleaned_data)
        return (gettext("%s is running.") if form.cleaned_data["on"] else gettext("%s is off.")) % self.row.name


@admin.register(SegmentSwitch)
class SegmentSwitchAdmin(ReadOnlyAdmin):
    custom_urls = [("switch/", "products_segmentswitch_switch", SwitchPage.as_view())]

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> Any:
        return SegmentsPage.as_view()(request)
