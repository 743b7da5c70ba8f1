"""Where the web server listens."""

import argparse
import errno
import os
import socket
from dataclasses import dataclass

import psutil

from meantime.services.system import ServiceError

LOOPBACK = "127.0.0.1"


@dataclass(frozen=True)
class Address:
    host: str
    port: int

    def __str__(self) -> str:
        return f"[{self.host}]:{self.port}" if ":" in self.host else f"{self.host}:{self.port}"

    @property
    def local(self) -> "Address":
        """How to reach it from this machine."""
        return Address({"0.0.0.0": "127.0.0.1", "::": "::1"}.get(self.host, self.host), self.port)

    def check_free(self) -> None:
        family = socket.AF_INET6 if ":" in self.host else socket.AF_INET
        try:
            socket.create_server((self.host, self.port), family=family).close()
        except OSError as error:
            if error.errno == errno.EADDRINUSE:
                raise ServiceError(
                    f"Port {self.port} is already in use by another program. "
                    "Stop that program, or choose another port with --port."
                ) from None
            raise ServiceError(f"Cannot listen on {self}: {error.strerror}.") from None

    def allow_own_names(self) -> None:
        """Opened to the network, answer to this machine's name and addresses unless told others."""
        if self.host == LOOPBACK or os.environ.get("MEANTIME_HOSTS"):
            return
        found = [address for card in psutil.net_if_addrs().values() for address in card]
        names = [address.address for address in found if address.family == socket.AF_INET]
        os.environ["MEANTIME_HOSTS"] = ",".join([self.host, socket.gethostname(), *names])

    def answers(self) -> bool:
        try:
            socket.create_connection((self.local.host, self.port), timeout=1).close()
        except OSError:
            return False
        return True


def add_address_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--port", type=_port, default=8000, help="default: 8000")
    parser.add_argument(
        "--host",
        default=LOOPBACK,
        help="the address to listen on; the default, 127.0.0.1, serves this machine only",
    )


def _port(text: str) -> int:
    if not (text.isdecimal() and 1 <= int(text) <= 65535):
        raise argparse.ArgumentTypeError(f"{text!r} is not a port from 1 to 65535")
    return int(text)
