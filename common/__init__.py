"""What every app stands on: market clock, money, audit trail, file intake."""
