"""`make snapshot-api` refreshes the snapshot, and refuses to while a change would break clients."""

import copy
import json
import os
from pathlib import Path

import pytest

from tests.release.openapi_changes import breaking_changes

SNAPSHOT = Path(__file__).with_name("openapi.json")


def test_the_api_keeps_every_promise_of_its_snapshot(client):
    current = client.get("/api/schema/").json()
    assert breaking_changes(json.loads(SNAPSHOT.read_text()), current) == []
    if os.environ.get("MEANTIME_TEST_REFRESH_SNAPSHOT"):
        SNAPSHOT.write_text(json.dumps(current, indent=1, ensure_ascii=False) + "\n")


def body(name):
    schema = {"$ref": f"#/components/schemas/{name}"}
    either = {"oneOf": [schema, {"type": "array", "items": schema}]}
    return {"content": {"application/json": {"schema": either}}}


def card():
    fields = {"vehicle": {"type": "string", "maxLength": 50}, "kind": {"enum": ["a", "b"]}}
    return {"type": "object", "required": ["vehicle"], "properties": fields}


API = {
    "paths": {
        "/cards/": {
            "post": {
                "parameters": [{"in": "query", "name": "depot", "schema": {"type": "string"}}],
                "requestBody": body("In"),
                "responses": {"201": body("Out")},
            }
        }
    },
    "components": {"schemas": {"In": card(), "Out": card()}},
}
POST = "paths|/cards/|post"
IN, OUT = "components|schemas|In", "components|schemas|Out"


def changed(place, value):
    document = node = copy.deepcopy(API)
    *steps, last = place.split("|")
    for step in steps:
        node = node[step]
    if value is None:
        del node[last]
    else:
        node[last] = value
    return document


@pytest.mark.parametrize(
    ("place", "value", "complaint"),
    [
        (POST, None, "POST /cards/: removed"),
        (f"{POST}|parameters", [], "query.depot: removed"),
        (f"{POST}|responses|201", None, "201: removed"),
        (f"{IN}|required", ["vehicle", "kind"], "kind: now required"),
        (f"{IN}|properties|kind", None, "kind: removed"),
        (f"{IN}|properties|kind|enum", ["a"], "fewer values"),
        (f"{IN}|properties|vehicle|maxLength", 10, "maxLength is tighter"),
        (f"{OUT}|properties|kind", None, "kind: removed"),
        (f"{OUT}|required", [], "vehicle: may now be missing"),
        (f"{OUT}|properties|vehicle|type", "integer", "type string became integer"),
        (f"{OUT}|properties|vehicle|nullable", True, "null may now be returned"),
    ],
)
def test_a_breaking_change_is_named(place, value, complaint):
    assert complaint in breaking_changes(API, changed(place, value))[0]


@pytest.mark.parametrize(
    ("place", "value"),
    [
        ("paths|/new/", {"get": {"responses": {}}}),
        (f"{IN}|required", []),
        (f"{IN}|properties|note", {"type": "string"}),
        (f"{IN}|properties|kind|enum", ["a", "b", "c"]),
        (f"{IN}|properties|vehicle|maxLength", 100),
        (f"{OUT}|properties|note", {"type": "string"}),
    ],
)
def test_an_addition_breaks_nothing(place, value):
    assert breaking_changes(API, changed(place, value)) == []
