from collections.abc import Iterator
from typing import Any

from django.core.management import CommandError
from django.db import transaction

from common.commands import Command as BaseCommand
from common.proofs import Proof, all_proofs
from common.snapshot import snapshot


class Command(BaseCommand):
    help = "Replays the journals against the stored trades and orders, and checks hash chains and invoices."

    def handle(self, *args: Any, **options: Any) -> None:
        proofs = all_proofs()
        with snapshot():
            failed = sum(not self._holds(proof) for proof in proofs)
        if failed:
            raise CommandError(f"{failed} of {len(proofs)} checks failed.", returncode=1)
        self.stdout.write(f"All {len(proofs)} checks hold.")

    def _holds(self, proof: Proof) -> bool:
        holds = True
        for fault in _faults(proof):
            if holds:
                self.stdout.write(f"FAILED  {proof.title}")
            self.stdout.write(f"        {fault}")
            holds = False
        if holds:
            self.stdout.write(f"ok      {proof.title}")
        return holds


def _faults(proof: Proof) -> Iterator[str]:
    # Damaged records can break a check in any way. That is a fault, and the other checks must still run.
    try:
        with transaction.atomic():
            yield from proof.find_faults()
    except Exception as error:
        yield f"The check could not be finished: {error!r}."
