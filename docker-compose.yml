# See docs/administrator/running.md. Secrets come from the environment, or from a .env file beside this one.
name: meantime

x-meantime: &meantime
  build: .
  restart: unless-stopped
  init: true
  read_only: true
  tmpfs: [/tmp]  # for uploads on their way into the database
  cap_drop: [ALL]
  environment:
    DATABASE_URL: postgres://meantime:${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD}@postgres:5432/meantime
    REDIS_URL: redis://redis:6379/0
    MEANTIME_SECRET_KEY: ${MEANTIME_SECRET_KEY:?set MEANTIME_SECRET_KEY}
    MEANTIME_URL: ${MEANTIME_URL:-}
    MEANTIME_TIME_ZONE: ${MEANTIME_TIME_ZONE:-UTC}
    MEANTIME_EMAIL_URL: ${MEANTIME_EMAIL_URL:-}
    MEANTIME_EMAIL_FROM: ${MEANTIME_EMAIL_FROM:-}
    MEANTIME_WEBHOOK_PRIVATE_HOSTS: ${MEANTIME_WEBHOOK_PRIVATE_HOSTS:-}
  depends_on:
    postgres: {condition: service_healthy}
    redis: {condition: service_healthy}

x-check: &check
  interval: 30s
  timeout: 15s
  start_period: 2m

services:
  postgres:
    image: postgres:18
    restart: unless-stopped
    command: [postgres, -c, shared_buffers=512MB, -c, work_mem=32MB, -c, random_page_cost=1.1]
    shm_size: 256mb
    environment:
      POSTGRES_USER: meantime
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD}
    volumes: [postgres:/var/lib/postgresql]
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1, --username=meantime]
      interval: 5s
      start_period: 1m

  # It carries only wake-ups, which a sweep repeats, so it keeps nothing on disk.
  redis:
    image: redis:7-alpine
    restart: unless-stopped
    command: [redis-server, --save, ""]
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 5s

  web:
    <<: *meantime
    command: [web, --host, 0.0.0.0, --port, "8000"]
    ports: ["127.0.0.1:${MEANTIME_PORT:-8000}:8000"]
    healthcheck:
      <<: *check
      test: [CMD, meantime, health, web, --port, "8000"]

  # Each kind of worker scales: docker compose up -d --scale worker=3
  worker:
    <<: *meantime
    command: [worker, --queues, fresh]
    healthcheck:
      <<: *check
      test: [CMD, meantime, health, worker]

  slow-worker:
    <<: *meantime
    command: [worker, --queues, slow]
    healthcheck:
      <<: *check
      test: [CMD, meantime, health, worker]

  import-worker:
    <<: *meantime
    command: [worker, --queues, imports]
    healthcheck:
      <<: *check
      test: [CMD, meantime, health, worker]

  scheduler:
    <<: *meantime
    command: [scheduler]
    healthcheck:
      <<: *check
      test: [CMD, meantime, health, scheduler]

volumes:
  postgres:
