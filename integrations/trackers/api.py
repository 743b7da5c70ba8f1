from typing import Any

from django.urls import path
from drf_spectacular.utils import extend_schema, inline_serializer
from rest_framework import serializers
from rest_framework.response import Response
from rest_framework.views import APIView

from integrations.trackers import writes
from integrations.trackers.positions import read_position

OUTCOMES = (writes.KEPT, writes.PASSED, writes.UNKNOWN, writes.IGNORED)
FORWARDED: dict[str, Any] = {
    "device": serializers.DictField(help_text="Its name or uniqueId is the vehicle's code."),
    "position": serializers.DictField(
        help_text="Its deviceTime, and in its attributes odometer or totalDistance in metres, "
        "and hours in milliseconds."
    ),
}


class TraccarView(APIView):
    @extend_schema(
        request=inline_serializer("TraccarPosition", FORWARDED),
        responses=inline_serializer(
            "TraccarOutcome", {"outcome": serializers.CharField(help_text=", ".join(OUTCOMES))}
        ),
        summary="Take a position that Traccar forwards, and keep one reading a day",
    )
    def post(self, request: Any) -> Response:
        # Traccar would send again whatever is not answered with 2xx, even an unknown device's.
        outcome = writes.take_position(position=read_position(request.data), token=request.user)
        return Response({"outcome": outcome})


urlpatterns = [path("feeds/traccar/", TraccarView.as_view(), name="api-feed-traccar")]
