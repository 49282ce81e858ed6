"""Django's settings. What an operator may change comes from the environment: see docs/configuration.md."""

import os
from datetime import timedelta
from pathlib import Path

import environ
from django.core.exceptions import ImproperlyConfigured
from django.urls import reverse_lazy
from django.utils.module_loading import import_string
from django.utils.translation import gettext_lazy as _

from mibgas_site import settings_file
from mibgas_site.data_folder import default_data_dir, secret_key, shared_dir
from mibgas_site.services import checked_redis_url, postgresql_settings, smtp_settings

settings_file.load()
env = environ.Env()

PACKAGE_DIR = Path(__file__).resolve().parent
# A wheel carries templates, static files and catalogues inside this package; a checkout has them at its top.
ASSETS_DIR = PACKAGE_DIR if (PACKAGE_DIR / "templates").is_dir() else PACKAGE_DIR.parent
DATA_DIR = Path(env.str("MIBGAS_DATA_DIR", "") or default_data_dir()).resolve()
SHARED_DIR = shared_dir(env.str("MIBGAS_SHARED_DIR", "")) or DATA_DIR
NEW_INSTANCE_MODE = env.str("MIBGAS_MODE", "") or "live"
if NEW_INSTANCE_MODE not in ("live", "test"):
    raise ImproperlyConfigured(f"MIBGAS_MODE is {NEW_INSTANCE_MODE!r}; it must be live or test.")

SECRET_KEY = env.str("MIBGAS_SECRET_KEY", "") or secret_key(SHARED_DIR)
DEBUG = False
ALLOWED_HOSTS = env.list("MIBGAS_HOSTS", default=["localhost", "127.0.0.1", "[::1]"])

OWN_APPS = ["common", "products", "agents", "trading", "clearing", "invoicing", "reporting", "mibgas_site"]
INSTALLED_APPS = [
    # First, so that its commands take the place of Django's.
    "mibgas_site",
    *OWN_APPS[:-1],
    "unfold.apps.BasicAppConfig",
    "unfold.contrib.filters",
    "unfold.contrib.forms",
    "unfold.contrib.import_export",
    "unfold.contrib.simple_history",
    "mibgas_site.admin_site.BackOfficeConfig",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "axes",
    "django_otp",
    "django_otp.plugins.otp_static",
    "django_otp.plugins.otp_totp",
    "django_filters",
    "import_export",
    "simple_history",
    "rest_framework",
    "drf_spectacular",
    "drf_spectacular_sidecar",
]

MIDDLEWARE = [
    "mibgas_site.monitoring.request_ids.identify",
    "mibgas_site.monitoring.order_latency.time_orders",
    "mibgas_site.proxy.trusted_proxy",
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "mibgas_site.security.content_security_policy",
    "mibgas_site.security.https_beyond_loopback",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "common.language.choice.LanguageMiddleware",
    "mibgas_site.body_limit.refuse_huge_bodies",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "agents.sign_in.sessions.end_lapsed_sessions",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "axes.middleware.AxesMiddleware",
    "mibgas_site.failures.OutageMiddleware",
]

SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = True
SECURE_HSTS_SECONDS = 365 * 24 * 3600
SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True
PLAIN_HTTP_HOSTS = ["localhost", "127.0.0.1", "[::1]"]
# It asks for Django's redirect to HTTPS, whose work `https_beyond_loopback` does.
SILENCED_SYSTEM_CHECKS = ["security.W008"]
PROXY_SECRET = env.str("MIBGAS_PROXY_SECRET", "")
if 0 < len(PROXY_SECRET) < 32:
    raise ImproperlyConfigured("MIBGAS_PROXY_SECRET must have at least 32 characters: try `openssl rand -hex 32`.")

ROOT_URLCONF = "mibgas_site.urls"
WSGI_APPLICATION = "mibgas_site.wsgi.application"

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [ASSETS_DIR / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "common.context_processors.instance",
                "agents.portal_access.portal_context",
            ],
        },
    },
]

if env.str("DATABASE_URL", ""):
    DATABASES = {"default": postgresql_settings(env.str("DATABASE_URL"))}
else:
    DATABASES = {
        "default": {
            "ENGINE": "django.db.backends.sqlite3",
            "NAME": DATA_DIR / "mibgas.sqlite3",
            "CONN_MAX_AGE": None,
            "OPTIONS": {
                "transaction_mode": "IMMEDIATE",
                "timeout": 30,
                "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL",
            },
        }
    }
SITE_URL = (env.str("MIBGAS_SITE_URL", "") or "http://127.0.0.1:8000").rstrip("/")
OUTBOX_DIR = SHARED_DIR / "outbox"
INBOX_DIR = Path(env.str("MIBGAS_INBOX_DIR", "") or SHARED_DIR / "inbox")
MAIL_FROM = env.str("MIBGAS_MAIL_FROM", "")
MAIL_BY_SMTP = bool(env.str("MIBGAS_MAIL_URL", ""))
if MAIL_BY_SMTP:
    vars().update(smtp_settings(env.str("MIBGAS_MAIL_URL")))
