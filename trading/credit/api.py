from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from agents.access import Right
from agents.api_access import AgentAPIMixin
from trading.api.orders import StrictSerializer
from trading.credit import limits


class CreditLineSerializer(serializers.Serializer[Any]):
    eic = serializers.CharField(source="counterparty.eic")
    name = serializers.CharField(source="counterparty.name")
    barred = serializers.BooleanField()
    limit_mwh = serializers.IntegerField(allow_null=True, help_text="Null if you have set none.")
    used_mwh = serializers.IntegerField(help_text="Bought plus sold, until delivery ends.")
    free_mwh = serializers.IntegerField(allow_null=True, help_text="Under your own limit. The other's may be lower.")
    set_at = serializers.DateTimeField(allow_null=True)


class CreditLinesSerializer(serializers.Serializer[Any]):
    results = CreditLineSerializer(many=True)
    next = serializers.URLField(allow_null=True)


class NewCreditLimitSerializer(StrictSerializer):
    limit_mwh = serializers.IntegerField(min_value=0, max_value=limits.LARGEST_MWH, help_text="0 bars.")


class CreditLineList(AgentAPIMixin):
    rights = {"GET": Right.READ}

    @extend_schema(operation_id="credit_list", responses=CreditLinesSerializer)
    def get(self, request: Request) -> Response:
        """Every counterparty, with your limit on it and what is outstanding."""
        return Response(CreditLinesSerializer({"results": limits.lines_of(self.actor), "next": None}).data)


class CreditLineDetail(AgentAPIMixin):
    rights = {"GET": Right.READ, "PUT": Right.RISK, "DELETE": Right.RISK}

    @extend_schema(responses=CreditLineSerializer)
    def get(self, request: Request, eic: str) -> Response:
        """Your limit on one counterparty."""
        return Response(CreditLineSerializer(limits.line_of(self.actor, eic)).data)

    @extend_schema(request=NewCreditLimitSerializer, responses=CreditLineSerializer)
    def put(self, request: Request, eic: str) -> Response:
        """Bar or limit a counterparty. It acts at once."""
        limits.set_limit(self.actor, eic, **NewCreditLimitSerializer().run_validation(request.data))
        return self.get(request, eic)

    @extend_schema(responses={204: None})
    def delete(self, request: Request, eic: str) -> Response:
        """Lift your bar or limit. Safe to repeat."""
        limits.set_limit(self.actor, eic, None)
        return Response(status=204)
