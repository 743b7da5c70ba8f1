"""A stand-in resolver gives every answer, and nothing connects except to the test's receiver."""

import socket
from ipaddress import ip_address

import pytest
from django.core.management import CommandError, call_command

from integrations.models.webhooks import Webhook
from integrations.webhooks import posting
from integrations.webhooks.addresses import PRIVATE, is_public

# From IANA's registries of special-purpose addresses.
INSIDE = """127.0.0.1 0.0.0.0 10.1.2.3 172.16.0.1 192.168.1.1 169.254.1.1 100.64.0.1 224.0.0.1
255.255.255.255 ::1 :: fe80::1 fd00::1 fec0::1 ff0e::1 ::ffff:127.0.0.1 ::10.0.0.1
64:ff9b::10.0.0.1 2002:7f00:1::"""
OUTSIDE = "93.184.215.14"


@pytest.fixture
def network(monkeypatch):
    class Network:
        answers, opened = [], []

    def resolve(host, port, **options):
        return [
            (socket.AF_INET6 if ":" in each else socket.AF_INET, 1, 6, "", (each, port))
            for each in Network.answers.pop(0)
        ]

    def refuse(family, address):
        Network.opened.append(address[0])
        raise ConnectionRefusedError

    monkeypatch.setattr(socket, "getaddrinfo", resolve)
    monkeypatch.setattr(posting, "_open", refuse)
    return Network


def post(url="https://hooks.test/x"):
    return posting.post(url, "whsec_AAAA", "msg_1", "{}")


@pytest.mark.parametrize("address", INSIDE.split())
def test_a_name_that_leads_inside_is_refused_even_beside_a_public_address(network, address):
    network.answers = [[OUTSIDE, address]]
    assert (post(), network.opened) == (PRIVATE, [])


@pytest.mark.parametrize("address", [OUTSIDE, "2606:2800::1", f"64:ff9b::{OUTSIDE}"])
def test_a_public_address_passes(address):
    assert is_public(ip_address(address))


def test_the_address_that_was_checked_is_the_one_connected_to(network):
    network.answers = [[OUTSIDE], ["127.0.0.1"]]
    assert (post(), network.opened) == ("The connection was refused.", [OUTSIDE])
    assert (post(), network.opened) == (PRIVATE, [OUTSIDE])


def test_only_a_listed_host_may_be_private(monkeypatch, new_receiver, settings):
    receiver = new_receiver()
    own = [(socket.AF_INET, 1, 6, "", receiver.server_address)]
    monkeypatch.setattr(socket, "getaddrinfo", lambda *args, **options: own)
    settings.WEBHOOK_PRIVATE_HOSTS = [" ERP.test"]
    assert post("http://erp.test.other.test/") == PRIVATE
    assert post("http://erp.test/приём") == "204"
    assert [headers["Host"] for headers, _body in receiver.requests] == ["erp.test"]


@pytest.mark.parametrize(
    ("url", "cause"),
    [
        ("http://inside.test/", "MEANTIME_WEBHOOK_PRIVATE_HOSTS"),
        *(
            (url, "Give an address")
            for url in ("", "ftp://a.test", "http://u:p@a.test", "http://a.test:x", "http://a\n.b")
        ),
    ],
)
def test_the_command_refuses_a_bad_address(db, network, url, cause):
    network.answers = [["10.0.0.7"]]
    with pytest.raises(CommandError, match=cause):
        call_command("webhook", url)
    assert not Webhook.objects.exists()
