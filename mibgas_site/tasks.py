from common.jobs import job
from mibgas_site import health


@job(every_seconds=2, queue="sessions")
def sessions_heartbeat() -> None:
    health.note_heartbeat("sessions")


@job(every_seconds=2)
def office_heartbeat() -> None:
    health.note_heartbeat("office")
