from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from agents.access import Right, owned_by
from agents.api_access import AgentAPIMixin
from agents.disqualification.models import Disqualification
from agents.disqualification.operations import unlifted
from agents.standing import obstacles_of
from common import clock


class ObstacleSerializer(serializers.Serializer[Any]):
    code = serializers.CharField()
    detail = serializers.CharField()
    note = serializers.CharField(allow_blank=True)


class DisqualificationSerializer(serializers.ModelSerializer):
    cause = serializers.CharField()
    segments = serializers.ListField(child=serializers.CharField())
    places = serializers.ListField(child=serializers.CharField())

    class Meta:
        model = Disqualification
        fields = ["id", "cause", "segments", "places", "sales_only", "first_day", "last_day"]


class StandingSerializer(serializers.Serializer[Any]):
    day = serializers.DateField()
    obstacles = ObstacleSerializer(many=True)
    disqualifications = DisqualificationSerializer(many=True)


class StandingView(AgentAPIMixin):
    """All that limits the agent's right to trade. With no obstacle, it may trade in its segments."""

    rights = {"GET": Right.READ}

    @extend_schema(responses=StandingSerializer)
    def get(self, request: Request) -> Response:
        today = clock.today()
        standing = {
            "day": today,
            "obstacles": obstacles_of(self.actor.agent_id, today),
            "disqualifications": owned_by(self.actor, unlifted().exclude(last_day__lt=today)),
        }
        return Response(StandingSerializer(standing).data)
