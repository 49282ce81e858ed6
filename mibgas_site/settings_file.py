"""`settings.env` in the data folder: the variables that `setup` keeps, so that every command finds the same ones."""

import os
import re
from collections.abc import Mapping
from pathlib import Path

from django.core.exceptions import ImproperlyConfigured

from mibgas_site.data_folder import create_data_dir, default_data_dir, write_private

HEADING = "# One NAME=value to a line, taken as written. The environment comes first. Restart after a change."
# Not django-environ's reader, which gives backslashes and # a meaning that a password must not have.
LINE = re.compile(r"([A-Z][A-Z0-9_]*)=(['\"]?)(.*)\2")


def path_in(data_dir: Path) -> Path:
    return data_dir / "settings.env"


def load() -> None:
    """Into the environment, where it sets nothing that is set already."""
    for name, value in read(Path(os.environ.get("MIBGAS_DATA_DIR") or default_data_dir())).items():
        os.environ.setdefault(name, value)


def read(data_dir: Path) -> dict[str, str]:
    variables = {}
    for number, line in enumerate(_lines(data_dir), 1):
        if match := LINE.fullmatch(line):
            variables[match[1]] = match[3]
        elif line and not line.startswith("#"):
            raise ImproperlyConfigured(f"Line {number} of {path_in(data_dir)} must look like NAME=value.")
    return variables


def update(data_dir: Path, variables: Mapping[str, str]) -> None:
    """Every other line stays as the operator left it."""
    new = {name: f"{name}='{value}'" for name, value in variables.items()}
    old = _lines(data_dir) or [HEADING]
    lines = [new.get(line.partition("=")[0], line) for line in old]
    lines += [line for line in new.values() if line not in lines]
    write_private(path_in(create_data_dir(data_dir)), "\n".join([*lines, ""]))


def _lines(data_dir: Path) -> list[str]:
    try:
        return [line.strip() for line in path_in(data_dir).read_text(encoding="utf-8").splitlines()]
    except (FileNotFoundError, NotADirectoryError):
        return []
    except OSError as error:
        raise ImproperlyConfigured(f"{path_in(data_dir)} cannot be read: {error.strerror}.") from error
    except UnicodeError as error:
        raise ImproperlyConfigured(f"{path_in(data_dir)} is not UTF-8 text.") from error
