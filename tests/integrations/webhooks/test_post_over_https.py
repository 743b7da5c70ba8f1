"""To a receiver on loopback, whose certificate is made here."""

import socket
import ssl
from datetime import UTC, datetime, timedelta

import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.hazmat.primitives.serialization import Encoding, NoEncryption, PrivateFormat

from integrations.webhooks import posting

SECRET = "whsec_AAAA"


def self_signed(host):
    """A certificate and its key, in PEM."""
    key, now = ec.generate_private_key(ec.SECP256R1()), datetime.now(UTC)
    name = x509.Name.from_rfc4514_string(f"CN={host}")
    days = now - timedelta(days=1), now + timedelta(days=1)
    certificate = (
        x509.CertificateBuilder(name, name, key.public_key(), 1, *days)
        .add_extension(x509.SubjectAlternativeName([x509.DNSName(host)]), critical=False)
        .sign(key, hashes.SHA256())
    )
    private = key.private_bytes(Encoding.PEM, PrivateFormat.PKCS8, NoEncryption())
    return certificate.public_bytes(Encoding.PEM) + private


@pytest.fixture
def certificate(tmp_path):
    path = tmp_path / "erp.pem"
    path.write_bytes(self_signed("erp.test"))
    return path


@pytest.fixture
def receiver(new_receiver, certificate, monkeypatch, settings):
    """Every name leads to it."""
    tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    tls.load_cert_chain(certificate)
    receiver = new_receiver(tls)
    receiver.secret = SECRET
    own = [(socket.AF_INET, 1, 6, "", receiver.server_address)]
    monkeypatch.setattr(socket, "getaddrinfo", lambda *args, **options: own)
    settings.WEBHOOK_PRIVATE_HOSTS = ["erp.test", "other.test"]
    posting._tls.cache_clear()
    yield receiver
    posting._tls.cache_clear()


def post(host):
    return posting.post(f"https://{host}/hooks", SECRET, "msg_1", '{"type": "webhook.test"}')


def test_a_trusted_receiver_gets_the_signed_event(receiver, certificate, monkeypatch):
    monkeypatch.setenv("SSL_CERT_FILE", str(certificate))
    assert post("erp.test") == "204"
    assert receiver.events == [{"type": "webhook.test"}]


def test_nothing_is_sent_under_a_certificate_that_is_not_trusted(receiver):
    assert "Check the certificate" in post("erp.test")
    assert receiver.requests == []


def test_nothing_is_sent_under_the_certificate_of_another_host(receiver, certificate, monkeypatch):
    monkeypatch.setenv("SSL_CERT_FILE", str(certificate))
    assert "Check the certificate" in post("other.test")
    assert receiver.requests == []
