from typing import IO, Any

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from common import audit
from common.files import Column, Row
from common.imports import Change, ImportKind, register
from common.imports.kinds import PREVIEW_ROWS, ImportResult
from invoicing.payments import operations
from invoicing.payments.balances import standing_allocations, waiting_movements
from invoicing.payments.matching import Matcher
from invoicing.payments.models import Movement
from invoicing.statements import storing
from invoicing.statements.reading import MAX_BYTES, read_statements


@register
class BankStatementResource(ImportKind):
    name, title = "bank_statement", _("bank statements")
    model = Movement
    import_permission = operations.PERMISSION
    foreign_format = _("Norma 43 or camt.053, as your bank gives it.")
    columns = [
        Column(name, str) for name in ("booked_on", "amount", "payer", "payer_account", "text", "bank_reference")
    ]

    def import_data_inner(self, file: IO[bytes], *args: Any, **kwargs: Any) -> ImportResult:
        new: list[Movement] = []
        for parsed in read_statements(file.read(MAX_BYTES + 1)):
            self.result.notes += storing.doubts_about(parsed)
            statement, movements = storing.store(parsed, self.file_name)
            if statement:
                audit.record(self.user, f"import.{self.name}", statement, file=self.file_name, new=len(movements))
            self.result.totals[Change.UNCHANGED] += len(parsed.entries) - len(movements)
            new += movements
        matcher = Matcher(self.user)
        # A payment before its return, in whatever order the bank lists them.
        for movement in sorted(new, key=lambda each: (each.booked_on, each.amount < 0)):
            matcher.match(movement)
        self._report(new)
        return self.result

    def _report(self, new: list[Movement]) -> None:
        self.result.totals[Change.NEW] = len(new)
        if not new:
            return
        waiting = waiting_movements().filter(statement__in={each.statement_id for each in new}).count()
        counts = {"matched": len(new) - waiting, "waiting": waiting}
        self.result.notes.append(gettext("Matched: %(matched)d. Waiting for a person: %(waiting)d.") % counts)
        for number, movement in enumerate(new[:PREVIEW_ROWS], start=1):
            uses = standing_allocations().filter(movement=movement)
            shown = {
                gettext("Booked on"): movement.booked_on,
                gettext("Amount (€)"): movement.amount,
                gettext("Matched with"): ", ".join(str(each.invoice or each.get_kind_display()) for each in uses)
                or "–",
                gettext("Text"): f"{movement.payer} {movement.text}".strip()[:80],
            }
            self.result.preview.append((Change.NEW, Row(number, shown)))
