"""Runs a script through order entry and the jobs: calmly, or with all that can go wrong."""

from collections import Counter
from contextlib import contextmanager, suppress
from random import Random

from django.db import connection, transaction

from common import clock, jobs
from common.errors import Refused
from common.money import to_milli
from tests.simulation.script import PRODUCTS, Change, Jobs, Place
from trading import live_book, order_entry
from trading.book_cache import BookCache
from trading.models import Book, Order


class CalmRun:
    def __init__(self, actors):
        self.actors = actors
        self.placed = [[] for _ in actors]
        # What the agents were told, in turn.
        self.answers = []

    def play(self, action):
        with clock.held_at(action.at):
            match action:
                case Jobs():
                    self.run_jobs()
                case Place():
                    self._place(action)
                case Change() if action.back < len(self.placed[action.agent]):
                    self._change(action)

    def run_jobs(self):
        jobs.run_all()

    def send(self, call, repeatable):
        return answer_to(call)

    def _place(self, action):
        actor, requests = self.actors[action.agent], action.requests
        # Sent again, a batch's refused order would meet the book that its later orders left.
        results = self.send(lambda: order_entry.place_batch(actor, requests), repeatable=len(requests) == 1)
        for request, result in zip(requests, results, strict=True):
            if isinstance(result, Refused):
                self.answers.append((request.ref, result.code))
            else:
                self.answers.append((request.ref, result.status))
                self.placed[action.agent].append(result.id)

    def _change(self, action):
        actor, order_id = self.actors[action.agent], self.placed[action.agent][-1 - action.back]
        if action.modification:
            answer = self.send(lambda: order_entry.modify(actor, order_id, action.modification), repeatable=False)
        else:
            answer = self.send(lambda: order_entry.cancel(actor, order_id), repeatable=False)
        self.answers.append((action, answer))


class Crash(BaseException):
    """Like a kill, it passes every `except Exception`."""


class TroubledRun(CalmRun):
    """Each call goes to one of three processes, which have their own books in memory."""

    def __init__(self, actors, seed, monkeypatch):
        super().__init__(actors)
        self.random = Random(f"troubles {seed}")
        self.monkeypatch = monkeypatch
        self.memories = [BookCache() for _ in range(3)]
        self.troubles = Counter()

    def play(self, action):
        if not isinstance(action, Jobs) and self._befalls("late job", 0.02):
            super().play(Jobs(action.at))
        super().play(action)
        assert_memory_equals_database(self.random.choice(self.memories))

    def run_jobs(self):
        if self._befalls("skipped job", 0.6):
            return
        self._switch_process()
        if self.random.random() < 0.5:
            with self._crashing_within(writes=150):
                jobs.run_all()
            return
        jobs.run_all()
        if self._befalls("doubled job", 0.5):
            self._switch_process()
            jobs.run_all()

    def send(self, call, repeatable):
        self._switch_process()
        if self._befalls("failed commit", 0.15):
            with suppress(Crash), transaction.atomic():
                answer_to(call)
                raise Crash
            self._switch_process()
        if self.random.random() < 0.3:
            with self._crashing_within(writes=4):
                return answer_to(call)
            self._switch_process()
        if repeatable and self._befalls("lost answer", 0.2):
            answer_to(call)
            self._switch_process()
        return answer_to(call)

    def _befalls(self, trouble, chance):
        if happens := self.random.random() < chance:
            self.troubles[trouble] += 1
        return happens

    def _switch_process(self):
        process = self.random.randrange(len(self.memories))
        if self._befalls("restart", 0.05):
            self.memories[process] = BookCache()
        self.monkeypatch.setattr(live_book, "_memory", self.memories[process])

    @contextmanager
    def _crashing_within(self, writes):
        left = self.random.randint(1, writes)

        def crash_after_a_write(execute, statement, *arguments):
            nonlocal left
            result = execute(statement, *arguments)
            if statement.startswith(("INSERT", "UPDATE")) and not (left := left - 1):
                self.troubles["crash among the writes"] += 1
                raise Crash
            return result

        with suppress(Crash), connection.execute_wrapper(crash_after_a_write):
            yield


def answer_to(call):
    try:
        return call()
    except Refused as refusal:
        return refusal.code


def assert_memory_equals_database(memory):
    """Takes no due step, so that a late job stays late."""
    heads = Book.objects.filter(contract__code__in=PRODUCTS, sequence__gt=0)
    for book_id, *head in heads.values_list("pk", "sequence", "hash", "session_sequence"):
        state = memory.take(book_id, *head)
        memory.give_back(book_id, state)
        held = {(o.id, o.price, o.quantity, o.visible, o.filled, o.priority) for o in state.session.book}
        rows = Order.objects.filter(contract_id=book_id, status="open")
        assert held == {(o.id, to_milli(o.price), o.quantity, o.visible, o.filled, o.priority) for o in rows}
