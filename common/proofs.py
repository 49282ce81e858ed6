"""What `audit` checks. An app lists its checks in its `proofs` module; each yields a sentence for every fault."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from common import audit, features

FindFaults = Callable[[], Iterator[str]]


@dataclass(frozen=True)
class Proof:
    title: str
    find_faults: FindFaults


_proofs: list[Proof] = []


def proof(title: str) -> Callable[[FindFaults], FindFaults]:
    """A check only reads, and streams what it reads. All the checks of a run see one snapshot of the database."""

    def register(find_faults: FindFaults) -> FindFaults:
        _proofs.append(Proof(title, find_faults))
        return find_faults

    return register


def all_proofs() -> list[Proof]:
    features.load("proofs")
    return sorted(_proofs, key=lambda each: each.title)


proof("Audit trail")(audit.find_faults)
