"""What goes wrong because of a user, as opposed to a broken invariant, which raises anything else."""

from collections.abc import Iterable

from django_stubs_ext import StrOrPromise


class Refused(Exception):
    """An operation that the rules do not allow. Every door shows `detail`; programs rely on `code`."""

    def __init__(self, code: str, detail: StrOrPromise, *, status: int = 400) -> None:
        super().__init__(str(detail))
        self.code = code
        self.detail = str(detail)
        self.status = status


class BadInput(Refused):
    """Input that cannot be understood, with every problem found in it."""

    def __init__(self, *problems: StrOrPromise) -> None:
        self.problems = [str(problem) for problem in problems]
        super().__init__("invalid", "\n".join(self.problems))

    @classmethod
    def raise_if_any(cls, problems: Iterable[StrOrPromise]) -> None:
        if found := list(problems):
            raise cls(*found)


class BadFields(BadInput):
    """Problems by field, so that a form or an import can show each in its place."""

    def __init__(self, by_field: dict[str, str]) -> None:
        super().__init__(*(f"{name}: {problem}" for name, problem in by_field.items()))
        self.by_field = by_field
