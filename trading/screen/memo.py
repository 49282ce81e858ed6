"""What a process remembers between ticks."""

from collections.abc import Callable, Hashable
from hashlib import blake2b
from typing import Any, Generic, NamedTuple, TypeVar

import msgspec

T = TypeVar("T")

MAX_SLOTS = 20_000


class Part(NamedTuple):
    """One panel's data, encoded once. The tag digests only what is shown, so it cannot betray a hidden order."""

    tag: str
    content: msgspec.Raw

    @classmethod
    def of(cls, content: Any) -> "Part":
        encoded = msgspec.json.encode(content)
        return cls(blake2b(encoded, digest_size=6).hexdigest(), msgspec.Raw(encoded))


class Memo(Generic[T]):
    """Keeps one value in each slot, for as long as the state from which it was made stays the same."""

    def __init__(self) -> None:
        self._slots: dict[Hashable, tuple[object, T]] = {}

    def get(self, slot: Hashable, state: object, make: Callable[[], T]) -> T:
        held = self._slots.get(slot)
        if held is None or held[0] != state:
            if len(self._slots) > MAX_SLOTS:
                self._slots.clear()
            held = self._slots[slot] = (state, make())
        return held[1]
