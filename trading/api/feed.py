from datetime import date
from typing import Any

from django.db.models import QuerySet
from django_filters import rest_framework as filters
from drf_spectacular.utils import extend_schema
from rest_framework import generics, serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from agents.access import Right
from agents.api_access import AgentAPIMixin
from trading import activity, market_data
from trading.api.filters import ProductFilter
from trading.feed import reader
from trading.models import FeedEvent


class EventSerializer(serializers.Serializer):
    type = serializers.CharField(help_text=f"{', '.join(FeedEvent.Type.values)}. Skip a type that you do not know.")
    time = serializers.DateTimeField()
    product = serializers.CharField(source="contract.code", allow_null=True)
    data = serializers.SerializerMethodField(help_text="Its fields depend on the type.")  # type: ignore[assignment]

    def get_data(self, event: FeedEvent) -> dict[str, Any]:
        if message := event.message:
            return {"id": message.pk, "topic": message.topic, "text": message.text, "to_all": not message.agent_id}
        return event.data


class FeedQuerySerializer(serializers.Serializer):
    cursor = serializers.CharField(required=False, help_text="From the last answer or a snapshot, or `start`.")
    limit = serializers.IntegerField(default=100, min_value=1, max_value=1000)
    market = serializers.BooleanField(default=True, help_text="False leaves out market data.")


class RestrictedLineSerializer(serializers.Serializer):
    product = serializers.CharField()
    line = serializers.CharField()
    tradable = serializers.IntegerField()


class WithCreditSerializer(serializers.Serializer):
    restricted = RestrictedLineSerializer(
        many=True, help_text="The lines that credit keeps you from taking in full, now. It replaces the last list."
    )


class FeedPageSerializer(WithCreditSerializer):
    events = EventSerializer(many=True)
    cursor = serializers.CharField(help_text="Opaque. Send it with the next request.")
    more = serializers.BooleanField(help_text="True if you should ask again at once.")


class SnapshotSerializer(WithCreditSerializer):
    cursor = serializers.CharField()
    books = serializers.ListField(child=serializers.DictField())


class Feed(AgentAPIMixin, APIView):
    rights = {"GET": Right.READ}

    @extend_schema(operation_id="feed_read", parameters=[FeedQuerySerializer], responses=FeedPageSerializer)
    def get(self, request: Request) -> Response:
        """The events after a cursor, oldest first, each exactly once. Without a cursor, that of this moment."""
        query = FeedQuerySerializer(data=request.query_params.dict())
        query.is_valid(raise_exception=True)
        asked = query.validated_data
        page = reader.read(self.actor.agent_id, asked.get("cursor"), asked["limit"], with_market=asked["market"])
        restricted = market_data.restricted_lines(self.actor.agent_id) if asked["market"] else []
        return Response(FeedPageSerializer(vars(page) | {"restricted": restricted}).data)


class FeedSnapshot(AgentAPIMixin, APIView):
    rights = {"GET": Right.READ}

    @extend_schema(operation_id="feed_snapshot", responses=SnapshotSerializer)
    def get(self, request: Request) -> Response:
        """Every running book in full depth and your open orders, with the cursor from which the feed goes on."""
        snapshot = reader.snapshot(self.actor.agent_id)
        restricted = market_data.restricted_lines(self.actor.agent_id)
        return Response(SnapshotSerializer(vars(snapshot) | {"restricted": restricted}).data)


class ActivityFilter(filters.FilterSet):
    product = ProductFilter()
    day = filters.DateFilter(method="on_day")
    type = filters.ChoiceFilter(choices=activity.LOGGED_CHOICES)
    ref = filters.CharFilter(method="with_ref")

    def on_day(self, events: QuerySet[FeedEvent], name: str, day: date) -> QuerySet[FeedEvent]:
        return activity.on_day(events, day)

    def with_ref(self, events: QuerySet[FeedEvent], name: str, ref: str) -> QuerySet[FeedEvent]:
        return events.filter(data__ref=ref)


class ActivityList(AgentAPIMixin, generics.ListAPIView):
    """The activity log: what happened to the agent's orders and trades, newest first."""

    rights = {"GET": Right.READ}
    ordering = ("-number",)
    queryset = FeedEvent.objects.none()
    serializer_class = EventSerializer
    filterset_class = ActivityFilter

    def get_queryset(self) -> QuerySet[FeedEvent]:
        return activity.activity_log(self.actor)
