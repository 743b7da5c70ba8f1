import csv
import io
import json

import pytest
from django.core.management import call_command
from django.urls import reverse

from fleet.kinds.base import KINDS
from fleet.models.catalogue import Component, VehicleModel
from fleet.models.records import Failure
from fleet.models.review import Finding
from fleet.writes.merging import merge_components
from fleet.writes.store import correct
from reliability.engine import bring_up_to_date
from reliability.sorting import writes
from reliability.sorting.inferring import guess
from reliability.sorting.learning import knowledge_of


def state(pk):
    fields = ("component__code", "component_status", "position", "remedy")
    return Failure.objects.values_list(*fields).get(pk=pk)


def sort(model):
    bring_up_to_date([model.pk], jobs=["sorting"])


def answer(model, cards, code):
    component = code and Component.objects.get(code=code)
    return writes.answer(model=model, cards=cards, component=component, actor=None)


def suggest(*arguments):
    call_command("suggest", "EX", *arguments, stdout=(out := io.StringIO()), stderr=io.StringIO())
    return list(csv.DictReader(io.StringIO(out.getvalue())))


@pytest.fixture
def post(client, engineer):
    client.force_login(engineer)

    def post(step, **values):
        url = reverse("sorting", args=[VehicleModel.objects.get(code="EX").pk])
        return client.post(url, {"step": step, **values}, follow=True)

    return post


def test_the_worker_fills_in_only_what_is_sure_and_open(digger, write):
    entered = {"symptom": "cooling fan noisy", "component": "HYD"}
    not_known = {"symptom": "arm cyl leak", "reviewed": True}
    ids = write("l/h stick cyl weeping", "течь г/ц рукояти", "see Bob", "", entered, not_known)
    sort(digger)
    inferred, untouched = ("RAM", "inferred"), (None, "")
    expected = [inferred, inferred, untouched, untouched, ("HYD", ""), untouched]
    assert [state(pk)[:2] for pk in ids] == expected
    versions = list(Failure.objects.order_by("pk").values_list("version", flat=True))
    sort(digger)
    assert list(Failure.objects.order_by("pk").values_list("version", flat=True)) == versions


def test_a_guess_made_before_an_answer_does_not_undo_it(digger, write):
    [pk] = write("arm cylinder leaking")
    stale = guess(digger.pk, knowledge_of(digger.pk))
    answer(digger, [pk], "FAN")
    stale.store()
    assert (stale.cards.tolist(), state(pk)[:2]) == ([pk], ("FAN", "confirmed"))


def test_an_answer_sorts_later_cards_and_is_undone_whole(digger, write, api):
    first, twin = write("whirligig broke", "repair whirligig")
    stored = Failure.objects.values("fingerprint", "received").get(pk=first)
    step = answer(digger, [first], "FAN")
    card = {"vehicle": "X-North", "date": "2022-01-01", "notes": "new whirligig"}
    later = api.post("/api/v1/failures/", card).json()["id"]
    sort(digger)
    assert [state(pk)[:2] for pk in (twin, later)] == [("FAN", "inferred")] * 2
    writes.undo(model=digger, pk=step.pk, actor=None)
    assert {state(pk) for pk in (first, twin, later)} == {(None, "", "", "replaced")}
    assert Failure.objects.values("fingerprint", "received").get(pk=first) == stored


def test_the_same_file_and_its_export_change_nothing_after_answers(digger, write, add):
    texts = ("reseal RH arm cyl", "wash", "cooling fan cracked")
    ids = write(*texts)
    answer(digger, ids[:1], "RAM")
    answer(digger, ids[1:2], None)
    before = [state(pk) for pk in ids]
    assert [status for _, status, *_ in before] == ["confirmed", "no_component", "inferred"]
    assert write(*texts) == add("failures", *KINDS["failures"].export_rows(None)) == ids
    assert [state(pk) for pk in ids] == before


@pytest.mark.parametrize(
    ("card", "code", "position", "remedy"),
    [
        ({"symptom": "reseal R/H ram"}, "RAM", "R", "repaired"),
        ({"symptom": "замена левого цилиндра"}, "RAM", "L", "replaced"),
        ({"symptom": "left and right rams"}, "RAM", "", "replaced"),
        (
            {"symptom": "repair rh ram", "position": "L", "remedy": "replaced"},
            "RAM",
            "L",
            "replaced",
        ),
        ({"symptom": "repair lh ram", "position": "top", "remedy": "none"}, "RAM", "top", "none"),
        ({"symptom": "replace hyd o-ring"}, "HYD", "", "repaired"),
        ({"symptom": "replace hydraulics"}, "HYD", "", "replaced"),
    ],
)
def test_confirming_reads_only_what_the_card_leaves_open(
    digger, write, card, code, position, remedy
):
    [pk] = write(card)
    answer(digger, [pk], code)
    assert state(pk) == (code, "confirmed", position, remedy)


def test_undoing_spares_a_later_correction_but_follows_a_merger(digger, write):
    kept, merged = write("widget", "widget again")
    step = answer(digger, [kept, merged], "FAN")
    correct(kind="failures", pk=kept, changes={"component": "RAM"}, actor=None)
    fan, hydraulics = (Component.objects.get(code=code) for code in ("FAN", "HYD"))
    merge_components(duplicate=fan, into=hydraulics, actor=None)
    writes.undo(model=digger, pk=step.pk, actor=None)
    assert state(kept)[:2] == ("RAM", "confirmed")
    assert state(merged)[1] != "confirmed"


