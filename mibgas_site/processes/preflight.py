"""What is checked before any process starts, so that a mistake is one clear message and not a loop of restarts."""

import errno
import socket
import time
from argparse import ArgumentTypeError
from ipaddress import ip_address

from django.conf import settings
from django.utils.translation import gettext as _
from redis import Redis, RedisError

from common.errors import Refused
from mibgas_site.processes.child import HOST, NAMES, web_processes
from mibgas_site.services import CONNECT_TIMEOUT_SECONDS

# The web server of an instance that has just been killed takes a moment to let go.
PORT_WAIT_SECONDS = 2


def port_argument(text: str) -> int:
    if not (text.isascii() and text.isdigit() and 1 <= int(text) <= 65535):
        raise ArgumentTypeError(f"{text!r} is not a port from 1 to 65535")
    return int(text)


def host_argument(text: str) -> str:
    try:
        return str(ip_address(text))
    except ValueError:
        raise ArgumentTypeError(f"{text!r} is not an IP address, such as 10.0.0.5, or 0.0.0.0 for all") from None


def names_argument(text: str) -> tuple[str, ...]:
    names = tuple(dict.fromkeys(name.strip() for name in text.split(",")))
    for name in names:
        if name not in NAMES:
            raise ArgumentTypeError(f"{name!r} is not one of {', '.join(NAMES)}")
    return names


def require_ready(names: tuple[str, ...], host: str, port: int) -> None:
    if "web" in names:
        try:
            web_processes()
        except ValueError as error:
            raise Refused("web_processes", str(error)) from error
        require_free_port(port, host)
    require_redis()


def require_free_port(port: int, host: str = HOST) -> None:
    """Granian shares its port with any other Granian, so it would not notice a second instance."""
    deadline = time.monotonic() + PORT_WAIT_SECONDS
    while True:
        try:
            socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET).close()
            return
        except OSError as error:
            if error.errno in (errno.EADDRNOTAVAIL, errno.EAFNOSUPPORT):
                raise Refused("host", f"{host} is not an address of this machine. Correct --host.") from error
            taken = error.errno == errno.EADDRINUSE
            if not taken or time.monotonic() > deadline:
                problem = _("Port %(port)s is in use.") if taken else _("This user may not open port %(port)s.")
                raise Refused("port", f"{problem % {'port': port}} {_('Choose another with --port.')}") from error
        time.sleep(0.1)


def require_redis() -> None:
    if not settings.REDIS_URL:
        return
    try:
        with Redis.from_url(
            settings.REDIS_URL, socket_connect_timeout=CONNECT_TIMEOUT_SECONDS, socket_timeout=CONNECT_TIMEOUT_SECONDS
        ) as redis:
            redis.ping()
    except (RedisError, ValueError) as error:
        raise Refused("redis", _("Redis, at REDIS_URL, cannot be used: %(cause)s") % {"cause": error}) from error
