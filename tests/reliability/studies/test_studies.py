import pytest
from django.template import Context, Template
from django.urls import reverse
from playwright.sync_api import expect

from fleet.models.depots import Depot
from reliability.models.studies import Enrolment, Study
from reliability.studies.reading import expected_usage_per_failure

# It starts on the day when the vehicles reach 10,000 km.
PLAN = {
    "name": "Pumps",
    "model": "M",
    "started_on": "2020-04-10",
    "usage_per_failure": 20_000,
    "usage_per_year": 36_500,
    "vehicles": 2,
    "failures": 2,
}
STUDIES = "/api/v1/studies/"


@pytest.fixture
def model(fleet, add):
    add("models", {"model": "M", "mean_speed": 20})
    fleet("M", {"SOUTH-1": [15_000]}, depot="South")
    return fleet("M", {"A": [5000, 12_000, 25_000, 60_000], "B": [70_000]})


@pytest.fixture
def follow(model, api, result):
    def follow(vehicles=("A", "B"), enrolment=(), stopped_on=None, **changes):
        url = f"{STUDIES}{api.post(STUDIES, PLAN | changes).json()['id']}/"
        api.post(f"{url}vehicles/", {"vehicles": vehicles, **dict(enrolment)})
        api.patch(url, {"stopped_on": stopped_on})
        result(model, "studies")
        return api.get(url).json()

    return follow


@pytest.mark.parametrize(
    ("changes", "failures", "exposure", "may_stop"),
    [
        ({"plan": "NMr"}, 4, 180_000, True),
        ({"plan": "NMr", "failures": 5}, 4, 180_000, False),
        ({"plan": "NMr", "stopped_on": "2020-07-18"}, 1, 20_000, False),
        ({"plan": "NMT"}, 2, 40_000, True),
        ({"plan": "NUN"}, 2, 2000 + 60_000, True),
        ({"plan": "NUT"}, 1, 2000 + 30_000, True),
        ({"plan": "NUz", "enrolment": {"usage_limit": 7000}}, 1, 2000 + 7000, True),
        ({"plan": "NMr", "enrolment": {"enrolled_on": "2020-07-19"}}, 3, 160_000, True),
    ],
)
def test_each_plan_counts_its_own_usage_and_failures(changes, failures, exposure, may_stop, follow):
    progress = follow(**changes)["progress"]
    assert (progress["failures"], progress["may_stop"]) == (failures, may_stop)
    assert progress["exposure"] == pytest.approx(exposure)


@pytest.mark.parametrize(
    ("changes", "meters"),
    [
        ({}, {12_000, 25_000, 60_000, 70_000}),
        ({"stopped_on": "2020-07-18"}, {12_000}),
        ({"enrolment": {"enrolled_on": "2020-07-19"}}, {25_000, 60_000, 70_000}),
    ],
)
def test_a_study_links_to_the_cards_that_it_observed(changes, meters, follow, client, engineer):
    client.force_login(engineer)
    page = client.get(reverse("study", args=[follow(plan="NMr", **changes)["id"]]))
    listed = client.get(page.context["cards"])
    assert {card.meter for card in listed.context["table"].rows} == meters
    assert "The vehicles of the study “Pumps”" in listed.text


def test_a_study_gives_mtbf_availability_and_tells_when_it_may_stop(follow, client, manager):
    study = follow(plan="NMT", components=["pump"])
    progress = study["progress"]
    assert progress["mtbf"]["value"] == pytest.approx(20_000)
    assert progress["availability"]["value"] == pytest.approx(1000 / 1005)
    assert progress["precision"] == pytest.approx(4 / 1.0636 - 1, rel=1e-3)  # χ²(0.1; 4)
    client.force_login(manager)
    page = client.get(reverse("study", args=[study["id"]])).text
    assert "<strong>may stop</strong>" in page
    assert "precision asked for has not been reached" in page
    notice = Template("{% load studies %}{% finished_studies %}")
    assert "“Pumps” has met its plan" in notice.render(Context())
    Study.objects.update(stopped_on="2021-01-01")
    assert not notice.render(Context()).strip()


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"plan": "NUr", "failures": 3}, "vehicles"),
        ({"error": 0}, "error"),
        ({"usage_per_year": "NaN"}, "usage_per_year"),
        ({"model": "nothing"}, "model"),
        ({"components": ["nothing"]}, "components"),
        ({"stopped_on": "2019-01-01"}, "started_on"),
        ({"stopped_on": "9999-12-31"}, "stopped_on"),
    ],
)
def test_an_impossible_study_is_refused_by_field(changes, field, model, api):
    answer = api.post(STUDIES, PLAN | changes)
    assert (answer.status_code, answer.json()["errors"][0]["field"]) == (400, field)
    assert not Study.objects.exists()


def test_another_depots_vehicles_are_neither_shown_enrolled_nor_withdrawn(
    follow, make_api, make_user, client
):
    pk = follow(["SOUTH-1"])["id"]
    north = Depot.objects.get(code="North")
    api, url = make_api("north", depots=[north]), f"{STUDIES}{pk}/vehicles/"
    assert api.post(url, {"vehicles": ["A", "SOUTH-1"]}).status_code == 400
    assert api.delete(f"{url}SOUTH-1/").status_code == 404
    assert len(api.post(url, {}).json()["enrolled"]) == 1
    assert api.patch(f"{STUDIES}{pk}/", {"stopped_on": "2021-01-01"}).status_code == 403
    assert api.delete(f"{STUDIES}{pk}/").status_code == 403
    blind = make_api("blind", can_read=False)
    assert blind.patch(f"{STUDIES}{pk}/", {}).json()["enrolled"] == []
    answer = blind.post(url, {"vehicles": ["SOUTH-1"]}).json()
    assert (answer["progress"], answer["enrolled"]) == (None, [])
    assert Enrolment.objects.count() == 2
    client.force_login(make_user("northerner", "clerk", north))
    assert "SOUTH-1" not in client.get(reverse("study", args=[pk])).text
    assert client.post(reverse("study", args=[pk]), {"vehicles": "A"}).status_code == 403


def test_an_engineer_plans_fills_and_stops_a_study_in_the_browser(page, log_in, engineer, model):
    log_in(engineer)
    page.goto(reverse("studies"))
    page.get_by_role("link", name="M", exact=True).click()
    for name, text in {"usage_per_failure": "20000", "usage_per_year": "60000"}.items():
        page.fill(f"[name={name}]", text)
    page.fill("[name=failures]", "217")
    page.get_by_role("button", name="Work it out").click()
    expect(page.locator(".answer")).to_contain_text("Watch 22 vehicles for about 3.3 years")
    page.get_by_role("button", name="Start the study").click()
    page.get_by_role("button", name="Enrol").click()
    expect(page.get_by_text("Vehicles still to enrol: 19.")).to_be_visible()
    page.get_by_role("button", name="Stop the study").click()
    expect(page.locator(".answer")).to_contain_text("This study has stopped.")


def test_a_study_of_an_assembly_expects_the_failures_of_its_parts(model, add, result):
    [engine] = add("components", {"component": "engine", "models": ["M"]})
    add("components", {"component": "pump", "parent": "engine"})
    result(model, "report")
    assert expected_usage_per_failure(model, [engine]) == pytest.approx(3 * 100_000 / 6)
