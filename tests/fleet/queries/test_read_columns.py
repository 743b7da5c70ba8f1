from datetime import UTC, date, datetime

import numpy as np
import pytest

from fleet.models.records import Failure
from fleet.queries.arrays import among, read_frame


@pytest.mark.parametrize(
    "texts",
    [["", "", ""], ["ab", "ab", "ab"], ["течь", "", "%s"], ["a\x1fb", "\x1f", ""], ["\x1f"] * 3],
)
def test_every_value_comes_back_in_its_own_row(add, texts):
    add("vehicles", {"vehicle": "V", "model": "M", "depot": "D"})
    ids = add("failures", *({"vehicle": "V", "date": date(2024, 1, day)} for day in (1, 2, 3)))
    moments = [datetime(1969, 12, 31, 18, tzinfo=UTC), datetime(2024, 1, 2, 6, tzinfo=UTC), None]
    # The last is written first, so that the table is no longer in the order of its ids.
    for pk, text, cost, at in reversed(list(zip(ids, texts, [0.1, None, 0], moments, strict=True))):
        start = {"date": at} if at else {}
        Failure.objects.filter(pk=pk).update(
            supplier=text, cost=cost, restored_at=at, warranty=not at, **start
        )
    frame = read_frame(
        Failure.objects.all(), "supplier", "cost", "warranty", "component", at="restored_at"
    )
    assert (frame.index.tolist(), frame["supplier"].tolist()) == (ids, texts)
    assert (frame["warranty"].tolist(), frame["component"].tolist()) == (
        [False, False, True],
        [0] * 3,
    )
    np.testing.assert_array_equal(frame["cost"], [0.1, np.nan, 0])
    np.testing.assert_array_equal(frame["at"], [-0.25, 19_724.25, np.nan])


def test_among_picks_the_given_ids_or_none(worked_fleet):
    ids = list(Failure.objects.order_by("pk").values_list("pk", flat=True))
    for wanted in (ids[1:3], []):
        assert (
            read_frame(Failure.objects.filter(among("id", wanted)), "mode").index.tolist() == wanted
        )


@pytest.mark.parametrize("usual", ["", "it's 100%s \\", "a\x1fb"])
def test_values_that_the_sample_of_a_long_table_lacks_are_read_too(add, monkeypatch, usual):
    monkeypatch.setattr("fleet.queries.arrays.SAMPLE", 3)
    add("vehicles", {"vehicle": "V", "model": "M", "depot": "D"})
    ids = add("failures", *({"vehicle": "V", "date": date(2024, 1, day)} for day in range(1, 10)))
    changes = [{}] * 5 + [{"supplier": "x"}, {"cost": 0.0}, {"warranty": True}, {}]
    for pk, change in zip(ids, changes, strict=True):
        Failure.objects.filter(pk=pk).update(**{"supplier": usual} | change)
    fields = ["supplier", "cost", "warranty", "vehicle"]
    frame = read_frame(Failure.objects.all(), *fields).replace({np.nan: None})
    expected = Failure.objects.order_by("pk").values_list("pk", *fields)
    assert list(frame.itertuples(name=None)) == list(expected)
