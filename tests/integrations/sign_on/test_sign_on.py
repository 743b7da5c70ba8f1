"""Against oidc-provider-mock, on loopback."""

import time

import jwt
import oidc_provider_mock
import pytest
import requests
from cryptography.hazmat.primitives.asymmetric import rsa
from django.test import Client
from django.urls import reverse
from playwright.sync_api import expect

from fleet.models.depots import Depot
from fleet.models.people import User
from integrations.models.sign_on import GroupRule, Provider
from integrations.sign_on.provider import Exchange
from tests.conftest import PASSWORD

SECRET = "the client's own secret"


@pytest.fixture(scope="module")
def issuer():
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("AUTHLIB_INSECURE_TRANSPORT", "1")
        with oidc_provider_mock.run_server_in_thread(require_nonce=True) as server:
            yield f"http://127.0.0.1:{server.server_port}"


@pytest.fixture
def form(issuer):
    named = {"issuer": issuer, "client_id": "meantime", "secret": SECRET}
    return named | {"scopes": "email profile", "groups_claim": "groups", "enabled": "on"}


@pytest.fixture
def sign_on(admin, issuer, form, north):
    """Log a person in with these claims, and return their browser and the last answer."""
    assert admin.post(reverse("sign-on-provider"), form).status_code == 302
    south = Depot.objects.get(code="South")
    for group, role, reach in (
        ("everyone", "clerk", {"all_depots": "on"}),
        ("north-managers", "manager", {"depots": [north.pk]}),
        ("engineers", "engineer", {}),
        ("south", "", {"depots": [south.pk]}),
        ("admins", "administrator", {"all_depots": "on"}),
    ):
        rule = {"group": group, "role": role, **reach}
        assert admin.post(reverse("sign-on-group-new"), rule).status_code == 302

    def sign_on(subject="42", **claims):
        requests.put(f"{issuer}/users/{subject}", json=claims).raise_for_status()
        browser = Client(headers={"Host": "localhost"})
        there = browser.get(reverse("sign-on-start"), {"next": "https://other.test/"}).url
        back = requests.post(there, {"sub": subject}, allow_redirects=False).headers["Location"]
        return browser, browser.get(back)

    return sign_on


def user_of(browser):
    return User.objects.filter(pk=browser.session.get("_auth_user_id")).first()


def test_the_whole_way_in_a_browser(page, log_in, administrator, issuer, north):
    claims = {"preferred_username": "olga", "groups": ["north-managers"]}
    requests.put(f"{issuer}/users/olga", json=claims).raise_for_status()
    # The mock's own page asks the internet for a stylesheet.
    page.route(lambda url: url.startswith("https:"), lambda route: route.abort())
    log_in(administrator).goto(reverse("integrations"))
    page.get_by_role("link", name="Single sign-on").click()
    page.get_by_role("link", name="The provider").click()
    for name, value in (("issuer", issuer), ("client_id", "meantime"), ("secret", SECRET)):
        page.fill(f"[name={name}]", value)
    page.get_by_role("button", name="Save").click()
    page.get_by_role("link", name="Add a group").click()
    page.fill("[name=group]", "north-managers")
    page.select_option("[name=role]", "manager")
    page.get_by_label("North").check()
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_text("Members of these groups log in through")).to_be_visible()

    for subject, heading in (("stranger", "You are not logged in"), ("olga", "Vehicles")):
        page.context.clear_cookies()
        page.goto(reverse("vehicles"))
        page.get_by_role("link", name="Log in with your company account").click()
        page.locator("input[name=sub]").first.fill(subject)
        page.keyboard.press("Enter")
        expect(page.get_by_role("heading", level=1)).to_have_text(heading)
    expect(page.get_by_role("link", name="V1", exact=True)).to_be_visible()
    expect(page.get_by_role("link", name="V3", exact=True)).to_have_count(0)


def test_groups_give_role_and_depots_at_every_log_in(sign_on):
    for groups, role, depots in (
        (["everyone", "other"], "clerk", None),
        (["everyone", "north-managers"], "manager", {"North"}),
        (["north-managers", "south"], "manager", {"North", "South"}),
        (["engineers", "south"], "engineer", {"South"}),
    ):
        browser, answer = sign_on(groups=groups)
        user = user_of(browser)
        reach = None if user.all_depots else {depot.code for depot in user.depots.all()}
        assert (user.username, user.role, reach, answer.url) == ("42", role, depots, "/")


