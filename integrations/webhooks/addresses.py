"""Where a webhook may lead."""

import socket
from collections.abc import Sequence
from dataclasses import dataclass
from ipaddress import IPv4Address, IPv6Address, ip_address, ip_network
from typing import Any, Self
from urllib.parse import urlsplit

from django.conf import settings
from django.utils.encoding import iri_to_uri
from django.utils.translation import gettext_noop

MAX_LENGTH = 2000
PORTS = {"http": 80, "https": 443}
# A gateway turns these into the IPv4 address in their last 32 bits.
NAT64 = ip_network("64:ff9b::/96")
# All of IPv6 that is given out for use on the internet.
GLOBAL_UNICAST = ip_network("2000::/3")

MALFORMED = gettext_noop(
    "Give an address such as https://example.org/hooks, with no user name or password in it."
)
PRIVATE = gettext_noop(
    "The address is a private, loopback or link-local one. To allow it, list its host in "
    "MEANTIME_WEBHOOK_PRIVATE_HOSTS."
)


class BadAddress(Exception):
    """Its text is in English, and is translated where it is shown."""


@dataclass(frozen=True)
class Target:
    scheme: str
    host: str
    port: int
    path: str

    @classmethod
    def parse(cls, url: str) -> Self:
        try:
            parts = urlsplit(url.strip())
            host = (parts.hostname or "").encode("idna").decode()
            port = parts.port or PORTS.get(parts.scheme, 0)
            path = iri_to_uri((parts.path or "/") + (f"?{parts.query}" if parts.query else ""))
        except ValueError as error:
            raise BadAddress(MALFORMED) from error
        plain = len(url) <= MAX_LENGTH and url.strip().isprintable() and " " not in host
        if not (host and plain and parts.scheme in PORTS) or "@" in parts.netloc:
            raise BadAddress(MALFORMED)
        return cls(parts.scheme, host, port, path)

    @property
    def authority(self) -> str:
        host = f"[{self.host}]" if ":" in self.host else self.host
        return host if self.port == PORTS[self.scheme] else f"{host}:{self.port}"

    def resolve(self) -> Sequence[tuple[socket.AddressFamily, Any]]:
        """The checked addresses. Connect to these, and not to the name, whose answer may change."""
        found = socket.getaddrinfo(self.host, self.port, type=socket.SOCK_STREAM)
        addresses = [(family, address) for family, _type, _protocol, _name, address in found]
        listed = {name.strip().lower() for name in settings.WEBHOOK_PRIVATE_HOSTS}
        allowed = listed & {self.host, f"[{self.host}]", self.authority}
        if not allowed and not all(is_public(ip_address(each[0])) for _family, each in addresses):
            raise BadAddress(PRIVATE)
        return addresses


def is_public(address: IPv4Address | IPv6Address) -> bool:
    if isinstance(address, IPv4Address):
        return address.is_global and not address.is_multicast
    if address in NAT64:
        return is_public(IPv4Address(address.packed[-4:]))
    if inner := address.ipv4_mapped or address.sixtofour:
        return is_public(inner)
    return address.is_global and address in GLOBAL_UNICAST
