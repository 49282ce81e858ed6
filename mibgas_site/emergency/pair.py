"""The primary and its standby: whether a switch-over now would lose anything."""

from django.db import connection

from common.errors import Refused
from mibgas_site.emergency.primary import described, is_current, survey
from mibgas_site.emergency.servers import Server, servers_in

READ_STANDBY = """
    SELECT sync_state, pg_wal_lsn_diff(pg_current_wal_lsn(), replay_lsn)::bigint FROM pg_stat_replication
    WHERE state = 'streaming' ORDER BY sync_state IN ('sync', 'quorum') DESC"""


def configured_pair() -> list[Server]:
    servers = servers_in(connection.get_connection_params()) if connection.vendor == "postgresql" else []
    if len(servers) != 2:
        example = "postgres://user:password@main:5432,emergency:5432/name"
        raise Refused("no_standby", f"DATABASE_URL must name the primary and its standby, as in {example}.")
    return servers


def examine() -> tuple[list[str], str]:
    """What was found, and what is wrong, if anything."""
    servers = configured_pair()
    answers = dict(zip(map(str, servers), survey(servers), strict=True))
    found = [f"{name} {described(answer)}." for name, answer in answers.items()]
    primary = next((server for server in servers if is_current(answers[str(server)])), None)
    if primary is None:
        return found, "No server takes writes."
    if primary.ask("SELECT pg_has_role('pg_read_all_stats', 'USAGE')") != (True,):
        return found, "The role in DATABASE_URL may not see the replication. Grant it pg_read_all_stats."
    if not (standby := primary.ask(READ_STANDBY)):
        return found, "No standby is streaming from the primary."
    mode, behind = standby
    found.append(f"The standby has {behind} bytes left to replay.")
    if mode not in ("sync", "quorum"):
        return found, "The standby is not synchronous: set synchronous_standby_names on the primary."
    if primary.ask("SHOW synchronous_commit")[0] not in ("on", "remote_apply"):
        return found, "Commits do not wait for the standby's disk: set synchronous_commit to on."
    if not any(not isinstance(answer, str) and answer.is_standby for answer in answers.values()):
        return found, "This host cannot reach the standby."
    return found, ""