@pytest.mark.parametrize("groups", [None, ["other"], ["south"], ["engineers"], {"admins": 1}])
def test_an_unmapped_person_gets_no_account(sign_on, admin, groups):
    browser, answer = sign_on(groups=groups)
    assert (answer.status_code, user_of(browser), User.objects.count()) == (403, None, 1)
    assert "groups gives access" in admin.get(reverse("sign-on")).text


def test_losing_ones_groups_ends_other_sessions_and_a_lock_out_outlasts_groups(sign_on):
    earlier, _answer = sign_on(groups=["everyone"])
    sign_on(groups=[])
    assert earlier.get(reverse("vehicles")).url.startswith("/login/")
    assert user_of(sign_on(groups=["everyone"])[0])
    User.objects.filter(username="42").update(is_active=False)
    for groups in ([], ["everyone"]):
        assert sign_on(groups=groups)[1].status_code == 403


def test_a_matching_address_or_name_takes_over_no_account(sign_on, administrator):
    alike = {"email": administrator.email, "preferred_username": "Administrator"}
    user = user_of(sign_on(groups=["everyone"], email_verified=True, **alike)[0])
    assert (user.username, user.role) == ("Administrator-2", "clerk")
    assert not user.has_usable_password()


def test_a_claim_that_cannot_be_mailed_to_is_no_address(sign_on):
    for claim, kept in (("olga@a.test", "olga@a.test"), ("olga@a.test, o@b.test", "")):
        assert user_of(sign_on(groups=["everyone"], email=claim)[0]).email == kept


def test_the_last_local_administrator_stays_and_gets_in(sign_on, administrator):
    browser, _answer = sign_on(groups=["admins"])
    demoted = {"username": "administrator", "role": "clerk", "all_depots": "on", "is_active": "on"}
    assert (
        "has a password" in browser.post(reverse("person", args=[administrator.pk]), demoted).text
    )
    GroupRule.objects.all().delete()
    for _each in range(6):
        sign_on(groups=["admins"])
    local = Client()
    local.post(reverse("login"), {"username": "administrator", "password": PASSWORD})
    assert user_of(local) == administrator


def test_a_return_works_once_and_only_in_the_browser_that_left(sign_on):
    browser, answer = sign_on(groups=["everyone"])
    again = answer.wsgi_request.get_full_path()
    assert {each.get(again).status_code for each in (browser, Client())} == {403}


@pytest.mark.parametrize("wrong", [{"aud": "another"}, {"iss": "https://other.test"}, {"exp": 1}])
def test_a_token_for_someone_else_or_too_old_is_refused(sign_on, wrong):
    provider, key = Provider.objects.get(), rsa.generate_private_key(65537, 2048)
    public = jwt.PyJWK(jwt.algorithms.RSAAlgorithm.to_jwk(key.public_key(), as_dict=True))
    right = {"sub": "1", "aud": "meantime", "iss": provider.metadata["issuer"]}
    right["exp"] = int(time.time()) + 60
    assert Exchange(provider).get_payload_data(jwt.encode(right, key, "RS256"), public) == right
    with pytest.raises(jwt.InvalidTokenError):
        Exchange(provider).get_payload_data(jwt.encode(right | wrong, key, "RS256"), public)


def test_a_failing_provider_is_reported_without_the_secret(sign_on, admin, issuer, caplog):
    metadata = Provider.objects.get().metadata | {"token_endpoint": f"{issuer}/nothing"}
    Provider.objects.update(metadata=metadata)
    assert sign_on(groups=["everyone"])[1].status_code == 403
    shown = "".join(admin.get(reverse(name)).text for name in ("sign-on", "sign-on-provider"))
    assert "HTTP 404" in shown
    assert "own secret" not in shown + caplog.text + str(Provider.objects.values().get())


def test_it_is_off_until_a_real_provider_is_named(admin, form):
    wrong = form | {"issuer": form["issuer"] + "/nothing"}
    assert "No OpenID Connect provider" in admin.post(reverse("sign-on-provider"), wrong).text
    assert "company account" not in Client().get(reverse("login")).text
    assert Client().get(reverse("sign-on-start")).status_code == 404
