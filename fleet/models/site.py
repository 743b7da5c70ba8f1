from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _


class Site(models.Model):
    """What holds for the whole installation: one row, or none until something is set."""

    id = models.PositiveSmallIntegerField(primary_key=True, default=1, editable=False)
    # An ISO 4217 code. It names the sums on record, and converts none of them.
    currency = models.CharField(_("currency"), max_length=3, blank=True)

    class Meta:
        constraints = [models.CheckConstraint(name="site_one_row", condition=Q(id=1))]

    def __str__(self) -> str:
        return self.currency
