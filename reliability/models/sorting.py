"""What people have said about which texts belong to which components."""

from django.db import models
from django.db.models.functions import Lower, Now
from django.utils.translation import gettext_lazy as _

from fleet.models.base import Versioned, with_history
from fleet.models.catalogue import Component, VehicleModel


@with_history
class KeywordRule(Versioned):
    """A text with all of these words is about this component, whatever has been learned."""

    model = models.ForeignKey(
        VehicleModel, models.CASCADE, related_name="keyword_rules", verbose_name=_("model")
    )
    words = models.CharField(_("words"), max_length=200)
    component = models.ForeignKey(
        Component, models.CASCADE, related_name="keyword_rules", verbose_name=_("component")
    )

    class Meta(Versioned.Meta):
        ordering = ["words"]
        verbose_name = _("keyword rule")
        constraints = [models.UniqueConstraint("model", Lower("words"), name="keyword_rule_once")]

    def __str__(self) -> str:
        return f"{self.words} → {self.component}"


class SortingStep(models.Model):
    """One answer about a group of cards, or one addition of components, and how to undo it."""

    model = models.ForeignKey(VehicleModel, models.CASCADE, related_name="sorting_steps")
    author = models.CharField(max_length=150, blank=True)
    created_at = models.DateTimeField(db_default=Now())
    text = models.CharField(max_length=200)
    # Whether the first suggestion was the answer; None where there was no suggestion.
    right = models.BooleanField(null=True)
    # By card id, {"before": …, "after": …}. No foreign key: undoing an import may delete a card.
    cards = models.JSONField(default=dict)
    # The ids of the components that it "fitted" to the model, and of those that it "created".
    components = models.JSONField(default=dict)

    def __str__(self) -> str:
        return self.text
