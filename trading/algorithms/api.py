from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from agents.access import Right
from agents.api_access import AgentAPIMixin
from common.revision import current_revision
from trading.algorithms.usable import usable_by


class AlgorithmSerializer(serializers.Serializer):
    code = serializers.CharField(help_text="What an order gives as its `algorithm`.")
    name = serializers.CharField()
    description = serializers.CharField()


class AlgorithmsSerializer(serializers.Serializer):
    results = AlgorithmSerializer(many=True)


class AlgorithmList(AgentAPIMixin, APIView):
    rights = {"GET": Right.READ}

    @extend_schema(operation_id="algorithms_list", responses=AlgorithmsSerializer)
    def get(self, request: Request) -> Response:
        """The registered algorithms that your orders may name."""
        usable = usable_by(current_revision(), self.actor.agent_id)
        return Response(AlgorithmsSerializer({"results": usable.values()}).data)
