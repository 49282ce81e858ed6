from datetime import date
from typing import Any

from django.http import Http404
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from common import clock
from common.errors import BadInput, Refused
from products.calendars import named_calendar, working_calendar
from products.catalogue import catalogue
from products.switching.running import is_running, latest_listings, running_listings, running_venue
from reporting import page_cache, published
from reporting.curve import curves
from reporting.directory.listed import listed_agents
from reporting.public_api import queries, serializers
from reporting.public_api.access import PublicAPIMixin


class CachedRoute(PublicAPIMixin):
    """For an answer that reads only what `page_cache.key_of` watches."""

    def answer(self, request: Request, **arguments: str) -> Any:
        raise NotImplementedError

    def get(self, request: Request, **arguments: str) -> Response:
        key = page_cache.key_of(request)
        return Response(page_cache.answers.get_or_set(key, lambda: self.answer(request, **arguments)))


@extend_schema(auth=[], parameters=[queries.ReportQuery], responses=serializers.PublicReportSerializer)
class Prices(CachedRoute):
    """A trading day's prices and volumes (rule 7.5), with the versions of its report."""

    def answer(self, request: Request, **arguments: str) -> Any:
        asked = queries.ReportQuery.of(request)
        day = asked.get("day") or published.day_before(date.max, asked["venue"]) or clock.today()
        return serializers.PublicReportSerializer(published.sheet_of(day, asked["venue"], asked.get("version"))).data


@extend_schema(auth=[], parameters=[queries.HistoryQuery], responses=serializers.PublicHistorySerializer)
class History(CachedRoute):
    """A contract's days with a price, oldest first, under every code that its delivery period has had."""

    def answer(self, request: Request, **arguments: str) -> Any:
        asked = queries.HistoryQuery.of(request)
        try:
            listing = catalogue(running_venue(arguments["venue"]).code).resolve(arguments["code"])
        except BadInput as problem:
            raise Refused("not_found", problem.detail, status=404) from None
        if not is_running(listing.segment):
            raise Http404
        history = published.history_of(listing, asked.get("until", date.max))
        rows = [row for row in history if row.day >= asked.get("since", date.min)]
        return serializers.PublicHistorySerializer({"results": rows}).data


@extend_schema(auth=[], parameters=[queries.DayQuery], responses=serializers.PublicContractsSerializer)
class Contracts(CachedRoute):
    """The contracts listed on a trading day."""

    def answer(self, request: Request, **arguments: str) -> Any:
        asked = queries.DayQuery.of(request)
        listings = running_listings(asked["day"]) if "day" in asked else latest_listings(clock.today())
        rows = [listing for listing in listings if listing.venue == asked["venue"]]
        return serializers.PublicContractsSerializer({"results": rows}).data


@extend_schema(auth=[], parameters=[queries.CalendarQuery], responses=serializers.PublicCalendarSerializer)
class Calendar(CachedRoute):
    """A year's trading days and working days (rule 7.4)."""

    def answer(self, request: Request, **arguments: str) -> Any:
        asked = queries.CalendarQuery.of(request)
        year = date(asked["year"], 1, 1), date(asked["year"], 12, 31)
        days = {
            "trading_days": named_calendar(asked["venue"]).open_days(*year),
            "working_days": working_calendar().open_days(*year),
        }
        return serializers.PublicCalendarSerializer(asked | days).data


@extend_schema(auth=[], parameters=[queries.DayQuery], responses=serializers.PublicCurvesSerializer)
class Curve(CachedRoute):
    """A day's forward curves: each closed contract at its last price or, lacking one, its reference price."""

    def answer(self, request: Request, **arguments: str) -> Any:
        asked = queries.DayQuery.of(request)
        day = asked.get("day") or curves.latest_day(asked["venue"]) or clock.today()
        return serializers.PublicCurvesSerializer({"day": day, "results": curves.curves_of(day, asked["venue"])}).data


@extend_schema(auth=[], responses=serializers.PublicAgentsSerializer)
class Agents(PublicAPIMixin):
    """The agents, and which of them are market makers (rule 7.4)."""

    def get(self, request: Request) -> Response:
        return Response(serializers.PublicAgentsSerializer({"results": listed_agents()}).data)
