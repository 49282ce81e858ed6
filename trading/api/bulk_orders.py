"""Many orders in one call: a batch, and cancel all."""

from typing import Any

from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from agents.access import Right
from agents.api_access import AgentAPIMixin
from agents.rate_limits import count_orders
from common.api import BoundedJSONParser, as_bad_input
from common.errors import BadInput, Refused
from trading import order_entry
from trading.api.orders import NewOrderSerializer, StrictSerializer, new_order, receipt_body
from trading.cancel_all import cancel_all
from trading.models import Order
from trading.order_requests import OrderRequest

MAX_BATCH = 100


class BatchParser(BoundedJSONParser):
    # Room for a full batch with every field at its longest, indented and escaped.
    max_bytes = 256 * 1024


class BatchSerializer(serializers.Serializer):
    orders = serializers.ListField(child=NewOrderSerializer(), min_length=1, max_length=MAX_BATCH)


class BatchAnswerSerializer(serializers.Serializer):
    http_status = serializers.IntegerField(help_text="What this order would have been answered on its own.")
    ref = serializers.CharField(allow_null=True)
    id = serializers.IntegerField(required=False, help_text="If accepted.")
    status = serializers.ChoiceField(Order.Status.choices, required=False, help_text="If accepted.")
    code = serializers.CharField(required=False, help_text="If refused.")
    detail = serializers.CharField(required=False, help_text="If refused.")


class BatchAnswersSerializer(serializers.Serializer):
    results = BatchAnswerSerializer(many=True)


class OrderBatch(AgentAPIMixin, APIView):
    rights = {"POST": Right.TRADE}
    parser_classes = [BatchParser]

    @extend_schema(operation_id="orders_batch", request=BatchSerializer, responses=BatchAnswersSerializer)
    def post(self, request: Request) -> Response:
        """Enter up to 100 orders, in turn. Each is accepted or refused on its own, and answered in its place."""
        sent = _orders_in(request.data)
        count_orders(self.actor, len(sent))
        read = [_read(order) for order in sent]
        requests = [each for each in read if isinstance(each, OrderRequest)]
        placed = iter(order_entry.place_batch(self.actor, requests) if requests else ())
        results = [each if isinstance(each, Refused) else next(placed) for each in read]
        return Response({"results": [_answer(*pair) for pair in zip(sent, results, strict=True)]})


def _orders_in(body: Any) -> list[Any]:
    orders = body.get("orders")
    if len(body) != 1 or not isinstance(orders, list) or not 1 <= len(orders) <= MAX_BATCH:
        raise BadInput(_("orders: Send this field alone, with a list of 1 to %d orders.") % MAX_BATCH)
    return orders


def _read(order: Any) -> OrderRequest | Refused:
    if not isinstance(order, dict):
        return BadInput(_("An order must be a JSON object."))
    try:
        return new_order.run_validation(order)
    except serializers.ValidationError as error:
        return as_bad_input(error)


def _answer(sent: Any, result: order_entry.Receipt | Refused) -> dict[str, Any]:
    if not isinstance(result, Refused):
        return {"http_status": 201 if result.created else 200, **receipt_body(result)}
    ref = sent.get("ref") if isinstance(sent, dict) else None
    ref = ref if isinstance(ref, str) else None
    return {"http_status": result.status, "ref": ref, "code": result.code, "detail": result.detail}


class CancelAllSerializer(StrictSerializer):
    product = serializers.CharField(max_length=60, required=False)
    side = serializers.ChoiceField(Order.Side.choices, required=False)


class CancelledOrderSerializer(serializers.Serializer):
    id = serializers.IntegerField()
    ref = serializers.CharField()
    product = serializers.CharField()


class StillOpenOrderSerializer(CancelledOrderSerializer):
    code = serializers.CharField(source="refusal.code")
    detail = serializers.CharField(source="refusal.detail")


class CancellationsSerializer(serializers.Serializer):
    cancelled = CancelledOrderSerializer(many=True)
    still_open = StillOpenOrderSerializer(many=True)


class CancelAll(AgentAPIMixin, APIView):
    rights = {"POST": Right.TRADE}

    @extend_schema(operation_id="orders_cancel_all", request=CancelAllSerializer, responses=CancellationsSerializer)
    def post(self, request: Request) -> Response:
        """Withdraw your open orders. Those in an auction that is being matched stay, and are listed."""
        attempts = cancel_all(self.actor, **CancelAllSerializer().run_validation(request.data))
        outcome = {
            "cancelled": [each for each in attempts if each.refusal is None],
            "still_open": [each for each in attempts if each.refusal is not None],
        }
        return Response(CancellationsSerializer(outcome).data)
