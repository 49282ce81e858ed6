"""The trading rules as pure functions of a book and a command, on integers. No Django here."""
