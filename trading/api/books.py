from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from agents.access import Right
from agents.api_access import AgentAPIMixin
from common import clock
from common.money import shown_price
from products.switching.running import running_venue
from trading import market_data
from trading.api.fields import PriceField
from trading.models import Order, Trade
from trading.models.books import Phase


class BookSummarySerializer(serializers.Serializer):
    product = serializers.CharField(source="listing.code")
    venue = serializers.CharField(source="listing.venue")
    segment = serializers.CharField(source="listing.segment")
    family = serializers.CharField(source="listing.family")
    tenor = serializers.CharField(source="listing.tenor")
    first_delivery = serializers.DateField(source="listing.first_delivery")
    last_delivery = serializers.DateField(source="listing.last_delivery")
    unit_mwh = serializers.IntegerField(source="listing.volume_mwh", help_text="MWh for each unit of quantity.")
    tick = serializers.SerializerMethodField()
    min_quantity = serializers.IntegerField(source="listing.min_quantity")
    quantity_step = serializers.IntegerField(source="listing.quantity_step")
    order_types = serializers.ListField(
        child=serializers.CharField(), source="listing.rules.order_types", help_text="An auction takes `limit` alone."
    )
    validities = serializers.ListField(child=serializers.CharField(), source="listing.rules.validities")
    algorithms = serializers.BooleanField(source="listing.rules.algorithms", help_text="An order may name one.")
    unit = serializers.CharField(source="listing.unit", help_text="Of quantities.")
    bilateral = serializers.BooleanField(source="listing.bilateral", help_text="Credit decides who trades with whom.")
    phase = serializers.ChoiceField(Phase.choices)
    next_step = serializers.CharField(allow_null=True, help_text="auction, match, continuous or close.")
    next_step_at = serializers.DateTimeField(allow_null=True)
    closes_at = serializers.DateTimeField(allow_null=True)
    book_visible = serializers.BooleanField(help_text="False while only your own orders are shown.")
    has_orders = serializers.BooleanField()
    bid = PriceField(allow_null=True)
    bid_quantity = serializers.IntegerField(allow_null=True)
    ask = PriceField(allow_null=True)
    ask_quantity = serializers.IntegerField(allow_null=True)
    tradable_bid = PriceField(allow_null=True, help_text="If bilateral: the best that your credit lets you sell to.")
    tradable_ask = PriceField(allow_null=True, help_text="If bilateral: the best that your credit lets you buy from.")
    last_price = PriceField(allow_null=True)
    volume_mwh = serializers.IntegerField()
    net_position = serializers.IntegerField(help_text="Your purchases less your sales in this session.")

    def get_tick(self, summary: market_data.BookSummary) -> str:
        return str(shown_price(summary.listing.tick, summary.listing.tick))


class BookLineSerializer(serializers.Serializer):
    id = serializers.CharField(help_text="Opaque. A fok's `target` takes it.")
    price = PriceField()
    quantity = serializers.IntegerField()
    cumulative = serializers.IntegerField()
    all_or_none = serializers.BooleanField()
    own_order = serializers.IntegerField(allow_null=True, help_text="The order's id, if it is yours.")
    tradable = serializers.IntegerField(help_text="How much of it you can take. A part is rounded down.")


class TradeLineSerializer(serializers.Serializer):
    time = serializers.DateTimeField()
    price = PriceField()
    quantity = serializers.IntegerField()
    origin = serializers.ChoiceField(Trade.Origin.choices)
    own_side = serializers.ChoiceField(Order.Side.choices, allow_null=True)


class BookSerializer(serializers.Serializer):
    summary = BookSummarySerializer()
    buys = BookLineSerializer(many=True)
    sells = BookLineSerializer(many=True)
    trades = TradeLineSerializer(many=True)
    complete = serializers.BooleanField(help_text="False if there are more orders, which `whole=true` gives.")


class BookQuerySerializer(serializers.Serializer):
    whole = serializers.BooleanField(default=False, help_text="True gives the whole depth.")


class MarketSerializer(serializers.Serializer):
    results = BookSummarySerializer(many=True)
    next = serializers.URLField(allow_null=True)
    market_time = serializers.DateTimeField()


class BookList(AgentAPIMixin, APIView):
    rights = {"GET": Right.READ}

    @extend_schema(operation_id="books_list", parameters=[OpenApiParameter("venue", str)], responses=MarketSerializer)
    def get(self, request: Request) -> Response:
        """Every order book of the day, with its phase and best prices."""
        books = market_data.overview(self.actor.agent_id)
        if code := request.query_params.get("venue"):
            venue = running_venue(code)
            books = [book for book in books if book.listing.venue == venue.code]
        market = {"results": books, "next": None, "market_time": clock.now()}
        return Response(MarketSerializer(market).data)


class BookDetail(AgentAPIMixin, APIView):
    rights = {"GET": Right.READ}

    @extend_schema(parameters=[BookQuerySerializer], responses=BookSerializer)
    def get(self, request: Request, product: str) -> Response:
        """The anonymous book and the latest trades. Outside the continuous market it shows your own orders only."""
        asked = BookQuerySerializer().run_validation(request.query_params.dict())
        return Response(BookSerializer(market_data.book_view(self.actor.agent_id, product, **asked)).data)
