"""The technical managers' and the CCP's files. Every door ends here."""

from datetime import date
from typing import IO, Any, ClassVar

from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from agents.authorisations import deadlines, notices, receipts
from agents.authorisations.models import Authorisation, CcpStatus, DatedRight, FileSender, Kind, Level, ReceivedFile
from agents.authorisations.scopes import scopes_among
from agents.authorisations.statements import Statement
from agents.authorisations.timelines import Period, Timeline
from agents.identifiers import clean_eic
from agents.signals import standing_changed
from common import clock
from common.errors import BadInput, Refused
from common.files import Column, Row, Table, values
from common.imports import Change, ImportKind, RowFault, register
from common.imports.kinds import ImportResult
from common.locking import back_office_transaction
from common.models import User
from products.calendars import working_calendar
from products.venues import all_segments

Channel = ReceivedFile.Channel
# A list that nobody previews may leave out this many agents, or this share of them. More looks like a file cut short.
MOST_LEFT_OUT, LARGEST_SHARE_LEFT_OUT = 2, 0.2

AUTHORISED = ("authorised", "authorized", "yes", "autorizado", "habilitado", "sí")
BARRED = ("suspended", "not authorised", "no", "suspendido", "inhabilitado", "no autorizado", "ninguna")
SPANISH_SCOPES = {"futures": ("futuros",)}


def _eic(cell: Any) -> str:
    try:
        return clean_eic(values.text(cell))
    except ValidationError as error:
        raise ValueError(*error.messages) from None


def _columns(scope: Column, levels: dict[str, tuple[str, ...]]) -> list[Column]:
    lists = {"full": ("complete", "completa"), "update": ("actualización", "within-day", "intradiaria")}
    return [
        Column("list", values.choice(lists), ("lista",), required=True),
        Column("day", values.day, ("trading day", "día", "fecha")),
        Column("eic", _eic, ("código EIC", "EIC code"), required=True),
        scope,
        Column("status", values.choice(levels), ("estado", "authorisation", "autorización"), required=True),
        Column("valid_from", values.day, ("from", "desde", "válido desde")),
        Column("valid_to", values.day, ("to", "hasta", "válido hasta")),
    ]


def _scope_column(kind: Kind, name: str, *aliases: str) -> Column:
    spellings = {scope: SPANISH_SCOPES.get(scope, ()) for scope in scopes_among(kind, all_segments())}
    return Column(name, values.choice(spellings), aliases, required=True)


