from django.db import models
from django.utils.translation import gettext_lazy as _

from fleet.models.people import DepotLimited, Role, User


class Provider(models.Model):
    """The company's OpenID Connect provider. There is one at most."""

    issuer = models.CharField(_("issuer"), max_length=300)
    client_id = models.CharField(_("client id"), max_length=300)
    sealed_secret = models.TextField()
    scopes = models.CharField(_("scopes"), max_length=300, default="openid email profile")
    groups_claim = models.CharField(_("claim that lists groups"), max_length=200, default="groups")
    enabled = models.BooleanField(_("offer it on the log-in page"), default=True)
    # Its discovery document, as it was when this was last saved.
    metadata = models.JSONField(default=dict)

    def __str__(self) -> str:
        return self.issuer


class GroupRule(DepotLimited):
    group = models.CharField(_("group"), max_length=300, unique=True)
    # Blank for a group that only gives depots.
    role = models.CharField(_("role"), max_length=13, choices=Role, blank=True)

    class Meta:
        ordering = ["group"]
        verbose_name = _("group")

    def __str__(self) -> str:
        return self.group


class Identity(models.Model):
    """Whose account it is. Names and e-mail addresses can be changed, so they decide nothing."""

    user = models.OneToOneField(User, models.CASCADE, related_name="+")
    issuer = models.CharField(max_length=300)
    subject = models.CharField(max_length=255)
    # The account was closed for lack of a group, not by an administrator, and a group reopens it.
    unmapped = models.BooleanField(default=False)

    class Meta:
        constraints = [models.UniqueConstraint(name="identity_once", fields=["issuer", "subject"])]

    def __str__(self) -> str:
        return self.subject
