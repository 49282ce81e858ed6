from django.db.models import QuerySet
from django_filters import rest_framework as filters
from rest_framework import generics, serializers

from agents.access import Right
from agents.api_access import AgentAPIMixin
from clearing.notifications.models import NotifiedQuantity
from clearing.notifications.own_quantities import own_quantities


class NotifiedQuantitySerializer(serializers.Serializer):
    gas_day = serializers.DateField(source="notification.gas_day")
    place = serializers.CharField(source="notification.place")
    net_mwh = serializers.IntegerField(help_text="Bought less sold.")
    version = serializers.IntegerField(source="notification.version")
    made_at = serializers.DateTimeField(source="notification.made_at")
    ccp_segment = serializers.CharField(
        source="notification.ccp_segment", help_text="The segment, if the CCP notifies it. Empty if the operator does."
    )
    sent = serializers.SerializerMethodField(help_text="Whether the operator has sent this version.")

    def get_sent(self, quantity: NotifiedQuantity) -> bool:
        message = quantity.notification.message
        return bool(message and message.delivered_at)


class GasDayFilter(filters.FilterSet):
    gas_day = filters.DateFilter("notification__gas_day")


class NotifiedQuantities(AgentAPIMixin, generics.ListAPIView):
    """Your net gas in the latest version of each notification, newest first."""

    rights = {"GET": Right.READ}
    serializer_class = NotifiedQuantitySerializer
    filterset_class = GasDayFilter
    queryset = NotifiedQuantity.objects.none()

    def get_queryset(self) -> QuerySet[NotifiedQuantity]:
        return own_quantities(self.actor)
