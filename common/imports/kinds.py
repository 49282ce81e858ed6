"""The base of every kind of import: a django-import-export resource that is fed by the one file reader.

To add a kind, in an app's `resources` module:

    @register
    class AgentResource(ImportKind):
        name, title = "agents", _("agents")
        model = Agent
        import_permission = "agents.add_agent"
        columns = [Column("eic", values.code, ("código EIC",), required=True), ...]
        key = ("eic",)

        def take(self, row):    # call the app's operation as self.user; raise Refused or RowFault for a bad row
            return Change.NEW   # or UPDATED, or UNCHANGED, which a repeated import must give
        def dehydrate_segments(self, agent): ...   # for export, where a column is not the attribute of its name

Then put `common.imports.admin.ImportExportMixin` first among the model admin's bases,
with `import_kind = AgentResource`.
"""

from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from enum import StrEnum
from functools import cache
from typing import IO, Any, ClassVar, TypeVar

from django.core.exceptions import ValidationError
from django.db import models, transaction
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise
from import_export import fields, resources, widgets
from import_export.results import Result, RowResult

from common import audit, features
from common.errors import BadFields, BadInput, Refused
from common.files import Column, Problems, Row, Table, read_table, values
from common.locking import back_office_transaction
from common.models import User

PREVIEW_ROWS = 50


class Change(StrEnum):
    NEW = RowResult.IMPORT_TYPE_NEW
    UPDATED = RowResult.IMPORT_TYPE_UPDATE
    UNCHANGED = RowResult.IMPORT_TYPE_SKIP


class RowFault(Exception):
    def __init__(self, column: str, cause: StrOrPromise) -> None:
        super().__init__(str(cause))
        self.column = column


class ImportResult(Result):
    def __init__(self) -> None:
        super().__init__()
        self.preview: list[tuple[Change, Row]] = []
        # What the user should know, such as a sheet that was not read.
        self.notes: list[str] = []

    @property
    def rows_taken(self) -> int:
        return sum(self.totals.values())

    def summary(self) -> str:
        counts = {change.name.lower(): self.totals[change] for change in Change}
        return _("%(new)d new, %(updated)d updated, %(unchanged)d unchanged.") % counts


class AsItIs(widgets.Widget):
    """Leaves a value's type to the table writers."""

    def render(self, value: Any, obj: Any = None, **kwargs: Any) -> Any:
        return value


