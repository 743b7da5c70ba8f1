"""`meantime health`: a container's health check. It loads no Django, so it is cheap to repeat."""

import argparse
import http.client
import os
import socket
from collections.abc import Sequence

from meantime.operation import pulse
from meantime.services import embedded
from meantime.services.system import ServiceError
from meantime.services.valkey import Valkey


def health(argv: Sequence[str]) -> int:
    parser = argparse.ArgumentParser(
        "meantime health", description="Exit with 0 if this part is working on this machine."
    )
    parser.add_argument("part", choices=["web", "worker", "scheduler"])
    parser.add_argument("--port", type=int, default=8000, help="of the web server; default: 8000")
    options = parser.parse_args(argv)
    if not (_web_is_well(options.port) if options.part == "web" else _has_pulse(options.part)):
        raise ServiceError(f"The {options.part} is not working.")
    return 0


def _web_is_well(port: int) -> bool:
    connection = http.client.HTTPConnection("127.0.0.1", port, timeout=10)
    try:
        connection.request("GET", "/healthz")
        return connection.getresponse().status == 200
    except (OSError, OverflowError, http.client.HTTPException):
        return False


def _has_pulse(part: str) -> bool:
    url = os.environ.get("REDIS_URL") or Valkey(embedded.data_folder() / "valkey").url()
    duties = set(pulse.QUEUES) if part == "worker" else {part}
    here = socket.gethostname()
    return any(one.host == here and duties & set(one.duties) for one in pulse.alive(url) or [])
