"""What all of the API shares: JSON alone, bounded bodies, one form of error and one form of list."""

import json
from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal
from typing import IO, Any

from django.core import exceptions as django_exceptions
from django.http import Http404, HttpRequest, JsonResponse
from django.utils.translation import gettext as _
from django.views.decorators.csrf import csrf_exempt
from rest_framework import exceptions, negotiation, pagination, parsers, permissions
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.utils.json import strict_constant

from common.errors import BadInput, Refused

MAX_BODY_BYTES = 64 * 1024
MAX_DEPTH = 20


class Nobody(permissions.BasePermission):
    def has_permission(self, request: Request, view: Any) -> bool:
        return False


class AlwaysJSON(negotiation.DefaultContentNegotiation):
    """Ignores `Accept`, so that a client that asks for a document still gets it, or an error that it can read."""

    def select_renderer(self, request: Request, renderers: Iterable[Any], format_suffix: str | None = None) -> Any:
        renderer = next(iter(renderers))
        return renderer, renderer.media_type


class BoundedJSONParser(parsers.JSONParser):
    max_bytes = MAX_BODY_BYTES

    def parse(self, stream: IO[Any], media_type: str | None = None, parser_context: Any = None) -> dict[str, Any]:
        body = stream.read(self.max_bytes + 1)
        if len(body) > self.max_bytes:
            raise Refused("too_large", _("The body is larger than %d bytes.") % self.max_bytes, status=413)
        try:
            # A price sent as a JSON number must not pass through a float.
            data = json.loads(body, parse_float=Decimal, parse_constant=strict_constant)
        except RecursionError:
            raise _too_deep() from None
        except (ValueError, ArithmeticError) as error:
            raise exceptions.ParseError(_("The body is not valid JSON: %s") % error) from error
        if not isinstance(data, dict):
            raise exceptions.ParseError(_("The body must be a JSON object."))
        if _is_too_deep(data):
            raise _too_deep()
        return data


def _is_too_deep(data: dict[str, Any]) -> bool:
    level: list[Any] = [data]
    for _depth in range(MAX_DEPTH):
        values = (value for each in level for value in (each.values() if isinstance(each, dict) else each))
        if not (level := [value for value in values if isinstance(value, (dict, list))]):
            return False
    return True


def _too_deep() -> exceptions.ParseError:
    return exceptions.ParseError(_("The body is nested more than %d levels deep.") % MAX_DEPTH)


class Pagination(pagination.CursorPagination):
    """Pages in the view's `ordering`, whose first field should be unique and never change. By default, newest first."""

    ordering = "-pk"
    page_size = 100
    page_size_query_param = "limit"
    max_page_size = 1000

    def get_ordering(self, request: Request, queryset: Any, view: Any) -> tuple[str, ...]:
        ordering: Any = getattr(view, "ordering", None) or self.ordering
        return (ordering,) if isinstance(ordering, str) else tuple(ordering)

    def paginate_queryset(self, queryset: Any, request: Request, view: Any = None) -> list[Any] | None:
        try:
            return super().paginate_queryset(queryset, request, view)
        except (exceptions.NotFound, ValueError, django_exceptions.ValidationError) as error:
            if self.cursor_query_param not in request.query_params:
                raise
            raise BadInput(_("cursor: Follow the address in “next” as it is given.")) from error

    def get_paginated_response(self, data: Any) -> Response:
        return Response({"results": data, "next": self.get_next_link()})

    def get_paginated_response_schema(self, schema: dict[str, Any]) -> dict[str, Any]:
        properties = {"results": schema, "next": {"type": "string", "format": "uri", "nullable": True}}
        return {"type": "object", "required": list(properties), "properties": properties}


def as_bad_input(error: exceptions.ValidationError) -> BadInput:
    return BadInput(*_problems(error.detail))


def handle_exception(error: Exception, context: Mapping[str, Any]) -> Response | None:
    if isinstance(error, exceptions.ValidationError):
        error = as_bad_input(error)
    if isinstance(error, Refused):
        return Response({"code": error.code, "detail": error.detail}, error.status)
    if isinstance(error, Http404):
        error = exceptions.NotFound()
    elif isinstance(error, django_exceptions.PermissionDenied):
        error = exceptions.PermissionDenied()
    elif isinstance(error, django_exceptions.SuspiciousOperation):
        error = exceptions.ParseError()
    if not isinstance(error, exceptions.APIException):
        return None
    code = getattr(error.detail, "code", None) or error.default_code
    response = Response({"code": code, "detail": "\n".join(_problems(error.detail))}, error.status_code)
    if challenge := getattr(error, "auth_header", None):
        response["WWW-Authenticate"] = challenge
    if wait := getattr(error, "wait", None):
        response["Retry-After"] = str(wait)
    return response


@csrf_exempt
def no_such_route(request: HttpRequest) -> JsonResponse:
    detail = _("There is no such route. Routes end with a slash, and /api/v1/schema/ lists them.")
    return JsonResponse({"code": "not_found", "detail": detail}, status=404)


def _problems(detail: Any, path: tuple[str, ...] = ()) -> Iterator[str]:
    if isinstance(detail, dict):
        for field, inner in detail.items():
            yield from _problems(inner, path if field == "non_field_errors" else (*path, str(field)))
    elif isinstance(detail, list):
        for inner in detail:
            yield from _problems(inner, path)
    else:
        yield f"{'.'.join(path)}: {detail}" if path else str(detail)
