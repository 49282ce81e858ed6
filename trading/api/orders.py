from typing import Any
from uuid import uuid4

from django.db.models import QuerySet
from django.utils.translation import gettext as _
from django_filters import rest_framework as filters
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import generics, serializers
from rest_framework.request import Request
from rest_framework.response import Response

from agents.access import Right, owned_by
from agents.api_access import AgentAPIMixin
from agents.rate_limits import count_orders
from common.money import shown_price
from products.venues import get_segment
from trading import order_entry
from trading.api.fields import PriceField, QuantityField
from trading.api.filters import ProductFilter, VenueFilter
from trading.engine.validation import last_day
from trading.models import Order
from trading.order_requests import Modification, OrderRequest


class StrictSerializer(serializers.Serializer):
    """A misspelt field would otherwise be dropped, and the order go in on terms that nobody asked for."""

    def to_internal_value(self, data: Any) -> Any:
        if isinstance(data, dict):
            if unknown := data.keys() - self.fields.keys():
                raise serializers.ValidationError({name: [_("There is no such field.")] for name in sorted(unknown)})
            data = {name: value for name, value in data.items() if value is not None and value != ""}
        return super().to_internal_value(data)


class NewOrderSerializer(StrictSerializer):
    ref = serializers.CharField(
        max_length=64, required=False, help_text="Your own reference. Sending it again never makes a second order."
    )
    product = serializers.CharField(max_length=60, help_text="A contract's code, such as GMES 2702.")
    side = serializers.ChoiceField(Order.Side.choices)
    type = serializers.ChoiceField(Order.Type.choices, required=False)
    quantity = QuantityField()
    price = PriceField(required=False)
    min_quantity = QuantityField(required=False, help_text="On a minvol: what it must trade on entry.")
    validity = serializers.CharField(
        required=False, help_text="session, auction, carry, or the last day as YYYY-MM-DD."
    )
    algorithm = serializers.CharField(
        max_length=30, required=False, help_text="The code of the registered algorithm that generated the order."
    )
    peak = QuantityField(required=False)
    step = PriceField(required=False)
    target = serializers.RegexField(
        r"^[0-9]{1,18}$", required=False, help_text="On a fok: the book's id of the all-or-none order to take."
    )
    portfolio = serializers.CharField(max_length=40, required=False)
    confirm = serializers.BooleanField(required=False, help_text="Accepts a notice limit.")

    def validate_validity(self, validity: str) -> str:
        if validity not in Order.Validity.values and last_day(validity) is None:
            raise serializers.ValidationError(_("Give session, auction, carry, or a date as YYYY-MM-DD."))
        return validity

    def validate(self, attrs: dict[str, Any]) -> OrderRequest:
        attrs.setdefault("ref", uuid4().hex)
        if "target" in attrs:
            attrs["target"] = int(attrs["target"])
        return OrderRequest(**attrs)


class ModificationSerializer(StrictSerializer):
    quantity = QuantityField(required=False, help_text="The new open quantity.")
    price = PriceField(required=False)
    peak = QuantityField(required=False)
    step = PriceField(required=False)
    confirm = serializers.BooleanField(required=False)

    def validate(self, attrs: dict[str, Any]) -> Modification:
        if not attrs.keys() - {"confirm"}:
            raise serializers.ValidationError(_("Give a new quantity or a new price."))
        return Modification(**attrs)


class ReceiptSerializer(serializers.Serializer):
    id = serializers.IntegerField()
    ref = serializers.CharField()
    status = serializers.ChoiceField(Order.Status.choices)


class OrderSerializer(serializers.ModelSerializer):
    product = serializers.CharField(source="contract.code")
    venue = serializers.CharField(source="contract.venue")
    portfolio = serializers.CharField(source="portfolio.name")
    agent = serializers.CharField(source="agent.eic", help_text="The EIC of the agent whose order it is.")
    representative = serializers.CharField(
        source="representative.eic", allow_null=True, help_text="The EIC of the representative that entered it, if any."
    )
    price = serializers.SerializerMethodField()
    step = PriceField(allow_null=True)
    priority_number = serializers.SerializerMethodField(help_text="In bilateral products, once it has rested.")

    class Meta:
        model = Order
        fields = [
            *("id", "ref", "status", "reason", "product", "venue", "portfolio", "side", "type", "validity"),
            *("price", "quantity", "filled", "visible", "peak", "step", "entered_at", "agent", "representative"),
            *("min_quantity", "algorithm", "case_number", "priority_number"),
        ]

    def get_priority_number(self, order: Order) -> int | None:
        # Where auctions are held, the numbers would count the orders that a call hides (rule 4.4.1.3).
        shown = order.priority and get_segment(order.contract.segment).bilateral
        return order.priority if shown else None

    @extend_schema_field(PriceField(allow_null=True))
    def get_price(self, order: Order) -> str | None:
        return None if order.price is None else str(shown_price(order.price, order.contract.tick))


class OrderFilter(filters.FilterSet):
    product = ProductFilter()
    venue = VenueFilter()
    status = filters.MultipleChoiceFilter(choices=Order.Status.choices, distinct=False)

    class Meta:
        model = Order
        fields = ["product", "status", "side", "ref"]


class OwnOrders(AgentAPIMixin, generics.GenericAPIView):
    queryset = Order.objects.select_related("contract", "portfolio", "agent", "representative")
    serializer_class = OrderSerializer

    def get_queryset(self) -> QuerySet[Order]:
        return owned_by(self.actor, super().get_queryset())


# Building a serializer's fields costs more than matching an order, and these two keep no state.
new_order = NewOrderSerializer()
shown_order = OrderSerializer()


def receipt_body(receipt: order_entry.Receipt) -> dict[str, Any]:
    return {"id": receipt.id, "ref": receipt.ref, "status": receipt.status}


class OrderList(OwnOrders, generics.ListAPIView):
    rights = {"GET": Right.READ, "POST": Right.TRADE}
    ordering = ("-entered_at", "-id")
    filter_backends = [filters.DjangoFilterBackend]
    filterset_class = OrderFilter

    @extend_schema(request=NewOrderSerializer, responses={201: ReceiptSerializer, 200: ReceiptSerializer})
    def post(self, request: Request) -> Response:
        """Enter an order. The same `ref` and content again gives 200 and the same order."""
        count_orders(self.actor)
        receipt = order_entry.place(self.actor, new_order.run_validation(request.data))
        return Response(receipt_body(receipt), status=201 if receipt.created else 200)


class OrderDetail(OwnOrders, generics.RetrieveAPIView):
    rights = {"GET": Right.READ, "PATCH": Right.TRADE, "DELETE": Right.TRADE}

    def retrieve(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        return Response(shown_order.to_representation(self.get_object()))

    @extend_schema(request=ModificationSerializer)
    def patch(self, request: Request, pk: int) -> Response:
        """Modify an open order. It loses its priority, unless the venue lets a reduction keep it.

        If the new terms are refused, the old ones stand.
        """
        count_orders(self.actor)
        order_entry.modify(self.actor, pk, ModificationSerializer().run_validation(request.data))
        return self.retrieve(request)

    @extend_schema(responses={200: OrderSerializer})
    def delete(self, request: Request, pk: int) -> Response:
        """Withdraw an open order. The answer says how much of it had traded."""
        order_entry.cancel(self.actor, pk)
        return self.retrieve(request)
