from collections.abc import Sequence
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from fleet.ui import formats
from maintenance.budget.allowances import add_allowances
from maintenance.stats.availability_budget import check_required
from reliability.engine import bring_up_to_date
from reliability.engine.store import encode
from reliability.management.base import model_by_code
from reliability.report.details_job import DETAILS, add_details
from reliability.report.reading import full_report
from reliability.sorting.job import sort_now

VERDICTS = {True: "met", False: "not met", None: "unknown, as some repairs are not timed"}


class Command(BaseCommand):
    help = "Brings a model's results up to date, and prints its report."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("model", help="the model's code")
        parser.add_argument("--json", action="store_true", help="print the whole report as JSON")
        parser.add_argument(
            "--required-availability",
            type=float,
            metavar="K",
            help="add the restoration time that this availability allows each component",
        )

    def handle(self, *args: Any, **options: Any) -> None:
        model, required = model_by_code(options["model"]), options["required_availability"]
        if required is not None:
            try:
                check_required(required)
            except ValueError as error:
                raise CommandError(str(error)) from error
        sort_now([model.pk])
        bring_up_to_date([model.pk], jobs=[DETAILS] if options["json"] else [], strict=False)
        report = full_report(model)
        if report["reason"]:
            raise CommandError(report["reason"])
        if options["json"]:
            add_details(report, model.pk)
        if required is not None:
            add_allowances(report, model, required)
        self.stdout.write(encode(report).decode() if options["json"] else _for_people(report))


def _for_people(report: dict[str, Any]) -> str:
    unit, availability = report["unit"], report["availability"]
    head = [
        ("Model", report["model"]),
        ("Vehicles", formats.integer(report["vehicles"])),
        ("Exposure", formats.meter(round(report["exposure"]), unit)),
        ("Failures", formats.integer(report["failures"])),
        ("MTBF", report["mtbf"]["reason"] or formats.estimate(report["mtbf"], unit)),
        *(
            (f"Availability, {name}", figure["reason"] or formats.percent(figure["value"], 2))
            for name, figure in availability.items()
        ),
    ]
    if budget := report.get("availability_budget"):
        verdict = budget["reason"] or VERDICTS[budget["met"]]
        if over := [row["component"] for row in budget["components"] if row["over_budget"]]:
            verdict += f"; over budget: {', '.join(over)}"
        head.append(
            ("Required availability", f"{formats.percent(budget['required'], 2)}: {verdict}")
        )
    header = ["Component", "Failures", f"MTBF, {unit}", "Law", f"B10, {unit}", "Shape", "H"]
    header += [f"Replace at, {unit}", "Repair, h", "Allowed, h"]
    table = [header, *(_row(component, unit) for component in report["components"])]
    blocks = [_aligned(head, numbers=False), _aligned(table, numbers=True), *report["notes"]]
    return "\n\n".join(blocks)


def _row(component: dict[str, Any], unit: str) -> list[str]:
    life, own = component["lives"]["all"], component.get("unit", unit)
    figures = (
        life["fits"].get(life["best"], {}).get("b10"),
        life["fits"].get("weibull", {}).get("shape"),
        component["expected_failures"],
        (component["replacement"] or {}).get("age"),
        component["restoration"]["mean_hours"],
        component["restoration"]["allowed_hours"],
    )
    return [
        component["component"] + ("" if own == unit else f" (in {own})"),
        formats.integer(component["failures"]),
        formats.number(component["mtbf"]["value"]),
        "failed" if component["failed"] else life["best"] or "—",
        *map(formats.number, figures),
    ]


def _aligned(rows: Sequence[Sequence[str]], *, numbers: bool) -> str:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join(
        "  ".join(
            cell.rjust(width) if numbers and at else cell.ljust(width)
            for at, (cell, width) in enumerate(zip(row, widths, strict=True))
        ).rstrip()
        for row in rows
    )
