"""The product's settings, pointed away from any real service that the environment names."""

import os
import uuid

# Nothing is created here until a test asks for a database: see tests/support/database.py.
RUN_FOLDER = f"/tmp/meantime-tests-{uuid.uuid4().hex[:12]}"

for name in [name for name in os.environ if name.startswith("MEANTIME_")]:
    if not name.startswith("MEANTIME_TEST_"):
        del os.environ[name]
os.environ.update(
    MEANTIME_DATA_DIR=RUN_FOLDER,
    MEANTIME_SECRET_KEY="only-for-tests-" * 4,
    DATABASE_URL=f"postgres:///not-started?host={RUN_FOLDER}",
    REDIS_URL=f"unix://{RUN_FOLDER}/valkey/server.sock",
    # Playwright keeps an event loop running in the tests' thread.
    DJANGO_ALLOW_ASYNC_UNSAFE="1",
    OPENBLAS_NUM_THREADS="1",
)

from meantime.settings import *  # noqa: E402, F403

PASSWORD_HASHERS = [
    f"django.contrib.auth.hashers.{name}PasswordHasher" for name in ("MD5", "PBKDF2")
]
