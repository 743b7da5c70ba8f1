"""What a limited token may not do to the things that all depots share."""

from typing import Any

from django.utils.translation import gettext as _
from rest_framework.exceptions import PermissionDenied
from rest_framework.request import Request


def check_fleet_wide(request: Request) -> None:
    token: Any = request.user
    if token.depot_ids is not None:
        raise PermissionDenied(_("All depots share this. Changing it needs a token for all."))
