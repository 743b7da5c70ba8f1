"""What people have answered to the list of decisions."""

from django.utils.translation import gettext_lazy as _

from fleet.kinds.base import Kind, register
from fleet.kinds.columns import Column, Type, columns_of
from maintenance.decisions.response_writes import ResponseWriter
from maintenance.models.decisions import Response

register(
    Kind(
        "responses",
        _("Answers to decisions"),
        Response,
        (
            Column.of(Response, "decision", "source", required=True, example="interval"),
            Column.of(Response, "date", "created_at", required=True, example="2024-03-18 09:30"),
            Column.of(Response, "answer", required=True, example="dismissed"),
            *columns_of(Response, "model", "component", "vehicle", "depot", "name", "until"),
            *columns_of(Response, "worth", "size"),
            *(Column.of(Response, n, type=Type.TEXT) for n in ("reason", "assignee", "author")),
        ),
        ResponseWriter,
        order=110,
        files_only=True,
    )
)
