"""What follows a late payment (rules 6.2.7 and 2.4): reminders, the penalty and disqualification."""
