"""Each depot's overdue jobs, parts to order and warranty claims to make."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from django.db.models import Count, Exists, OuterRef, Q
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, ngettext

from fleet.models.catalogue import Fitment
from fleet.models.depots import Depot
from fleet.models.people import Role
from fleet.ui import formats
from maintenance.decisions.registry import Source, register
from maintenance.decisions.worth import overdue_worth
from maintenance.economics.reading import work_by_depot
from maintenance.models.decisions import Advice, DecisionKind
from maintenance.models.plan import PlannedWork
from maintenance.models.supply import Stock
from maintenance.spares.supply import order_list
from maintenance.stats.stock import DEFAULT_SERVICE_LEVEL


def overdue() -> Iterator[Advice]:
    critical = Fitment.objects.filter(
        model=OuterRef("model"), component=OuterRef("component"), safety_critical=True
    )
    late = PlannedWork.objects.filter(overdue=True).values_list("vehicle__depot").order_by()
    worth = overdue_worth()
    for depot, jobs, unsafe in late.annotate(Count("pk"), n=Count("pk", Q(Exists(critical)))):
        query = {"depot": depot, "days": 7}
        yield Advice(
            kind=DecisionKind.SAFETY if unsafe else DecisionKind.OVERDUE,
            depot_id=depot,
            **worth.get(depot, {}),
            # So a dismissed row returns when it comes to concern safety.
            size=2 * jobs if unsafe else jobs,
            facts={"jobs": jobs, "critical": unsafe},
            url=reverse("plan", query=query | {"show": "jobs"}),
            action_url=reverse("plan-sheets", query=query),
        )


def _overdue_sentence(row: Advice) -> str:
    text = ngettext(
        "Do %(count)s overdue job at %(depot)s.",
        "Do %(count)s overdue jobs at %(depot)s.",
        row.facts["jobs"],
    )
    if row.facts["critical"]:
        text += " " + _("On safety-critical parts: %(critical)s.")
    return text % (row.names | row.facts | {"count": formats.integer(row.facts["jobs"])})


def orders() -> Iterator[Advice]:
    """Only where the stock is known."""
    depots = Depot.objects.filter(pk__in=Stock.objects.values("depot"))
    short: dict[int, Counter[str]] = defaultdict(Counter)
    for order in order_list(depots, DEFAULT_SERVICE_LEVEL):
        if order.quantity:
            short[order.depot.pk][str(order.component)] += order.quantity
    for depot, parts in short.items():
        url = reverse("orders", query={"depot": depot})
        yield Advice(
            depot_id=depot,
            size=parts.total(),
            facts={"most": parts.most_common(1)[0][0]},
            url=url,
            action_url=f"{url}&export=xlsx",
        )


def _order_sentence(row: Advice) -> str:
    return ngettext(
        "Order %(count)s spare part for %(depot)s, above all “%(most)s”.",
        "Order %(count)s spare parts for %(depot)s, above all “%(most)s”.",
        int(row.size),
    ) % (row.names | row.facts | {"count": formats.integer(row.size)})


def claims() -> Iterator[Advice]:
    """The maker may refuse any claim, so the lower bound is nil."""
    for depot, sums in work_by_depot().items():
        if count := sums["unclaimed"]:
            cost = sums["unclaimed_cost"] or None
            url = reverse("cards", query={"depot": depot, "within": "unclaimed:"})
            yield Advice(
                depot_id=depot,
                worth=cost,
                lower=cost and 0.0,
                upper=cost,
                size=count,
                url=url,
                action_url=f"{url}&export=xlsx",
            )


def _claim_sentence(row: Advice) -> str:
    return ngettext(
        "Claim for %(count)s repair at %(depot)s: it was within warranty, and is not marked as "
        "claimed.",
        "Claim for %(count)s repairs at %(depot)s: they were within warranty, and are not marked "
        "as claimed.",
        int(row.size),
    ) % (row.names | {"count": formats.integer(row.size)})


for name, find, sentence, button in (
    (DecisionKind.OVERDUE, overdue, _overdue_sentence, gettext_lazy("Job sheets")),
    (DecisionKind.ORDER, orders, _order_sentence, gettext_lazy("Order form")),
    (DecisionKind.WARRANTY, claims, _claim_sentence, gettext_lazy("Claim list")),
):
    register(
        Source(
            name.value,
            find,
            sentence,
            button,
            kind=name,
            per_model=False,
            role=Role.CLERK,
            passing=True,
        )
    )
