from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import generics, serializers
from rest_framework.request import Request
from rest_framework.response import Response

from agents.access import Right, owned_by
from agents.api_access import AgentAPIMixin
from common.models import User
from trading.api.fields import PriceField
from trading.api.orders import StrictSerializer
from trading.error_trades import quotes, reviews
from trading.error_trades.models import OutsideQuote, PriceReview
from trading.error_trades.scope import MAX_TEXT


class NewErrorTradeSerializer(StrictSerializer):
    trade = serializers.CharField(max_length=64, help_text="The trade's id.")
    text = serializers.CharField(max_length=MAX_TEXT, help_text="The counterparty does not read it.")


class ErrorTradeAnswerSerializer(StrictSerializer):
    consents = serializers.BooleanField()


class NewOutsideQuoteSerializer(StrictSerializer):
    bid = PriceField()
    ask = PriceField()


class ErrorTradeSerializer(serializers.ModelSerializer):
    trade = serializers.CharField(source="trade.reference")
    product = serializers.CharField(source="trade.contract.code")
    reported_by_you = serializers.SerializerMethodField()
    deadline = serializers.DateTimeField(help_text="60 minutes after the trade.")
    status = serializers.CharField(help_text="`open`, `cancelled` or `stands`.")

    class Meta:
        model = PriceReview
        fields = [
            *("id", "trade", "product", "reported_by_you", "notified_at", "deadline", "consents"),
            *("status", "basis", "band_low", "band_high", "delay_reason", "decided_at"),
        ]

    def get_reported_by_you(self, review: PriceReview) -> bool:
        return bool(review.notifier_id == self.context["view"].actor.agent_id)


class OutsideQuoteSerializer(serializers.ModelSerializer):
    product = serializers.CharField(source="review.trade.contract.code")
    as_of = serializers.DateTimeField(source="review.trade.time")
    wanted = serializers.SerializerMethodField()

    class Meta:
        model = OutsideQuote
        fields = ["id", "product", "as_of", "asked_at", "wanted", "bid", "ask", "answered_at"]

    def get_wanted(self, quote: OutsideQuote) -> bool:
        return quotes.is_wanted(quote)


class OwnRecords(AgentAPIMixin, generics.GenericAPIView):
    rights = {"GET": Right.READ, "POST": Right.TRADE}

    def get_queryset(self) -> QuerySet[Any]:
        return owned_by(self.actor, super().get_queryset())

    def acting_user(self) -> User | None:
        return User.objects.filter(pk=self.actor.user_id or 0).first()


class OwnReviews(OwnRecords):
    queryset = PriceReview.objects.select_related("trade__contract")
    serializer_class = ErrorTradeSerializer


class OwnQuotes(OwnRecords):
    queryset = OutsideQuote.objects.select_related("review__trade__contract").prefetch_related("review__quotes")
    serializer_class = OutsideQuoteSerializer


class ReviewList(OwnReviews, generics.ListAPIView):
    """The reviews of the agent's trades, newest first."""

    @extend_schema(request=NewErrorTradeSerializer, responses={201: ErrorTradeSerializer})
    def post(self, request: Request) -> Response:
        """Report an evident error in a trade's price, within 30 minutes of it (section 9.1)."""
        given = NewErrorTradeSerializer().run_validation(request.data)
        review = reviews.report_error(self.acting_user(), self.actor.agent_id, given["trade"], given["text"])
        return Response(self.get_serializer(review).data, status=201)


class ReviewDetail(OwnReviews, generics.RetrieveAPIView):
    rights = {"GET": Right.READ}


class ReviewAnswer(OwnReviews):
    rights = {"POST": Right.TRADE}

    @extend_schema(request=ErrorTradeAnswerSerializer)
    def post(self, request: Request, pk: int) -> Response:
        """As the counterparty, agree or refuse to cancel the trade. Agreeing cancels it at once."""
        review = self.get_object()
        given = ErrorTradeAnswerSerializer().run_validation(request.data)
        reviews.answer(self.acting_user(), self.actor.agent_id, review, given["consents"])
        return Response(self.get_serializer(review).data)


class QuoteList(OwnQuotes, generics.ListAPIView):
    """The quotes that the supervision has asked of the agent, newest first."""

    rights = {"GET": Right.READ}


class QuoteAnswer(OwnQuotes):
    rights = {"POST": Right.TRADE}

    @extend_schema(request=NewOutsideQuoteSerializer)
    def post(self, request: Request, pk: int) -> Response:
        """Give the bid and ask as the market stood at `as_of`. They bind to no trade."""
        quote = self.get_object()
        quotes.give_quote(self.acting_user(), quote, **NewOutsideQuoteSerializer().run_validation(request.data))
        return Response(self.get_serializer(quote).data)
