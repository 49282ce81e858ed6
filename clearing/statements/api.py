from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema, extend_schema_view
from rest_framework import generics
from rest_framework.request import Request
from rest_framework.response import Response

from agents.access import Right
from agents.api_access import AgentAPIMixin
from agents.models import Agent
from clearing.end_of_day.models import CascadeLeg, ClearingDay
from clearing.end_of_day.queries import net_gas
from clearing.statements import daily, downloads, serializers
from clearing.statements.cascades import legs_of, named
from clearing.statements.forms import GasDaysForm
from clearing.statements.ladder import ladder_of, segments_in_use
from common.errors import BadInput


class Reading(AgentAPIMixin):
    rights = {"GET": Right.READ}

    def statement(self, pk: int) -> daily.Statement:
        cleared = get_object_or_404(daily.days_of(self.actor.agent_id), pk=pk)
        return daily.statement_of(Agent.objects.get(pk=self.actor.agent_id), cleared)


class Positions(Reading):
    @extend_schema(responses=serializers.PositionsSerializer)
    def get(self, request: Request) -> Response:
        """Your open positions in the order of delivery, with the trades that are not yet cleared."""
        return Response(serializers.PositionsSerializer({"results": ladder_of(self.actor.agent_id)}).data)


class NetGas(Reading):
    @extend_schema(
        parameters=[OpenApiParameter(name, OpenApiTypes.DATE) for name in ("since", "until")],
        responses=serializers.NetGasSerializer,
    )
    def get(self, request: Request) -> Response:
        """Your net MWh by gas day and place. Days with none are left out."""
        form = GasDaysForm(request.query_params)
        if not form.is_valid():
            raise BadInput(*(f"{field}: {errors[0]}" for field, errors in form.errors.items()))
        days = net_gas(*form.period, self.actor.agent_id, segments_in_use())
        return Response(serializers.NetGasSerializer({"results": days}).data)


@extend_schema_view(get=extend_schema(parameters=[OpenApiParameter("product", description="Trace this contract.")]))
class Cascades(Reading, generics.ListAPIView):
    """Your cascade legs, newest first."""

    serializer_class = serializers.CascadeLegSerializer
    queryset = CascadeLeg.objects.none()

    def get_queryset(self) -> QuerySet[CascadeLeg]:
        return legs_of(self.actor.agent_id, self.request.query_params.get("product", "").replace("\0", ""))

    def paginate_queryset(self, queryset: Any) -> list[Any]:
        return named(super().paginate_queryset(queryset) or ())


class DailyStatements(Reading, generics.ListAPIView):
    """The totals of your daily statements, newest first."""

    serializer_class = serializers.DailyTotalsSerializer
    queryset = ClearingDay.objects.none()
    filterset_fields = ["day", "segment"]

    def get_queryset(self) -> QuerySet[ClearingDay]:
        return daily.days_of(self.actor.agent_id)

    def paginate_queryset(self, queryset: Any) -> list[Any]:
        return [daily.Totals.of(cleared) for cleared in super().paginate_queryset(queryset) or ()]


class DailyStatement(Reading):
    @extend_schema(responses=serializers.DailyStatementSerializer)
    def get(self, request: Request, pk: int) -> Response:
        """One statement, with its trades, margin, cascades and deliveries."""
        return Response(serializers.DailyStatementSerializer(self.statement(pk)).data)


class StatementFile(Reading):
    kind = ""

    @extend_schema(responses={(200, "*/*"): OpenApiTypes.BINARY})
    def get(self, request: Request, pk: int) -> HttpResponseBase:
        """The statement as a file."""
        return downloads.download(self.statement(pk), self.kind)
