from typing import Any

from django.db.models import QuerySet
from django_filters import rest_framework as filters
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import generics, serializers
from rest_framework.request import Request
from rest_framework.response import Response

from agents.access import Actor, Right
from agents.api_access import AgentAPIMixin
from common.money import shown_price
from trading.api.fields import PriceField, QuantityField
from trading.api.filters import ProductFilter, VenueFilter
from trading.api.orders import StrictSerializer
from trading.models import OtcRegistration
from trading.otc import access, decisions
from trading.otc.registration import Deal, register


class NewRegistrationSerializer(StrictSerializer):
    ref = serializers.CharField(max_length=64, help_text="Your own reference. Sending it again never makes a second.")
    product = serializers.CharField(max_length=60)
    buyer = serializers.CharField(max_length=30, help_text="An EIC.")
    seller = serializers.CharField(max_length=30, help_text="An EIC.")
    quantity = QuantityField()
    price = PriceField()
    portfolio = serializers.CharField(max_length=40, required=False, help_text="The registering agent's.")

    def validate(self, attrs: dict[str, Any]) -> Deal:
        return Deal(**attrs)


class OtcConfirmationSerializer(StrictSerializer):
    portfolio = serializers.CharField(max_length=40, required=False)


class RegistrationSerializer(serializers.ModelSerializer):
    ref = serializers.SerializerMethodField(help_text="Shown to the registrant alone.")
    product = serializers.CharField(source="contract.code")
    venue = serializers.CharField(source="contract.venue")
    registrant = serializers.CharField(source="registrant.eic")
    buyer = serializers.CharField(source="buyer.eic")
    seller = serializers.CharField(source="seller.eic")
    price = serializers.SerializerMethodField()
    trade = serializers.CharField(source="trade.reference", allow_null=True)

    class Meta:
        model = OtcRegistration
        fields = [
            *("id", "ref", "status", "product", "venue", "registrant", "buyer", "seller", "price", "quantity"),
            *("registered_at", "buyer_confirmed_at", "seller_confirmed_at", "ended_at", "trade"),
        ]

    def get_ref(self, registration: OtcRegistration) -> str | None:
        return registration.ref if access.made_by(self.context["view"].actor, registration) else None

    @extend_schema_field(PriceField)
    def get_price(self, registration: OtcRegistration) -> str:
        return str(shown_price(registration.price, registration.contract.tick))


class RegistrationFilter(filters.FilterSet):
    product = ProductFilter()
    venue = VenueFilter()

    class Meta:
        model = OtcRegistration
        fields = ["product", "status", "day"]


class Registrations(AgentAPIMixin, generics.GenericAPIView):
    queryset = OtcRegistration.objects.none()
    serializer_class = RegistrationSerializer

    def check_permissions(self, request: Request) -> None:
        if isinstance(request.auth, Actor) and access.is_broker(request.auth):
            self.rights = dict.fromkeys(self.rights, Right.REGISTER_OTC)
        super().check_permissions(request)

    def get_queryset(self) -> QuerySet[OtcRegistration]:
        return access.visible_to(self.actor)

    def show(self, registration: OtcRegistration, status: int = 200) -> Response:
        return Response(self.get_serializer(registration).data, status)


class RegistrationList(Registrations, generics.ListAPIView):
    """OTC registrations, newest first: an agent's as a party, or those that a broker made."""

    rights = {"GET": Right.READ, "POST": Right.TRADE}
    filter_backends = [filters.DjangoFilterBackend]
    filterset_class = RegistrationFilter

    @extend_schema(
        request=NewRegistrationSerializer, responses={201: RegistrationSerializer, 200: RegistrationSerializer}
    )
    def post(self, request: Request) -> Response:
        """Register an OTC trade. The same `ref` and terms again give 200 and the same registration."""
        registration, created = register(self.actor, NewRegistrationSerializer().run_validation(request.data))
        return self.show(registration, 201 if created else 200)


class RegistrationDetail(Registrations, generics.RetrieveAPIView):
    rights = {"GET": Right.READ}


class Confirmation(Registrations):
    rights = {"POST": Right.TRADE}

    @extend_schema(request=OtcConfirmationSerializer, responses=RegistrationSerializer)
    def post(self, request: Request, pk: int) -> Response:
        """Confirm as a party. The last confirmation makes the trade."""
        return self.show(decisions.confirm(self.actor, pk, **OtcConfirmationSerializer().run_validation(request.data)))


class Rejection(Registrations):
    rights = {"POST": Right.TRADE}

    @extend_schema(request=None, responses=RegistrationSerializer)
    def post(self, request: Request, pk: int) -> Response:
        """Reject as a party."""
        return self.show(decisions.reject(self.actor, pk))


class Withdrawal(Registrations):
    rights = {"POST": Right.TRADE}

    @extend_schema(request=None, responses=RegistrationSerializer)
    def post(self, request: Request, pk: int) -> Response:
        """Withdraw as the registrant."""
        return self.show(decisions.withdraw(self.actor, pk))
