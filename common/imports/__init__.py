"""Imports and exports. See `kinds` for how to add one."""

from common.imports.kinds import Change, ImportKind, RowFault, all_kinds, kind_named, register

__all__ = ["Change", "ImportKind", "RowFault", "all_kinds", "kind_named", "register"]
