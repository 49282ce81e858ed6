from typing import Any

from rest_framework import serializers

from clearing.statements.daily import Kind


def _decimal(places: int, **options: Any) -> serializers.DecimalField:
    return serializers.DecimalField(max_digits=None, decimal_places=places, **options)


class PositionSerializer(serializers.Serializer):
    product = serializers.CharField(source="listing.code")
    segment = serializers.CharField(source="listing.segment")
    place = serializers.CharField(source="listing.place")
    first_delivery = serializers.DateField(source="listing.first_delivery")
    last_delivery = serializers.DateField(source="listing.last_delivery")
    net = serializers.IntegerField(help_text="MWh a day. Long is positive.")
    open_mwh = serializers.IntegerField(help_text="Over the gas days that are not yet cleared as delivered.")
    portfolios = serializers.DictField(child=serializers.IntegerField(), help_text="MWh a day, by portfolio.")


class PositionsSerializer(serializers.Serializer):
    results = PositionSerializer(many=True)


class NetGasDaySerializer(serializers.Serializer):
    gas_day = serializers.DateField()
    place = serializers.CharField()
    net_mwh = serializers.IntegerField(source="quantity_mwh", help_text="Bought less sold.")


class NetGasSerializer(serializers.Serializer):
    results = NetGasDaySerializer(many=True)


class CascadeLegSerializer(serializers.Serializer):
    day = serializers.DateField(source="leg.day")
    parent = serializers.CharField(source="parent_code")  # type: ignore[assignment]
    product = serializers.CharField(source="code", help_text="The parent itself, in the leg that closes it.")
    portfolio = serializers.CharField(source="leg.portfolio.name")
    quantity = serializers.IntegerField(source="leg.quantity")
    price = _decimal(3, source="leg.price")
    correction = serializers.BooleanField(source="leg.correction")


class StatementLineSerializer(serializers.Serializer):
    kind = serializers.CharField(help_text=", ".join(Kind.values))
    product = serializers.CharField()
    portfolio = serializers.CharField()
    trade = serializers.CharField()
    parent = serializers.CharField()  # type: ignore[assignment]
    gas_day = serializers.DateField(allow_null=True)
    quantity = serializers.IntegerField(allow_null=True)
    price = _decimal(3, allow_null=True)
    amount = _decimal(2, allow_null=True, help_text="Positive when you receive it.")
    exact_amount = _decimal(3, allow_null=True)
    imbalance = _decimal(2, allow_null=True, help_text="The part of a delivery that is due to the imbalance tariff.")
    correction = serializers.BooleanField()


class DailyTotalsSerializer(serializers.Serializer):
    id = serializers.IntegerField(source="cleared.pk")
    day = serializers.DateField(source="cleared.day")
    segment = serializers.CharField(source="cleared.segment")
    margin = _decimal(2)
    delivery = _decimal(2)
    total = _decimal(2, help_text="Positive when you receive it.")


class DailyStatementSerializer(DailyTotalsSerializer):
    lines = StatementLineSerializer(many=True)
