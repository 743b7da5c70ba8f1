"""Finds the changes between two OpenAPI documents that would break a client of the older one."""

METHODS = ("get", "post", "put", "patch", "delete")
UPPER_LIMITS = ("maximum", "exclusiveMaximum", "maxLength", "maxItems")
LOWER_LIMITS = ("minimum", "exclusiveMinimum", "minLength", "minItems")


def breaking_changes(old, new):
    return list(Comparison(old, new).paths())


class Comparison:
    def __init__(self, old, new):
        self.old, self.new = old, new

    def paths(self):
        for path, operations in self.old["paths"].items():
            for method in METHODS:
                if method in operations:
                    where = f"{method.upper()} {path}"
                    now = self.new["paths"].get(path, {}).get(method)
                    if now is None:
                        yield f"{where}: removed"
                    else:
                        yield from self.operation(where, operations[method], now)

    def operation(self, where, old, new):
        yield from self.schema(f"{where} parameters", _parameters(old), _parameters(new), True)
        before, after = old.get("requestBody", {}), new.get("requestBody", {})
        if after.get("required") and not before.get("required"):
            yield f"{where}: now needs a body"
        yield from self.content(f"{where} body", before, after, True)
        for status, response in old["responses"].items():
            if status in new["responses"]:
                now = new["responses"][status]
                yield from self.content(f"{where} {status}", response, now, False)
            elif status.startswith("2"):
                yield f"{where} {status}: removed"

    def content(self, where, old, new, sent):
        for media, body in old.get("content", {}).items():
            if media in new.get("content", {}):
                yield from self.schema(where, body["schema"], new["content"][media]["schema"], sent)
            else:
                yield f"{where}: {media} removed"

    def schema(self, where, old, new, sent, seen=()):
        """What a client sends must still be accepted; what it receives must still be understood."""
        if "$ref" in old:
            if old["$ref"] in seen:
                return
            seen = (*seen, old["$ref"])
        olds, news = _alternatives(self.old, old), _alternatives(self.new, new)
        for one in olds if sent else news:
            pairs = [(one, other) for other in news] if sent else [(other, one) for other in olds]
            yield from min((list(self.plain(where, *pair, sent, seen)) for pair in pairs), key=len)

    def plain(self, where, old, new, sent, seen):
        given, taken = (old, new) if sent else (new, old)
        types = (given.get("type"), taken.get("type"))
        if types[1] not in (None, types[0]) and types != ("integer", "number"):
            yield f"{where}: type {old.get('type')} became {new.get('type')}"
            return
        if given.get("nullable") and not taken.get("nullable"):
            yield f"{where}: null {'is no longer accepted' if sent else 'may now be returned'}"
        for name in set(taken.get("required", [])) - set(given.get("required", [])):
            if not (sent and new.get("properties", {}).get(name, {}).get("readOnly")):
                yield f"{where}.{name}: {'now required' if sent else 'may now be missing'}"
        if sent:
            yield from _narrowings(where, old, new)
        for name, value in old.get("properties", {}).items():
            if name in new.get("properties", {}):
                yield from self.schema(
                    f"{where}.{name}", value, new["properties"][name], sent, seen
                )
            else:
                yield f"{where}.{name}: removed"
        for key in ("items", "additionalProperties"):
            if isinstance(old.get(key), dict) and isinstance(new.get(key), dict):
                yield from self.schema(f"{where}[]", old[key], new[key], sent, seen)


def _narrowings(where, old, new):
    if "enum" in new and not ("enum" in old and set(old["enum"]) <= set(new["enum"])):
        yield f"{where}: fewer values are accepted"
    for limits, sign in ((UPPER_LIMITS, 1), (LOWER_LIMITS, -1)):
        for limit in limits:
            if limit in new and (limit not in old or sign * new[limit] < sign * old[limit]):
                yield f"{where}: {limit} is tighter"


def _parameters(operation):
    named = {f"{one['in']}.{one['name']}": one for one in operation.get("parameters", [])}
    return {
        "properties": {name: one.get("schema", {}) for name, one in named.items()},
        "required": [name for name, one in named.items() if one.get("required")],
    }


def _alternatives(document, schema):
    """The plain schemas that this one allows, with references followed."""
    schema = dict(schema)
    if "$ref" in schema:
        parts = [document["components"]["schemas"][schema.pop("$ref").rpartition("/")[2]]]
    elif len(schema.get("allOf", [])) == 1:
        parts = schema.pop("allOf")
    else:
        parts = schema.pop("oneOf", None) or schema.pop("anyOf", None)
    if not parts:
        return [schema]
    return [{**plain, **schema} for part in parts for plain in _alternatives(document, part)]
