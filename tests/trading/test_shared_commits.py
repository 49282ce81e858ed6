import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.system.servers import wait_for
from trading.shared_commits import SharedCommits


def run_behind_a_slow_commit(works):
    """The futures of works that all arrive while another is being committed, and each group that was committed."""
    groups, go_on = [], threading.Event()

    def commit(group):
        groups.append(list(group))
        go_on.wait(30)
        if "bad" in group:
            raise ValueError("bad")
        return [work.upper() for work in group]

    queue = SharedCommits(commit)
    with ThreadPoolExecutor(len(works) + 1) as threads:
        threads.submit(queue.run, "first")
        wait_for(lambda: groups, "the first commit")
        futures = []
        for work in works:
            futures.append(threads.submit(queue.run, work))
            wait_for(lambda: len(queue._waiting) == len(futures), "the thread to queue")
        go_on.set()
    return futures, groups


def test_those_who_wait_share_one_commit_in_order_of_arrival():
    futures, groups = run_behind_a_slow_commit(["a", "b", "c"])
    assert [future.result() for future in futures] == ["A", "B", "C"]
    assert groups == [["first"], ["a", "b", "c"]]


def test_a_failure_reaches_only_the_work_that_causes_it():
    (before, bad, after), _groups = run_behind_a_slow_commit(["a", "bad", "c"])
    assert (before.result(), after.result()) == ("A", "C")
    with pytest.raises(ValueError, match="bad"):
        bad.result()
