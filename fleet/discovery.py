"""Finds the modules of a package, so that a new topic needs no entry in a shared list."""

import importlib
import pkgutil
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
