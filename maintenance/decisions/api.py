"""The list of decisions, and answers to it."""

from typing import Any

from django.http import Http404
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.utils.urls import replace_query_param
from rest_framework.views import APIView

from fleet.api.paging import PageQuery
from maintenance.decisions.forms import AnswerForm
from maintenance.decisions.reading import OPEN, decisions, present
from maintenance.decisions.writes import answer_decision
from maintenance.models.decisions import Answer, DecisionKind
from reliability.engine.api import EstimateSerializer

STATES = [OPEN, Answer.POSTPONED.value, Answer.DISMISSED.value, Answer.ADOPTED.value]


class DecisionQuery(PageQuery):
    state = serializers.ChoiceField(STATES, default=OPEN)


class DecisionSerializer(serializers.Serializer[Any]):
    kind = serializers.CharField(help_text=", ".join(DecisionKind.values))
    title = serializers.CharField()
    model = serializers.CharField(allow_null=True)
    component = serializers.CharField(allow_null=True)
    vehicle = serializers.CharField(allow_null=True)
    depot = serializers.CharField(allow_null=True)
    worth = EstimateSerializer(help_text="Money a year, against going on as now.")
    url = serializers.CharField(help_text="The page of its evidence.")
    key = serializers.CharField(help_text="Names the decision when it is answered.")
    failures = serializers.FloatField(allow_null=True, help_text="At stake in a year.")
    state = serializers.CharField(help_text=", ".join(STATES))
    assignee = serializers.CharField(allow_null=True)
    reason = serializers.CharField(allow_null=True)
    until = serializers.DateField(allow_null=True)


class DecisionPageSerializer(serializers.Serializer[Any]):
    next = serializers.CharField(allow_null=True)
    results = DecisionSerializer(many=True)


class DecisionAnswerSerializer(serializers.Serializer[Any]):
    key = serializers.CharField()
    answer = serializers.CharField(help_text="assigned, postponed, dismissed or reopened.")
    assignee = serializers.CharField(required=False, help_text="A user name.")
    until = serializers.DateField(required=False)
    reason = serializers.CharField(required=False)


class DecisionsView(APIView):
    @extend_schema(
        parameters=[DecisionQuery],
        responses=DecisionPageSerializer,
        summary="What to do next, the most urgent first",
    )
    def get(self, request: Request) -> Response:
        query, actor = DecisionQuery(data=request.query_params), _actor(request)
        query.is_valid(raise_exception=True)
        start, found = query.data["cursor"], decisions(actor, state=query.data["state"])
        end = start + query.data["limit"]
        following = replace_query_param(request.build_absolute_uri(), "cursor", end)
        results = [present(each) for each in found[start:end]]
        return Response({"next": following if end < len(found) else None, "results": results})


class AnswersView(APIView):
    @extend_schema(
        request=DecisionAnswerSerializer,
        responses={201: DecisionSerializer},
        summary="Assign, postpone, dismiss or reopen a decision",
    )
    def post(self, request: Request) -> Response:
        body, actor = DecisionAnswerSerializer(data=request.data), _actor(request)
        body.is_valid(raise_exception=True)
        key = body.data["key"]
        if not (found := decisions(actor, state=None, key=key)):
            raise Http404
        form = AnswerForm(body.data, row=found[0].row)
        if not form.is_valid():
            raise serializers.ValidationError({k: [*map(str, v)] for k, v in form.errors.items()})
        answer_decision(row=found[0].row, actor=actor, **form.cleaned_data)
        return Response(present(decisions(actor, state=None, key=key)[0]), status=201)


def _actor(request: Request) -> Any:
    return request.user


urlpatterns = [
    path("decisions/", DecisionsView.as_view(), name="api-decisions"),
    path("decisions/answers/", AnswersView.as_view(), name="api-decision-answers"),
]
