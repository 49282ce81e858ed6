"""Makes the standby the primary. Where it has got to is read from the servers, so a second run goes on from there."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

import psycopg
from django.db import connection

from common import audit
from common.errors import BadInput, Refused
from common.locking import back_office_transaction
from common.models import AuditEntry
from common.snapshot import snapshot
from mibgas_site.emergency import control, timelines
from mibgas_site.emergency.pair import configured_pair
from mibgas_site.emergency.servers import Server, State, first_line
from trading import desk, outage
from trading.proofs import chains

ACTION = "emergency.switched_over"
MAX_FAULTS_NAMED = 20


@dataclass
class SwitchOver:
    to: str
    reason: str
    admin: str | None
    primary_lost: bool
    despite_faults: bool
    wait_seconds: int
    report: Callable[[str], None]

    def run(self) -> None:
        self.reason = desk.checked_reason(self.reason)
        new, old = (server.as_role(self.admin) for server in _new_and_old(self.to))
        try:
            with control.sole_control(new):
                self._switch(new, old)
        except psycopg.OperationalError as error:
            detail = f"A server cannot be used: {first_line(error)}. Mend that, and run the command again."
            raise Refused("unreachable", detail) from error

    def _switch(self, new: Server, old: Server) -> None:
        new_state, old_state = new.state(), self._state_if_any(old)
        self._check(new, new_state, old, old_state)
        to_fence = old_state is not None and not old_state.is_standby
        if to_fence:
            control.fence(old)
            self.report(f"{old} is fenced: it is read-only, and its sessions are ended.")
        if new_state.is_standby:
            if to_fence:
                control.wait_for_replay(new, old, self.wait_seconds)
            # So that no order and no session step comes between the promotion and the interruption.
            control.bar_writes(new)
            control.promote(new, self.wait_seconds)
            self.report(f"{new} has replayed all that it received, and is promoted.")
        new_state = new.state()
        timelines.remember(new_state)
        with _writing_while_barred(new):
            self._take_over(new, new_state, old, fenced=to_fence)
        control.allow_writes(new)
        self.report(f"{new} is the primary.")
        if old_state is None:
            self.report(f"{old} is NOT fenced. Keep it off; if it comes back, run this command again.")

    def _state_if_any(self, old: Server) -> State | None:
        try:
            return old.state()
        except psycopg.OperationalError as error:
            if self.primary_lost:
                return None
            detail = (
                f"{old} cannot be reached, and so cannot be fenced: {first_line(error)}.\n"
                "If it is lost, switch it off or cut its network, and add --primary-lost."
                " Unless the standby was synchronous to the end, the last confirmed writes may be missing."
            )
            raise Refused("primary_unreachable", detail) from error

    def _check(self, new: Server, new_state: State, old: Server, old_state: State | None) -> None:
        if old_state:
            if old_state.cluster != new_state.cluster:
                raise Refused("strangers", f"{new} is not a copy of {old}.")
            if not old_state.is_standby:
                timelines.remember(old_state)
        if new_state.is_standby:
            if old_state and (old_state.is_standby or not control.is_streaming(new)):
                raise Refused("not_streaming", f"{new} is not streaming from {old}, so it may lack confirmed writes.")
        elif timelines.is_replaced(new_state):
            raise Refused("replaced", f"{new} was replaced by a later primary. Rebuild it as a standby first.")
        elif new_state.timeline == 1 or (old_state and old_state.timeline == new_state.timeline):
            raise Refused("not_a_standby", f"{new} is not a standby.")

    def _take_over(self, new: Server, state: State, old: Server, *, fenced: bool) -> None:
        promotion = f"{state.cluster}.{state.timeline}"
        if AuditEntry.objects.filter(action=ACTION, details__contains=f'"{promotion}"').exists():
            self.report("This switch-over is already recorded, so the books are left as they are.")
            return
        control.commit_alone(new)
        self.report("Commits no longer wait for a standby. Build a new one soon.")
        faults = self._journal_faults(new)
        with back_office_transaction():
            books = outage.interrupt_for_review(None, self.reason)
            facts = {"old": old, "new": new, "fenced": fenced, "journal_faults": faults, "reason": self.reason}
            audit.record(None, ACTION, promotion=promotion, **facts)
        self.report(f"{books} books are interrupted, and the agents are told. Staff resume from the operations desk.")

    def _journal_faults(self, new: Server) -> int:
        with snapshot():
            faults = [*chains.find_faults(), *audit.find_faults()]
        for fault in faults[:MAX_FAULTS_NAMED]:
            self.report(f"FAULT  {fault}")
        if not faults:
            self.report("The journals and the audit trail are whole.")
        elif not self.despite_faults:
            detail = f"{len(faults)} fault(s), so {new} stays read-only. Restore a backup, or add --despite-faults."
            raise Refused("journal_damaged", detail)
        return len(faults)


def _new_and_old(name: str) -> tuple[Server, Server]:
    first, second = configured_pair()
    named = [server for server in (first, second) if name in (str(server), server.parameters["host"])]
    if len(named) != 1:
        raise BadInput(f"--to must be one of the servers in DATABASE_URL: {first} or {second}.")
    return (first, second) if named[0] is first else (second, first)


@contextmanager
def _writing_while_barred(server: Server) -> Iterator[None]:
    """Read-only is a default, which this process alone overrides."""
    usual = dict(connection.settings_dict)
    override = f"{usual['OPTIONS'].get('options', '')} -c default_transaction_read_only=off"
    connection.close()
    connection.settings_dict.update(
        HOST=server.parameters["host"], PORT=server.parameters["port"], OPTIONS=usual["OPTIONS"] | {"options": override}
    )
    try:
        yield
    finally:
        connection.close()
        connection.settings_dict.update(usual)
