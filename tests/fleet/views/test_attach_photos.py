import io

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from PIL import ExifTags, Image

from fleet.models.photos import Photo
from fleet.models.records import Failure
from fleet.writes import photos


def attach(client, card, *files):
    return client.post(reverse("card-photos", args=[card.pk]), {"photos": files}, follow=True)


def test_a_photo_is_served_upright_small_and_without_its_metadata(desk, card, picture):
    exif = Image.Exif()
    exif[ExifTags.Base.Orientation], exif[ExifTags.Base.Make] = 6, "Phone"
    attach(desk, card, picture(size=(4096, 1024), exif=exif))
    url = reverse("photo", args=[Photo.objects.get().pk])
    served = desk.get(url)
    image = Image.open(io.BytesIO(served.content))
    assert (served["Content-Type"], image.size, dict(image.getexif())) == (
        "image/jpeg",
        (512, 2048),
        {},
    )
    assert "private" in served["Cache-Control"]
    assert Image.open(io.BytesIO(desk.get(f"{url}?small").content)).size == (80, 320)


def test_what_is_no_picture_is_refused_whatever_its_name(desk, card, picture):
    cut = picture(size=(600, 400)).read()[:900]
    for content in (b"<svg xmlns='http://www.w3.org/2000/svg'/>", picture(kind="GIF").read(), cut):
        page = attach(desk, card, picture(), SimpleUploadedFile("a.jpg", content, "image/jpeg"))
        assert "a.jpg is not a JPEG, PNG or WebP" in page.text
    assert not Photo.objects.exists()


@pytest.mark.parametrize("limit", ["MAX_MEGABYTES", "MAX_MEGAPIXELS"])
def test_a_photo_past_a_limit_is_refused(desk, card, picture, monkeypatch, limit):
    monkeypatch.setattr(photos, limit, 0.0001)
    assert "too large" in attach(desk, card, picture()).text
    assert not Photo.objects.exists()


def test_a_card_holds_ten_photos_and_a_removed_one_frees_its_place(desk, card, picture):
    attach(desk, card, *(picture(size=(10 + n, 10), kind="PNG") for n in range(10)))
    assert "at most 10 photos" in attach(desk, card, picture()).text
    first = Photo.objects.first()
    desk.post(reverse("photo-remove", args=[first.pk]))
    assert desk.get(reverse("photo", args=[first.pk])).status_code == 404
    assert len(attach(desk, card, picture()).context["photos"]) == 10


def test_a_photo_is_only_for_those_who_may_see_its_card(desk, picture):
    south = Failure.objects.get(external_id="F3")
    photos.add_photos(card=south, pictures=[photos.read_picture(picture())], actor=None)
    pk = Photo.objects.get().pk
    assert desk.get(reverse("photo", args=[pk])).status_code == 404
    assert desk.post(reverse("photo-remove", args=[pk])).status_code == 404
    assert attach(desk, south, picture(colour="blue")).status_code == 404
