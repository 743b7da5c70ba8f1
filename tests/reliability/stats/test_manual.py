import re
from pathlib import Path


def test_the_example_in_the_manual_prints_what_it_says(capsys):
    page = (Path(__file__).parents[3] / "docs" / "python.md").read_text()
    example = re.search(r"```python\n(.*?)```", page, re.DOTALL)[1]
    exec(example, {})
    assert capsys.readouterr().out.splitlines() == re.findall(r"  # (.*)", example)
