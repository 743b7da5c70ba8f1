"""A card's photos, for those who may see the card."""

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.urls import path
from django.utils.translation import gettext as _
from django.views.decorators.cache import cache_control
from django.views.decorators.http import require_POST

from fleet.access import Request, Role, allow
from fleet.forms.cards import PhotosField
from fleet.models.photos import Photo
from fleet.models.records import Failure
from fleet.writes.photos import add_photos, void_photo


@allow(Role.CLERK)
@cache_control(private=True, no_cache=True)
def photo(request: Request, photo_id: int) -> HttpResponseBase:
    size = "thumbnail" if "small" in request.GET else "content"
    photos = Photo.objects.restrict(request.user).filter(voided_at=None)
    found = get_object_or_404(photos.only(size, "content_type"), pk=photo_id)
    return HttpResponse(getattr(found, size), content_type=found.content_type)


@allow(Role.CLERK)
@require_POST
def add(request: Request, card_id: int) -> HttpResponseBase:
    card = get_object_or_404(Failure.objects.restrict(request.user), pk=card_id)
    try:
        pictures = PhotosField().clean(request.FILES.getlist("photos"))
        add_photos(card=card, pictures=pictures, actor=request.user)
    except ValidationError as refusal:
        messages.error(request, " ".join(refusal.messages))
    return redirect("card", card.pk)


@allow(Role.CLERK)
@require_POST
def remove(request: Request, photo_id: int) -> HttpResponseBase:
    found = get_object_or_404(Photo.objects.restrict(request.user).only("failure"), pk=photo_id)
    void_photo(photo=found)
    messages.success(request, _("The photo is removed."))
    return redirect("card", found.failure_id)


urlpatterns = [
    path("cards/<int:card_id>/photos/", add, name="card-photos"),
    path("photos/<int:photo_id>/", photo, name="photo"),
    path("photos/<int:photo_id>/remove/", remove, name="photo-remove"),
]
