"""The portal's forms for registering an OTC trade."""

from typing import Any
from uuid import uuid4

from django import forms
from django.utils.translation import gettext_lazy as _

from agents.access import principals_of
from agents.models import Agent, Portfolio
from common import clock, typed_numbers
from common.revision import current_revision
from products.switching.running import running_listings
from products.venues import all_segments
from trading.models import Order
from trading.otc.access import Registrant
from trading.otc.registration import Deal

UNCHOSEN = ("", "–")


def _listed_today() -> list[tuple[str, Any]]:
    segments = all_segments()
    groups: dict[str, list[tuple[str, str]]] = {}
    for listing in running_listings(clock.today()):
        if not listing.bilateral:
            group = groups.setdefault(f"{segments[listing.segment]} · {listing.family}", [])
            group.append((listing.code, listing.code))
    return [UNCHOSEN, *groups.items()]


class DealForm(forms.Form):
    product = forms.ChoiceField(label=_("Contract"), choices=_listed_today)
    quantity = typed_numbers.IntegerField(label=_("Quantity (MWh/d)"), min_value=1)
    price = typed_numbers.DecimalField(label=_("Price (€/MWh)"), max_digits=9, decimal_places=3)
    # Filled in beforehand, so that a form sent twice registers once.
    ref = forms.CharField(
        label=_("Your reference"),
        max_length=64,
        initial=lambda: uuid4().hex[:10],
        help_text=_("Keep this one or give your own. The other companies do not see it."),
    )

    def __init__(self, registrant: Registrant, data: Any) -> None:
        super().__init__(data)
        self.registrant = registrant
        self.fields |= self.party_fields()
        self.order_fields(["product", "side", "counterparty", "buyer", "seller", "quantity", "price", "portfolio"])

    def party_fields(self) -> dict[str, forms.Field]:
        raise NotImplementedError

    def deal(self) -> Deal:
        return Deal(**self.cleaned_data)


class AgentDealForm(DealForm):
    def party_fields(self) -> dict[str, forms.Field]:
        names = Portfolio.objects.filter(agent_id=self.registrant.pk).order_by("pk").values_list("name", "name")
        return {
            "side": forms.ChoiceField(label=_("Your side"), choices=[UNCHOSEN, *Order.Side.choices]),
            "counterparty": forms.CharField(label=_("Counterparty’s EIC"), max_length=30),
            "portfolio": forms.ChoiceField(label=_("Portfolio"), choices=list(names)),
        }

    def deal(self) -> Deal:
        terms = dict(self.cleaned_data)
        own, other = self.registrant.eic, terms.pop("counterparty")
        buyer, seller = (own, other) if terms.pop("side") == Order.Side.BUY else (other, own)
        return Deal(buyer=buyer, seller=seller, **terms)


class BrokerDealForm(DealForm):
    def party_fields(self) -> dict[str, forms.Field]:
        principals = Agent.objects.filter(pk__in=principals_of(current_revision(), self.registrant.pk, clock.today()))
        choices = [UNCHOSEN, *((agent.eic, f"{agent} ({agent.eic})") for agent in principals)]
        return {
            "buyer": forms.ChoiceField(label=_("Buyer"), choices=choices),
            "seller": forms.ChoiceField(label=_("Seller"), choices=choices),
        }


class DealFileForm(forms.Form):
    file = forms.FileField(label=_("File"), required=False, help_text=_("CSV or XLSX, as your spreadsheet saves it."))
    upload = forms.IntegerField(widget=forms.HiddenInput, required=False)
