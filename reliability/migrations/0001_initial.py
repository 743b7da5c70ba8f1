import django.core.validators
import django.db.models.deletion
import django.db.models.functions.datetime
import django.db.models.functions.text
import pghistory.utils
import pgtrigger.compiler
import pgtrigger.migrations
from django.db import migrations, models

import reliability.models.laws


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("fleet", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="LawChoice",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(db_default=1, editable=False)),
                (
                    "created_at",
                    models.DateTimeField(
                        db_default=django.db.models.functions.datetime.Now(),
                        editable=False,
                        verbose_name="created",
                    ),
                ),
                (
                    "updated_at",
                    models.DateTimeField(
                        db_default=django.db.models.functions.datetime.Now(),
                        editable=False,
                        verbose_name="changed",
                    ),
                ),
                (
                    "law",
                    models.CharField(
                        blank=True,
                        choices=reliability.models.laws.law_choices,
                        max_length=30,
                        verbose_name="law",
                    ),
                ),
                (
                    "assumed_shape",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0.1),
                            django.core.validators.MaxValueValidator(100.0),
                        ],
                        verbose_name="assumed shape",
                    ),
                ),
                (
                    "component",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="law_choices",
                        to="fleet.component",
                    ),
                ),
                (
                    "model",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="law_choices",
                        to="fleet.vehiclemodel",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="LawChoiceEvent",
            fields=[
                ("pgh_id", models.AutoField(primary_key=True, serialize=False)),
                ("pgh_created_at", models.DateTimeField(auto_now_add=True)),
                ("pgh_label", models.TextField(help_text="The event label.")),
                ("pgh_context", pghistory.utils.JSONField(null=True)),
                ("id", models.BigIntegerField()),
                ("version", models.PositiveIntegerField(db_default=1, editable=False)),
                (
                    "created_at",
                    models.DateTimeField(
                        db_default=django.db.models.functions.datetime.Now(),
                        editable=False,
                        verbose_name="created",
                    ),
                ),
                (
                    "updated_at",
                    models.DateTimeField(
                        db_default=django.db.models.functions.datetime.Now(),
                        editable=False,
                        verbose_name="changed",
                    ),
                ),
                (
                    "law",
                    models.CharField(
                        blank=True,
                        choices=reliability.models.laws.law_choices,
                        max_length=30,
                        verbose_name="law",
                    ),
                ),
                (
                    "assumed_shape",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0.1),
                            django.core.validators.MaxValueValidator(100.0),
                        ],
                        verbose_name="assumed shape",
                    ),
                ),
                (
                    "component",
                    models.ForeignKey(
                        db_constraint=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        related_query_name="+",
                        to="fleet.component",
                    ),
                ),
                (
                    "model",
                    models.ForeignKey(
                        db_constraint=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        related_query_name="+",
                        to="fleet.vehiclemodel",
                    ),
                ),
                (
                    "pgh_obj",
                    models.ForeignKey(
                        db_constraint=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="events",
                        to="reliability.lawchoice",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Measure",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(db_default=1, editable=False)),
                (
                    "created_at",
                    models.DateTimeField(
                        db_default=django.db.models.functions.datetime.Now(),
                        editable=False,
                        verbose_name="created",
                    ),
                ),
                (
                    "updated_at",
                    models.DateTimeField(
                        db_default=django.db.models.functions.datetime.Now(),
                        editable=False,
                        verbose_name="changed",
                    ),
                ),
                ("name", models.CharField(max_length=200, verbose_name="name")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("modification", "modification"),
                            ("supplier", "new supplier"),
                            ("repair_method", "new repair method"),
                            ("other", "other"),
                        ],
                        default="modification",
                        max_length=13,
                        verbose_name="kind",
                    ),
                ),
                (
                    "started_on",
                    models.DateField(
                        help_text="Parts fitted on or after this day count as “after”.",
                        verbose_name="in force from",
                    ),
                ),
                (
                    "only_modified",
                    models.BooleanField(
                        default=False,
                        help_text="A vehicle counts as “after” from its recorded modification of this part.",
                        verbose_name="only on modified vehicles",
                    ),
                ),
                (
                    "supplier",
                    models.CharField(
                        blank=True,
                        help_text="If given, only this supplier’s parts count as “after”.",
                        max_length=200,
                        verbose_name="supplier",
                    ),
                ),
                (
                    "cost",
                    models.FloatField(
                        default=0,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(10000000000000.0),
                        ],
                        verbose_name="cost of the measure",
                    ),
                ),
                (
                    "cost_per_failure",
                    models.FloatField(
                        blank=True,
                        help_text="Leave empty to use the component’s, or else the mean cost on its cards.",
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(10000000000000.0),
                        ],
                        verbose_name="cost of a failure",
                    ),
                ),
                ("notes", models.TextField(blank=True, max_length=10000, verbose_name="notes")),
                (
                    "component",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="measures",
                        to="fleet.component",
                        verbose_name="component",
                    ),
                ),
                (
                    "depot",
                    models.ForeignKey(
                        blank=True,
                        help_text="Leave empty if the measure applies to the whole fleet.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="fleet.depot",
                        verbose_name="depot",
                    ),
                ),
                (
                    "model",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="measures",
                        to="fleet.vehiclemodel",
                        verbose_name="model",
                    ),
                ),
            ],
            options={
                "verbose_name": "measure",
                "ordering": ["-started_on", "-pk"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="MonthlyTemperature",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(db_default=1, editable=False)),
                (
                    "created_at",
                    models.DateTimeField(
                        db_default=django.db.models.functions.datetime.Now(),
                        editable=False,
                        verbose_name="created",
                    ),
                ),
                (
                    "updated_at",
                    models.DateTimeField(
                        db_default=django.db.models.functions.datetime.Now(),
                        editable=False,
                        verbose_name="changed",
                    ),
                ),
                ("month", models.DateField(verbose_name="month")),
                (
                    "temperature",
                    models.FloatField(
                        validators=[
                            django.core.validators.MinValueValidator(-70),
                            django.core.validators.MaxValueValidator(50),
                        ],
                        verbose_name="mean temperature, °C",
                    ),
                ),
                (
                    "depot",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="fleet.depot",
                        verbose_name="depot",
                    ),
                ),
            ],
            options={
                "verbose_name": "monthly temperature",
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Result",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("job", models.CharField(max_length=50)),
                ("key", models.CharField(blank=True, max_length=200)),
                ("data", models.BinaryField()),
                (
                    "model",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="results",
                        to="fleet.vehiclemodel",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Run",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("job", models.CharField(max_length=50)),
                ("version", models.PositiveIntegerField()),
                ("revision", models.PositiveBigIntegerField()),
                ("computed_at", models.DateTimeField()),
                ("seconds", models.FloatField()),
                ("failed", models.BooleanField(default=False)),
                (
                    "model",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="runs",
                        to="fleet.vehiclemodel",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Study",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(db_default=1, editable=False)),
                (
                    "created_at",
                    models.DateTimeField(
                        db_default=django.db.models.functions.datetime.Now(),
                        editable=False,
                        verbose_name="created",
                    ),
                ),
                (
                    "updated_at",
                    models.DateTimeField(
                        db_default=django.db.models.functions.datetime.Now(),
                        editable=False,
                        verbose_name="changed",
                    ),
                ),
                ("name", models.CharField(max_length=200, verbose_name="name")),
                (
                    "plan",
                    models.CharField(
                        choices=[
                            ("NMT", "NMT: repair, and stop at a set usage"),
                            ("NMr", "NMr: repair, and stop at a number of failures"),
                            ("NRT", "NRT: replace, and stop at a set usage"),
                            ("NRr", "NRr: replace, and stop at a number of failures"),
                            ("NUT", "NUT: first failures only, and stop at a set usage"),
                            ("NUr", "NUr: first failures only, and stop at a number of them"),
                            ("NUz", "NUz: first failures only, each vehicle to its own usage"),
                            ("NUN", "NUN: until every vehicle has failed once"),
                        ],
                        default="NMT",
                        max_length=3,
                        verbose_name="observation plan",
                    ),
                ),
                (
                    "error",
                    models.FloatField(
                        default=0.1,
                        validators=[
                            django.core.validators.MinValueValidator(0.01),
                            django.core.validators.MaxValueValidator(0.5),
                        ],
                        verbose_name="allowed error",
                    ),
                ),
                (
                    "confidence",
                    models.FloatField(
                        default=0.9,
                        validators=[
                            django.core.validators.MinValueValidator(0.6),
                            django.core.validators.MaxValueValidator(0.999),
                        ],
                        verbose_name="confidence",
                    ),
                ),
                (
                    "usage_per_failure",
                    models.FloatField(
                        validators=[
                            django.core.validators.MinValueValidator(0.001),
                            django.core.validators.MaxValueValidator(1000000000),
                        ],
                        verbose_name="expected usage per failure",
                    ),
                ),
                (
                    "usage_per_year",
                    models.FloatField(
                        validators=[
                            django.core.validators.MinValueValidator(0.001),
                            django.core.validators.MaxValueValidator(1000000000),
                        ],
                        verbose_name="usage of one vehicle in a year",
                    ),
                ),
                (
                    "vehicles",
                    models.PositiveIntegerField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(1000000),
                        ],
                        verbose_name="number of vehicles",
                    ),
                ),
                (
                    "failures",
                    models.PositiveIntegerField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(1000000),
                        ],
                        verbose_name="number of failures",
                    ),
                ),
                ("started_on", models.DateField(verbose_name="starts on")),
                ("stopped_on", models.DateField(blank=True, null=True, verbose_name="stopped on")),
                (
                    "components",
                    models.ManyToManyField(
                        blank=True,
                        related_name="studies",
                        to="fleet.component",
                        verbose_name="components",
                    ),
                ),
                (
                    "model",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="studies",
                        to="fleet.vehiclemodel",
                        verbose_name="model",
                    ),
                ),
            ],
            options={
                "verbose_name": "observation study",
                "ordering": ["-started_on", "-pk"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Enrolment",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("enrolled_on", models.DateField(verbose_name="observed from")),
                (
                    "usage_limit",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0.001),
                            django.core.validators.MaxValueValidator(1000000000),
                        ],
                        verbose_name="usage to observe",
                    ),
                ),
                (
                    "vehicle",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="fleet.vehicle",
                    ),
                ),
                (
                    "study",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="enrolments",
                        to="reliability.study",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Block",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "positions_needed",
                    models.PositiveSmallIntegerField(
                        blank=True, null=True, verbose_name="positions that must work"
                    ),
                ),
                (
                    "children_needed",
                    models.PositiveSmallIntegerField(
                        blank=True, null=True, verbose_name="parts that must work"
                    ),
                ),
                ("law", models.JSONField(blank=True, null=True, verbose_name="law")),
                (
                    "down_hours",
                    models.FloatField(
                        blank=True, null=True, verbose_name="hours out of action after a failure"
                    ),
                ),
                (
                    "component",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="fleet.component",
                    ),
                ),
                (
                    "model",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="blocks",
                        to="fleet.vehiclemodel",
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("model", "component"), name="block_once"),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("children_needed__gte", 1),
                            ("down_hours__gt", 0),
                            ("positions_needed__gte", 1),
                        ),
                        name="block_positive",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="ConditionFactor",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "condition",
                    models.CharField(
                        choices=[
                            ("road_class", "Road class"),
                            ("climate", "Climate"),
                            ("load", "Vehicle load"),
                            ("season", "Season"),
                            ("temperature", "Temperature"),
                        ],
                        max_length=11,
                    ),
                ),
                ("level", models.CharField(max_length=50)),
                (
                    "factor",
                    models.FloatField(
                        validators=[
                            django.core.validators.MinValueValidator(0.01),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="life factor",
                    ),
                ),
                ("reference", models.BooleanField(default=False)),
                (
                    "model",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="fleet.vehiclemodel",
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(
                        fields=("model", "condition", "level"), name="factor_once"
                    ),
                    models.UniqueConstraint(
                        condition=models.Q(("reference", True)),
                        fields=("model", "condition"),
                        name="one_reference",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("factor__gt", 0)), name="factor_positive"
                    ),
                ],
            },
        ),
        migrations.AddConstraint(
            model_name="lawchoice",
            constraint=models.UniqueConstraint(
                fields=("model", "component"), name="law_choice_once"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="lawchoice",
            trigger=pgtrigger.compiler.Trigger(
                name="raise_version",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func="NEW.version = OLD.version + 1; NEW.updated_at = clock_timestamp(); RETURN NEW;",
                    hash="24418081d76263346329d7f0f9f4c94765c0d80c",
                    operation="UPDATE",
                    pgid="pgtrigger_raise_version_136b1",
                    table="reliability_lawchoice",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="lawchoice",
            trigger=pgtrigger.compiler.Trigger(
                name="update_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "reliability_lawchoiceevent" ("assumed_shape", "component_id", "created_at", "id", "law", "model_id", "pgh_context", "pgh_created_at", "pgh_label", "pgh_obj_id", "updated_at", "version") VALUES (OLD."assumed_shape", OLD."component_id", OLD."created_at", OLD."id", OLD."law", OLD."model_id", COALESCE(NULLIF(CURRENT_SETTING(\'pghistory.context_metadata\', TRUE), \'\'), NULL)::JSONB, NOW(), \'update\', OLD."id", OLD."updated_at", OLD."version"); RETURN NULL;',
                    hash="e3dcb5d7577b033a435ffbb90be8881d7ff5f2cc",
                    operation="UPDATE",
                    pgid="pgtrigger_update_update_315d8",
                    table="reliability_lawchoice",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="measure",
            constraint=models.UniqueConstraint(
                models.F("model"),
                models.F("component"),
                django.db.models.functions.text.Lower("name"),
                name="measure_once",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="measure",
            trigger=pgtrigger.compiler.Trigger(
                name="raise_version",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func="NEW.version = OLD.version + 1; NEW.updated_at = clock_timestamp(); RETURN NEW;",
                    hash="815cdb5612bd7c1a63da4bd79d104ecbd5665d50",
                    operation="UPDATE",
                    pgid="pgtrigger_raise_version_9b28e",
                    table="reliability_measure",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="monthlytemperature",
            constraint=models.UniqueConstraint(fields=("depot", "month"), name="temperature_once"),
        ),
        migrations.AddConstraint(
            model_name="monthlytemperature",
            constraint=models.CheckConstraint(
                condition=models.Q(("month__day", 1)), name="temperature_month"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="monthlytemperature",
            trigger=pgtrigger.compiler.Trigger(
                name="raise_version",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func="NEW.version = OLD.version + 1; NEW.updated_at = clock_timestamp(); RETURN NEW;",
                    hash="d891a7e297e8b88480f9ec4288a67cf751e6d699",
                    operation="UPDATE",
                    pgid="pgtrigger_raise_version_4c72c",
                    table="reliability_monthlytemperature",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="result",
            constraint=models.UniqueConstraint(fields=("model", "job", "key"), name="result_once"),
        ),
        migrations.AddConstraint(
            model_name="run",
            constraint=models.UniqueConstraint(fields=("model", "job"), name="run_once"),
        ),
        migrations.AddConstraint(
            model_name="study",
            constraint=models.CheckConstraint(
                condition=models.Q(("stopped_on__gte", models.F("started_on"))),
                name="study_stops_later",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="study",
            trigger=pgtrigger.compiler.Trigger(
                name="raise_version",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func="NEW.version = OLD.version + 1; NEW.updated_at = clock_timestamp(); RETURN NEW;",
                    hash="a1e4dc5c74b6a2c81fc4648a29887ac36d73103d",
                    operation="UPDATE",
                    pgid="pgtrigger_raise_version_cfab5",
                    table="reliability_study",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="enrolment",
            constraint=models.UniqueConstraint(fields=("study", "vehicle"), name="enrolled_once"),
        ),
    ]
