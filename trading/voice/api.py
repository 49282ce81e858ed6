from typing import Any

from django.db.models import QuerySet
from django_filters import rest_framework as filters
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import generics, serializers
from rest_framework.request import Request
from rest_framework.response import Response

from agents.access import Right
from agents.api_access import AgentAPIMixin
from agents.rate_limits import count_orders
from common import clock
from trading.api.fields import PriceField, QuantityField
from trading.api.orders import StrictSerializer
from trading.voice import client_orders, indications
from trading.voice.models import ClientOrder, Indication


class IndicationAnswerSerializer(StrictSerializer):
    quantity = QuantityField()
    price = PriceField()
    at = serializers.DateTimeField(read_only=True)


class IndicationSerializer(serializers.ModelSerializer):
    product = serializers.CharField(source="contract.code")
    price = PriceField(allow_null=True)
    open = serializers.BooleanField(source="is_open")
    answer = serializers.SerializerMethodField(help_text="Your latest.")

    class Meta:
        model = Indication
        fields = ["id", "product", "side", "quantity", "price", "sent_at", "ends_at", "open", "answer"]

    @extend_schema_field(IndicationAnswerSerializer(allow_null=True))
    def get_answer(self, indication: Any) -> Any:
        return IndicationAnswerSerializer(indication.own_answers[0]).data if indication.own_answers else None


class IndicationFilter(filters.FilterSet):
    open = filters.BooleanFilter(method="by_being_open")

    def by_being_open(self, found: QuerySet[Indication], name: str, wanted: bool) -> QuerySet[Indication]:
        return found.filter(ends_at__gt=clock.now()) if wanted else found.filter(ends_at__lte=clock.now())


class VoiceOrderEventSerializer(serializers.Serializer):
    at = serializers.DateTimeField(source="decision.at")
    action = serializers.CharField(source="decision.kind")
    text = serializers.CharField()


class VoiceOrderSerializer(serializers.ModelSerializer):
    product = serializers.CharField(source="contract.code")
    price = PriceField()
    status = serializers.CharField(help_text="working, in_book, filled, cancelled, expired or taken_out.")
    remaining = serializers.IntegerField(help_text="What has not traded.")
    order_id = serializers.IntegerField(source="book_order_id", allow_null=True, help_text="Its latest in the book.")
    events = VoiceOrderEventSerializer(many=True)

    class Meta:
        model = ClientOrder
        fields = [
            *("id", "status", "product", "side", "quantity", "price", "remaining", "all_or_none", "own_account"),
            *("good_till", "instructions", "taken_at", "recording", "conversation", "order_id", "venue", "events"),
        ]


class IndicationList(AgentAPIMixin, generics.ListAPIView):
    """The indications of interest that the voice desk has sent you."""

    rights = {"GET": Right.READ}
    queryset = Indication.objects.none()
    serializer_class = IndicationSerializer
    ordering = ("-id",)
    filter_backends = [filters.DjangoFilterBackend]
    filterset_class = IndicationFilter

    def get_queryset(self) -> QuerySet[Indication]:
        return indications.sent_to(self.actor)


class AnswerIndication(AgentAPIMixin, generics.GenericAPIView):
    rights = {"POST": Right.TRADE}
    serializer_class = IndicationAnswerSerializer

    @extend_schema(responses={200: IndicationAnswerSerializer})
    def post(self, request: Request, pk: int) -> Response:
        """Show interest in the other side. It binds nobody, and replaces your earlier answer."""
        count_orders(self.actor)
        # First, so that an indication which is not yours is not found whatever you send.
        generics.get_object_or_404(indications.sent_to(self.actor), pk=pk)
        terms = IndicationAnswerSerializer().run_validation(request.data)
        return Response(IndicationAnswerSerializer(indications.answer(self.actor, pk, **terms)).data)


class ClientOrderList(AgentAPIMixin, generics.ListAPIView):
    """The orders that you gave the voice desk, and what it did with each."""

    rights = {"GET": Right.READ}
    queryset = ClientOrder.objects.none()
    serializer_class = VoiceOrderSerializer
    ordering = ("-id",)
    filter_backends = [filters.DjangoFilterBackend]
    filterset_fields = ["status"]

    def get_queryset(self) -> QuerySet[ClientOrder]:
        return client_orders.orders_of(self.actor)
