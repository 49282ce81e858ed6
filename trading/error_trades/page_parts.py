"""What the staff's pages for incidents in trades share."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from agents.models import Agent
from common.templatetags.figures import figure, price
from trading.error_trades import scope
from trading.models import Trade


def described(trade: Trade) -> str:
    return _("%(seller)s sold %(volume)s MWh of %(product)s to %(buyer)s at %(price)s €/MWh, at %(time)s") % {
        "seller": trade.seller,
        "buyer": trade.buyer,
        "volume": figure(trade.volume_mwh),
        "product": trade.contract,
        "price": price(trade.price, trade.contract.tick),
        "time": scope.shown_time(trade.time),
    }


def long_text(label: StrOrPromise, **options: Any) -> forms.CharField:
    return forms.CharField(label=label, max_length=scope.MAX_TEXT, widget=forms.Textarea, **options)


class TradeForm(forms.Form):
    trade = forms.ModelChoiceField(
        Trade.objects.all(),
        to_field_name="reference",
        label=_("Trade id"),
        widget=forms.TextInput,
        error_messages={"invalid_choice": _("There is no trade with this id.")},
    )


class ParticipantField(forms.ModelChoiceField):
    def __init__(self, **options: Any) -> None:
        super().__init__(Agent.objects.filter(status=Agent.Status.ADMITTED).order_by("name"), **options)