# No address serves these files.
MEDIA_ROOT = SHARED_DIR / "files"
FILE_UPLOAD_PERMISSIONS = 0o600
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

REDIS_URL = checked_redis_url(env.str("REDIS_URL", ""))
CACHES = {
    "default": (
        {
            "BACKEND": "django.core.cache.backends.redis.RedisCache",
            "LOCATION": REDIS_URL,
            "KEY_PREFIX": "mibgas",
            # A Redis that hangs must not hold the threads that orders need.
            "OPTIONS": {"socket_timeout": 1, "socket_connect_timeout": 1},
        }
        if REDIS_URL
        else {"BACKEND": "mibgas_site.embedded.Cache", "LOCATION": DATA_DIR / "cache"}
    )
}

METRICS_TOKEN = env.ENVIRON.get("MIBGAS_METRICS_TOKEN", "")
if 0 < len(METRICS_TOKEN) < 32:
    raise ImproperlyConfigured("MIBGAS_METRICS_TOKEN must have at least 32 characters: try `openssl rand -hex 32`.")

LOG_FORMAT = env.str("MIBGAS_LOG_FORMAT", "") or ("text" if os.isatty(2) else "json")
if LOG_FORMAT not in ("json", "text"):
    raise ImproperlyConfigured(f"MIBGAS_LOG_FORMAT is {LOG_FORMAT!r}; it must be json or text.")
