"""Twenty people at work, each opening a page and then reading it."""

import random
import time
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor

import requests
from django.conf import settings
from django.test import Client
from django.urls import reverse

from fleet.models.catalogue import Component, VehicleModel
from fleet.models.depots import Depot
from fleet.models.people import User
from fleet.models.records import Failure

USERS = 20
MEAN_PAUSE_SECONDS = 2


def page_choices(fleet):
    """For each kind of page, the addresses that a user picks from.

    Release 1.0.0 lacks some of these pages, so they are measured in this checkout alone.
    """
    model = VehicleModel.objects.get(code=fleet.models[0]).pk
    models = VehicleModel.objects.values_list("pk", flat=True)
    components = Component.objects.values_list("pk", flat=True)
    vehicles = fleet.vehicles.sample(50, replace=True, random_state=1)
    cards = reverse("cards")
    return {
        "overview": [reverse("overview")],
        "home": [reverse("home")],
        "decisions": [reverse("decisions")],
        "forecast": [reverse("forecast")],
        "economics": [reverse("economics", args=[model])],
        "search": [f"{reverse('search')}?q={q}" for q in (*vehicles["code"][:5], "C07", "leak")],
        "model": [reverse("model", args=[pk]) for pk in models],
        "component": [reverse("component", args=[model, pk]) for pk in components],
        "vehicle": [reverse("vehicle", args=[pk]) for pk in vehicles.index],
        "vehicles": [reverse("vehicles")],
        "cards": [cards],
        "cards, filtered": [f"{cards}?model={model}&component={pk}" for pk in components],
        "card": [
            reverse("card", args=[pk]) for pk in Failure.objects.values_list("pk", flat=True)[:50]
        ],
        "type-ahead": [f"{reverse('lookup-vehicles')}?q={code[:-1]}" for code in vehicles["code"]],
    }


def logged_in(number):
    """Every other user is a clerk of one depot, and the rest are managers of all."""
    clerk = number % 2 == 1
    user = User.objects.create(
        username=f"user{number}", role="clerk" if clerk else "manager", all_depots=not clerk
    )
    user.depots.set(Depot.objects.all()[:1] if clerk else [])
    client = Client()
    client.force_login(user)
    session = requests.Session()
    session.trust_env = False
    session.cookies[settings.SESSION_COOKIE_NAME] = client.cookies[
        settings.SESSION_COOKIE_NAME
    ].value
    return session


def milliseconds_by_page(site, fleet, seconds):
    choices = page_choices(fleet)
    sessions = [logged_in(number) for number in range(USERS)]
    found = defaultdict(list)

    def fetch(session, path):
        began = time.perf_counter()
        answer = session.get(site.url + path, allow_redirects=False)
        assert answer.status_code == 200, path
        return 1000 * (time.perf_counter() - began)

    def work(number):
        rng = random.Random(number)
        # A clerk may not open another depot's vehicles and cards.
        kinds = [kind for kind in choices if number % 2 == 0 or kind not in ("vehicle", "card")]
        while (pause := rng.expovariate(1 / MEAN_PAUSE_SECONDS)) < end - time.perf_counter():
            time.sleep(pause)
            kind = rng.choice(kinds)
            found[kind].append(fetch(sessions[number], rng.choice(choices[kind])))

    for paths in choices.values():  # each process compiles a template at its first use
        for session in sessions[:8:2]:
            fetch(session, paths[0])
    end = time.perf_counter() + seconds
    with ThreadPoolExecutor(USERS) as pool:
        list(pool.map(work, range(USERS)))
    return {kind: found[kind] for kind in choices if found[kind]}
