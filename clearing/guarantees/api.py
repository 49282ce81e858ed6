from dataclasses import asdict
from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from agents.access import Right, owned_by
from agents.api_access import AgentAPIMixin
from clearing.guarantees.models import Guarantee
from clearing.guarantees.usage import usage_of
from common import clock


class GuaranteeSerializer(serializers.ModelSerializer):
    kind = serializers.CharField()

    class Meta:
        model = Guarantee
        fields = ["reference", "kind", "balance", "last_day"]


class GuaranteeUsageSerializer(serializers.Serializer[Any]):
    held = serializers.DecimalField(18, 2)
    orders = serializers.DecimalField(18, 2, help_text="Reserved by open orders.")
    trades = serializers.DecimalField(18, 2, help_text="Used by trades that are on no statement yet.")
    statements = serializers.DecimalField(18, 2, help_text="Used by statements that you have yet to pay.")
    free = serializers.DecimalField(18, 2)
    guarantees = GuaranteeSerializer(many=True)


class GuaranteesView(AgentAPIMixin):
    """The agent's guarantees in force and their use, in euros."""

    rights = {"GET": Right.READ}

    @extend_schema(responses=GuaranteeUsageSerializer)
    def get(self, request: Request) -> Response:
        usage = usage_of(self.actor.agent_id)
        own = owned_by(self.actor, Guarantee.objects.in_force(clock.today()).order_by("pk"))
        return Response(GuaranteeUsageSerializer(asdict(usage) | {"free": usage.free, "guarantees": own}).data)
