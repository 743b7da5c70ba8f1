"""Compiles the translations when a wheel is built, so that nobody needs gettext to install."""

from pathlib import Path
from typing import Any

import polib
from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class CompileTranslations(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        root = Path(self.root)
        for source in root.glob("locale/*/LC_MESSAGES/*.po"):
            polib.pofile(str(source)).save_as_mofile(str(source.with_suffix(".mo")))
        # An editable install reads these folders where they lie in the checkout.
        if version != "editable":
            for name in ("locale", "static", "templates"):
                build_data["force_include"][str(root / name)] = f"meantime/{name}"
