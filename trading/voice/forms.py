from datetime import date, timedelta
from typing import Any
from uuid import uuid4

from django import forms
from django.utils.timezone import localtime
from django.utils.translation import gettext_lazy as _

from agents.models import Agent
from common import clock, typed_numbers
from trading.models import Order, Recording
from trading.voice import checks

RECORDINGS_OFFERED_FOR = timedelta(days=7)
MAX_QUANTITY = 10**9


def price_field(label: Any, **options: Any) -> typed_numbers.DecimalField:
    return typed_numbers.DecimalField(label=label, max_digits=9, decimal_places=3, **options)


def quantity_field(**options: Any) -> typed_numbers.IntegerField:
    return typed_numbers.IntegerField(label=_("Quantity"), min_value=1, max_value=MAX_QUANTITY, **options)


def product_field() -> forms.CharField:
    return forms.CharField(
        label=_("Contract"),
        max_length=60,
        widget=forms.TextInput({"list": "voice-contracts", "autocomplete": "off"}),
        help_text=_("Such as Spanish Baseload 27Q1. One that is not yet included will be."),
    )


class RecordingField(forms.ModelChoiceField):
    def label_from_instance(self, recording: Any) -> str:
        return f"{recording.agent} · {localtime(recording.recorded_at):%d/%m %H:%M} · {recording}"


class DiscretionForm(forms.Form):
    key = forms.UUIDField(widget=forms.HiddenInput, initial=uuid4)
    reason = forms.CharField(
        label=_("Why"), max_length=1000, help_text=_("Kept for supervision. Clients do not see it.")
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["reason"] = self.fields.pop("reason")


class OrderForm(DiscretionForm):
    agent = forms.ModelChoiceField(Agent.objects.none(), label=_("Client"), empty_label="–")
    product = product_field()
    side = forms.ChoiceField(label=_("Side"), choices=[("", "–"), *Order.Side.choices])
    quantity = quantity_field()
    price = price_field(_("Limit price"))
    good_till = forms.DateField(label=_("Good till"), required=False, help_text=_("Empty for today only."))
    all_or_none = forms.BooleanField(label=_("All or none"), required=False)
    own_account = forms.BooleanField(label=_("The client deals on its own account"), required=False)
    instructions = forms.CharField(label=_("Other instructions of the client"), max_length=1000, required=False)
    recording = RecordingField(Recording.objects.none(), label=_("Recording"), required=False, empty_label="–")
    conversation = forms.CharField(
        label=_("Call or chat reference"),
        max_length=200,
        required=False,
        help_text=_("Needed unless you choose a recording."),
    )
    handling = forms.ChoiceField(
        label=_("Handling"), choices=[("voice", _("Work it by voice")), ("book", _("Put it in the book"))]
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        fields: dict[str, Any] = self.fields
        fields["agent"].queryset = checks.participants(checks.voice_segments())
        recent = Recording.objects.filter(destroyed_at=None, recorded_at__gte=clock.now() - RECORDINGS_OFFERED_FOR)
        fields["recording"].queryset = recent.select_related("agent").order_by("-recorded_at")


class IndicationForm(DiscretionForm):
    product = product_field()
    side = forms.ChoiceField(label=_("Side"), choices=[("", "–"), *Order.Side.choices])
    quantity = quantity_field(required=False, help_text=_("Empty to show none."))
    price = price_field(_("Price"), required=False, help_text=_("Empty to show none."))
    minutes = typed_numbers.IntegerField(
        label=_("Minutes shown"), min_value=1, max_value=1440, required=False, help_text=_("Empty for all of today.")
    )
    to_all = forms.BooleanField(label=_("Send to all participants"), required=False)
    to = forms.ModelMultipleChoiceField(
        Agent.objects.none(), label=_("Or only to"), required=False, widget=forms.CheckboxSelectMultiple
    )

    def __init__(self, *args: Any, client_id: int | None, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        fields: dict[str, Any] = self.fields
        fields["to"].queryset = checks.participants(checks.voice_segments()).exclude(pk=client_id or 0)
        fields["product"].disabled = fields["side"].disabled = client_id is not None

    def clean(self) -> None:
        if self.cleaned_data.get("to_all") and self.cleaned_data.get("to"):
            self.add_error("to", _("Choose all participants or some, not both."))


class MatchForm(DiscretionForm):
    quantity = quantity_field()
    price = price_field(_("Price"))


class TakeOutForm(DiscretionForm):
    venue = forms.CharField(label=_("Venue"), max_length=100)


class ExportForm(forms.Form):
    since = forms.DateField(label=_("From"), initial=lambda: clock.today().replace(day=1))
    until = forms.DateField(label=_("To"), initial=clock.today)
    words = forms.CharField(label=_("Containing"), required=False, help_text=_("A client, dealer, contract or word."))
    format = forms.ChoiceField(label=_("Format"), choices=[("csv", "CSV"), ("xlsx", "Excel")])

    def clean_until(self) -> date:
        return min(self.cleaned_data["until"], clock.today())


class AnswerForm(forms.Form):
    quantity = quantity_field()
    price = price_field(_("Price"))
