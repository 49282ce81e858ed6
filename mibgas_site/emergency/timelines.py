"""The latest primary that this host has met, kept outside the database: a replaced server cannot know that it is."""

from contextlib import suppress
from pathlib import Path

from django.conf import settings

from mibgas_site.data_folder import create_data_dir
from mibgas_site.emergency.servers import State


def remember(state: State) -> None:
    # An empty file for each, so that processes cannot overwrite a later one. A full disk must not bar the database.
    with suppress(OSError):
        create_data_dir(settings.DATA_DIR)
        _folder().mkdir(exist_ok=True)
        (_folder() / f"{state.cluster}.{state.timeline}").touch()


def is_replaced(state: State) -> bool:
    met = (path.suffix[1:] for path in _folder().glob(f"{state.cluster}.*"))
    return not state.is_standby and any(each.isdecimal() and int(each) > state.timeline for each in met)


def _folder() -> Path:
    return Path(settings.DATA_DIR) / "timelines"
