from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema, inline_serializer
from rest_framework import generics, serializers
from rest_framework.request import Request
from rest_framework.response import Response

from agents.access import Right, owned_by
from agents.api_access import AgentAPIMixin
from trading import own_limits, widening
from trading.api.fields import PriceField
from trading.api.orders import StrictSerializer
from trading.ccp_limits import ANY_QUANTITY
from trading.limits_in_force import limits_in_force
from trading.models import NoticeLimit, WideningRequest


class LimitPriceField(serializers.DecimalField):
    def __init__(self, **kwargs: Any) -> None:
        super().__init__(max_digits=8, decimal_places=3, required=False, allow_null=True, **kwargs)


class ContractLimitsSerializer(serializers.Serializer):
    product = serializers.CharField()
    venue = serializers.CharField()
    product_type = serializers.CharField()
    order_book = serializers.BooleanField()
    from_ccp = serializers.BooleanField(help_text="Whether the hard limits include the CCP's.")
    min_price = PriceField(allow_null=True)
    max_price = PriceField(allow_null=True)
    max_quantity = serializers.IntegerField()
    min_peak = serializers.IntegerField()
    defined_price = PriceField(allow_null=True)
    notice_min_price = PriceField(allow_null=True, help_text="A price at or under it needs `confirm`.")
    notice_max_price = PriceField(allow_null=True, help_text="A price at or over it needs `confirm`.")
    notice_max_quantity = serializers.IntegerField(allow_null=True, help_text="A quantity over it needs `confirm`.")


class NewOwnLimitSerializer(StrictSerializer):
    product_type = serializers.CharField(max_length=60, required=False, help_text="Left out, all types.")
    min_price = LimitPriceField()
    max_price = LimitPriceField()
    max_quantity = serializers.IntegerField(min_value=1, max_value=ANY_QUANTITY, required=False, allow_null=True)


class OwnLimitSerializer(serializers.ModelSerializer):
    min_price = PriceField(allow_null=True)
    max_price = PriceField(allow_null=True)

    class Meta:
        model = NoticeLimit
        fields = ["product_type", "min_price", "max_price", "max_quantity", "effective_from"]


class NewWideningRequestSerializer(StrictSerializer):
    product = serializers.CharField(max_length=60)
    min_price = LimitPriceField()
    max_price = LimitPriceField()
    reason = serializers.CharField(max_length=500)


class WideningRequestSerializer(serializers.ModelSerializer):
    product = serializers.CharField(source="limit.contract.code")
    day = serializers.DateField(source="limit.day")
    min_price = PriceField()
    max_price = PriceField()
    status = serializers.CharField(help_text="pending, granted or declined.")

    class Meta:
        model = WideningRequest
        fields = [
            *("id", "product", "day", "min_price", "max_price", "reason"),
            *("asked_at", "status", "answer", "decided_at"),
        ]


def _one_page(name: str, rows: serializers.BaseSerializer) -> serializers.Serializer:
    return inline_serializer(name, {"results": rows, "next": serializers.URLField(allow_null=True)})


class LimitList(AgentAPIMixin):
    rights = {"GET": Right.READ}

    @extend_schema(responses=_one_page("ContractLimitsList", ContractLimitsSerializer(many=True)))
    def get(self, request: Request) -> Response:
        """Today's hard limits and the agent's notice limits, for each listed contract."""
        rows = ContractLimitsSerializer(limits_in_force(self.actor.agent_id), many=True)
        return Response({"results": rows.data, "next": None})


class OwnLimitList(AgentAPIMixin):
    rights = {"GET": Right.READ, "POST": Right.TRADE}

    @extend_schema(responses=_one_page("OwnLimitList", OwnLimitSerializer(many=True)))
    def get(self, request: Request) -> Response:
        """The agent's own notice limits: today's, and those that replace them tomorrow."""
        rows = OwnLimitSerializer(own_limits.current_and_coming(self.actor.agent_id), many=True)
        return Response({"results": rows.data, "next": None})

    @extend_schema(request=NewOwnLimitSerializer, responses={201: OwnLimitSerializer})
    def post(self, request: Request) -> Response:
        """Replace the limits of one type of product, or of all, from tomorrow. What is left out is lifted."""
        limit = own_limits.set_own_limits(self.actor, **NewOwnLimitSerializer().run_validation(request.data))
        return Response(OwnLimitSerializer(limit).data, status=201)


class WideningRequestList(AgentAPIMixin, generics.ListAPIView):
    """The agent's requests to widen the CCP's price range, newest first."""

    rights = {"GET": Right.READ, "POST": Right.TRADE}
    ordering = ("-id",)
    queryset = WideningRequest.objects.select_related("limit__contract")
    serializer_class = WideningRequestSerializer

    def get_queryset(self) -> QuerySet[WideningRequest]:
        return owned_by(self.actor, super().get_queryset())

    @extend_schema(request=NewWideningRequestSerializer, responses={201: WideningRequestSerializer})
    def post(self, request: Request) -> Response:
        """Ask for a wider range in today's session. An end that is left out stays where it is."""
        asked = widening.ask_to_widen(self.actor, **NewWideningRequestSerializer().run_validation(request.data))
        return Response(WideningRequestSerializer(asked).data, status=201)
