import json
import os
import subprocess
import sys

import pytest

from meantime.analyse import main


@pytest.fixture
def analyse(tmp_path, capsys):
    def analyse(text, *options, encoding="utf-8"):
        path = tmp_path / "lives.csv"
        path.write_text(text, encoding)
        return main([str(path), *options]), *capsys.readouterr()

    return analyse


def test_the_command_needs_no_database(tmp_path):
    path = tmp_path / "lives.csv"
    path.write_text("age,failed,count\n1,,\n2,,\n3,,\n4,,\n5,yes,1\n6,no,100\n")
    done = subprocess.run(
        [sys.executable, "-m", "meantime", "analyse", path, "--json"],
        env=os.environ | {"MEANTIME_DATA_DIR": str(tmp_path / "data")},
        capture_output=True,
        check=True,
    )
    fit = json.loads(done.stdout)["fits"]["weibull"]
    assert (fit["shape"], fit["scale"]) == pytest.approx((1.2155, 71.83), rel=1e-4)
    assert not (tmp_path / "data").exists()


def test_a_horizon_and_costs_add_renewal_and_replacement(shared_data, capsys):
    path = str(shared_data / "lives" / "shock_absorber.csv")
    main([path, "--json", "--horizon", "1e6", "--preventive-cost", "1", "--failure-cost", "5"])
    report = json.loads(capsys.readouterr().out)
    # By 40 mean lives, H is on its asymptote.
    asymptote = 1e6 / 24811.5 + (0.34685**2 - 1) / 2
    assert report["renewal"][-1]["value"] == pytest.approx(asymptote, rel=1e-4)
    assert report["replacement"]["run_to_failure_cost_rate"] == pytest.approx(5 / 24811.5, rel=1e-4)
    assert [mode["failures"] for mode in report["modes"]] == [7, 4]


def test_people_get_a_table_and_the_verdict_on_a_pinned_law(shared_data, capsys):
    main([str(shared_data / "lives" / "arctic_trucks.csv"), "--law", "exponential", "--norm", "40"])
    text = capsys.readouterr().out
    assert "Law: Exponential (pinned)" in text
    assert "The lives reject this law" in text
    assert "consistent with the norm of 40 (t = 0.94" in text


def test_a_mode_is_one_mode_in_any_letter_case(analyse):
    _, out, _ = analyse("age,mode\n1,Leak\n2,leak\n4,LEAK\n", "--json")
    assert [(m["mode"], m["failures"]) for m in json.loads(out)["modes"]] == [("Leak", 3)]


def test_a_russian_export_is_read(analyse):
    text = "Наработка;Отказ\n10,5;да\n20,5;да\n31;да\n40;нет\n"
    _, out, _ = analyse(text, "--json", encoding="cp1251")
    assert json.loads(out)["fits"]["exponential"]["scale"] == pytest.approx(102 / 3)


@pytest.mark.parametrize("options", [[], ["--json"]])
def test_no_failures_give_a_reason_and_no_error(analyse, options):
    costs = ["--preventive-cost", "1", "--failure-cost", "5"]
    code, out, _ = analyse("age,failed\n5,no\n", "--horizon", "9", "--norm", "3", *costs, *options)
    assert code == 0
    assert "No life has ended in a failure" in out


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("age\n5\n-1\n", ["Row 3", "age", "negative"]),
        ("age,entry\n5,0\n\n6,7\n", ["Row 4", "entry", "enters after"]),
        ("age\n5\nNaN\n", ["Row 3", "age"]),
        ("age,failed\n5,maybe\n", ["Row 2", "failed"]),
        ("part\npump\n", ["no column “age”"]),
        ("age\n", ["no lives"]),
    ],
)
def test_a_bad_table_is_refused_with_its_place(analyse, text, words):
    code, out, error = analyse(text, "--json")
    assert (code, out) == (1, "")
    assert all(word in error for word in words), error


@pytest.mark.parametrize("options", [["--horizon", "nan"], ["--preventive-cost", "1"]])
def test_bad_options_are_refused(analyse, options):
    with pytest.raises(SystemExit, match="2"):
        analyse("age\n1\n", *options)
