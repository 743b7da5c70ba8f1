"""Maintainability sheets, their indicators and their comparison."""

from typing import Any

from django.core.exceptions import ValidationError as DjangoValidationError
from django.http import Http404, HttpResponse
from django.urls import path
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema, inline_serializer
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from fleet.api.fleet_wide import check_fleet_wide
from fleet.api.lookup import by_code
from fleet.codes import key_of
from fleet.models.catalogue import VehicleModel
from maintenance.models.sheets import LARGEST, SMALLEST, Sheet, SheetLine
from maintenance.sheets.assessment import assessment
from maintenance.sheets.comparison import compare
from maintenance.sheets.files import MAX_LINES
from maintenance.sheets.sections import FIELDS, build_line, values_of
from maintenance.sheets.writes import delete_sheet, put_sheet
from maintenance.stats.repairability import repair_or_buy
from reliability.engine.api import json_response

HEADING = ("name", "unit", "parameter_name", "parameter_value", "parameter_unit", "mean_speed")


class SheetLineSerializer(serializers.ModelSerializer[SheetLine]):
    class Meta:
        model = SheetLine
        fields = list(FIELDS)

    def to_internal_value(self, data: Any) -> Any:
        values = super().to_internal_value(data)
        if unknown := data.keys() - FIELDS.keys():
            raise serializers.ValidationError(dict.fromkeys(unknown, _("There is no such field.")))
        try:
            return build_line(values["section"], values)
        except DjangoValidationError as error:
            raise serializers.ValidationError(error.message_dict) from None

    def to_representation(self, line: SheetLine) -> dict[str, Any]:
        return {"section": line.section} | values_of(line)


class SheetHeadingSerializer(serializers.ModelSerializer[Sheet]):
    sheet = serializers.CharField(source="code", read_only=True)
    model = serializers.CharField(source="model.code", allow_null=True, default=None)

    class Meta:
        model = Sheet
        fields = ["sheet", "model", *HEADING]


class SheetSerializer(SheetHeadingSerializer):
    lines = SheetLineSerializer(many=True, max_length=MAX_LINES)  # type: ignore[call-arg]

    class Meta(SheetHeadingSerializer.Meta):
        fields = [*SheetHeadingSerializer.Meta.fields, "lines"]

    def validate_model(self, code: str | None) -> VehicleModel | None:
        model = VehicleModel.objects.filter(key=key_of(code)).first() if code else None
        if code and model is None:
            raise DjangoValidationError(_("There is no such model."))
        return model


class ContributorSerializer(serializers.Serializer[Any]):
    name = serializers.CharField()
    share = serializers.FloatField()


class IndicatorSerializer(serializers.Serializer[Any]):
    key = serializers.CharField()
    value = serializers.FloatField(allow_null=True)
    reason = serializers.CharField(allow_null=True)
    source = serializers.CharField(allow_null=True, help_text="typed or observed.")  # type: ignore[assignment]
    cards = serializers.IntegerField(allow_null=True)
    contributors = ContributorSerializer(many=True)


class AssessmentSerializer(serializers.Serializer[Any]):
    sheet = serializers.CharField()
    unit = serializers.CharField()
    stale = serializers.BooleanField(help_text="A change is not yet in the observed figures.")
    indicators = IndicatorSerializer(many=True)
    assemblies = serializers.ListField(child=serializers.DictField())
    parts = serializers.ListField(child=serializers.DictField())
    unlisted_parts = serializers.ListField(child=serializers.CharField())


class IndicatorPairSerializer(serializers.Serializer[Any]):
    key = serializers.CharField()
    assembly = serializers.CharField(allow_null=True)
    higher_is_better = serializers.BooleanField()
    new = serializers.FloatField(allow_null=True)
    base = serializers.FloatField(allow_null=True)
    new_source = serializers.CharField(allow_null=True)
    base_source = serializers.CharField(allow_null=True)
    ratio = serializers.FloatField(allow_null=True)
    verdict = serializers.CharField(allow_null=True, help_text="better, worse or same.")
    reason = serializers.CharField(allow_null=True)


class SheetComparisonSerializer(serializers.Serializer[Any]):
    new = serializers.CharField()
    base = serializers.CharField()
    unit = serializers.CharField()
    indicators = IndicatorPairSerializer(many=True)