LOGGING_CONFIG = "mibgas_site.monitoring.logs.configure"
LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {
        "json": {"()": "mibgas_site.monitoring.logs.JsonFormatter"},
        "text": {"()": "mibgas_site.monitoring.logs.TextFormatter"},
    },
    "filters": {"no_probe_answers": {"()": "mibgas_site.monitoring.logs.NoProbeAnswers"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": LOG_FORMAT}},
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    "loggers": {
        "django": {"handlers": [], "level": "WARNING"},
        # A refused request is an answer, not a fault.
        "django.request": {"level": "ERROR", "filters": ["no_probe_answers"]},
        # The web server's own handler would print secrets.
        "_granian": {"handlers": [], "propagate": True},
        # The audit trail has failed sign-ins.
        "axes": {"level": "ERROR"},
        "mibgas_site": {"level": "INFO"},
        "mibgas_site.requests": {"level": "INFO" if env.bool("MIBGAS_LOG_REQUESTS", False) else "WARNING"},
    },
}

# The `demo` command sets this for the processes that it starts: "trading" or "quiet".
DEMO = env.str("MIBGAS_DEMO", "")
DEMO_ACCESS_FILE = DATA_DIR / "demo-access.json"


def _rate(variable: str, default: int) -> int:
    text = env.str(variable, "") or str(0 if DEMO == "quiet" else default)
    if not text.isdecimal():
        raise ImproperlyConfigured(f"{variable} is {text!r}; it must be a whole number, or 0 for no limit.")
    return int(text)


# For each agent that has no rate limit of its own.
ORDERS_PER_SECOND = _rate("MIBGAS_ORDER_RATE", 100)
READS_PER_SECOND = _rate("MIBGAS_READ_RATE", 200)
# For each client address.
PUBLIC_READS_PER_SECOND = _rate("MIBGAS_PUBLIC_RATE", 10)

AUTH_USER_MODEL = "common.User"
AUTH_PASSWORD_VALIDATORS = [
    {
        "NAME": "django.contrib.auth.password_validation.MinimumLengthValidator",
        "OPTIONS": {"min_length": 12},
    },
    {"NAME": "django.contrib.auth.password_validation.UserAttributeSimilarityValidator"},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
    {"NAME": "django.contrib.auth.password_validation.NumericPasswordValidator"},
]
LOGIN_URL = "portal:login"
LOGIN_REDIRECT_URL = "admin:index"
SESSION_ENGINE = "agents.sign_in.session_store"
SESSION_COOKIE_AGE = 12 * 3600
AUTHENTICATION_BACKENDS = ["agents.sign_in.lockout.PasswordBackend"]
CLIENT_CA_FILE = SHARED_DIR / "client-ca.key"
OTP_TOTP_ISSUER = lambda device: import_string("agents.sign_in.authenticator.issuer")(device)  # noqa: E731

# The pair, so that a stranger cannot lock a trader out, nor one colleague a whole office.
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = timedelta(minutes=15)
AXES_RESET_ON_SUCCESS = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_CLIENT_IP_CALLABLE = "mibgas_site.proxy.client_address"
AXES_LOCKOUT_CALLABLE = "agents.sign_in.lockout.locked_page"
AXES_SENSITIVE_PARAMETERS = ["username", "ip_address", "code", "csrfmiddlewaretoken"]
AXES_DISABLE_ACCESS_LOG = True
AXES_ENABLE_ADMIN = False

REST_FRAMEWORK = {
    # A view says who may use it, through `agents.api_access.AgentAPIMixin`, or nobody may.
    "DEFAULT_AUTHENTICATION_CLASSES": [],
    "DEFAULT_PERMISSION_CLASSES": ["common.api.Nobody"],
    "DEFAULT_PARSER_CLASSES": ["common.api.BoundedJSONParser"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_CONTENT_NEGOTIATION_CLASS": "common.api.AlwaysJSON",
    "DEFAULT_PAGINATION_CLASS": "common.api.Pagination",
    "DEFAULT_FILTER_BACKENDS": ["django_filters.rest_framework.DjangoFilterBackend"],
    "DEFAULT_SCHEMA_CLASS": "common.api_schema.SchemaWithErrors",
    "EXCEPTION_HANDLER": "common.api.handle_exception",
    "TEST_REQUEST_DEFAULT_FORMAT": "json",
    "TEST_REQUEST_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    # Escaped, so that broken Unicode quoted in an error can still be sent.
    "UNICODE_JSON": False,
}
SPECTACULAR_SETTINGS = {
    "TITLE": "Agents' API",
    "DESCRIPTION": "Prices and amounts are strings. Every refusal has a stable `code` and a `detail` for people.",
    "VERSION": "1",
    "SCHEMA_PATH_PREFIX": "/api/v1/",
    "SERVE_INCLUDE_SCHEMA": False,
    "COMPONENT_SPLIT_REQUEST": True,
    "ENUM_NAME_OVERRIDES": {
        "SideEnum": "trading.models.Order.Side",
        "ClaimKindEnum": "trading.models.Claim.Kind",
        "OrderStatusEnum": "trading.models.Order.Status",
        "OtcStatusEnum": "trading.models.OtcRegistration.Status",
    },
}

SIGNING_KEY_FILE = env.str("MIBGAS_SIGNING_KEY", "")
# `env.str` would take a password that begins with $ for the name of another variable.
SIGNING_KEY_PASSWORD = env.ENVIRON.get("MIBGAS_SIGNING_PASSWORD", "")
SIGNING_PKCS11_MODULE = env.str("MIBGAS_PKCS11_MODULE", "")
SIGNING_PKCS11_TOKEN = env.str("MIBGAS_PKCS11_TOKEN", "")
SIGNING_PKCS11_KEY = env.str("MIBGAS_PKCS11_KEY", "")
SIGNING_TRUST_FILE = env.str("MIBGAS_SIGNING_TRUST", "")
INVOICE_PAYMENT_DAYS = env.int("MIBGAS_PAYMENT_DAYS", 15)


def _by_segment(prefix: str) -> dict[str, str]:
    return {name.removeprefix(prefix): value for name, value in env.ENVIRON.items() if name.startswith(prefix)}


CCP_URLS = _by_segment("MIBGAS_CCP_URL_")
CCP_SECRETS = _by_segment("MIBGAS_CCP_SECRET_")
CCP_CA_FILE = env.str("MIBGAS_CCP_CA", "")

LANGUAGE_CODE = "en"
LANGUAGES = [("en", _("English")), ("es", _("Spanish"))]
LANGUAGE_COOKIE_AGE = 365 * 24 * 3600
LOCALE_PATHS = [ASSETS_DIR / "locale"]
TIME_ZONE = "Europe/Madrid"
USE_TZ = True
FORMAT_MODULE_PATH = "common.formats"

STATIC_URL = "/static/"
STATICFILES_DIRS = [ASSETS_DIR / "static"]
# Served from where they are installed, so there is no collection step to forget.
WHITENOISE_USE_FINDERS = True

UNFOLD = {
    "SITE_TITLE": _("Back office"),
    "SITE_HEADER": _("Back office"),
    "SITE_SYMBOL": "show_chart",
    "SITE_FAVICONS": [{"rel": "icon", "href": f"{STATIC_URL}icon.svg"}],
    "DASHBOARD_CALLBACK": "mibgas_site.today.home.dashboard",
    "ACCOUNT": {
        "navigation": [
            {"title": _("Change password"), "link": reverse_lazy("admin:password_change")},
            {"title": _("Authenticator and certificates"), "link": reverse_lazy("public:security")},
        ]
    },
    "SHOW_LANGUAGES": True,
    "LANGUAGES": {"action": reverse_lazy("public:language")},
    "SHOW_HISTORY": False,
    "SIDEBAR": {"navigation": "common.staff_menu.sidebar"},
    "STYLES": [f"{STATIC_URL}css/admin.css", f"{STATIC_URL}css/staff-work.css"],
    "COLORS": {
        "primary": {
            "50": "#f1f9fc",
            "100": "#e3f3f8",
            "200": "#bde4f0",
            "300": "#8ed2e6",
            "400": "#5bbdd9",
            "500": "#2a9bbd",
            "600": "#0f6f8c",
            "700": "#0e5c74",
            "800": "#104b5f",
            "900": "#103e4e",
            "950": "#07202b",
        }
    },
}
