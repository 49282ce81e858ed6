from clearing.ccp import collector, deadlines, delivery, folder, links
from common.jobs import job


@job(every_seconds=2)
def tell_the_ccp() -> None:
    collector.collect()
    delivery.deliver_due()


@job(every_seconds=10)
def take_ccp_files() -> None:
    folder.take_arrivals()


@job(every_seconds=60)
def warn_of_a_silent_ccp() -> None:
    deadlines.warn()


@job(every_seconds=60)
def stop_needless_ccp_links() -> None:
    links.stop_where_the_operator_clears()
