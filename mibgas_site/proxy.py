"""What a reverse proxy says about a request is believed only if it proves itself with the shared secret.

Its address would prove nothing: the proxy is on this host, where any process can reach the web server's port.
"""

from contextlib import suppress
from ipaddress import ip_address
from urllib.parse import unquote

from django.conf import settings
from django.http import HttpRequest, HttpResponseBadRequest, HttpResponseBase
from django.utils.crypto import constant_time_compare

from agents.certificates.recognition import VERIFIED_CERTIFICATE
from mibgas_site.security import Handler


def trusted_proxy(handle: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponseBase:
        secret = request.META.pop("HTTP_X_PROXY_SECRET", None)
        if secret is not None:
            if not (settings.PROXY_SECRET and constant_time_compare(secret, settings.PROXY_SECRET)):
                # Ignoring it would send the browser round an endless redirect to HTTPS.
                problem = "The proxy's secret is not this instance's MIBGAS_PROXY_SECRET.\n"
                return HttpResponseBadRequest(problem, content_type="text/plain")
            _believe(request.META)
        return handle(request)

    return middleware


def client_address(request: HttpRequest) -> str | None:
    return request.META.get("REMOTE_ADDR")


def _believe(meta: dict[str, str]) -> None:
    if meta.get("HTTP_X_FORWARDED_PROTO") == "https":
        meta["wsgi.url_scheme"] = "https"
    with suppress(ValueError):
        # The proxy writes the last address. Any before it came from the client.
        meta["REMOTE_ADDR"] = str(ip_address(meta.get("HTTP_X_FORWARDED_FOR", "").rpartition(",")[2].strip()))
    if meta.get("HTTP_X_CLIENT_VERIFY") == "SUCCESS":
        meta[VERIFIED_CERTIFICATE] = unquote(meta.get("HTTP_X_CLIENT_CERTIFICATE", ""))
