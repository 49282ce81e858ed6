"""Gives each request an id, which its answer and its log lines bear."""

import logging
import random
import re
import time

from django.http import HttpRequest, HttpResponseBase

from mibgas_site.monitoring.logs import current_request
from mibgas_site.security import Handler

logger = logging.getLogger("mibgas_site.requests")

ACCEPTABLE_ID = re.compile(r"[A-Za-z0-9-]{8,64}")


def identify(handle: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponseBase:
        given = request.META.get("HTTP_X_REQUEST_ID", "")
        # An id is no secret, so it is not worth a system call.
        request_id = given if ACCEPTABLE_ID.fullmatch(given) else f"{random.getrandbits(64):016x}"
        request.id = request_id  # type: ignore[attr-defined]
        outer, start = current_request.set(request), time.perf_counter()
        try:
            response = handle(request)
            response["X-Request-ID"] = request_id
            if logger.isEnabledFor(logging.INFO):
                status, spent = response.status_code, round(1000 * (time.perf_counter() - start), 1)
                facts = {"status_code": status, "milliseconds": spent}
                logger.info("%s %r %s", request.method, request.path, status, extra=facts)
            return response
        finally:
            current_request.reset(outer)

    return middleware
