"""Lists a release's modules, their public names and arguments, and its routes.

Run it with that release's Python, from that release's folder, and keep what it prints in `names/`.
After 1.0.0, only the modules that docs/python.md offers to programs are listed.
"""

import ast
import inspect
import json
import os
from enum import EnumType
from importlib import import_module
from pathlib import Path

PACKAGES = ("fleet", "integrations", "maintenance", "meantime", "reliability")
OFFERED = {"stats", "models", "writes"}


def arguments(thing):
    """As `name`, `name=` where it has a default, and with `*` first where it needs its name."""
    if not (inspect.isfunction(thing) or inspect.isclass(thing) or inspect.ismethod(thing)):
        return None
    if isinstance(thing, EnumType):  # its arguments are Python's, and differ between versions
        return None
    try:
        parameters = inspect.signature(thing).parameters.values()
    except ValueError:
        return None
    return " ".join(
        "*" * (p.kind is p.KEYWORD_ONLY) + p.name + "=" * (p.default is not p.empty)
        for p in parameters
        if p.kind not in (p.VAR_POSITIONAL, p.VAR_KEYWORD)
    )


def routes(patterns=None, prefix=""):
    from django.urls import get_resolver

    for each in get_resolver().url_patterns if patterns is None else patterns:
        if hasattr(each, "url_patterns"):
            yield from routes(each.url_patterns, f"{prefix}{each.pattern}")
        else:
            yield f"{prefix}{each.pattern}"


def _defined(source):
    for node in ast.parse(source).body:
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            yield node.name
        if isinstance(node, ast.ClassDef):
            methods = (each for each in node.body if isinstance(each, ast.FunctionDef))
            yield from (f"{node.name}.{method.name}" for method in methods)
        if isinstance(node, ast.Assign | ast.AnnAssign):
            for target in getattr(node, "targets", None) or [node.target]:
                names = getattr(target, "elts", [target])
                yield from (each.id for each in names if isinstance(each, ast.Name))


def find(module, name):
    for part in name.split("."):
        module = getattr(module, part)
    return module


def _names(file):
    path = ".".join(file.with_suffix("").parts).removesuffix(".__init__")
    module = import_module(path)
    names = {*_defined(file.read_text()), *getattr(module, "__all__", ())}
    public = sorted(name for name in names if "._" not in f".{name}")
    return path, {name: arguments(find(module, name)) for name in public}


if __name__ == "__main__":
    import django

    from meantime import __version__

    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
    django.setup()
    files = sorted(file for package in PACKAGES for file in Path(package).rglob("*.py"))
    files = [f for f in files if "migrations" not in f.parts and f.stem != "__main__"]
    files = [f for f in files if __version__ == "1.0.0" or OFFERED & {*f.parts, f.stem}]
    lines = [f"{json.dumps(path)}: {json.dumps(names)}" for path, names in map(_names, files)]
    modules = ",\n".join(lines)
    print(f'{{"routes": {json.dumps(sorted(routes()))},\n"modules": {{\n{modules}\n}}}}')
