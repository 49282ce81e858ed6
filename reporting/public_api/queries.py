"""What the routes take in their query strings."""

from datetime import date
from typing import Any

from django.core.validators import MaxValueValidator, MinValueValidator
from django.utils.translation import gettext as _
from rest_framework import serializers
from rest_framework.request import Request

from common import clock
from common.errors import BadInput
from products.switching.running import running_venue, running_venues

# The years that contract codes, with their two digits, can name.
FIRST_DAY, LAST_DAY = date(2000, 1, 1), date(2099, 12, 31)


def _day(help_text: str) -> serializers.DateField:
    within = [MinValueValidator(FIRST_DAY), MaxValueValidator(LAST_DAY)]
    return serializers.DateField(required=False, validators=within, help_text=help_text)


class Query(serializers.Serializer):
    @classmethod
    def of(cls, request: Request) -> dict[str, Any]:
        query = cls(data=request.query_params)
        query.is_valid(raise_exception=True)
        return query.validated_data


class VenueQuery(Query):
    venue = serializers.CharField(required=False, help_text="By default, the venue of the front page.")

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if not (code := attrs.get("venue") or next((venue.code for venue in running_venues()), "")):
            raise BadInput(_("No venue is running."))
        return attrs | {"venue": running_venue(code).code}


class DayQuery(VenueQuery):
    day = _day("The trading day. By default, the latest.")


class ReportQuery(DayQuery):
    version = serializers.IntegerField(required=False, min_value=1, help_text="By default, the one that stands.")


class CalendarQuery(VenueQuery):
    year = serializers.IntegerField(
        min_value=FIRST_DAY.year,
        max_value=LAST_DAY.year,
        required=False,
        help_text="By default, the present one.",
    )

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        return {"year": clock.today().year} | super().validate(attrs)


class HistoryQuery(Query):
    since = _day("The first trading day wanted.")
    until = _day("The last trading day wanted.")
