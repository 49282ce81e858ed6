"""Where the CCP posts acknowledgements and its daily list."""

import io

from django.utils.translation import gettext as _
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import exceptions, serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from agents.authorisations.api import SenderAuthentication
from agents.authorisations.models import FileSender, Kind
from clearing.ccp import documents, incoming


class CcpOutcomeSerializer(serializers.Serializer):
    changed = serializers.IntegerField(help_text="Messages or reconciliations that changed. 0 for a repeat.")
    differences = serializers.IntegerField(allow_null=True, help_text="For a list of trades.")


class CcpDoor(APIView):
    """The CCP's acknowledgements, or its list of a day's trades. It is taken whole or not at all."""

    authentication_classes = [SenderAuthentication]

    def check_permissions(self, request: Request) -> None:
        if not isinstance(request.auth, FileSender) or request.auth.kind != Kind.CCP:
            raise exceptions.PermissionDenied(_("This token is not a CCP's."))
        self.sender = request.auth

    @extend_schema(request={"application/json": OpenApiTypes.OBJECT}, responses=CcpOutcomeSerializer)
    def post(self, request: Request) -> Response:
        document = documents.read_file(request.stream or io.BytesIO())
        if document.segment not in self.sender.scopes:
            raise exceptions.PermissionDenied(_("This token does not speak for the segment “%s”.") % document.segment)
        return Response(incoming.take(None, document)._asdict())
