import pytest

from maintenance.management.commands.decisions import READS


@pytest.fixture
def listed(compute, api):
    """Bring the list up to date, and return its rows of these kinds."""

    def listed(*kinds, state="open"):
        compute(*READS, "follow_up")
        rows = api.get("/api/v1/decisions/", {"state": state}).json()["results"]
        return [row for row in rows if not kinds or row["kind"] in kinds]

    return listed


@pytest.fixture
def answer(api):
    def answer(row, answer, **details):
        return api.post(
            "/api/v1/decisions/answers/", {"key": row["key"], "answer": answer, **details}
        )

    return answer
