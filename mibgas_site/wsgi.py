import os

from django.core.wsgi import get_wsgi_application

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "mibgas_site.settings")
application = get_wsgi_application()

from mibgas_site.monitoring.late_steps import start_watching  # noqa: E402  (it needs the models)

start_watching()
