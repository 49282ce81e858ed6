from django.db.models import QuerySet
from django_filters import rest_framework as filters
from rest_framework import generics, serializers

from agents.access import Right, owned_by
from agents.api_access import AgentAPIMixin
from agents.maintenance import current_notices
from agents.models import MaintenanceNotice, Message


class MessageSerializer(serializers.ModelSerializer):
    to_all = serializers.SerializerMethodField()
    text = serializers.CharField()

    class Meta:
        model = Message
        fields = ["id", "sent_at", "topic", "to_all", "text"]

    def get_to_all(self, message: Message) -> bool:
        return message.agent_id is None


class MessageFilter(filters.FilterSet):
    since = filters.DateFilter("sent_at", "date__gte")

    class Meta:
        model = Message
        fields = ["topic", "since"]


class MessageList(AgentAPIMixin, generics.ListAPIView):
    """The market's messages to the agent and to all, newest first."""

    rights = {"GET": Right.READ}
    queryset = Message.objects.none()
    serializer_class = MessageSerializer
    filter_backends = [filters.DjangoFilterBackend]
    filterset_class = MessageFilter

    def get_queryset(self) -> QuerySet[Message]:
        return owned_by(self.actor, Message.objects.all())


class MaintenanceSerializer(serializers.ModelSerializer):
    class Meta:
        model = MaintenanceNotice
        fields = ["id", "starts_at", "ends_at", "work", "announced_at"]


class MaintenanceList(AgentAPIMixin, generics.ListAPIView):
    """Maintenance that is to come or under way, the earliest first."""

    rights = {"GET": Right.READ}
    ordering = ("starts_at", "pk")
    queryset = MaintenanceNotice.objects.none()
    serializer_class = MaintenanceSerializer

    def get_queryset(self) -> QuerySet[MaintenanceNotice]:
        return current_notices()
