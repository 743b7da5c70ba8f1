import json
import re
from pathlib import Path

import pytest

from reliability.engine import bring_up_to_date

PAGE = Path(__file__).parents[3] / "docs" / "rest.md"
EXAMPLE = re.compile(r"```http\n(\w+) (\S+)\n((?:[\w-]+: .*\n)*)([^`]*?)\n(\d{3})\n([^`]*)```")


def cut_to(expected, found):
    """The part of an answer that the example shows."""
    if isinstance(expected, dict):
        return {name: cut_to(value, found[name]) for name, value in expected.items()}
    if isinstance(expected, list):
        return [cut_to(*pair) for pair in zip(expected, found, strict=True)]
    return found


@pytest.mark.django_db(transaction=True, reset_sequences=True)
def test_the_integrators_page_tells_the_truth(api):
    text = PAGE.read_text()
    examples = EXAMPLE.findall(text)
    assert len(examples) == text.count("```http") > 0
    for verb, url, headers, body, status, shown in examples:
        if url.endswith("/report/"):
            bring_up_to_date(jobs=["report"])
        headers = dict(line.split(": ") for line in headers.splitlines())
        answer = api.generic(verb, url, body, "application/json", headers=headers)
        assert answer.status_code == int(status), (url, answer.json())
        assert cut_to(json.loads(shown), answer.json()) == json.loads(shown)
