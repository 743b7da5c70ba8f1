"""Settings, from the environment. The `meantime` command fills in what the user has not."""

from importlib.metadata import distribution
from pathlib import Path
from urllib.parse import urlsplit

import django_stubs_ext
import environ
import pghistory
from django.core.exceptions import ImproperlyConfigured
from django.utils.translation import gettext_lazy as _

django_stubs_ext.monkeypatch()
env = environ.Env()

PACKAGE_DIR = Path(__file__).resolve().parent
# A wheel carries templates, static files and translations inside the package.
ASSETS_DIR = PACKAGE_DIR if (PACKAGE_DIR / "templates").is_dir() else PACKAGE_DIR.parent

DEMO = env.bool("MEANTIME_DEMO", False)
DEBUG = env.bool("MEANTIME_DEBUG", False)
SECRET_KEY = env.str("MEANTIME_SECRET_KEY", "")
ALLOWED_HOSTS = ["localhost", "127.0.0.1", "[::1]", *env.list("MEANTIME_HOSTS", default=[])]

# The address that people open, where a proxy stands in front. Links in e-mail use it too.
SITE_URL = env.str("MEANTIME_URL", "").rstrip("/")
if SITE_URL:
    _site = urlsplit(SITE_URL)
    if _site.scheme not in ("http", "https") or not _site.hostname or _site.path:
        raise ImproperlyConfigured("MEANTIME_URL must look like https://fleet.example.org")
    ALLOWED_HOSTS.append(_site.hostname)
    CSRF_TRUSTED_ORIGINS = [SITE_URL]
if SITE_URL.startswith("https:"):
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = True
    SECURE_REDIRECT_EXEMPT = [r"^healthz/?$", r"^metrics$"]
    SECURE_HSTS_SECONDS = env.int("MEANTIME_HSTS_SECONDS", 30 * 86_400)
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True
    AXES_CLIENT_IP_CALLABLE = "meantime.operation.proxy.client_address"

INSTALLED_APPS = [
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django.contrib.postgres",
    "django.forms",
    "axes",
    "django_filters",
    "django_htmx",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "pghistory",
    "pgtrigger",
    "rest_framework",
    "fleet",
    "reliability",
    "maintenance",
    "integrations",
    "meantime",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "meantime.operation.policy.content_security_policy",
    "meantime.operation.static.StaticFiles",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "fleet.middleware.user_language",
    "fleet.middleware.site_currency",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    "axes.middleware.AxesMiddleware",
]
ROOT_URLCONF = "meantime.urls"
FORM_RENDERER = "django.forms.renderers.TemplatesSetting"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [ASSETS_DIR / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.template.context_processors.i18n",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "meantime.context.installation",
            ]
        },
    }
]

# Tools that only read the settings get a database that leads nowhere.
_database = env.str("DATABASE_URL", "") or "postgres:///meantime?host=/nonexistent"
if not _database.startswith(("postgres://", "postgresql://")):
    raise ImproperlyConfigured("DATABASE_URL must look like postgres://USER:PASSWORD@HOST/NAME")
DATABASES = {"default": env.db_url_config(_database)}
DATABASES["default"] |= {"CONN_MAX_AGE": 600, "CONN_HEALTH_CHECKS": True}
DATABASES["default"].setdefault("OPTIONS", {}).setdefault("connect_timeout", 10)
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
PGHISTORY_CONTEXT_FIELD = pghistory.ContextJSONField()

REDIS_URL = env.str("REDIS_URL", "") or "unix:///nonexistent"
if not REDIS_URL.startswith(("redis://", "rediss://", "unix://")):
    raise ImproperlyConfigured("REDIS_URL must look like redis://HOST:6379/0 or unix:///PATH")
CELERY_BROKER_URL = REDIS_URL.replace("unix://", "redis+socket://").replace(
    "?db=", "?virtual_host="
)
if REDIS_URL.startswith("rediss://"):
    CELERY_BROKER_USE_SSL = {"ssl_cert_reqs": "required"}
