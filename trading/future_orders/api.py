from uuid import uuid4

from django.db.models import QuerySet
from django_filters import rest_framework as filters
from drf_spectacular.utils import extend_schema
from rest_framework import generics, serializers
from rest_framework.request import Request
from rest_framework.response import Response

from agents.access import Right, owned_by
from agents.api_access import AgentAPIMixin
from agents.rate_limits import count_orders
from trading.api.fields import PriceField, QuantityField
from trading.api.orders import StrictSerializer
from trading.future_orders import holding
from trading.future_orders.models import FutureOrder
from trading.models import Order
from trading.order_requests import OrderRequest


class NewFutureOrderSerializer(StrictSerializer):
    ref = serializers.CharField(max_length=64, required=False, help_text="The order keeps it when it enters the book.")
    product = serializers.CharField(max_length=60)
    day = serializers.DateField(help_text="The trading day whose opening auction it is for.")
    side = serializers.ChoiceField(Order.Side.choices)
    quantity = QuantityField()
    price = PriceField()
    validity = serializers.ChoiceField(Order.Validity.choices, required=False)
    portfolio = serializers.CharField(max_length=40, required=False)
    confirm = serializers.BooleanField(
        required=False, help_text="Accepts any notice limit that applies at the opening."
    )


class FutureOrderSerializer(serializers.ModelSerializer):
    status = serializers.CharField(help_text="held, entered, refused or cancelled.")
    price = PriceField()

    class Meta:
        model = FutureOrder
        fields = [
            *("id", "ref", "status", "product", "day", "side", "quantity", "price", "validity", "portfolio"),
            *("confirm", "posted_at", "order_id", "reason", "detail"),
        ]


class OwnFutureOrders(AgentAPIMixin, generics.GenericAPIView):
    queryset = FutureOrder.objects.all()
    serializer_class = FutureOrderSerializer

    def get_queryset(self) -> QuerySet[FutureOrder]:
        return owned_by(self.actor, super().get_queryset())


class FutureOrderList(OwnFutureOrders, generics.ListAPIView):
    rights = {"GET": Right.READ, "POST": Right.TRADE}
    ordering = ("-id",)
    filter_backends = [filters.DjangoFilterBackend]
    filterset_fields = ["status", "day", "ref"]

    @extend_schema(request=NewFutureOrderSerializer, responses={201: FutureOrderSerializer, 200: FutureOrderSerializer})
    def post(self, request: Request) -> Response:
        """Hold an order for a future auction. The same `ref` and content again gives 200 and the same order."""
        count_orders(self.actor)
        terms = {"ref": uuid4().hex, **NewFutureOrderSerializer().run_validation(request.data)}
        day = terms.pop("day")
        order, created = holding.hold(self.actor, OrderRequest(**terms), day)
        return Response(FutureOrderSerializer(order).data, status=201 if created else 200)


class FutureOrderDetail(OwnFutureOrders, generics.RetrieveAPIView):
    rights = {"GET": Right.READ, "DELETE": Right.TRADE}

    @extend_schema(responses={200: FutureOrderSerializer})
    def delete(self, request: Request, pk: int) -> Response:
        """Cancel an order that is still held."""
        return Response(FutureOrderSerializer(holding.cancel(self.actor, pk)).data)
