"""Runs `doctor`'s checks. None of them mends anything."""

from collections.abc import Iterator

from mibgas_site.installation import host_checks, market_checks
from mibgas_site.installation.findings import Check, Finding

OF_THE_HOST: dict[str, Check] = {
    "Folders": host_checks.folders,
    "Secrets": host_checks.secrets,
    "Address": host_checks.address,
    "PDFs": host_checks.pdfs,
    "Mail": host_checks.mail_server,
    "Broker": host_checks.redis,
}
IN_THE_DATABASE: dict[str, Check] = {
    "Durability": host_checks.durability,
    "Operator": market_checks.operator,
    "Staff": market_checks.staff,
    "Signing": market_checks.signing,
    "Fees": market_checks.fees,
    "Workers": market_checks.workers,
    "Outbox": market_checks.deliveries,
    "Backup": market_checks.backups,
}


def examine() -> Iterator[tuple[str, list[Finding]]]:
    yield from ((subject, list(check())) for subject, check in OF_THE_HOST.items())
    obstacles = list(host_checks.database_state())
    yield "Database", obstacles
    if not obstacles:
        yield from ((subject, list(check())) for subject, check in IN_THE_DATABASE.items())
