"""Finds the modules of a package, so that a new topic needs no entry in a shared list."""

import importlib
import pkgutil
from pathlib import Path
from types import ModuleType
from typing import Any


def submodules(package: str) -> list[ModuleType]:
    """Import every module directly inside `package`, in name order."""
    path = importlib.import_module(package).__path__
    names = sorted(found.name for found in pkgutil.iter_modules(path))
    return [importlib.import_module(f"{package}.{name}") for name in names]


def collect(package: str, name: str) -> list[Any]:
    """Join the lists called `name` of all the package's modules."""
    return [item for module in submodules(package) for item in getattr(module, name, [])]


def topic_modules(app: str, role: str) -> list[ModuleType]:
    """Import `ROLE.py` and every `…_ROLE.py` from each of the app's folders, in name order."""
    root = Path(importlib.import_module(app).__path__[0])
    files = sorted([*root.glob(f"*/{role}.py"), *root.glob(f"*/*_{role}.py")])
    return [importlib.import_module(f"{app}.{file.parent.name}.{file.stem}") for file in files]


def topic_routes(app: str, role: str) -> list[Any]:
    modules = topic_modules(app, role)
    return [route for module in modules for route in getattr(module, "urlpatterns", [])]
