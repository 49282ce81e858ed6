"""Reading the addresses of PostgreSQL and Redis. No message repeats an address: it may hold a password."""

from typing import Any
from urllib.parse import urlsplit

import environ
from django.core.exceptions import ImproperlyConfigured

CONNECT_TIMEOUT_SECONDS = 10
# The server then frees the locks of a host that has lost power in half a minute, and not after two hours.
SERVER_KEEPALIVES = (
    "-c tcp_keepalives_idle=15 -c tcp_keepalives_interval=5 -c tcp_keepalives_count=3 -c tcp_user_timeout=30000"
)
# And a request whose server has vanished fails in as long.
CLIENT_KEEPALIVES = {"keepalives_idle": 15, "keepalives_interval": 5, "keepalives_count": 3, "tcp_user_timeout": 30000}
# A process then gives up a primary that has gone silent in 20 s, and looks for its successor.
WITH_STANDBY = {
    "target_session_attrs": "read-write",
    "keepalives_idle": 5,
    "keepalives_interval": 5,
    "keepalives_count": 3,
    "tcp_user_timeout": 20_000,
}


def postgresql_settings(url: str) -> dict[str, Any]:
    mistake = ImproperlyConfigured("DATABASE_URL must look like postgres://user:password@host:5432/name.")
    if not url.startswith(("postgres://", "postgresql://")):
        raise mistake
    try:
        database = environ.Env.db_url_config(url)
    except ValueError:
        raise mistake from None
    if not database.get("NAME"):
        raise mistake
    # The threshold applies to `common.sql` alone: the ORM binds parameters on the client, and prepares nothing.
    options: dict[str, Any] = {"connect_timeout": CONNECT_TIMEOUT_SECONDS, "prepare_threshold": 2, **CLIENT_KEEPALIVES}
    options |= database.get("OPTIONS", {})
    options["options"] = f"{SERVER_KEEPALIVES} {options.get('options', '')}".strip()
    if commas := database["HOST"].count(","):
        if database["PORT"] and str(database["PORT"]).count(",") != commas:
            raise ImproperlyConfigured("DATABASE_URL must give a port for each of its hosts, or for none.")
        database["ENGINE"] = "mibgas_site.emergency.backend"
        options = WITH_STANDBY | options
    return {**database, "CONN_MAX_AGE": None, "OPTIONS": options}


def checked_redis_url(url: str) -> str:
    try:
        parts = urlsplit(url)
        if not url or (parts.scheme in ("redis", "rediss") and parts.hostname and parts.port != 0):
            return url
    except ValueError:
        pass
    raise ImproperlyConfigured("REDIS_URL must look like redis://host:6379/0.")


def smtp_settings(url: str) -> dict[str, Any]:
    mistake = ImproperlyConfigured("MIBGAS_MAIL_URL must look like smtp+tls://user:password@host:587.")
    if not url.startswith(("smtp://", "smtp+tls://", "smtp+ssl://")):
        raise mistake
    try:
        server = environ.Env.email_url_config(url)
    except ValueError:
        raise mistake from None
    if not server["EMAIL_HOST"] or not server["EMAIL_PORT"]:
        raise mistake
    return {**server, "EMAIL_TIMEOUT": CONNECT_TIMEOUT_SECONDS}
