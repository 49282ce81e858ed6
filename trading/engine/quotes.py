"""Notes the best prices at the moments that rule 7.5 names."""

from trading.engine.records import Quotes, Sampling, Spread

NEVER = 2**63


class QuoteTaker:
    def __init__(self, sampling: Sampling) -> None:
        self.quotes = Quotes()
        self._fallback_at = sampling.fallback_at
        samples = [(at, False) for at in range(sampling.first_at, sampling.last_at + 1, sampling.every)]
        self._due = sorted([*samples, (sampling.fallback_at, True)], reverse=True)
        self.next_at = self._due[-1][0]

    def take_until(self, at: int, spread: Spread | None) -> None:
        while self._due and self._due[-1][0] <= at:
            _moment, is_fallback = self._due.pop()
            if is_fallback:
                self.quotes.fallback = spread
            elif spread:
                self.quotes.samples.append(spread)
        self.next_at = self._due[-1][0] if self._due else NEVER

    def follow_close(self, shift: int) -> None:
        """The fallback keeps its distance from a close that moves. If that moment is past, the book stands for it."""
        if shift:
            self._fallback_at += shift
            self._due = sorted([*(due for due in self._due if not due[1]), (self._fallback_at, True)], reverse=True)
            self.next_at = self._due[-1][0]

    def close(self, at: int, spread: Spread | None) -> None:
        """After an early close, the carried orders that remain are not quotes of the session."""
        self._due = [due for due in self._due if due[0] <= at]
        self.next_at = self._due[-1][0] if self._due else NEVER
        self.quotes.close = spread
