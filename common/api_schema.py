"""The API's description."""

from typing import Any

from drf_spectacular.openapi import AutoSchema
from drf_spectacular.utils import OpenApiResponse
from rest_framework import serializers

# What an integer column holds at most: in PostgreSQL, and in SQLite.
COLUMN_MAXIMA = (2**31 - 1, 2**63 - 1)


class ProblemSerializer(serializers.Serializer):
    code = serializers.CharField(help_text="Stable, for programs.")
    detail = serializers.CharField(help_text="For people. It names the field or the rule.")


class SchemaWithErrors(AutoSchema):
    """Adds to every operation the refusals that `common.api.handle_exception` gives, and the answer to an outage."""

    def _get_response_bodies(self, direction: Any = "response") -> Any:
        bodies = super()._get_response_bodies(direction)
        refusal = OpenApiResponse(ProblemSerializer, "The request was refused, and nothing changed.")
        bodies.setdefault("4XX", self._get_response_for_code(refusal, "4XX", direction=direction))
        failure = OpenApiResponse(ProblemSerializer, "`unavailable`: try again after `Retry-After` seconds.")
        bodies.setdefault("503", self._get_response_for_code(failure, "503", direction=direction))
        return bodies

    def _map_basic_serializer(self, serializer: Any, direction: Any) -> Any:
        """A column's range is left out of answers, so that the description is the same on either database."""
        schema = super()._map_basic_serializer(serializer, direction)
        for field in schema.get("properties", {}).values():
            if direction == "response" and field.get("maximum") in COLUMN_MAXIMA:
                del field["maximum"]
                field["format"] = "int64"
                if field.get("minimum", 0) < 0:
                    del field["minimum"]
        return schema
