from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import generics, serializers
from rest_framework.request import Request
from rest_framework.response import Response

from agents.access import Right, owned_by
from agents.api_access import AgentAPIMixin
from trading.models import ListeningRequest, Recording
from trading.recordings import listening


class RecordingSerializer(serializers.ModelSerializer):
    class Meta:
        model = Recording
        fields = ["id", "recorded_at", "keep_until", "destroyed_at"]


class ListeningRequestSerializer(serializers.ModelSerializer):
    recording = serializers.IntegerField(source="recording_id", min_value=1, max_value=2**63 - 1)
    reason = serializers.CharField(max_length=listening.MAX_REASON)
    transcript = serializers.BooleanField(default=False, help_text="Whether you also want a written transcript.")
    status = serializers.CharField(read_only=True, help_text="pending, accepted, rejected or heard.")

    class Meta:
        model = ListeningRequest
        fields = ["id", "recording", "reason", "transcript", "requested_at", "status", "decided_at", "answer"]
        read_only_fields = ["requested_at", "decided_at", "answer"]


class RecordingList(AgentAPIMixin, generics.ListAPIView):
    """The log of the agent's telephone calls with the market (rule 5.3). The sound itself is never served."""

    rights = {"GET": Right.READ}
    queryset = Recording.objects.none()
    serializer_class = RecordingSerializer

    def get_queryset(self) -> QuerySet[Recording]:
        return owned_by(self.actor, Recording.objects.all())


class ListeningRequestList(AgentAPIMixin, generics.ListAPIView):
    """The agent's requests to listen to recordings, with their answers."""

    rights = {"GET": Right.READ, "POST": listening.RIGHT_TO_ASK}
    queryset = ListeningRequest.objects.none()
    serializer_class = ListeningRequestSerializer

    def get_queryset(self) -> QuerySet[ListeningRequest]:
        return owned_by(self.actor, ListeningRequest.objects.all())

    @extend_schema(responses={201: ListeningRequestSerializer})
    def post(self, request: Request) -> Response:
        """Ask the Market Supervisor for a hearing."""
        asked = ListeningRequestSerializer(data=request.data)
        asked.is_valid(raise_exception=True)
        made = listening.request_for_agent(self.actor, **asked.validated_data)
        return Response(ListeningRequestSerializer(made).data, 201)
