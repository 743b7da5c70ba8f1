import os

from django.core.wsgi import get_wsgi_application
from django.urls import get_resolver

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "meantime.settings")
application = get_wsgi_application()
# Import every view now: once for all forked workers, and not during someone's first request.
routes = get_resolver().url_patterns
