"""Where a technical manager or the CCP posts its file."""

import io
from typing import Any

from django.contrib.auth.models import AnonymousUser
from django.utils.translation import gettext as _
from drf_spectacular.extensions import OpenApiAuthenticationExtension
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import authentication, exceptions, serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from agents.api_access import token_in
from agents.authorisations import receipts
from agents.authorisations.models import FileSender, Kind, ReceivedFile
from agents.authorisations.resources import FILES
from agents.authorisations.senders import sender_of
from common.errors import Refused
from common.imports import Change


class SenderAuthentication(authentication.BaseAuthentication):
    def authenticate(self, request: Request) -> tuple[Any, FileSender]:
        if (secret := token_in(request)) is None or (sender := sender_of(secret)) is None:
            raise exceptions.AuthenticationFailed(_("Send a sender's valid token, as in “Authorization: Token …”."))
        return AnonymousUser(), sender

    def authenticate_header(self, request: Request) -> str:
        return "Token"


class SenderScheme(OpenApiAuthenticationExtension):
    target_class = SenderAuthentication
    name = "sender"

    def get_security_definition(self, auto_schema: Any) -> dict[str, str]:
        description = "`Token` and the secret of a technical manager or the CCP."
        return {"type": "apiKey", "in": "header", "name": "Authorization", "description": description}


class FileOutcomeSerializer(serializers.Serializer):
    id = serializers.IntegerField(help_text="Under which the operator keeps the file.")
    new = serializers.IntegerField()
    updated = serializers.IntegerField()
    unchanged = serializers.IntegerField()


class FileDoor(APIView):
    authentication_classes = [SenderAuthentication]
    kind: Kind

    def check_permissions(self, request: Request) -> None:
        if not isinstance(request.auth, FileSender) or request.auth.kind != self.kind:
            raise exceptions.PermissionDenied(_("This token is for another kind of file."))
        self.sender = request.auth

    @extend_schema(
        request={"application/octet-stream": OpenApiTypes.BINARY},
        parameters=[OpenApiParameter("name", description="The file's name, for the operator's records.")],
        responses=FileOutcomeSerializer,
    )
    def post(self, request: Request) -> Response:
        if request.content_type.startswith("multipart/"):
            raise Refused("unsupported_media_type", _("Send the file itself as the body, not a form."), status=415)
        content = receipts.read_within_limit(request.stream or io.BytesIO())
        reader = FILES[self.kind](channel=ReceivedFile.Channel.API, sender=self.sender)
        totals = reader.import_file(io.BytesIO(content), request.query_params.get("name") or self.kind.value).totals
        return Response({"id": reader.received.pk, **{change.name.lower(): totals[change] for change in Change}})


class AuthorisationsDoor(FileDoor):
    """A technical manager's file, as CSV or XLSX. It is taken whole or not at all."""

    kind = Kind.AREAS


class CcpStatusDoor(FileDoor):
    """The CCP's file, as CSV or XLSX. It is taken whole or not at all."""

    kind = Kind.CCP
