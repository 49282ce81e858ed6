from agents.privacy import retention
from common.jobs import job


@job(every_seconds=60)
def follow_relationships() -> None:
    for due, step in (retention.to_restore, retention.restore), (retention.to_block, retention.block):
        for agent_id in list(due().values_list("pk", flat=True)):
            step(agent_id)


@job(every_seconds=3600)
def erase_personal_data() -> None:
    for agent_id in list(retention.to_erase().values_list("pk", flat=True)):
        retention.erase(agent_id)
    retention.forget_old_mail()
