"""What browsers are told to trust: HTTPS everywhere but on this machine, and no script or style from elsewhere."""

from collections.abc import Callable

from django.conf import settings
from django.http import HttpRequest, HttpResponseBase, HttpResponsePermanentRedirect
from django.http.request import split_domain_port

Handler = Callable[[HttpRequest], HttpResponseBase]

# Monitors ask each host directly, not through the proxy.
MONITORS_PATHS = ("/healthz", "/readyz", "/livez", "/metrics")

STRICT_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; font-src 'self'; "
    "connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
)
# The admin's theme evaluates expressions in attributes, and has inline scripts and styles.
ADMIN_POLICY = STRICT_POLICY.replace("script-src 'self'", "script-src 'self' 'unsafe-inline' 'unsafe-eval'").replace(
    "style-src 'self'", "style-src 'self' 'unsafe-inline'"
)


def https_beyond_loopback(handle: Handler) -> Handler:
    """Django's own redirect knows no exception by host, and an instance must be usable before it has a proxy."""

    def middleware(request: HttpRequest) -> HttpResponseBase:
        if request.is_secure() or request.path in MONITORS_PATHS:
            return handle(request)
        host = request.get_host()
        if split_domain_port(host)[0] not in settings.PLAIN_HTTP_HOSTS:
            return HttpResponsePermanentRedirect(f"https://{host}{request.get_full_path()}")
        response = handle(request)
        for cookie in response.cookies.values():
            cookie["secure"] = ""
        return response

    return middleware


def content_security_policy(handle: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponseBase:
        response = handle(request)
        response.setdefault(
            "Content-Security-Policy", ADMIN_POLICY if request.path.startswith("/admin/") else STRICT_POLICY
        )
        return response

    return middleware
