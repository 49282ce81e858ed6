from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django_filters import rest_framework as filters
from drf_spectacular.utils import extend_schema
from rest_framework import generics, serializers
from rest_framework.request import Request
from rest_framework.response import Response

from agents.access import Right, owned_by
from agents.api_access import AgentAPIMixin
from clearing.position_reports import corrections, holders, limits, reductions
from clearing.position_reports.forms import LONGEST_TEXT
from clearing.position_reports.models import (
    Category,
    HolderDeclaration,
    PositionReport,
    ReductionRequest,
    StatedPosition,
)
from clearing.position_reports.segments import require_may_report

# Writing takes the right to trade or the right to manage risk, which the operations check.
READ_AND_REPORT = {"GET": Right.READ, "POST": Right.READ}


class ReportedPositionSerializer(serializers.Serializer):
    product = serializers.CharField(source="contract.code")
    client = serializers.CharField(help_text="The client's LEI. Empty for your own account.")
    quantity = serializers.IntegerField(help_text="Bought less sold. Never zero.")
    volume_mwh = serializers.IntegerField()


class PositionReportSerializer(serializers.Serializer):
    id = serializers.IntegerField()
    segment = serializers.CharField()
    day = serializers.DateField()
    version = serializers.IntegerField()
    cause = serializers.CharField(help_text="close, trades or participant.")
    state = serializers.CharField(help_text="open, valid or replaced.")
    made_at = serializers.DateTimeField()
    open_until = serializers.DateTimeField()
    positions = ReportedPositionSerializer(many=True)


class StatedPositionSerializer(serializers.Serializer):
    id = serializers.IntegerField(read_only=True)
    day = serializers.DateField()
    product = serializers.CharField(source="contract.code", max_length=60)
    client = serializers.CharField(
        default="", allow_blank=True, help_text="A client's LEI. Empty for your whole position, clients included."
    )
    quantity = serializers.IntegerField(help_text="The position at that day's close. Negative if it is short.")
    reason = serializers.CharField(default="", allow_blank=True, max_length=LONGEST_TEXT)
    stated_at = serializers.DateTimeField(read_only=True)


class HolderSerializer(serializers.Serializer):
    client = serializers.CharField(default="", allow_blank=True, help_text="A client's LEI. Empty for your company.")
    category = serializers.CharField(help_text=f"One of {', '.join(Category.values)}.")
    declared_at = serializers.DateTimeField(read_only=True)


class PositionLimitSerializer(serializers.Serializer):
    product = serializers.CharField(source="contract.code")
    net = serializers.IntegerField()
    net_mwh = serializers.IntegerField()
    limit_mwh = serializers.IntegerField(allow_null=True)
    level = serializers.CharField(allow_null=True, help_text="near, over or null.")


class ReductionAnswerSerializer(serializers.Serializer):
    at = serializers.DateTimeField(read_only=True)
    text = serializers.CharField(max_length=LONGEST_TEXT)


class ReductionRequestSerializer(serializers.Serializer):
    id = serializers.IntegerField()
    product = serializers.CharField(source="contract.code")
    position = serializers.IntegerField(help_text="Your net position when the request was made.")
    target = serializers.IntegerField(help_text="The largest net quantity allowed, long or short.")
    deadline = serializers.DateTimeField()
    reason = serializers.CharField()
    status = serializers.CharField(help_text="open, met, lapsed or withdrawn.")
    closed_at = serializers.DateTimeField(allow_null=True)
    answers = ReductionAnswerSerializer(many=True)


class ReportDayFilter(filters.FilterSet):
    day = filters.DateFilter()


class PositionReports(AgentAPIMixin, generics.ListAPIView):
    """Every version of your daily position reports, newest first."""

    rights = {"GET": Right.READ}
    serializer_class = PositionReportSerializer
    filterset_class = ReportDayFilter
    queryset = PositionReport.objects.none()

    def get_queryset(self) -> QuerySet[PositionReport]:
        return owned_by(self.actor, PositionReport.objects.with_state()).prefetch_related("positions__contract")


class StatedPositions(AgentAPIMixin, generics.ListAPIView):
    """Your corrections, and the positions that you have reported for clients."""

    rights = READ_AND_REPORT
    serializer_class = StatedPositionSerializer
    queryset = StatedPosition.objects.none()

    def get_queryset(self) -> QuerySet[StatedPosition]:
        return owned_by(self.actor, StatedPosition.objects.select_related("contract"))

    @extend_schema(responses={201: StatedPositionSerializer})
    def post(self, request: Request) -> Response:
        """Correct your position or report a client's, until 14:00 on the next business day."""
        require_may_report(self.actor)
        given = StatedPositionSerializer().run_validation(request.data)
        product = given.pop("contract")["code"]
        stated = corrections.state_position(self.actor, product=product, **given)
        return Response(StatedPositionSerializer(stated).data, status=201)


class PositionHolders(AgentAPIMixin, generics.ListAPIView):
    """The categories declared for you and your clients, newest first. Each holder's newest counts."""

    rights = READ_AND_REPORT
    serializer_class = HolderSerializer
    queryset = HolderDeclaration.objects.none()

    def get_queryset(self) -> QuerySet[HolderDeclaration]:
        return owned_by(self.actor, HolderDeclaration.objects.all())

    @extend_schema(responses={201: HolderSerializer})
    def post(self, request: Request) -> Response:
        """Declare your category, or a client's."""
        require_may_report(self.actor)
        declared = holders.declare_own(self.actor, **HolderSerializer().run_validation(request.data))
        return Response(HolderSerializer(declared).data, status=201)


class PositionLimits(AgentAPIMixin):
    rights = {"GET": Right.READ}

    @extend_schema(responses=PositionLimitSerializer(many=True))
    def get(self, request: Request) -> Response:
        """Your net positions now, each with its limit."""
        return Response(PositionLimitSerializer(limits.usages(self.actor.agent_id), many=True).data)


class ReductionRequests(AgentAPIMixin, generics.ListAPIView):
    """Supervision's requests that you reduce a position, newest first."""

    rights = {"GET": Right.READ}
    serializer_class = ReductionRequestSerializer
    queryset = ReductionRequest.objects.none()

    def get_queryset(self) -> QuerySet[ReductionRequest]:
        return owned_by(self.actor, ReductionRequest.objects.select_related("contract").prefetch_related("answers"))


class ReductionAnswers(AgentAPIMixin):
    rights = {"POST": Right.READ}

    @extend_schema(request=ReductionAnswerSerializer, responses={201: ReductionAnswerSerializer})
    def post(self, request: Request, pk: int) -> Response:
        """Answer an open request to reduce."""
        require_may_report(self.actor)
        asked = get_object_or_404(owned_by(self.actor, ReductionRequest.objects.all()), pk=pk)
        given = reductions.answer(self.actor, asked, ReductionAnswerSerializer().run_validation(request.data)["text"])
        return Response(ReductionAnswerSerializer(given).data, status=201)