# A card must not wait for Redis: a wake-up is tried once, briefly. Workers reconnect for ever.
CELERY_BROKER_TRANSPORT_OPTIONS = {
    "global_keyprefix": "meantime:",
    "max_retries": 0,
    "socket_connect_timeout": 1,
    "socket_timeout": 2,
}
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_DB_REUSE_MAX = 10_000  # tasks; `meantime.celery` closes connections sooner
CELERY_TASK_DEFAULT_QUEUE = "slow"
CELERY_TASK_IGNORE_RESULT = True
CELERY_WORKER_CANCEL_LONG_RUNNING_TASKS_ON_CONNECTION_LOSS = False
CELERY_WORKER_ENABLE_REMOTE_CONTROL = False
# KiB. Past this peak a process is renewed between tasks, and loses the records that it has kept.
CELERY_WORKER_MAX_MEMORY_PER_CHILD = 1_200_000
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
CELERY_BEAT_SCHEDULE = {
    "sweep": {
        "task": "reliability.sweep",
        "schedule": 5,
        "options": {"queue": "fresh", "expires": 60},
    },
    "imports": {
        "task": "fleet.run_imports",
        "schedule": 10,
        "options": {"queue": "imports", "expires": 10},
    },
    "decisions": {
        "task": "maintenance.decisions",
        "schedule": 60,
        "options": {"queue": "slow", "expires": 60},
    },
    "webhooks": {
        "task": "integrations.webhooks",
        "schedule": 5,
        "options": {"queue": "fresh", "expires": 60},
    },
    "folders": {
        "task": "integrations.folders",
        "schedule": 10,
        "options": {"queue": "imports", "expires": 10},
    },
    "trackers": {
        "task": "integrations.trackers",
        "schedule": 60,
        "options": {"queue": "imports", "expires": 60},
    },
    "old deliveries": {
        "task": "integrations.prune",
        "schedule": 3600,
        "options": {"queue": "slow", "expires": 3600},
    },
    "weekly mail": {
        "task": "maintenance.weekly_mail",
        "schedule": 3600,
        "options": {"queue": "slow", "expires": 3600},
    },
    "digest": {
        "task": "reliability.digest",
        "schedule": 3600,
        "options": {"queue": "slow", "expires": 3600},
    },
}

vars().update(env.email_url_config(env.str("MEANTIME_EMAIL_URL", "") or "dummymail://"))
if vars()["EMAIL_BACKEND"] == "django.core.mail.backends.smtp.EmailBackend":
    EMAIL_BACKEND = "integrations.mail.backend.EmailBackend"
EMAIL_ENABLED = bool(env.str("MEANTIME_EMAIL_URL", ""))
EMAIL_TIMEOUT = 30
DEFAULT_FROM_EMAIL = env.str("MEANTIME_EMAIL_FROM", "") or "meantime@localhost"

WEBHOOK_PRIVATE_HOSTS = env.list("MEANTIME_WEBHOOK_PRIVATE_HOSTS", default=[])

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {
        "redacting": {
            "class": "meantime.operation.logs.RedactingFormatter",
            "format": "%(asctime)s %(levelname)s %(name)s[%(process)d] %(message)s",
        }
    },
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "redacting"}},
    "root": {"handlers": ["stderr"], "level": env.str("MEANTIME_LOG_LEVEL", "WARNING").upper()},
    "loggers": {"django": {"handlers": [], "level": "NOTSET"}},
}

AUTH_USER_MODEL = "fleet.User"
AUTHENTICATION_BACKENDS = [
    "axes.backends.AxesStandaloneBackend",
    "django.contrib.auth.backends.ModelBackend",
]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("UserAttributeSimilarity", "MinimumLength", "CommonPassword", "NumericPassword")
]
LOGIN_URL = "login"
LOGIN_REDIRECT_URL = "/"
LOGOUT_REDIRECT_URL = "login"
# A depot shares one address, so one person's mistakes must not lock out the rest.
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = 0.25
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_RESET_ON_SUCCESS = True
AXES_VERBOSE = False
AXES_LOCKOUT_TEMPLATE = "fleet/people/locked.html"

LANGUAGE_CODE = "en"
LANGUAGES = [("en", _("English")), ("ru", _("Russian"))]
LOCALE_PATHS = [ASSETS_DIR / "locale"]
TIME_ZONE = env.str("MEANTIME_TIME_ZONE", "UTC")

STATIC_URL = "/static/"
STATICFILES_DIRS = [
    ASSETS_DIR / "static",
    ("plotly", str(distribution("plotly").locate_file("plotly/package_data"))),
]
STORAGES = {
    "default": {"BACKEND": "django.core.files.storage.FileSystemStorage"},
    "staticfiles": {"BACKEND": "meantime.operation.static.VersionedStorage"},
}
WHITENOISE_USE_FINDERS = True

API_REQUESTS_PER_MINUTE = env.int("MEANTIME_API_REQUESTS_PER_MINUTE", 30_000)
REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": ["fleet.api.auth.BearerAuthentication"],
    "DEFAULT_PERMISSION_CLASSES": ["fleet.api.auth.TokenScope"],
    "DEFAULT_THROTTLE_CLASSES": ["fleet.api.limits.TokenRate"],
    "DEFAULT_PARSER_CLASSES": ["fleet.api.limits.BoundedJSONParser"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_SCHEMA_CLASS": "fleet.api.schema.Schema",
    "EXCEPTION_HANDLER": "fleet.api.problems.handle",
}
SPECTACULAR_SETTINGS = {
    "TITLE": "Meantime",
    "VERSION": "1",
    "SCHEMA_PATH_PREFIX": "/api/v1/",
    "SERVE_INCLUDE_SCHEMA": False,
    "SWAGGER_UI_DIST": "SIDECAR",
    "SWAGGER_UI_FAVICON_HREF": "SIDECAR",
    "SWAGGER_UI_SETTINGS": {"validatorUrl": None, "deepLinking": True},
}
