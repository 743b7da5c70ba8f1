"""Photos of a card. Each is decoded and saved anew, so only pixels are kept and served."""

import hashlib
import io
import warnings
from dataclasses import dataclass

from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _
from PIL import Image, ImageOps

from fleet.models.people import Actor
from fleet.models.photos import Photo
from fleet.models.records import Failure
from fleet.writes.authorship import author_of

FORMATS = ("JPEG", "PNG", "WEBP")
MAX_MEGABYTES = 15
MAX_MEGAPIXELS = 65
MAX_PER_CARD = 10
LONG_SIDE, THUMBNAIL_SIDE = 2048, 320


@dataclass(frozen=True)
class Picture:
    name: str
    sha256: str
    content: bytes
    thumbnail: bytes


def read_picture(upload: UploadedFile) -> Picture:
    """Check an upload, turn it upright, shrink it and drop its metadata, its location included."""
    name = (upload.name or "")[-200:]
    too_large = ValidationError(
        _("%(name)s is too large: a photo may have %(size)s MB and %(pixels)s megapixels."),
        params={"name": name, "size": MAX_MEGABYTES, "pixels": MAX_MEGAPIXELS},
    )
    if (upload.size or 0) > MAX_MEGABYTES * 2**20:
        raise too_large
    original = upload.read()
    try:
        with warnings.catch_warnings(action="ignore", category=Image.DecompressionBombWarning):
            image: Image.Image = Image.open(io.BytesIO(original), formats=FORMATS)
        if image.width * image.height > MAX_MEGAPIXELS * 10**6:
            raise too_large
        image.thumbnail((LONG_SIDE, LONG_SIDE))
        image = _on_white(ImageOps.exif_transpose(image))
    except Image.DecompressionBombError as error:
        raise too_large from error
    except (OSError, ValueError, SyntaxError) as error:
        raise ValidationError(
            _("%(name)s is not a JPEG, PNG or WebP picture, or is damaged."), params={"name": name}
        ) from error
    content = _jpeg(image)
    image.thumbnail((THUMBNAIL_SIDE, THUMBNAIL_SIDE))
    return Picture(name, hashlib.sha256(original).hexdigest(), content, _jpeg(image))


def _on_white(image: Image.Image) -> Image.Image:
    coloured = image.convert("RGBA")
    sheet = Image.new("RGB", image.size, "white")
    sheet.paste(coloured, mask=coloured)
    return sheet


def _jpeg(image: Image.Image) -> bytes:
    target = io.BytesIO()
    image.save(target, "JPEG", quality=85)
    return target.getvalue()


@transaction.atomic
def add_photos(*, card: Failure, pictures: list[Picture], actor: Actor) -> None:
    """Attach pictures. One that the card already holds is not stored twice."""
    if not pictures:
        return
    Failure.objects.select_for_update().get(pk=card.pk)
    for picture in pictures:
        Photo.objects.update_or_create(
            failure=card,
            sha256=picture.sha256,
            defaults={"voided_at": None},
            create_defaults={
                "name": picture.name,
                "content_type": "image/jpeg",
                "content": picture.content,
                "thumbnail": picture.thumbnail,
                "author": author_of(actor),
            },
        )
    if card.photos.filter(voided_at=None).count() > MAX_PER_CARD:
        raise too_many_photos()


def too_many_photos() -> ValidationError:
    message = _("A card holds at most %(limit)s photos.") % {"limit": MAX_PER_CARD}
    return ValidationError(message)


def void_photo(*, photo: Photo) -> None:
    Photo.objects.filter(pk=photo.pk, voided_at=None).update(voided_at=timezone.now())
