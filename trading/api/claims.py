from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext as _
from django_filters import rest_framework as filters
from drf_spectacular.utils import extend_schema
from rest_framework import generics, serializers
from rest_framework.request import Request
from rest_framework.response import Response

from agents.access import Right, owned_by
from agents.api_access import AgentAPIMixin
from trading.api.orders import StrictSerializer
from trading.claims import filing
from trading.models import Claim

# For each kind of claim, the field that names its subject and the operation that files it.
SUBJECTS: dict[str, tuple[str, Any]] = {
    Claim.Kind.TRADE: ("trade", filing.claim_trade),
    Claim.Kind.AUCTION: ("product", filing.claim_auction),
    Claim.Kind.ORDER: ("order", filing.claim_order),
}


class NewClaimSerializer(StrictSerializer):
    kind = serializers.ChoiceField(Claim.Kind.choices)
    text = serializers.CharField(max_length=filing.MAX_TEXT)
    trade = serializers.CharField(required=False, max_length=64, help_text="The trade's id, for the kind `trade`.")
    product = serializers.CharField(required=False, max_length=64, help_text="For the kind `auction`.")
    order = serializers.IntegerField(required=False, min_value=1, help_text="The order's id, for the kind `order`.")

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        for kind, (name, _operation) in SUBJECTS.items():
            if (name in attrs) != (attrs["kind"] == kind):
                raise serializers.ValidationError({name: _("Give this with the kind “%s”, and with no other.") % kind})
        return attrs


class ClaimSerializer(serializers.ModelSerializer):
    product = serializers.CharField(source="contract.code", allow_null=True)
    trade = serializers.CharField(source="trade.reference", allow_null=True)

    class Meta:
        model = Claim
        fields = [
            *("id", "kind", "product", "trade", "order", "event_at", "text", "filed_at"),
            *("status", "remedy", "answer", "decided_at"),
        ]


class OwnClaims(AgentAPIMixin, generics.GenericAPIView):
    queryset = Claim.objects.select_related("contract", "trade")
    serializer_class = ClaimSerializer

    def get_queryset(self) -> QuerySet[Claim]:
        return owned_by(self.actor, super().get_queryset())


class ClaimList(OwnClaims, generics.ListAPIView):
    """The agent's consultations and claims, newest first."""

    rights = {"GET": Right.READ, "POST": Right.TRADE}
    filter_backends = [filters.DjangoFilterBackend]
    filterset_fields = ["kind", "status"]

    @extend_schema(request=NewClaimSerializer, responses={201: ClaimSerializer})
    def post(self, request: Request) -> Response:
        """Send a consultation, or claim within five minutes of a trade, an auction's result or an order (rule 4.7)."""
        given = NewClaimSerializer().run_validation(request.data)
        if given["kind"] == Claim.Kind.CONSULTATION:
            claim = filing.consult(self.actor, given["text"])
        else:
            name, operation = SUBJECTS[given["kind"]]
            claim = operation(self.actor, given[name], given["text"])
        return Response(ClaimSerializer(claim).data, status=201)


class ClaimDetail(OwnClaims, generics.RetrieveAPIView):
    rights = {"GET": Right.READ}
