"""The daily report by mail, for the users of agents who ask for it."""
