from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from agents.access import Right
from agents.api_access import AgentAPIMixin
from trading import kill_switch
from trading.api.orders import StrictSerializer
from trading.models import KillSwitchPull


class PullSerializer(StrictSerializer):
    reason = serializers.CharField(max_length=200, required=False, help_text="Your users and the operator see it.")


class KillSwitchSerializer(serializers.Serializer):
    pulled = serializers.BooleanField(default=True)
    pulled_at = serializers.DateTimeField(allow_null=True)
    reason = serializers.CharField(allow_null=True)
    orders_withdrawn = serializers.IntegerField(allow_null=True)


def _state(pull: KillSwitchPull | None) -> Response:
    return Response(KillSwitchSerializer(pull or {"pulled": False}).data)


class KillSwitch(AgentAPIMixin, APIView):
    rights = {"GET": Right.READ, "POST": Right.RISK, "DELETE": Right.RISK}

    def check_throttles(self, request: Request) -> None:
        """A runaway program that uses up the agent's reads must not blind its risk officer."""

    @extend_schema(responses=KillSwitchSerializer)
    def get(self, request: Request) -> Response:
        """Whether the agent's kill switch is pulled."""
        return _state(kill_switch.current_pull(self.actor.agent_id))

    @extend_schema(operation_id="kill_switch_pull", request=PullSerializer, responses=KillSwitchSerializer)
    def post(self, request: Request) -> Response:
        """Withdraw all the agent's orders, and refuse new ones until the switch is released. Safe to repeat."""
        return _state(kill_switch.pull(self.actor, **PullSerializer().run_validation(request.data)))

    @extend_schema(operation_id="kill_switch_release", responses={200: KillSwitchSerializer})
    def delete(self, request: Request) -> Response:
        """Let the agent trade again. The withdrawn orders do not come back."""
        kill_switch.release(self.actor)
        return _state(None)
