"""A review's trial, on a worker: it prices a whole month twice."""

import io
from datetime import date

from django.template.loader import render_to_string
from django.utils.translation import gettext as _

from common import long_work
from common.errors import Refused
from common.files.writers import csv_lines, xlsx_bytes
from common.models import LongTask, User
from invoicing.schedules import trial
from invoicing.schedules.models import FeeReview


def request(user: User, review: FeeReview, month: date) -> LongTask:
    trial.check_has_ended(month)
    title = _("Trial of “%(review)s” on %(month)s") % {"review": review.title, "month": f"{month:%Y-%m}"}
    return long_work.request(
        user, try_review, title, "invoicing.view_feereview", review_id=review.pk, month=month.isoformat()
    )


@long_work.kind
def try_review(work: long_work.Work, review_id: int, month: str) -> str:
    if (review := FeeReview.objects.filter(pk=review_id).first()) is None:
        raise Refused("no_review", _("The review has been deleted."))
    first_day = date.fromisoformat(month)
    result, name = trial.try_on(review, first_day, work.progress), f"fee-trial-{first_day:%Y-%m}"
    work.attach(f"{name}.csv", io.BytesIO("".join(csv_lines(result.table())).encode()))
    work.attach(f"{name}.xlsx", io.BytesIO(xlsx_bytes({name: result.table()})))
    work.show(render_to_string("invoicing/schedules/trial.html", {"trial": result, "month": first_day}))
    return _("Agents compared: %(number)d.") % {"number": len(result.by_agent)}
