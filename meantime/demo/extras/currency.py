from fleet.writes.site import set_currency
from meantime.demo.load import Demo


def load(demo: Demo) -> None:
    set_currency(code="USD")
