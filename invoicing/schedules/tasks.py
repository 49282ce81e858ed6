from invoicing.schedules import trial_task  # noqa: F401  (registers its long work)
