from fleet.models.site import Site


def set_currency(*, code: str) -> None:
    Site.objects.update_or_create(pk=1, defaults={"currency": code})
