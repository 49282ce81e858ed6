"""How a log line looks: JSON for a collector, or text for a person. Both pass through `redact`."""

import json
import logging
import logging.config
import sys
import traceback
from contextvars import ContextVar
from datetime import UTC, datetime
from types import TracebackType
from typing import Any

from mibgas_site.monitoring.redaction import redact

# The request or job that this thread is working on.
current_request: ContextVar[Any] = ContextVar("current_request", default=None)
current_job: ContextVar[str | None] = ContextVar("current_job", default=None)

READINESS_PROBES = ("/healthz", "/readyz")


def configure(config: dict[str, Any]) -> None:
    logging.config.dictConfig(config)
    if sys.excepthook is sys.__excepthook__:
        sys.excepthook = _print_crash


def _print_crash(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
    """As Python would print it, since a person who ran a command is its likeliest reader."""
    sys.stderr.write(redact("".join(traceback.format_exception(kind, error, trace))))


class NoProbeAnswers(logging.Filter):
    """A probe's 503 is its answer. The probe logs the cause itself, if that is a fault."""

    def filter(self, record: logging.LogRecord) -> bool:
        path = getattr(getattr(record, "request", None), "path", None)
        return not (path in READINESS_PROBES and getattr(record, "status_code", None) == 503)


def _context(record: logging.LogRecord) -> dict[str, Any]:
    # Django logs a failed response once the middleware has returned, and then names the request in the record.
    request = current_request.get() or getattr(record, "request", None)
    fields = {
        "request_id": getattr(request, "id", None),
        "method": getattr(request, "method", None),
        "path": getattr(request, "path", None),
        "status": getattr(record, "status_code", None),
        "milliseconds": getattr(record, "milliseconds", None),
        "job": current_job.get(),
    }
    return {name: value for name, value in fields.items() if value is not None}


class JsonFormatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        fields = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname,
            "logger": record.name,
            "process": record.process,
            "message": record.getMessage(),
            **_context(record),
        }
        if record.exc_info:
            fields["traceback"] = self.formatException(record.exc_info)
        return json.dumps({name: redact(each) if isinstance(each, str) else each for name, each in fields.items()})


class TextFormatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        context = _context(record)
        within = "".join(f" [{context[name]}]" for name in ("request_id", "job") if name in context)
        return redact(f"{self.formatTime(record)} {record.levelname} {record.name}{within}: {super().format(record)}")
