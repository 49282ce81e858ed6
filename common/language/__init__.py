"""Which language each reader gets. docs/languages.md has the rules."""
