"""An agent's invoices in the API."""

from django.db.models import QuerySet
from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import generics, serializers
from rest_framework.request import Request

from agents.access import Right, owned_by
from agents.api_access import AgentAPIMixin
from invoicing import exports
from invoicing.books.filters import InvoiceFilter
from invoicing.models import Invoice, InvoiceLine
from invoicing.payments.balances import State, with_balance


class InvoiceLineSerializer(serializers.ModelSerializer):
    kind = serializers.CharField(help_text="Such as `participation`, `trading` or `otc`. More may be added.")

    class Meta:
        model = InvoiceLine
        fields = ["kind", "description", "quantity", "unit", "unit_price", "amount", "vat_rate"]


class InvoiceSerializer(serializers.ModelSerializer):
    kind = serializers.CharField(
        help_text="`monthly`, `registration`, `penalty` or `rectification`. More may be added."
    )
    corrects = serializers.CharField(
        source="corrects.number", allow_null=True, help_text="The number of the invoice that a rectification corrects."
    )
    paid = serializers.DecimalField(18, 2)
    outstanding = serializers.DecimalField(
        18, 2, help_text="With its rectifications, whose own figure is zero. Negative if it is in your favour."
    )
    state = serializers.CharField(help_text=f"One of `{'`, `'.join(State.values)}`. More may be added.")
    agent_eic = serializers.CharField(source="buyer.eic")
    lines = InvoiceLineSerializer(many=True)
    xsig = serializers.HyperlinkedIdentityField("api:invoice_xsig")
    pdf = serializers.HyperlinkedIdentityField("api:invoice_pdf")

    class Meta:
        model = Invoice
        fields = [
            *("id", "number", "kind", "agent_eic", "period_start", "period_end", "issue_date", "due_date"),
            *("net", "vat", "total", "iban", "is_test", "lines", "xsig", "pdf"),
            *("corrects", "reason", "paid", "outstanding", "state"),
        ]


class OwnInvoices(AgentAPIMixin, generics.GenericAPIView):
    rights = {"GET": Right.INVOICES}
    serializer_class = InvoiceSerializer
    queryset = Invoice.objects.none()

    def get_queryset(self) -> QuerySet[Invoice]:
        return with_balance(owned_by(self.actor, Invoice.objects.prefetch_related("lines", "corrects")))


class InvoiceList(OwnInvoices, generics.ListAPIView):
    """Your invoices, newest first."""

    filterset_class = InvoiceFilter


class InvoiceDetail(OwnInvoices, generics.RetrieveAPIView):
    """One of your invoices."""


class InvoiceXsig(OwnInvoices):
    """The signed Facturae file, which is the invoice itself."""

    @extend_schema(responses={(200, exports.CONTENT_TYPES["xsig"]): OpenApiTypes.BINARY})
    def get(self, request: Request, pk: int) -> HttpResponse:
        return exports.download(self.get_object(), "xsig")


class InvoicePdf(OwnInvoices):
    """The invoice in readable form."""

    @extend_schema(responses={(200, exports.CONTENT_TYPES["pdf"]): OpenApiTypes.BINARY})
    def get(self, request: Request, pk: int) -> HttpResponse:
        return exports.download(self.get_object(), "pdf")
