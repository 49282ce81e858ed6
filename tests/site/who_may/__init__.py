"""Who may use each route. `test_routes` walks them all, and fails on a route that is not here.

Each module may give `ADMIN_MODELS`, `ROUTES` and `ARGUMENTS` as `core` does, and `add_records(world)` for the records
that its arguments name. Its entries take the place of `core`'s, and its pages of an admin model are added to them.
"""

import pkgutil
from importlib import import_module

_names = sorted((module.name for module in pkgutil.iter_modules(__path__)), key=lambda name: name != "core")
TABLES = [import_module(f"{__name__}.{name}") for name in _names]
ADMIN_MODELS, ROUTES, ARGUMENTS = {}, {}, {}

for _table in TABLES:
    ROUTES |= getattr(_table, "ROUTES", {})
    ARGUMENTS |= getattr(_table, "ARGUMENTS", {})
    for _model, (_readers, _pages) in getattr(_table, "ADMIN_MODELS", {}).items():
        ADMIN_MODELS[_model] = _readers, ADMIN_MODELS.get(_model, (None, {}))[1] | _pages
