import json
from random import Random

import pytest
from django.urls import reverse

from fleet.tables.errors import TableError
from maintenance.analyse.guessing import Guesser
from maintenance.analyse.life_tables import read_life_table
from meantime.analyse import main


@pytest.fixture
def saved(tmp_path):
    def save(text):
        (tmp_path / "lives.csv").write_text(text, encoding="utf-8")
        return tmp_path / "lives.csv"

    return save


@pytest.mark.parametrize(
    ("age", "outcome", "count", "failed", "working"),
    [
        ("Time to failure (h)", "State F or S", "Number in State", "F", "S"),
        ("Distance_km", "Censoring Indicator", "Freq", "Failed", "Censored"),
        ("TimeInService", "Suspended", "Qty", "no", "yes"),
        ("Hours", "event", "n", "1", "0"),
        ("Пробег, км", "Итог", "Кол-во", "Отказ", "Приостановка"),
        ("X", "Y", "count", "broken", "still running"),
    ],
)
def test_lives_are_found_under_any_headers_in_any_order(
    saved, age, outcome, count, failed, working
):
    random = Random(age)
    for _table in range(5):
        lives = [(random.randint(1, 9999), n % 3 == 0, random.randint(1, 9)) for n in range(12)]
        rows = [("No", age, outcome, count)]
        rows += [(n, a, failed if f else working, c) for n, (a, f, c) in enumerate(lives, 1)]
        order = random.sample(range(4), 4)
        path = saved("".join(";".join(str(row[i]) for i in order) + "\n" for row in rows))
        table = read_life_table(path)
        assert list(zip(table["age"], table["failed"], table["count"], strict=True)) == lives


@pytest.mark.parametrize(
    ("text", "question"),
    [
        ("Hours,Miles\n10,300\n25,700\n", "--map age=COLUMN"),
        ("age,sort\n10,F\n20,S\n30,X\n", r"“X” \(1\)"),
        ("age,status\n10,failed\n20,\n30,running\n", r"“” \(1\)"),
        ("age,failures,suspensions\n10,3,7\n20,2,9\n", "--value failed:"),
        ("120\n340\n560\n", "There is no column “age”"),
    ],
)
def test_what_could_give_a_wrong_figure_is_asked(saved, text, question):
    with pytest.raises(TableError, match=question):
        read_life_table(saved(text))


def test_flags_settle_the_questions_and_what_was_assumed_is_said(saved, capsys):
    path = saved("Hours,Miles,Censor\n10,300,1\n25,700,0\n31,800,0\n")
    flags = [str(path), "--json", "--map", "age=miles"]
    assert main([*flags, "--map", "failed=Censor"]) == 1
    assert main([*flags, "--value", "failed:1=no", "--value", "failed:*=yes"]) == 0
    printed, said = capsys.readouterr()
    report = json.loads(printed)
    assert (report["failures"], report["suspensions"], report["exposure"]) == (2, 1, 1800)
    assert "age=Miles, failed=Censor.\nColumns not read: Hours." in said
    assert read_life_table(path, Guesser({"age": "Hours", "failed": ""}))["failed"] == [True] * 3
    for wrong, cause in (("age=Km", "no column “Km”"), ("life=Miles", "no field “life”")):
        assert main([str(path), "--map", wrong]) == 1
        assert cause in capsys.readouterr().err


def test_a_band_that_begins_before_entry_begins_at_entry(saved):
    table = read_life_table(saved("age,age_to,entry\n0,50,20\n30,50,20\n"))
    assert (table["age"], table["age_to"]) == ([20, 30], [50, 50])
    with pytest.raises(TableError, match="Row 2, column “entry”"):
        read_life_table(saved("age,age_to,entry\n0,50,60\n"))


def test_the_page_asks_and_says_as_the_command_does(client, engineer):
    client.force_login(engineer)
    table = {"text": "Hours,Status\n10,R\n25,W\n31,W\n"}
    assert "“W” (2)" in client.post(reverse("analyse"), table).text.replace("\xa0", " ")
    assert "Write each line like" in client.post(reverse("analyse"), table | {"map": "age"}).text
    page = client.post(
        reverse("analyse"), table | {"value": "failed:R=yes\nfailed:w=no"}, follow=True
    )
    assert page.context["life_set"].table["failed"] == [True, False, False]
    assert "Columns read as: age=Hours, failed=Status." in page.text
