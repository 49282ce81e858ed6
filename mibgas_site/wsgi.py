from django.core.handlers.wsgi import WSGIHandler

from mibgas_site.start import load_django

load_django()
application = WSGIHandler()

from mibgas_site.monitoring.late_steps import start_watching  # noqa: E402  (it needs the models)

start_watching()
