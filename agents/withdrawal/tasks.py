from agents.withdrawal import process
from common.jobs import job


@job(every_seconds=60)
def complete_withdrawals() -> None:
    for withdrawal_id in list(process.due().order_by("effective_on", "pk").values_list("pk", flat=True)):
        process.complete_if_due(None, withdrawal_id)
