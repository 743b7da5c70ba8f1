"""Keeping a person's latest tables of lives."""

from django.db import transaction

from fleet.models.people import User
from maintenance.analyse.life_tables import LifeTable
from maintenance.models.life_sets import LifeSet

KEPT = 20


@transaction.atomic
def keep_life_set(*, owner: User, name: str, table: LifeTable) -> LifeSet:
    life_set = LifeSet.objects.create(owner=owner, name=name[:200], table=table)
    older = LifeSet.objects.filter(owner=owner).values_list("pk")[KEPT:]
    LifeSet.objects.filter(pk__in=older).delete()
    return life_set
