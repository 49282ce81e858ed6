"""Settings, URLs, the Celery app, the process supervisor and the demo market."""
