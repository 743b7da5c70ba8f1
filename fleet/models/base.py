"""What all of the fleet's tables share: depot scoping, versions and history."""

from collections.abc import Callable
from typing import Any, ClassVar, Self, TypeVar

import pghistory
import pgtrigger
from django.core.validators import MinValueValidator
from django.db import models
from django.db.models import F, Q
from django.db.models.functions import Now
from django.utils.translation import gettext_lazy as _

from fleet.codes import key_of, tidy

M = TypeVar("M", bound=models.Model)

NOT_NEGATIVE = [MinValueValidator(0)]


class ScopedQuerySet(models.QuerySet[M]):
    """Rows that belong to depots. The model names its paths to them in `depot_paths`."""

    def restrict(self, actor: Any) -> Self:
        """Keep what a user or a token may see. `None` is the command line, which sees all."""
        if actor is None or actor.depot_ids is None:
            return self
        allowed = Q(pk__in=[])
        for path in getattr(self.model, "depot_paths", ("depot",)):
            allowed |= Q(**{f"{path}__in": actor.depot_ids})
        return self.filter(allowed)


class Versioned(models.Model):
    """A trigger raises `version` and `updated_at` on every change, bulk writes included."""

    version = models.PositiveIntegerField(db_default=1, editable=False)
    created_at = models.DateTimeField(_("created"), db_default=Now(), editable=False)
    updated_at = models.DateTimeField(_("changed"), db_default=Now(), editable=False)

    class Meta:
        abstract = True
        triggers = [
            pgtrigger.Trigger(
                name="raise_version",
                when=pgtrigger.Before,
                operation=pgtrigger.Update,
                condition=pgtrigger.Condition("OLD.* IS DISTINCT FROM NEW.*"),
                func="NEW.version = OLD.version + 1; NEW.updated_at = clock_timestamp();"
                " RETURN NEW;",
            )
        ]

    def save_new_version(self) -> None:
        """For a change that is stored in another table."""
        type(self)._default_manager.filter(pk=self.pk).update(version=F("version") + 1)


class Coded(Versioned):
    """Something that people refer to by a code. `key` is that code, folded for look-up."""

    code = models.CharField(_("code"), max_length=100)
    key = models.TextField(unique=True, editable=False)

    depot_paths: ClassVar[tuple[str, ...]]

    class Meta(Versioned.Meta):
        abstract = True

    def __str__(self) -> str:
        return getattr(self, "name", "") or self.code

    def save(self, *args: Any, **kwargs: Any) -> None:
        self.tidy_code()
        super().save(*args, **kwargs)

    def tidy_code(self) -> None:
        self.code = tidy(self.code)
        self.key = key_of(self.code)


def with_history(model: type[M]) -> type[M]:
    """Keep the row as it was before each change; `fleet.writes.authorship` reads these copies."""
    track: Callable[[type[M]], type[M]] = pghistory.track(
        pghistory.UpdateEvent(row=pghistory.Old),
        context_id_field=None,  # type: ignore[arg-type]
    )
    return track(model)