class RightsFile(ImportKind):
    scope_column: ClassVar[str]
    in_bulk = True

    def __init__(
        self, user: User | None = None, channel: str = "", sender: FileSender | None = None, arrival: str = ""
    ) -> None:
        super().__init__(user)
        self.channel = channel or (Channel.UPLOAD if user else Channel.COMMAND)
        self.sender, self.arrival = sender, arrival
        self.is_unattended = self.channel in (Channel.API, Channel.FOLDER)

    def import_file(self, file: IO[bytes], file_name: str, dry_run: bool = False) -> ImportResult:
        """Also keeps the file with its outcome, good or bad."""
        content = receipts.read_within_limit(file)
        if dry_run or not self.may_import():
            return super().import_file(file, file_name, dry_run)
        try:
            with back_office_transaction():
                result = super().import_file(file, file_name)
                self.keep(file_name, content, "\n".join([result.summary(), *result.notes]), accepted=True)
        except Refused as refusal:
            self.keep(file_name, content, refusal.detail, accepted=False)
            raise
        return result

    def keep(self, file_name: str, content: bytes, outcome: str, *, accepted: bool) -> None:
        origin = {"channel": self.channel, "sender": self.sender, "user": self.user, "arrival": self.arrival}
        received = ReceivedFile(kind=self.name, content=content, outcome=outcome, accepted=accepted, **origin)
        self.received = receipts.keep(received, file_name, warn=self.is_unattended and not accepted)

    def begin(self, table: Table) -> None:
        self.today = clock.today()
        self.next_day = working_calendar().next_open(self.today)
        self.statements: dict[str, Statement] = {}
        self.changed_by_rows: set[tuple[str, str]] = set()

    def key_of(self, row: Row) -> tuple[Any, ...]:
        return row.values["eic"], row.values[self.scope_column], self._period(row).first

    def take(self, row: Row) -> Change:
        eic, period, statement = row.values["eic"], self._period(row), self._statement(row)
        if period.last < period.first:
            raise RowFault("valid_to", _("It is before the first day, %s.") % period.first)
        if clash := next(filter(period.overlaps, statement.listed[eic]), None):
            raise RowFault("valid_from", _("It overlaps this party's row that begins on %s.") % clash.first)
        statement.listed[eic].append(period)
        if statement.is_known(eic, period):
            return Change.UNCHANGED
        self.changed_by_rows.add((statement.scope, eic))
        return Change.UPDATED if eic in statement.stored else Change.NEW

    def finish(self) -> None:
        if not self.statements and self.is_unattended:
            raise BadInput(_("The file has a header and no rows."))
        effects = []
        for statement in self.statements.values():
            changes = statement.changes()
            if statement.full:
                self._check_full_list(statement, changes)
            # What a full list changes by its silence has no row to be counted by.
            self.result.totals[Change.UPDATED] += sum(
                (statement.scope, eic) not in self.changed_by_rows for eic in changes
            )
            if statement.starts_use:
                note = _("This is the first full list for %(scope)s. From %(day)s, only those listed may trade there.")
                self.result.notes.append(note % {"scope": statement.scope, "day": statement.day})
            if statement.full and statement.day < self.today:
                continue
            effects += statement.store(self.user, changes)
        self.result.notes += notices.for_staff(effects)
        notices.send(self.user, effects)
        if losers := {effect.agent.pk for effect in effects if effect.lost or effect.not_covered}:
            standing_changed.send(type(self), agent_ids=losers, user_id=self.user.pk if self.user else None)
        deadlines.settle_warnings()

    def get_queryset(self) -> QuerySet[Any]:
        return self.model._default_manager.all()

    def export_record(self, right: DatedRight) -> list[Any]:
        # As an update: an export may be filtered, and as a full list it would bar everyone else.
        return ["update", None, right.eic, right.scope, right.level, right.valid_from, right.valid_to]

    def _period(self, row: Row) -> Period:
        cells = row.values
        return Period(cells["valid_from"] or cells["day"] or self.today, cells["valid_to"] or date.max, cells["status"])

    def _statement(self, row: Row) -> Statement:
        scope, day, full = row.values[self.scope_column], row.values["day"] or self.today, row.values["list"] == "full"
        if self.sender and scope not in self.sender.scopes:
            raise RowFault(self.scope_column, _("This sender speaks only for: %s.") % ", ".join(self.sender.scopes))
        if day > self.next_day:
            raise RowFault("day", _("A file is for today or, at the latest, the next trading day, %s.") % self.next_day)
        if scope not in self.statements:
            self.statements[scope] = Statement(self.name, scope, day, full=full)
        statement = self.statements[scope]
        if full != statement.full:
            raise RowFault("list", _("The rows for %s must be all of a full list or all of an update.") % scope)
        if full and day != statement.day:
            raise RowFault("day", _("The rows of a full list are for one day, and the first has %s.") % statement.day)
        return statement

    def _check_full_list(self, statement: Statement, changes: dict[str, Timeline]) -> None:
        facts = {"scope": statement.scope, "day": statement.day}
        if statement.day < self.today and (changes or statement.in_use is None):
            detail = _("The full list for %(scope)s is for %(day)s, which has passed. It would undo later news.")
            raise BadInput(detail % facts)
        count = len((changes.keys() & statement.agents.keys()) - statement.listed.keys())
        if self.is_unattended and count > max(MOST_LEFT_OUT, LARGEST_SHARE_LEFT_OUT * len(statement.agents)):
            detail = _(
                "The full list for %(scope)s leaves out %(count)d agents that may trade, so it may be cut short. "
                "If it is right, list them with the status “none”, or have the operator's staff upload it."
            )
            raise Refused("list_too_short", detail % {**facts, "count": count})


@register
class AuthorisationFile(RightsFile):
    name, title = Kind.AREAS.value, _("authorisations")
    model = Authorisation
    import_permission = "agents.import_authorisation"
    scope_column = "area"
    columns = _columns(
        _scope_column(Kind.AREAS, "area", "balancing area", "área de balance", "zona"),
        {Level.TOTAL.value: AUTHORISED, Level.PARTIAL.value: ("parcial", "no sales"), Level.NONE.value: BARRED},
    )
    key = ("eic", "area", "valid_from")


@register
class CcpStatusFile(RightsFile):
    name, title = Kind.CCP.value, _("statuses at the CCP")
    model = CcpStatus
    import_permission = "agents.import_ccpstatus"
    scope_column = "segment"
    columns = _columns(
        _scope_column(Kind.CCP, "segment", "segmento"), {Level.TOTAL.value: AUTHORISED, Level.NONE.value: BARRED}
    )
    key = ("eic", "segment", "valid_from")


FILES: dict[str, type[RightsFile]] = {Kind.AREAS: AuthorisationFile, Kind.CCP: CcpStatusFile}
