"""Who acts: people with a role, and integrations with tokens. Both may be limited to depots."""

from functools import cached_property

from django.conf import settings
from django.contrib.auth.models import AbstractUser
from django.db import models
from django.db.models.functions import Lower, Now
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from fleet.models.depots import Depot


class Role(models.TextChoices):
    """In rising order: each role may do all that those before it may."""

    CLERK = "clerk", _("clerk")
    MANAGER = "manager", _("manager")
    ENGINEER = "engineer", _("engineer")
    ADMINISTRATOR = "administrator", _("administrator")


class DepotLimited(models.Model):
    all_depots = models.BooleanField(_("all depots"), default=False)
    depots = models.ManyToManyField(Depot, blank=True, related_name="+", verbose_name=_("depots"))

    class Meta:
        abstract = True

    @cached_property
    def depot_ids(self) -> frozenset[int] | None:
        """The depots whose records they may see; None for all, future ones included."""
        if self.all_depots:
            return None
        return frozenset(self.depots.values_list("pk", flat=True))


class User(AbstractUser, DepotLimited):
    role = models.CharField(_("role"), max_length=13, choices=Role, default=Role.CLERK)
    # Blank follows the browser.
    language = models.CharField(_("language"), max_length=2, choices=settings.LANGUAGES, blank=True)
    digest = models.BooleanField(_("send me early warnings by e-mail"), default=False)

    class Meta:
        ordering = ["username"]

    def has_role(self, role: str) -> bool:
        return Role.values.index(self.role) >= Role.values.index(role)

    @property
    def is_manager(self) -> bool:
        return self.has_role(Role.MANAGER)

    @property
    def is_engineer(self) -> bool:
        return self.has_role(Role.ENGINEER)

    @property
    def is_administrator(self) -> bool:
        return self.has_role(Role.ADMINISTRATOR)


class Integration(models.Model):
    """Another system. Its name is the `source` of its records, and outlives its tokens."""

    name = models.CharField(_("name"), max_length=100)
    created_at = models.DateTimeField(db_default=Now())

    class Meta:
        ordering = ["name"]
        constraints = [models.UniqueConstraint(Lower("name"), name="integration_once")]

    def __str__(self) -> str:
        return self.name


class Token(DepotLimited):
    """Stands as `request.user` in REST."""

    integration = models.ForeignKey(Integration, models.PROTECT, related_name="tokens")
    sha256 = models.CharField(max_length=64, unique=True)
    # Its first characters, by which people tell tokens apart.
    prefix = models.CharField(max_length=12)
    can_read = models.BooleanField(_("may read"), default=True)
    can_write = models.BooleanField(_("may write"), default=True)
    created_at = models.DateTimeField(db_default=Now())
    expires_at = models.DateTimeField(_("expires"), null=True, blank=True)
    revoked_at = models.DateTimeField(_("revoked"), null=True, blank=True)
    last_used_at = models.DateTimeField(_("last used"), null=True, blank=True)

    is_authenticated = True

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.integration.name

    @property
    def is_active(self) -> bool:
        return not self.revoked_at and (not self.expires_at or self.expires_at > timezone.now())

    def has_role(self, role: str) -> bool:
        return role != Role.ADMINISTRATOR


class IdempotentRequest(models.Model):
    """The answer to a POST that carried an Idempotency-Key, to give again on a retry."""

    integration = models.ForeignKey(Integration, models.CASCADE, related_name="+", db_index=False)
    key = models.CharField(max_length=200)
    sha256 = models.CharField(max_length=64)
    record_ids = models.JSONField()
    created_at = models.DateTimeField(db_default=Now())

    class Meta:
        constraints = [models.UniqueConstraint(name="key_once", fields=["integration", "key"])]

    def __str__(self) -> str:
        return self.key


# None is the command line, or the worker on its own account.
Actor = User | Token | None
