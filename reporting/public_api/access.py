"""What every route under /api/v1/public/ shares: open to all, limited by address, and fit for any cache."""

from ipaddress import IPv6Address, IPv6Network, ip_address
from typing import Any

from django.conf import settings
from django.utils.cache import get_conditional_response, patch_cache_control, set_response_etag
from django.utils.translation import gettext as _
from rest_framework.exceptions import Throttled
from rest_framework.permissions import AllowAny
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from common.token_buckets import buckets

MAX_AGE_SECONDS = 5


class PublicAPIMixin(APIView):
    permission_classes = [AllowAny]

    def check_throttles(self, request: Request) -> None:
        rate = settings.PUBLIC_READS_PER_SECOND
        if rate and (wait := buckets().take(f"public:{_client(request)}", rate, 1)):
            raise Throttled(wait, _("This address is over its limit of %d requests a second.") % rate, "rate_limited")

    def finalize_response(self, request: Request, response: Response, *args: Any, **kwargs: Any) -> Any:
        response = super().finalize_response(request, response, *args, **kwargs)
        answer: Any = response
        if response.status_code == 200 and request.method in ("GET", "HEAD"):
            set_response_etag(response.render())
            patch_cache_control(response, public=True, max_age=MAX_AGE_SECONDS)
            answer = get_conditional_response(request, etag=response["ETag"], response=response)
        else:
            patch_cache_control(response, no_store=True)
        answer["Access-Control-Allow-Origin"] = "*"
        answer["Access-Control-Expose-Headers"] = "ETag, Retry-After"
        return answer


def _client(request: Request) -> str:
    """Behind the trusted proxy, REMOTE_ADDR is already the client's. One IPv6 client has a whole /64 to choose from."""
    try:
        address = ip_address(request.META.get("REMOTE_ADDR", ""))
    except ValueError:
        return "unknown"
    if isinstance(address, IPv6Address):
        return str(address.ipv4_mapped or IPv6Network((int(address), 64), strict=False))
    return str(address)
