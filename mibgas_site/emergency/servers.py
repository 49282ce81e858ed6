"""The servers that DATABASE_URL names, and what each says of itself."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import psycopg

ANSWER_SECONDS = 2
READ_STATE = """
    SELECT system_identifier,
        CASE WHEN NOT pg_is_in_recovery() THEN left(pg_walfile_name(pg_current_wal_lsn()), 8) END,
        current_setting('default_transaction_read_only')::boolean
    FROM pg_control_system()"""


class State(NamedTuple):
    # The same for a server and all its copies.
    cluster: int
    # Each promotion begins a higher one, so the latest primary has the highest. A standby has 0.
    timeline: int
    read_only: bool

    @property
    def is_standby(self) -> bool:
        return not self.timeline

    @property
    def takes_writes(self) -> bool:
        return not (self.is_standby or self.read_only)


@dataclass(frozen=True, repr=False)
class Server:
    """libpq's parameters for one host."""

    parameters: dict[str, Any]

    def __str__(self) -> str:
        return f"{self.parameters['host']}:{self.parameters['port']}"

    def connect(self) -> psycopg.Connection[tuple[Any, ...]]:
        # The context holds Django's adapters, and no setting.
        own = {"target_session_attrs": "any", "connect_timeout": ANSWER_SECONDS, "autocommit": True, "context": None}
        parameters: dict[str, Any] = self.parameters | own
        return psycopg.connect(**parameters)

    def ask(self, statement: str, *values: object) -> tuple[Any, ...]:
        """The first row, if any. Each question has a new connection, which sees the settings as others now get them."""
        with self.connect() as connection:
            cursor = connection.execute(statement, values or None)
            return (cursor.fetchone() if cursor.description else None) or ()

    def state(self) -> State:
        cluster, timeline, read_only = self.ask(READ_STATE)
        return State(cluster, int(timeline or "0", 16), read_only)

    def as_role(self, role: str | None) -> "Server":
        """Another role's password is left to libpq, which reads ~/.pgpass."""
        if role in (None, self.parameters.get("user")):
            return self
        return Server(self.parameters | {"user": role, "password": None})


def servers_in(parameters: dict[str, Any]) -> list[Server]:
    hosts = str(parameters.get("host", "")).split(",")
    ports = str(parameters["port"]).split(",") if parameters.get("port") else ["5432"] * len(hosts)
    return [
        Server(parameters | {"host": host.strip("[]"), "port": port}) for host, port in zip(hosts, ports, strict=True)
    ]


def first_line(error: BaseException) -> str:
    return " ".join(str(error).partition("\n")[0].split())