class ImportKind(resources.Resource):
    name: ClassVar[str]
    title: ClassVar[StrOrPromise]
    model: ClassVar[type[models.Model]]
    import_permission: ClassVar[str]
    columns: ClassVar[Sequence[Column]]
    # Layouts of files that others publish. `Table.columns` says which one a file has.
    other_layouts: ClassVar[Sequence[Sequence[Column]]] = ()
    # The columns that no two rows of a file may share.
    key: ClassVar[tuple[str, ...]] = ()
    # For a kind whose `take` only checks and collects, and whose `finish` writes: rows then need no savepoint.
    in_bulk: ClassVar[bool] = False
    # Names the format of a kind that is not a table. It overrides `import_data_inner`, and `columns` only export.
    foreign_format: ClassVar[StrOrPromise] = ""

    def __init__(self, user: User | None = None) -> None:
        """No user means the command line, which may do anything."""
        super().__init__()
        self.user = user
        self.file_name = ""
        self.result = ImportResult()
        self.on_progress: Callable[[int], None] = lambda rows_taken: None
        self.fields = {column.name: fields.Field(column.name, column.name, AsItIs()) for column in self.columns}

    def tables(self, file: IO[bytes]) -> Iterator[Table]:
        table = read_table(file, self.columns, *self.other_layouts)
        if table.unknown:
            self.result.notes.append(_("These columns were not read: %s.") % ", ".join(table.unknown))
        yield table

    def begin(self, table: Table) -> None:
        """Before a table's first row: load what `take` will look up."""

    def take(self, row: Row) -> Change:
        raise NotImplementedError

    def key_of(self, row: Row) -> tuple[Any, ...]:
        return tuple(row.values[name] for name in self.key)

    def finish(self) -> None:
        """After the last row, if all were good."""

    def get_queryset(self) -> models.QuerySet[Any]:
        """What `export_file` prints."""
        return self.model._default_manager.order_by("pk")

    def may_import(self) -> bool:
        return self.user is None or self.user.has_perm(self.import_permission)

    def import_file(self, file: IO[bytes], file_name: str, dry_run: bool = False) -> ImportResult:
        """All or nothing. `BadInput` lists every bad row."""
        if not self.may_import():
            raise Refused("permission_denied", _("You may not import this kind of file."), status=403)
        self.file_name = file_name
        with back_office_transaction():
            return self.import_data(file, dry_run=dry_run, raise_errors=True, use_transactions=True)

    def import_data_inner(self, file: IO[bytes], *args: Any, **kwargs: Any) -> ImportResult:
        # In place of the library's loop, which holds the whole file, stops at the first fault and saves models itself.
        problems = Problems()
        for table in self.tables(file):
            table.problems = problems
            self.begin(table)
            self._take_all(table)
        problems.raise_if_any()
        self.finish()
        totals = self.result.totals
        if totals[Change.NEW] or totals[Change.UPDATED]:
            counts = {"new": totals[Change.NEW], "updated": totals[Change.UPDATED]}
            audit.record(self.user, f"import.{self.name}", file=self.file_name, **counts)
        return self.result

    def export_rows(self, queryset: models.QuerySet[Any] | None = None) -> Iterator[Sequence[Any]]:
        """The header, then each record in the import's columns."""
        yield [column.name for column in self.columns]
        for record in (self.get_queryset() if queryset is None else queryset).iterator(chunk_size=2000):
            yield [_unambiguous(*pair) for pair in zip(self.export_record(record), self.columns, strict=True)]

    def export_record(self, record: Any) -> list[Any]:
        return [self.export_field(self.fields[column.name], record) for column in self.columns]

    def get_field_name(self, field: fields.Field) -> str:
        return field.column_name

    def _take_all(self, table: Table) -> None:
        first_rows: dict[tuple[Any, ...], int] = {}
        for row in table:
            try:
                if (key := self.key_of(row)) and (first := first_rows.setdefault(key, row.number)) != row.number:
                    raise RowFault(", ".join(self.key), _("It repeats row %d.") % first)
                change = self.take(row) if self.in_bulk else transaction.atomic(self.take)(row)
            except RowFault as fault:
                table.note(row.number, str(fault), fault.column)
            except BadFields as faults:
                for column, cause in faults.by_field.items():
                    table.note(row.number, cause, column)
            except Refused as refusal:
                for line in refusal.detail.splitlines():
                    table.note(row.number, line)
            except ValidationError as error:
                for column, causes in getattr(error, "message_dict", {"": error.messages}).items():
                    table.note(row.number, " ".join(causes), column.removeprefix("__all__"))
            else:
                self.result.totals[change] += 1
                self.on_progress(self.result.rows_taken)
                if change != Change.UNCHANGED and len(self.result.preview) < PREVIEW_ROWS:
                    self.result.preview.append((change, row))


def _unambiguous(value: Any, column: Column) -> Any:
    """1.500 would be refused on its way back in; 1.5000 is not."""
    if isinstance(value, Decimal) and values.AMBIGUOUS.fullmatch(written := f"{value:f}"):
        try:
            column.parse(written)
        except ValueError:
            return Decimal(f"{written}0")
    return value


Kind = TypeVar("Kind", bound=type[ImportKind])
_kinds: dict[str, type[ImportKind]] = {}


def register(kind: Kind) -> Kind:
    _kinds[kind.name] = kind
    return kind


@cache
def all_kinds() -> dict[str, type[ImportKind]]:
    features.load("resources")
    return _kinds


def kind_named(name: str) -> type[ImportKind]:
    if name not in all_kinds():
        known = ", ".join(sorted(all_kinds()))
        raise BadInput(
            _("“%(name)s” is not a kind of file. The kinds are: %(known)s.") % {"name": name, "known": known}
        )
    return all_kinds()[name]
