"""Personal data: exported on request, blocked when the relationship ends, erased five years on (chapter 11)."""
