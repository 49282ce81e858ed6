"""Workers of one queue take turns at each job, so that no job has to be safe against a second run of itself."""

import zlib

from django.db import Error as DatabaseError
from django.db import connection

from common import sql
from common.jobs import Job

# The first of an advisory lock's two keys; the second is the job's.
JOB_LOCKS = 0x4A4F4253


def run_in_turn(job: Job) -> None:
    """Passes if another worker is at it: beat sends the job again."""
    # Session steps lock each book, and a worker that hangs must not keep the others from an auction.
    if job.queue == "sessions" or connection.vendor != "postgresql":
        job.run()
        return
    keys = [JOB_LOCKS, zlib.crc32(job.name.encode()) >> 1]
    if not sql.fetch("SELECT pg_try_advisory_lock(%s, %s)", keys)[0][0]:
        return
    try:
        job.run()
    finally:
        try:
            sql.fetch("SELECT pg_advisory_unlock(%s, %s)", keys)
        except DatabaseError:
            # The lock ends with the session.
            connection.close()
