import json
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest
from django.apps import apps

from tests.release.public_names import arguments, find, routes

RELEASES = sorted(Path(__file__).with_name("names").glob("*.json"))
each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda file: file.stem)


def still_takes(old, new):
    """Whether every call that suited the `old` arguments suits the `new`."""
    old, new = old.split(), new.split()
    placed = [name.rstrip("=") for name in old if name[0] != "*"]
    required = {name.lstrip("*") for name in old if name[-1] != "="}
    return (
        [name.rstrip("=") for name in new[: len(placed)]] == placed
        and {name.strip("*=") for name in old} <= {name.strip("*=") for name in new}
        and {name.lstrip("*") for name in new if name[-1] != "="} <= required
    )


@pytest.mark.parametrize(
    ("new", "suits"),
    [("a b= *c= *d=", True), ("a= b= c=", True), ("b= a", False), ("a b *c=", False), ("a", False)],
)
def test_only_optional_arguments_may_be_added(new, suits):
    assert still_takes("a b= *c=", new) is suits


@each_release
def test_every_module_imports_and_has_its_names_and_arguments(release):
    broken = []
    for path, names in json.loads(release.read_text())["modules"].items():
        module = import_module(path)
        for name, old in names.items():
            try:
                new = arguments(find(module, name))
            except AttributeError:
                broken.append(f"{path}.{name} is gone")
                continue
            if old is not None and new is not None and not still_takes(old, new):
                broken.append(f"{path}.{name}({old}) now takes ({new})")
    assert broken == []


@each_release
def test_every_route_is_still_there(release):
    assert set(json.loads(release.read_text())["routes"]) - set(routes()) == set()


def test_an_old_path_imports_first_and_without_settings():
    program = "from reliability.life_tables import read_life_table as f; print(f.__module__)"
    printed = subprocess.check_output([sys.executable, "-c", program], env={}, text=True)
    assert printed == "maintenance.analyse.life_tables\n"


@pytest.mark.parametrize("app", ["fleet", "reliability", "maintenance"])
def test_a_models_package_exports_its_models(app):
    package = import_module(f"{app}.models")
    models = apps.get_app_config(app).get_models()
    ours = {model.__name__ for model in models if not hasattr(model, "pgh_tracked_model")}
    assert ours - set(package.__all__) == set()
