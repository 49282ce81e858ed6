"""What the routes answer. Every field is named here, so that nothing becomes public by being added to a model."""

from decimal import Decimal
from typing import Any

from rest_framework import serializers

from common.money import shown_price
from trading.api.fields import PriceField


class TickPriceField(PriceField):
    """With the decimals of the contract's tick, as on the pages."""

    def __init__(self) -> None:
        super().__init__(allow_null=True)

    def get_attribute(self, instance: Any) -> Decimal | None:
        price = super().get_attribute(instance)
        return None if price is None else shown_price(price, instance.contract.tick)


class PublicFiguresSerializer(serializers.Serializer):
    day = serializers.DateField()
    venue = serializers.CharField(source="contract.venue")
    product = serializers.CharField(source="contract.code")
    family = serializers.CharField(source="contract.family")
    tenor = serializers.CharField(source="contract.tenor")
    place = serializers.CharField(source="contract.place")
    first_delivery = serializers.DateField(source="contract.first_delivery")
    last_delivery = serializers.DateField(source="contract.last_delivery")
    reference = TickPriceField()
    auction = TickPriceField()
    last = TickPriceField()
    maximum = TickPriceField()
    minimum = TickPriceField()
    spread_percent = PriceField(allow_null=True)
    volume_mwh = serializers.IntegerField(allow_null=True)
    closed = serializers.BooleanField(help_text="Until the session closes, only the auction price is published.")
    corrected = serializers.BooleanField(help_text="These figures replace earlier ones.")
    imported_from = serializers.CharField(source="source", help_text="Empty for this market's own sessions.")


class ReportVersionSerializer(serializers.Serializer):
    version = serializers.IntegerField(source="number")
    published_at = serializers.DateTimeField()
    corrects = serializers.ListField(source="corrected", child=serializers.CharField(), help_text="Contract codes.")


class PublicReportSerializer(serializers.Serializer):
    day = serializers.DateField()
    version = serializers.IntegerField()
    superseded = serializers.BooleanField(source="is_superseded")
    versions = ReportVersionSerializer(many=True)
    results = PublicFiguresSerializer(source="rows", many=True)


class PublicHistorySerializer(serializers.Serializer):
    results = PublicFiguresSerializer(many=True)


class PublicContractSerializer(serializers.Serializer):
    venue = serializers.CharField()
    product = serializers.CharField(source="code")
    segment = serializers.CharField()
    family = serializers.CharField()
    tenor = serializers.CharField()
    place = serializers.CharField()
    first_delivery = serializers.DateField()
    last_delivery = serializers.DateField()
    first_trading_day = serializers.DateField()
    last_trading_day = serializers.DateField()
    unit = serializers.CharField()
    volume_mwh = serializers.IntegerField(help_text="What one unit of quantity delivers.")
    tick = PriceField()


class PublicContractsSerializer(serializers.Serializer):
    results = PublicContractSerializer(many=True)


class PublicCalendarSerializer(serializers.Serializer):
    venue = serializers.CharField()
    year = serializers.IntegerField()
    trading_days = serializers.ListField(child=serializers.DateField(), help_text="Spot products may trade on others.")
    working_days = serializers.ListField(child=serializers.DateField())


class CurvePointSerializer(serializers.Serializer):
    product = serializers.CharField(source="contract.code")
    tenor = serializers.CharField(source="contract.tenor")
    first_delivery = serializers.DateField(source="contract.first_delivery")
    last_delivery = serializers.DateField(source="contract.last_delivery")
    price = TickPriceField()
    volume_mwh = serializers.IntegerField(allow_null=True)


class PublicCurveSerializer(serializers.Serializer):
    family = serializers.CharField()
    place = serializers.CharField()
    imported_from = serializers.CharField(source="source", help_text="Empty for this market's own sessions.")
    points = CurvePointSerializer(many=True)


class PublicCurvesSerializer(serializers.Serializer):
    day = serializers.DateField()
    results = PublicCurveSerializer(many=True)


class PublicAgentSerializer(serializers.Serializer):
    name = serializers.CharField()
    eic = serializers.CharField()
    country = serializers.CharField()
    segments = serializers.ListField(child=serializers.CharField())
    market_maker = serializers.BooleanField(source="is_market_maker")


class PublicAgentsSerializer(serializers.Serializer):
    results = PublicAgentSerializer(many=True)
