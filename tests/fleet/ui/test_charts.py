import json

import numpy as np
from django.template import Context, Template

from fleet.ui.charts import Chart


def test_users_text_cannot_become_markup_in_a_chart():
    name = '</script><a href="https://example.org">x</a>'
    chart = Chart(name, x=name).bars(name, [name], [1]).vline(1, name)
    assert "<" not in json.dumps(chart.figure)
    page = Template("{% load ui %}{% chart chart %}").render(Context({"chart": chart}))
    assert page.count("</script>") == 1
    assert "<a " not in page


def test_a_curve_is_a_line_in_a_band_of_its_own_colour():
    points = [
        {"age": 0, "value": 1, "lower": None, "upper": None},
        {"age": 5, "value": 0.5, "lower": 0.2, "upper": 0.8},
    ]
    low, high, line = Chart("").line("fit", [0], [1]).curve("seen", points).traces[1:]
    assert (low["y"], high["y"], line["y"]) == ([0.2], [0.8], [1, 0.5])
    assert low["colour"] == high["colour"] == line["colour"] == 1


def test_arrays_with_gaps_become_valid_json():
    chart = Chart("").markers("", np.arange(2), np.array([2, np.nan]), lower=[1, 1], upper=[5, 5])
    (trace,) = json.loads(json.dumps(chart.figure, allow_nan=False))["data"]
    assert trace["y"] == [2, None]
    assert (trace["error_y"]["arrayminus"], trace["error_y"]["array"]) == ([1, None], [3, None])


def test_a_vehicle_number_stays_a_label():
    assert Chart("").bars("", ["0271"], [3]).layout["xaxis"]["type"] == "category"
    assert "type" not in Chart("").bars("", ["2026-01"], [3]).layout["xaxis"]
