"""Talks to the provider, through mozilla-django-oidc with settings from the database."""

from typing import Any
from urllib.parse import urlsplit

import jwt
import requests
from django.core.exceptions import SuspiciousOperation, ValidationError
from django.http import HttpRequest
from django.utils.translation import gettext as _
from mozilla_django_oidc.auth import OIDCAuthenticationBackend
from mozilla_django_oidc.views import OIDCAuthenticationRequestView

from integrations.common.sealing import unseal
from integrations.models.sign_on import Provider

TIMEOUT_SECONDS = 10
CLOCK_SLACK_SECONDS = 60
ALGORITHMS = ("RS256", "ES256", "RS384", "ES384", "RS512", "ES512")
ENDPOINTS = ("authorization_endpoint", "token_endpoint", "userinfo_endpoint", "jwks_uri")


def discover(issuer: str) -> dict[str, Any]:
    """What is needed of the issuer's discovery document. Raises ValidationError."""
    url = f"{issuer.rstrip('/')}/.well-known/openid-configuration"
    try:
        _check_secure(url)
        found = requests.get(url, timeout=TIMEOUT_SECONDS, allow_redirects=False).json()
        metadata = {name: str(found[name]) for name in ("issuer", *ENDPOINTS)}
        for name in ENDPOINTS:
            _check_secure(metadata[name])
        offered = found.get("id_token_signing_alg_values_supported") or ALGORITHMS
        algorithm = next((name for name in ALGORITHMS if name in offered), ALGORITHMS[0])
        # A provider that names no method takes the secret in the header, by the specification.
        in_form = "client_secret_post" in found.get("token_endpoint_auth_methods_supported", ())
    except (requests.RequestException, ValueError, LookupError, TypeError) as error:
        message = _("No OpenID Connect provider describes itself at %(url)s.") % {"url": url}
        raise ValidationError(message) from error
    if metadata["issuer"].rstrip("/") != issuer.rstrip("/"):
        raise ValidationError(_("The provider gives its issuer as %(issuer)s.") % metadata)
    return metadata | {"algorithm": algorithm, "basic": not in_form}


def _check_secure(url: str) -> None:
    parts = urlsplit(url)
    local = parts.scheme == "http" and parts.hostname in ("localhost", "127.0.0.1", "::1")
    if parts.scheme != "https" and not local:
        raise ValidationError(_("The provider’s addresses must begin with https://."))


class Configured:
    def __init__(self, provider: Provider) -> None:
        self.provider, metadata = provider, provider.metadata
        self.values = {
            "OIDC_AUTHENTICATION_CALLBACK_URL": "sign-on-return",
            "OIDC_OP_AUTHORIZATION_ENDPOINT": metadata["authorization_endpoint"],
            "OIDC_OP_JWKS_ENDPOINT": metadata["jwks_uri"],
            "OIDC_OP_TOKEN_ENDPOINT": metadata["token_endpoint"],
            "OIDC_OP_USER_ENDPOINT": metadata["userinfo_endpoint"],
            "OIDC_RP_CLIENT_ID": provider.client_id,
            "OIDC_RP_CLIENT_SECRET": unseal(provider.sealed_secret),
            "OIDC_RP_SCOPES": provider.scopes,
            "OIDC_RP_SIGN_ALGO": metadata["algorithm"],
            "OIDC_TIMEOUT": TIMEOUT_SECONDS,
            "OIDC_TOKEN_USE_BASIC_AUTH": metadata["basic"],
            "OIDC_USE_PKCE": True,
        }
        super().__init__()

    def get_settings(self, name: str, *default: Any) -> Any:
        return self.values.get(name, *default)


class Departure(Configured, OIDCAuthenticationRequestView):
    """Sends the browser to the provider, with a state, a nonce and a PKCE challenge."""


class Exchange(Configured, OIDCAuthenticationBackend):
    """Turns the code with which the browser returns into verified claims."""

    def claims(self, request: HttpRequest, sent: dict[str, Any]) -> dict[str, Any]:
        return self.authenticate(request, nonce=sent["nonce"], code_verifier=sent["code_verifier"])

    def retrieve_matching_jwk(self, token: str) -> jwt.PyJWK:
        """A provider with a single key need not name it, which the library does not allow."""
        keys = jwt.PyJWKClient(self.OIDC_OP_JWKS_ENDPOINT, timeout=TIMEOUT_SECONDS)
        if "kid" in jwt.get_unverified_header(token):
            return keys.get_signing_key_from_jwt(token)
        return keys.get_jwk_set().keys[0]

    def get_payload_data(self, token: str, key: jwt.PyJWK) -> dict[str, Any]:
        """The library checks neither who issued the token nor whom it is for."""
        return jwt.decode(
            token,
            key.key,
            algorithms=[self.OIDC_RP_SIGN_ALGO],
            audience=self.provider.client_id,
            issuer=self.provider.metadata["issuer"],
            leeway=CLOCK_SLACK_SECONDS,
            options={"require": ["exp", "sub"]},
        )

    def get_or_create_user(
        self, access_token: str, id_token: str, payload: dict[str, Any]
    ) -> dict[str, Any]:
        """The library's last step, which would look for an account by its e-mail address."""
        more = self.get_userinfo(access_token, id_token, payload)
        if more.get("sub") != payload["sub"]:
            raise SuspiciousOperation("The user's details are those of another person.")
        return more | payload
