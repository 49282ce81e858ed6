from typing import Any

from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request

from agents.access import Right
from agents.api_access import AgentAPIMixin
from trading.confirmations import document


class SettlementInstructionsSerializer(serializers.Serializer[Any]):
    iban = serializers.CharField()
    bic = serializers.CharField()
    bank = serializers.CharField()
    delivery = serializers.CharField(help_text="Balance groups or shipper codes.")
    agreement = serializers.CharField(help_text="The master agreement.")


class CounterpartySerializer(serializers.Serializer[Any]):
    name = serializers.CharField()
    eic = serializers.CharField()
    lei = serializers.CharField()
    settlement = SettlementInstructionsSerializer(allow_null=True, help_text="As they stood when the trade was made.")


class ConfirmationPdf(AgentAPIMixin):
    rights = {"GET": Right.READ}

    def perform_content_negotiation(self, request: Request, force: bool = False) -> Any:
        """A client may accept PDF alone. Refusals are still JSON."""
        return super().perform_content_negotiation(request, force=True)

    @extend_schema(operation_id="trade_confirmation", responses={(200, "application/pdf"): OpenApiTypes.BINARY})
    def get(self, request: Request, reference: str) -> HttpResponse:
        """The confirmation of one of your bilateral trades."""
        return document.pdf_download(self.actor, reference)