def test_a_rule_wins_until_it_is_removed(digger, write, post):
    ruled, coded, other = write("Arm cylinders rattling", "code P0480", "code P0481")
    for words in ("rattling cylinder", "p0480"):
        post("rule", words=words, component="cooling fan")
    assert [state(pk)[0] for pk in (ruled, coded, other)] == ["FAN", "FAN", None]
    for rule in digger.keyword_rules.all():
        post("remove_rule", number=rule.pk)
    assert [state(pk)[0] for pk in (ruled, coded)] == ["RAM", None]
    assert "Name a thing" in post("rule", words="replace left", component="FAN").text


STARTS = {"catalogue": {"catalogue": "excavator"}, "phrases": {"names": "water pump\nbucket tooth"}}


@pytest.mark.parametrize("start", STARTS)
def test_a_start_sorts_at_once_and_can_be_undone(write, post, client, start):
    ids = write("c/o water pump", "water pump leaking", "fit bucket tooth", "teeth lost off bucket")
    page = client.get(reverse("sorting", args=[VehicleModel.objects.get().pk]))
    offered = page.context["forms"]["phrases"].initial["names"]
    assert sorted(offered.split("\n")) == ["bucket tooth", "water pump"]
    page = post(start, **STARTS[start])
    assert [row["cards"] for row in page.context["progress"].ranking] == [2, 2]
    post("undo", number=page.context["last"].pk)
    assert {state(pk)[0] for pk in ids} == {None}
    assert not Component.objects.exists()


def test_the_page_asks_about_the_money_and_keeps_score(digger, write, post, client):
    costly = {"symptom": "gizmo <b>cracked</b>", "cost": 9000}
    ids = write(costly, "replace gizmo b b", "doodad", {"symptom": "refund", "cost": -50})
    group = client.get(reverse("sorting", args=[digger.pk])).context["group"]
    assert sorted(card.id for heap in group.heaps for card in heap.cards) == ids[:2]
    cards = f"{ids[0]} {ids[1]}"
    page = post("answer", cards=cards, choice="new", name="gizmo", suggested="0")
    assert page.context["progress"].money == pytest.approx(9100 / 9200)
    assert page.context["score"] == {"asked": 1, "right_first": 0}
    assert "sorted already" in post("answer", cards=cards, choice="0").text
    assert "no component “x”" in post("answer", cards=ids[2], choice="other", name="x").text


def test_a_clerk_sorts_only_their_depot_and_makes_no_component(digger, write, make_user, client):
    [ours], [theirs] = write("doodad"), write("secret doodad", depot="South")
    client.force_login(make_user("ann", "clerk", Failure.objects.get(pk=ours).depot))
    url = reverse("sorting", args=[digger.pk])
    assert "secret" not in client.get(url).text
    client.post(url, {"step": "answer", "cards": ours, "choice": "new", "name": "doodad"})
    assert client.post(url, {"step": "phrases", "names": "doodad"}).status_code == 403
    assert Component.objects.count() == 3
    client.post(url, {"step": "answer", "cards": f"{ours} {theirs}", "choice": "0"})
    assert [state(pk)[1] for pk in (ours, theirs)] == ["no_component", ""]


def test_the_review_queue_leads_here_and_lists_only_cards_with_no_text(digger, write, post, client):
    mute, *_others = write("", "doodad", "gizmo")
    bring_up_to_date([digger.pk], jobs=["review"])
    assert [one.record_id for one in Finding.objects.filter(kind="no_component")] == [mute]
    assert "2 cards have text but no component" in client.get(reverse("review")).text


def test_the_command_prints_every_unconfirmed_card(digger, write):
    named = {"symptom": "c/o", "notes": "LH arm cyl", "external_id": "W1"}
    odd = [{"notes": text} for text in ("", "=1+1", "ж" * 10_000, "🙂 漢字 qжzщ")]
    write(named, *odd, {"symptom": "fan", "component": "FAN"})
    first, *rest = suggest()
    wanted = {"external_id": "W1", "text": "c/o LH arm cyl", "first": "RAM", "sure": "1"}
    assert first == first | wanted | {"position": "L", "remedy": "replaced"}
    assert [(row["first"], row["sure"]) for row in rest] == [("", "0")] * 4


def test_the_command_asks_once_about_each_kind_of_text(write):
    write("gizmo worn", "gizmo lost", "gizmo bent", "doodad worn", "doodad lost", "thing")
    assert [row["first"] for row in suggest("--ask", "2")] == ["gizmo", "doodad"]


def test_keys_sort_the_pile_and_the_form_offers_what_was_learned(
    digger, write, page, log_in, engineer
):
    costly, cheap = write({"symptom": "whirligig broke", "cost": 900}, "wash")
    log_in(engineer)
    page.goto(reverse("sorting", args=[digger.pk]))
    page.keyboard.press("o")
    page.keyboard.type("Cooling fan")
    with page.expect_navigation():
        page.keyboard.press("Enter")
    for key, status in (("0", "no_component"), ("u", "")):
        with page.expect_navigation():
            page.keyboard.press(key)
        assert (state(costly)[0], state(cheap)[1]) == ("FAN", status)
    sort(digger)
    page.goto(reverse("card-new"))
    page.fill("[name=vehicle]", "X-North")
    page.get_by_text("Symptom and cause").click()
    page.fill("[name=symptom]", "whirligig noisy")
    page.get_by_role("button", name="Cooling fan").click()
    assert page.input_value("#id_component") == "Cooling fan"


def test_a_command_counts_what_is_inferred_with_no_worker(digger, write):
    write("cooling fan noisy", "arm cylinder leaking", "cooling fan broken")
    call_command("report", "EX", "--json", stdout=(printed := io.StringIO()))
    report = json.loads(printed.getvalue())
    assert {c["component"]: c["failures"] for c in report["components"]}["FAN"] == 2
    assert not report["stale"]
