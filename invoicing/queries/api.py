from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import generics, serializers
from rest_framework.request import Request
from rest_framework.response import Response

from agents.access import Right, owned_by
from agents.api_access import AgentAPIMixin
from invoicing.models import Invoice
from invoicing.queries import claims
from invoicing.queries.models import MAX_TEXT, InvoiceClaim


class NewInvoiceClaimSerializer(serializers.Serializer):
    text = serializers.CharField(max_length=MAX_TEXT)


class InvoiceClaimSerializer(serializers.ModelSerializer):
    status = serializers.CharField(help_text="`waiting`, `upheld` or `rejected`.")

    class Meta:
        model = InvoiceClaim
        fields = ["id", "invoice", "text", "made_at", "status", "answer", "answered_at", "rectification"]


class InvoiceClaims(AgentAPIMixin, generics.ListAPIView):
    """Your claims on one invoice, newest first."""

    rights = {"GET": Right.INVOICES, "POST": Right.INVOICES}
    serializer_class = InvoiceClaimSerializer
    queryset = InvoiceClaim.objects.none()

    def get_queryset(self) -> QuerySet[InvoiceClaim]:
        return InvoiceClaim.objects.filter(invoice=self._invoice())

    @extend_schema(request=NewInvoiceClaimSerializer, responses={201: InvoiceClaimSerializer})
    def post(self, request: Request, pk: int) -> Response:
        """Make a claim, within three working days of the invoice's issue. It does not suspend payment."""
        claim = claims.make(self.actor, self._invoice(), **NewInvoiceClaimSerializer().run_validation(request.data))
        return Response(InvoiceClaimSerializer(claim).data, status=201)

    def _invoice(self) -> Invoice:
        return get_object_or_404(owned_by(self.actor, Invoice.objects.all()), pk=self.kwargs["pk"])
