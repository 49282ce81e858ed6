"""The desk's actions. Each is rehearsed and shown before it is carried out."""

from typing import Any

from django import forms
from django.db import transaction
from django.http import HttpResponse
from django.utils.translation import gettext_lazy as _

from common import clock, typed_numbers
from common.admin import ActionPage
from common.errors import Refused
from trading import desk, extra_auctions, interruptions, session_hours
from trading.models.books import Phase
from trading.phase_labels import PHASE_TONES, STEP_LABELS
from trading.standing_instructions import HOUR_FIELDS

Values = dict[str, Any]


def time_field(label: Any, help_text: Any = "") -> forms.TimeField:
    widget = forms.TimeInput({"type": "time"}, format="%H:%M")
    return forms.TimeField(label=label, help_text=help_text, required=False, widget=widget, input_formats=["%H:%M"])


def minutes_field(label: Any, help_text: Any = "") -> typed_numbers.IntegerField:
    most = extra_auctions.MAX_CALL_MINUTES
    return typed_numbers.IntegerField(label=label, help_text=help_text, initial=10, min_value=1, max_value=most)


class ReasonForm(forms.Form):
    reason = forms.CharField(label=_("Reason"), max_length=500, help_text=_("Every agent reads it."))

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["reason"] = self.fields.pop("reason")


class ResumeForm(ReasonForm):
    by_auction = forms.BooleanField(label=_("Resume through an auction"), required=False, initial=False)
    minutes = minutes_field(_("Length of the call, in minutes"), _("Also for an auction that fell due meanwhile."))


class ClosingAuctionForm(ReasonForm):
    minutes = minutes_field(_("Length of the call, in minutes"))


class EventAuctionForm(ClosingAuctionForm):
    opens = time_field(_("Opens at"), _("Leave it empty to open at once."))


class HoursForm(ReasonForm):
    day = forms.DateField(label=_("Trading day"), initial=clock.today)
    auction_opens = time_field(STEP_LABELS["auction"])
    auction_matches = time_field(STEP_LABELS["match"])
    continuous_opens = time_field(STEP_LABELS["continuous"])
    closes = time_field(STEP_LABELS["close"])


class DeskAction(ActionPage):
    """The address names the contracts (`?book=CODE`, repeated) or the whole market (`?scope=market`)."""

    permission = "trading.operate_book"
    template_name = "admin/trading/desk/action.html"
    form_class: type[forms.Form] = ReasonForm
    # False where the form as it first appears asks for nothing yet.
    rehearse_at_once = True

    def operate(self, values: Values) -> desk.Report:
        raise NotImplementedError

    @property
    def codes(self) -> desk.Selection:
        query = self.request.GET
        return None if query.get("scope") == "market" else list(dict.fromkeys(query.getlist("book")))

    def get_facts(self) -> list[tuple[Any, object]]:
        return [(_("applies to"), _("The whole market") if self.codes is None else ", ".join(self.codes) or None)]

    def perform(self, form: Any) -> Any:
        if self.request.POST.get("rehearsed") != _fingerprint(form.cleaned_data):
            return self.render_to_response(self.get_context_data(form=form, **self._rehearsal(form.cleaned_data)))
        return _("Done. The market has been told: “%s”") % self.operate(form.cleaned_data).message.text

    def get(self, request: Any, *args: Any, **kwargs: Any) -> HttpResponse:
        context: Values = {}
        if self.rehearse_at_once or self.codes == []:
            values = {field.name: field.initial for field in self.get_form()}
            try:
                context = self._rehearsal(values | {"reason": "…"})
            except Refused as refusal:
                context = {"objection": refusal.detail}
        return self.render_to_response(self.get_context_data(**context))

    def _rehearsal(self, values: Values) -> Values:
        """The operation itself, rolled back: what is shown cannot differ from what the rules will do."""
        with transaction.atomic():
            report = self.operate(values)
            transaction.set_rollback(True)
        return {"rehearsed": _fingerprint(values), "announcement": report.message.text, "groups": _grouped(report)}


def _fingerprint(values: Values) -> str:
    return "|".join(f"{name}={value}" for name, value in sorted(values.items()) if name != "reason")


def _grouped(report: desk.Report) -> list[Values]:
    """Contracts that fare alike share a row."""
    groups: dict[Any, Values] = {}
    for effect in report.effects:
        steps = tuple((STEP_LABELS[kind], f"{at:%H:%M}") for kind, at in effect.steps)
        shared = {
            "phase": Phase(effect.phase).label if effect.phase else "",
            "tone": PHASE_TONES.get(effect.phase, ""),
            "steps": steps,
            "passed_over": effect.passed_over,
        }
        group = groups.setdefault(tuple(shared.values()), {**shared, "codes": [], "orders_withdrawn": 0})
        group["codes"].append(effect.code)
        group["orders_withdrawn"] += effect.orders_withdrawn
    return list(groups.values())


class InterruptPage(DeskAction):
    title = _("Interrupt")
    dangerous = True
    effects = [
        _("No order can be entered or modified, and no OTC trade registered, until you resume: on later days too."),
        _("Resting orders stay, and their owners can withdraw them. An auction that falls due waits."),
    ]

    def operate(self, values: Values) -> desk.Report:
        return interruptions.interrupt(self.user, self.codes, **values)


class ResumePage(DeskAction):
    title = _("Resume")
    form_class = ResumeForm
    effects = [_("Orders are taken again. An auction lets agents review their orders before anything trades.")]

    def operate(self, values: Values) -> desk.Report:
        return interruptions.resume(self.user, self.codes, **values)


class EventAuctionPage(DeskAction):
    title = _("Event auction")
    form_class = EventAuctionForm
    effects = [
        _("Continuous trading stops for the call, and starts again when the auction has been matched."),
        _("Resting simple orders take part. Conditional orders are withdrawn, and their owners told."),
    ]

    def operate(self, values: Values) -> desk.Report:
        return extra_auctions.call_event_auction(self.user, self.codes, **values)


class ClosingAuctionPage(DeskAction):
    title = _("Closing auction")
    form_class = ClosingAuctionForm
    effects = [
        _("The last minutes of today's session become an auction, which is matched at the close."),
        EventAuctionPage.effects[1],
    ]

    def operate(self, values: Values) -> desk.Report:
        return extra_auctions.call_closing_auction(self.user, self.codes, **values)


class CallOffAuctionsPage(DeskAction):
    title = _("Call off auctions")
    effects = [_("Today's event and closing auctions that have not yet opened do not take place.")]

    def operate(self, values: Values) -> desk.Report:
        return extra_auctions.call_off_auctions(self.user, self.codes, **values)


class HoursPage(DeskAction):
    title = _("Change hours")
    form_class = HoursForm
    rehearse_at_once = False
    effects = [
        _("The steps that you give a time move, on that day alone. The others stay."),
        _("A closing auction, and the last price's window and fallback spread (rule 7.5), move with the close."),
    ]

    def operate(self, values: Values) -> desk.Report:
        hours = {kind: values[name] for kind, name in HOUR_FIELDS.items() if values[name] is not None}
        return session_hours.change_hours(self.user, self.codes, values["reason"], values["day"], hours)


ACTIONS: dict[str, type[DeskAction]] = {
    "interrupt": InterruptPage,
    "resume": ResumePage,
    "event_auction": EventAuctionPage,
    "closing_auction": ClosingAuctionPage,
    "call_off_auctions": CallOffAuctionsPage,
    "change_hours": HoursPage,
}
