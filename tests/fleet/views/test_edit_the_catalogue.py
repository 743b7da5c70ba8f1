import pytest
from django.urls import reverse
from django.utils import translation

from fleet.models.catalogue import Component, Fitment, VehicleModel
from fleet.models.records import Failure, Measurement
from fleet.writes.starter_trees import CATALOGUES
from fleet.writes.tree import install_catalogue
from reliability.history import load_history


@pytest.fixture
def pump(worked_fleet):
    return Component.objects.get(code="PUMP")


def edit(client, as_shown, url, **typed):
    return client.post(url, as_shown(client.get(url)) | typed)


@pytest.mark.parametrize(
    ("name", "language"), list(zip(CATALOGUES, ["en", "ru", "ru", "en", "ru", "en"], strict=True))
)
def test_a_built_in_catalogue_is_fitted_whole_and_only_once(db, name, language):
    model = VehicleModel.objects.create(code="New")
    size = sum(1 + len(assembly.parts) for assembly in CATALOGUES[name].assemblies)
    with translation.override(language):
        assert install_catalogue(model=model, name=name, actor=None) == size
    assert install_catalogue(model=model, name=name, actor=None) == 0
    lights = Component.objects.get(code="lights")
    assert lights.parent.code == "wiring-and-lights"
    assert lights.name == {"en": "Lights", "ru": "Световые приборы"}[language]


def test_a_catalogue_leaves_alone_what_a_model_has(office, worked_fleet):
    page = office.post(
        reverse("model-tree", args=[worked_fleet.pk]), {"catalogue": "bus"}, follow=True
    )
    assert "Door drive" in page.text
    assert not Component.objects.filter(code__in=["water-pump", "brake-chamber"])
    assert Fitment.objects.get(component__code="BRAKE").positions == ["L", "R"]


def test_an_engineer_adds_and_edits_a_component(office, pump, as_shown):
    typed = {"component": "SEAL", "parent": "PUMP", "models": ["T1"], "positions": "in\nout"}
    edit(office, as_shown, reverse("component-new"), **typed, modes="leak\nwear")
    seal = Component.objects.get(code="SEAL")
    assert (seal.parent, seal.fitments.get().positions) == (pump, ["in", "out"])

    url = reverse("component-edit", args=[seal.pk])
    edit(office, as_shown, url, name="Shaft seal", modes="leak", models=[])
    seal.refresh_from_db()
    assert (seal.name, [mode.name for mode in seal.modes.all()]) == ("Shaft seal", ["leak"])
    assert not seal.fitments.exists()


def test_costs_set_on_one_model_leave_the_others(office, worked_fleet, pump, add, as_shown):
    add("components", {"component": "PUMP", "models": ["T2"]})
    edit(
        office,
        as_shown,
        reverse("fitment-edit", args=[worked_fleet.pk, pump.pk]),
        failure_cost="2 000",
    )
    assert dict(pump.fitments.values_list("model__code", "failure_cost")) == {
        "T1": 2000,
        "T2": 1500,
    }


def test_what_records_name_cannot_be_taken_away(office, worked_fleet, pump, as_shown):
    brake = Component.objects.get(code="BRAKE")
    url = reverse("fitment-edit", args=[worked_fleet.pk, brake.pk])
    assert "Records name the position “L”" in edit(office, as_shown, url, positions="R").text
    url = reverse("component-edit", args=[pump.pk])
    assert "name this component" in edit(office, as_shown, url, models=[], name="Lost").text
    assert Fitment.objects.filter(component__name="Coolant pump").exists()


def test_merging_makes_one_history_of_two_and_a_second_import_adds_nothing(office, pump, add):
    card = {"vehicle": "V2", "date": "2024-07-15", "meter": 60_000.0, "component": "Waterpump"}
    measured = {"vehicle": "V2", "date": "2024-07-01", "parameter": "play", "value": 0.2}
    (pk,) = add("failures", card | {"mode": "leak"})
    add("measurements", measured | {"component": "Waterpump"}, measured | {"component": "PUMP"})
    add("components", {"component": "SEAL", "parent": "Waterpump"})
    twin = Component.objects.get(code="Waterpump")

    office.post(reverse("component-merge", args=[twin.pk]), {"into": pump.pk})

    assert not Component.objects.filter(pk=twin.pk)
    assert Component.objects.get(code="SEAL").parent == pump
    assert [mode.name for mode in pump.modes.all()] == ["leak"]
    assert set(Measurement.objects.values_list("component", "parameter")) == {
        (pump.pk, pump.parameters.get().pk)
    }
    lives = load_history(pump.fitments.get().model_id).lives_of(pump.pk)
    own = lives[lives["vehicle"] == Failure.objects.get(pk=pk).vehicle_id]
    assert sorted(zip(own["age"], own["failed"], strict=True)) == [(20_000, False), (60_000, True)]
    assert add("failures", card | {"mode": "leak"}) == [pk]
    assert office.get(reverse("card", args=[pk])).context["history"][0].author == "engineer"


def test_an_assembly_is_not_merged_into_its_own_part(office, pump, add):
    (seal,) = add("components", {"component": "SEAL", "parent": "PUMP"})
    page = office.post(reverse("component-merge", args=[pump.pk]), {"into": seal})
    assert "its own parts" in page.text
    assert Component.objects.filter(pk=pump.pk)


def test_a_clerk_reads_the_tree_but_cannot_change_it(desk, worked_fleet):
    url = reverse("model-tree", args=[worked_fleet.pk])
    assert "Brake chamber" in desk.get(url).text
    assert desk.post(url, {"catalogue": "bus"}).status_code == 403


def test_a_change_to_miles_is_warned_of_before_and_after(office, worked_fleet, as_shown):
    url = reverse("model-edit", args=[worked_fleet.pk])
    form, warning = office.get(url), "converts its records, intervals"
    assert warning in form.text
    assert warning in office.post(url, as_shown(form) | {"unit": "mi"}, follow=True).text
    renamed = as_shown(office.get(url)) | {"name": "Renamed"}
    assert warning not in office.post(url, renamed, follow=True).text


def test_the_reliability_of_models_is_searched(office, add):
    add("models", {"model": "EX", "name": "Excavator"})
    rows = office.get(reverse("model-reliability"), {"q": "excav"}).context["table"].rows
    assert [row["model"].code for row in rows] == ["EX"]
