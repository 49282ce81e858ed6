from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import connection

from common.jobs import Job
from mibgas_site.processes.turns import run_in_turn

pytestmark = [pytest.mark.postgresql, pytest.mark.django_db]


def another_worker_runs(name, queue="office"):
    ran = []

    def work():
        try:
            run_in_turn(Job(name, lambda: ran.append(name), 1, queue))
        finally:
            connection.close()

    with ThreadPoolExecutor(1) as pool:
        pool.submit(work).result()
    return bool(ran)


def test_a_job_under_way_is_passed_over_by_other_workers_and_holds_up_no_other_job():
    meanwhile = {}

    def mail():
        meanwhile.update({name: another_worker_runs(name) for name in ("mail", "files")})

    run_in_turn(Job("mail", mail, 1, "office"))

    assert meanwhile == {"mail": False, "files": True}
    assert another_worker_runs("mail")


def test_a_job_that_fails_gives_up_its_turn():
    with pytest.raises(ZeroDivisionError):
        run_in_turn(Job("mail", lambda: 1 / 0, 1, "office"))

    assert another_worker_runs("mail")


def test_session_steps_wait_for_no_turn():
    meanwhile = []
    run_in_turn(Job("steps", lambda: meanwhile.append(another_worker_runs("steps", "sessions")), 1, "sessions"))

    assert meanwhile == [True]
