from agents.authorisations import deadlines, folder
from common.jobs import job


@job(every_seconds=10)
def take_authorisation_files() -> None:
    folder.take_arrivals()


@job(every_seconds=60)
def warn_of_missing_lists() -> None:
    deadlines.warn_of_missing_lists()
