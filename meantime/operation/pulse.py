"""Which workers and schedulers are alive. Each renews a key in Redis that soon expires."""

import contextlib
import socket
from collections.abc import Iterable
from dataclasses import dataclass
from typing import cast

import redis

QUEUES = ("fresh", "slow", "imports")
PERIOD_SECONDS = 5
PREFIX = "meantime:pulse:"
EVER_SEEN = "meantime:duties"


@dataclass(frozen=True)
class Pulse:
    host: str
    # Queues for a worker; ("scheduler",) for the scheduler.
    duties: tuple[str, ...]


def connect(url: str) -> redis.Redis:
    return redis.Redis.from_url(
        url, socket_timeout=2, socket_connect_timeout=2, retry=None, decode_responses=True
    )


def answers(url: str) -> bool:
    try:
        with connect(url) as client:
            return bool(client.ping())
    except redis.RedisError:
        return False


def beat(url: str, name: str, duties: Iterable[str], seconds: int = 4 * PERIOD_SECONDS) -> None:
    duties = list(duties)
    with contextlib.suppress(redis.RedisError), connect(url) as client:
        client.set(PREFIX + name, " ".join([socket.gethostname(), *duties]), ex=seconds)
        client.sadd(EVER_SEEN, *duties)


def stopped(url: str) -> list[str] | None:
    """The duties that had a pulse and have none now. None when Redis does not answer."""
    try:
        with connect(url) as client:
            seen = set(cast(set[str], client.smembers(EVER_SEEN)))
    except redis.RedisError:
        return None
    return sorted(seen - {duty for one in alive(url) or [] for duty in one.duties})


def alive(url: str) -> list[Pulse] | None:
    """None when Redis does not answer."""
    try:
        with connect(url) as client:
            values = [client.get(key) for key in client.scan_iter(f"{PREFIX}*", count=1000)]
    except redis.RedisError:
        return None
    words = [str(value).split() for value in values if value]
    return [Pulse(host, tuple(duties)) for host, *duties in words]
