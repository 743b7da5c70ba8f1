"""Cursor pages: a row that is added while a client reads shifts nothing."""

from datetime import datetime
from typing import Any

from django.db import connection
from django.db.models import QuerySet
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.utils.urls import replace_query_param

from fleet.api.limits import MAX_BATCH


class PageQuery(serializers.Serializer):
    cursor = serializers.IntegerField(
        min_value=0, max_value=2**53, default=0, help_text="Taken from `next`."
    )
    limit = serializers.IntegerField(min_value=1, max_value=MAX_BATCH, default=100)


def page_of(rows: QuerySet[Any], request: Request) -> tuple[list[Any], str | None]:
    """Return the page that the request asks for, and the address of the next."""
    query = PageQuery(data=request.query_params)
    query.is_valid(raise_exception=True)
    cursor, limit = query.validated_data["cursor"], query.validated_data["limit"]
    page = list(rows.filter(pk__gt=cursor).order_by("pk")[: limit + 1])
    if len(page) <= limit:
        return page, None
    return page[:limit], replace_query_param(request.build_absolute_uri(), "cursor", page[-2].pk)


def settled_until() -> datetime:
    """Every change stamped before this time is visible.

    A long import stamps its rows well before it commits. A client that polled from "now" would
    miss them, so this is the start of the oldest transaction that is still open.
    """
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT least(min(xact_start), statement_timestamp()) FROM pg_stat_activity"
            " WHERE datname = current_database() AND backend_type = 'client backend'"
        )
        return cursor.fetchone()[0]
