"""One signed POST. It takes no proxy from the environment, and follows no redirect."""

import socket
import ssl
from contextlib import closing, suppress
from datetime import UTC, datetime
from functools import cache
from http.client import HTTPConnection, HTTPException
from threading import Timer

from django.utils.translation import gettext_noop
from standardwebhooks import Webhook as Signer

from integrations.webhooks.addresses import BadAddress, Target

CONNECT_SECONDS, ANSWER_SECONDS = 5, 15
# The first that fits is told. An error's own text might hold the address.
CAUSES = (
    (socket.gaierror, gettext_noop("The host’s name was not found.")),
    (ssl.SSLError, gettext_noop("A secure connection could not be made. Check the certificate.")),
    (ConnectionRefusedError, gettext_noop("The connection was refused.")),
    (Exception, gettext_noop("There was no answer.")),
)


def post(url: str, secret: str, message_id: str, body: str) -> str:
    """The status of the answer, or a sentence on why there was none."""
    now = datetime.now(UTC)
    headers = {
        "Content-Type": "application/json",
        "User-Agent": "Meantime",
        "webhook-id": message_id,
        "webhook-timestamp": str(int(now.timestamp())),
        "webhook-signature": Signer(secret).sign(message_id, now, body),
    }
    try:
        return str(_exchange(Target.parse(url), headers, body.encode()))
    except BadAddress as error:
        return str(error)
    except (OSError, HTTPException) as error:
        return next(cause for sort, cause in CAUSES if isinstance(error, sort))


def _exchange(target: Target, headers: dict[str, str], body: bytes) -> int:
    with _connect(target) as line, line.dup() as handle:
        # A time-out counts from the last byte, so alone it would not end an answer that drips.
        deadline = Timer(ANSWER_SECONDS, _cut, [handle])
        deadline.daemon = True
        deadline.start()
        try:
            with closing(HTTPConnection(target.host, target.port)) as http:
                line.settimeout(ANSWER_SECONDS)
                http.sock = line
                if target.scheme == "https":
                    http.sock = _tls().wrap_socket(line, server_hostname=target.host)
                http.request("POST", target.path, body, headers | {"Host": target.authority})
                with http.getresponse() as answer:
                    return answer.status
        finally:
            deadline.cancel()


def _connect(target: Target) -> socket.socket:
    *others, last = target.resolve()
    for family, address in others:
        with suppress(OSError):
            return _open(family, address)
    return _open(*last)


def _open(family: socket.AddressFamily, address: tuple[str, int]) -> socket.socket:
    line = socket.socket(family)
    try:
        line.settimeout(CONNECT_SECONDS)
        line.connect(address)
    except OSError:
        line.close()
        raise
    return line


def _cut(line: socket.socket) -> None:
    with suppress(OSError):
        line.shutdown(socket.SHUT_RDWR)


@cache
def _tls() -> ssl.SSLContext:
    return ssl.create_default_context()
