"""The staff page of the market clock."""

from datetime import datetime
from typing import Any

from django import forms
from django.contrib import admin
from django.http import HttpRequest
from django.utils.dateformat import format as format_date
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from common import clock, clock_moves
from common.admin import ActionPage, ReadOnlyAdmin
from common.instance import is_test
from common.models import Instance
from mibgas_site import timetable


def _shown(moment: datetime) -> str:
    return format_date(moment, "D j M Y, H:i")


class MoveClockForm(forms.Form):
    # Each choice carries its time, so a form that is sent twice moves the clock once.
    to = forms.ChoiceField(
        label=_("Move on to"),
        widget=forms.RadioSelect,
        error_messages={"invalid_choice": _("The clock has moved on since this page was shown. Choose again.")},
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        now = clock.now()
        phase_at, phase = timetable.next_phase(now)
        moves = [
            ("phase", _("The next phase (%(phase)s)") % {"phase": phase.label}, phase_at),
            ("day", _("The next trading day"), timetable.next_trading_day(now)),
            ("month", _("The month's end"), timetable.month_end(now)),
        ]
        choices = [(f"{name} {moment.isoformat()}", f"{label}: {_shown(moment)}") for name, label, moment in moves]
        self.fields["to"].choices = choices  # type: ignore[attr-defined]
        self.initial["to"] = choices[0][0]

    def clean_to(self) -> datetime:
        return datetime.fromisoformat(self.cleaned_data["to"].split()[1])


class MoveClockPage(ActionPage):
    title = _("Market clock")
    permission = "common.move_clock"
    template_name = "admin/market_clock.html"
    submit_label = _("Move the clock")

    def get_form_class(self) -> type[forms.BaseForm]:
        return MoveClockForm if self.request.method == "POST" or is_test() else forms.Form

    def get_facts(self) -> list[tuple[StrOrPromise, object]]:
        return [(_("market time"), _shown(clock.now())), (_("instance"), Instance.objects.get())]

    def get_effects(self) -> list[StrOrPromise]:
        if not is_test():
            return []
        return [
            _("The clock moves for everyone who uses this instance, and never moves back."),
            _("Within seconds the workers take every step that was passed: auctions, closes and daily prices."),
        ]

    def get_success_url(self) -> str:
        return self.request.path

    def perform(self, form: Any) -> StrOrPromise:
        clock_moves.move_to(self.user, form.cleaned_data["to"])
        return _("The market time is now %(time)s.") % {"time": _shown(form.cleaned_data["to"])}


@admin.register(Instance)
class MarketClockAdmin(ReadOnlyAdmin):
    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> Any:
        return MoveClockPage.as_view()(request)