class BaseQuery(serializers.Serializer[Any]):
    base = serializers.CharField(help_text="The code of the base design's sheet.")


class PricesQuery(serializers.Serializer[Any]):
    price = serializers.FloatField(
        min_value=SMALLEST,
        max_value=LARGEST,
        required=False,
        help_text="Of a new part. Leave it out where none can be had.",
    )
    repair_cost = serializers.FloatField(min_value=0, max_value=LARGEST)
    life_ratio = serializers.FloatField(min_value=SMALLEST, max_value=100, default=1.0)


class RepairOrBuySerializer(serializers.Serializer[Any]):
    verdict = serializers.CharField(help_text="repair, buy, either or only_repair.")
    economy = serializers.FloatField()
    saving = serializers.FloatField(allow_null=True)
    break_even = serializers.FloatField(allow_null=True)


class SheetsView(APIView):
    @extend_schema(
        operation_id="sheets_list",
        summary="Maintainability sheets",
        responses=inline_serializer(
            "SheetList",
            {
                "next": serializers.CharField(allow_null=True),
                "results": SheetHeadingSerializer(many=True),
            },
        ),
    )
    def get(self, request: Request) -> Response:
        sheets = SheetHeadingSerializer(Sheet.objects.select_related("model"), many=True)
        return Response({"next": None, "results": sheets.data})


class SheetView(APIView):
    @extend_schema(responses=SheetSerializer, summary="A maintainability sheet with its lines")
    def get(self, request: Request, sheet: str) -> Response:
        return Response(SheetSerializer(by_code(Sheet.objects, sheet)).data)

    @extend_schema(
        request=SheetSerializer,
        responses={200: SheetSerializer, 201: SheetSerializer},
        summary="Create or replace a whole sheet",
    )
    def put(self, request: Request, sheet: str) -> Response:
        check_fleet_wide(request)
        if "\0" in sheet or not sheet.strip():
            raise Http404
        body = SheetSerializer(data=request.data)
        body.is_valid(raise_exception=True)
        given, blank = body.validated_data, Sheet()
        model = given["model"]["code"]
        blank.unit = model.unit if model else blank.unit
        values = {name: given.get(name, getattr(blank, name)) for name in HEADING}
        new = put_sheet(code=sheet, values=values | {"model": model}, lines=given["lines"])
        return Response(self.get(request, sheet).data, status=201 if new else 200)

    @extend_schema(responses={204: None}, summary="Delete a sheet")
    def delete(self, request: Request, sheet: str) -> Response:
        check_fleet_wide(request)
        delete_sheet(sheet=by_code(Sheet.objects, sheet))
        return Response(status=204)


class IndicatorsView(APIView):
    @extend_schema(responses=AssessmentSerializer, summary="A sheet's indicators")
    def get(self, request: Request, sheet: str) -> HttpResponse:
        return json_response(assessment(by_code(Sheet.objects, sheet)))


class ComparisonView(APIView):
    @extend_schema(
        parameters=[BaseQuery], responses=SheetComparisonSerializer, summary="New against base"
    )
    def get(self, request: Request, sheet: str) -> HttpResponse:
        query = BaseQuery(data=request.query_params)
        query.is_valid(raise_exception=True)
        new, base = (by_code(Sheet.objects, code) for code in (sheet, query.validated_data["base"]))
        names = {"new": new.code, "base": base.code, "unit": new.unit}
        return json_response(names | {"indicators": compare(new, base)})


class RepairOrBuyView(APIView):
    @extend_schema(
        parameters=[PricesQuery], responses=RepairOrBuySerializer, summary="Repair or buy new"
    )
    def get(self, request: Request) -> HttpResponse:
        query = PricesQuery(data=request.query_params)
        query.is_valid(raise_exception=True)
        return json_response(repair_or_buy(**{"price": None} | query.validated_data))


urlpatterns = [
    path("repair-or-buy/", RepairOrBuyView.as_view(), name="api-repair-or-buy"),
    path("sheets/", SheetsView.as_view(), name="api-sheets"),
    path("sheets/<path:sheet>/indicators/", IndicatorsView.as_view(), name="api-sheet-indicators"),
    path("sheets/<path:sheet>/comparison/", ComparisonView.as_view(), name="api-sheet-comparison"),
    path("sheets/<path:sheet>/", SheetView.as_view(), name="api-sheet"),
]
