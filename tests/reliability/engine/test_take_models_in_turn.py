import pytest

from fleet import changes
from fleet.changes import mark_changed
from fleet.models.changes import Change
from reliability import tasks


@pytest.fixture
def models(add):
    ids = add("models", *({"model": code} for code in "ABCD"))
    Change.objects.all().delete()
    return ids


@pytest.fixture
def messages(monkeypatch):
    sent = []
    monkeypatch.setattr(changes, "wake", lambda *arguments, queue: sent.append(arguments))
    return sent


def taken(monkeypatch, meanwhile):
    """The order in which one task takes the models; `meanwhile` runs after each."""
    order = []

    def attempt(queue, model_id):
        order.append(model_id)
        Change.objects.filter(model=model_id).delete()
        meanwhile(order)

    monkeypatch.setattr(tasks, "attempt", attempt)
    tasks.wake()
    return order


def test_a_card_goes_before_the_models_that_an_import_outdated(models, messages, monkeypatch):
    a, b, c, d = models
    mark_changed(models)
    assert taken(monkeypatch, lambda order: order == [a] and mark_changed([d])) == [a, d, b, c]


def test_a_stream_of_cards_does_not_starve_an_import(models, messages, monkeypatch):
    a, b, _c, d = models
    monkeypatch.setattr(tasks, "TURN_SECONDS", 0)
    mark_changed([a, b])
    mark_changed([d])
    assert taken(monkeypatch, lambda order: mark_changed([d])) == [d, a]


def test_a_burst_of_cards_sends_one_message_for_each_model(
    models, messages, django_capture_on_commit_callbacks
):
    a, b, *_ = models

    def commit(model_id):
        with django_capture_on_commit_callbacks(execute=True):
            mark_changed([model_id])

    for model_id in (a, a, b, a):
        commit(model_id)
    Change.objects.all().delete()
    commit(a)
    assert [ids for _task, ids in messages] == [[a], [b], [a]]
