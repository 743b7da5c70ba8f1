import django.core.validators
import django.db.models.deletion
import django.db.models.expressions
import django.db.models.functions.datetime
import django.db.models.functions.text
import django.utils.timezone
import pgtrigger.compiler
import pgtrigger.migrations
from django.conf import settings
from django.db import migrations, models

import maintenance.models.sheets


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("fleet", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="CalendarLink",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("sha256", models.CharField(max_length=64, unique=True)),
                (
                    "created_at",
                    models.DateTimeField(db_default=django.db.models.functions.datetime.Now()),
                ),
                (
                    "user",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="LifeSet",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=200)),
                ("table", models.JSONField()),
                (
                    "created_at",
                    models.DateTimeField(db_default=django.db.models.functions.datetime.Now()),
                ),
                (
                    "owner",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="life_sets",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["-pk"],
            },
        ),
        migrations.CreateModel(
            name="Policy",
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
                    "strategy",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("scheduled", "scheduled"),
                            ("on_condition", "on condition"),
                            ("by_reliability", "by reliability"),
                            ("run_to_failure", "run to failure"),
                        ],
                        max_length=14,
                        verbose_name="strategy",
                    ),
                ),
                (
                    "criticality",
                    models.CharField(
                        blank=True,
                        choices=[("low", "low"), ("medium", "medium"), ("high", "high")],
                        max_length=6,
                        verbose_name="criticality",
                    ),
                ),
                (
                    "interval",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0.001),
                            django.core.validators.MaxValueValidator(1000000000),
                        ],
                        verbose_name="interval",
                    ),
                ),
                (
                    "rule",
                    models.CharField(
                        choices=[
                            ("age", "Lowest cost per usage"),
                            ("cycle", "Lowest cost per overhaul cycle"),
                            ("reliability", "Required reliability"),
                        ],
                        default="age",
                        max_length=11,
                        verbose_name="rule",
                    ),
                ),
                (
                    "required_reliability",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0.5),
                            django.core.validators.MaxValueValidator(0.9999),
                        ],
                        verbose_name="required reliability",
                    ),
                ),
                (
                    "damage_cost",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(1000000000000),
                        ],
                        verbose_name="cost of damage",
                    ),
                ),
                (
                    "component",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="policies",
                        to="fleet.component",
                        verbose_name="component",
                    ),
                ),
                (
                    "model",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="policies",
                        to="fleet.vehiclemodel",
                        verbose_name="model",
                    ),
                ),
            ],
            options={
                "verbose_name": "strategy",
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Decision",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "strategy",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("scheduled", "scheduled"),
                            ("on_condition", "on condition"),
                            ("by_reliability", "by reliability"),
                            ("run_to_failure", "run to failure"),
                        ],
                        max_length=14,
                    ),
                ),
                ("interval", models.FloatField(blank=True, null=True)),
                ("decided_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("author", models.CharField(blank=True, max_length=150)),
                (
                    "policy",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="decisions",
                        to="maintenance.policy",
                    ),
                ),
            ],
            options={
                "ordering": ["decided_at", "pk"],
            },
        ),
        migrations.CreateModel(
            name="Season",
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
                ("starts_on", models.DateField(verbose_name="first day")),
                ("ends_on", models.DateField(verbose_name="last day")),
                (
                    "margin_days",
                    models.PositiveIntegerField(
                        default=14,
                        validators=[django.core.validators.MaxValueValidator(365)],
                        verbose_name="margin, days",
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
                (
                    "model",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        to="fleet.vehiclemodel",
                        verbose_name="model",
                    ),
                ),
            ],
            options={
                "verbose_name": "season of remote work",
                "ordering": ["starts_on", "pk"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="ServiceLevel",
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
                ("code", models.CharField(max_length=100, verbose_name="service level")),
                (
                    "period",
                    models.FloatField(
                        validators=[
                            django.core.validators.MinValueValidator(0.001),
                            django.core.validators.MaxValueValidator(1000000000),
                        ],
                        verbose_name="period",
                    ),
                ),
                (
                    "labour_hours",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(100000),
                        ],
                        verbose_name="labour, hours",
                    ),
                ),
                (
                    "overhaul",
                    models.BooleanField(default=False, verbose_name="this is the overhaul"),
                ),
                (
                    "model",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="service_levels",
                        to="fleet.vehiclemodel",
                        verbose_name="model",
                    ),
                ),
            ],
            options={
                "verbose_name": "service level",
                "ordering": ["period", "pk"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Sheet",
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
                ("code", models.CharField(max_length=100, verbose_name="code")),
                ("key", models.TextField(editable=False, unique=True)),
                ("name", models.CharField(blank=True, max_length=200, verbose_name="name")),
                (
                    "unit",
                    models.CharField(
                        choices=[("km", "km"), ("mi", "miles"), ("h", "hours"), ("d", "days")],
                        default="km",
                        max_length=2,
                        verbose_name="unit of usage",
                    ),
                ),
                (
                    "parameter_name",
                    models.CharField(blank=True, max_length=200, verbose_name="main parameter"),
                ),
                (
                    "parameter_value",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[maintenance.models.sheets.above_zero],
                        verbose_name="value of the main parameter",
                    ),
                ),
                (
                    "parameter_unit",
                    models.CharField(
                        blank=True, max_length=20, verbose_name="unit of the main parameter"
                    ),
                ),
                (
                    "mean_speed",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[maintenance.models.sheets.above_zero],
                        verbose_name="mean speed",
                    ),
                ),
                (
                    "model",
                    models.OneToOneField(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="sheet",
                        to="fleet.vehiclemodel",
                        verbose_name="model",
                    ),
                ),
            ],
            options={
                "verbose_name": "maintainability sheet",
                "ordering": ["key"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="SheetLine",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "section",
                    models.CharField(
                        choices=[
                            ("service", "Service operations"),
                            ("fluid", "Fuels, lubricants and fluids"),
                            ("tool", "Tools"),
                            ("standard_part", "Standard parts"),
                            ("repair", "Repairs in service"),
                            ("part", "Parts at overhaul"),
                            ("repair_operation", "Repair operations"),
                        ],
                        max_length=20,
                        verbose_name="section",
                    ),
                ),
                ("name", models.CharField(blank=True, max_length=200, verbose_name="name")),
                ("assembly", models.CharField(blank=True, max_length=200, verbose_name="assembly")),
                ("part", models.CharField(blank=True, max_length=200, verbose_name="part")),
                (
                    "work_class",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("cleaning", "cleaning"),
                            ("lubrication", "lubrication"),
                            ("fastening", "fastening"),
                            ("adjustment", "adjustment"),
                        ],
                        max_length=20,
                        verbose_name="work class",
                    ),
                ),
                (
                    "level",
                    models.CharField(blank=True, max_length=100, verbose_name="service level"),
                ),
                (
                    "period",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[maintenance.models.sheets.valid_period],
                        verbose_name="period",
                    ),
                ),
                (
                    "count",
                    models.IntegerField(
                        blank=True,
                        null=True,
                        validators=[maintenance.models.sheets.above_zero],
                        verbose_name="count",
                    ),
                ),
                (
                    "main_hours",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[maintenance.models.sheets.not_negative],
                        verbose_name="main labour",
                    ),
                ),
                (
                    "additional_hours",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[maintenance.models.sheets.not_negative],
                        verbose_name="additional labour",
                    ),
                ),
                (
                    "complexity",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[maintenance.models.sheets.above_zero],
                        verbose_name="complexity",
                    ),
                ),
                (
                    "restoration_hours",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[maintenance.models.sheets.not_negative],
                        verbose_name="restoration time",
                    ),
                ),
                (
                    "skill",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[maintenance.models.sheets.above_zero],
                        verbose_name="skill factor",
                    ),
                ),
                (
                    "price",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[maintenance.models.sheets.above_zero],
                        verbose_name="new price",
                    ),
                ),
                (
                    "repair_cost",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[maintenance.models.sheets.not_negative],
                        verbose_name="repair cost",
                    ),
                ),
                (
                    "fit_share",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[maintenance.models.sheets.valid_share],
                        verbose_name="share found fit",
                    ),
                ),
                (
                    "repairable_share",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[maintenance.models.sheets.valid_share],
                        verbose_name="share found repairable",
                    ),
                ),
                (
                    "equipment",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            maintenance.models.sheets.above_zero,
                            maintenance.models.sheets.valid_share,
                        ],
                        verbose_name="equipment factor",
                    ),
                ),
                (
                    "life_ratio",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[maintenance.models.sheets.above_zero],
                        verbose_name="life after repair",
                    ),
                ),
                (
                    "unobtainable",
                    models.BooleanField(default=False, verbose_name="no new part to be had"),
                ),
                (
                    "sheet",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="lines",
                        to="maintenance.sheet",
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Stock",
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
                    "on_hand",
                    models.PositiveIntegerField(
                        default=0,
                        validators=[django.core.validators.MaxValueValidator(1000000)],
                        verbose_name="on hand",
                    ),
                ),
                (
                    "on_order",
                    models.PositiveIntegerField(
                        default=0,
                        validators=[django.core.validators.MaxValueValidator(1000000)],
                        verbose_name="on order",
                    ),
                ),
                (
                    "lead_days",
                    models.PositiveIntegerField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MaxValueValidator(330)],
                        verbose_name="lead time, days",
                    ),
                ),
                (
                    "component",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="stocks",
                        to="fleet.component",
                        verbose_name="component",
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
                "verbose_name": "stock",
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="SupplierOffer",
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
                ("supplier", models.CharField(max_length=200, verbose_name="supplier")),
                (
                    "preventive_cost",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(1000000000000),
                        ],
                        verbose_name="cost of a preventive replacement",
                    ),
                ),
                (
                    "repair_cost",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(1000000000000),
                        ],
                        verbose_name="cost of an emergency repair",
                    ),
                ),
                (
                    "mean_life",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0.001),
                            django.core.validators.MaxValueValidator(1000000000),
                        ],
                        verbose_name="mean life",
                    ),
                ),
                (
                    "life_deviation",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0.001),
                            django.core.validators.MaxValueValidator(1000000000),
                        ],
                        verbose_name="standard deviation of life",
                    ),
                ),
                (
                    "component",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="offers",
                        to="fleet.component",
                        verbose_name="component",
                    ),
                ),
                (
                    "model",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="offers",
                        to="fleet.vehiclemodel",
                        verbose_name="model",
                    ),
                ),
            ],
            options={
                "verbose_name": "supplier's offer",
                "ordering": ["supplier"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="WearRule",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "method",
                    models.CharField(
                        choices=[
                            ("mean_slope", "Mean of the slopes between measurements"),
                            ("least_squares", "Least squares, for unevenly spaced measurements"),
                            ("power", "Power law, for wear that speeds up"),
                        ],
                        default="mean_slope",
                        max_length=20,
                        verbose_name="trend",
                    ),
                ),
                (
                    "risk",
                    models.FloatField(
                        default=0.05,
                        validators=[
                            django.core.validators.MinValueValidator(0.001),
                            django.core.validators.MaxValueValidator(0.4),
                        ],
                    ),
                ),
                (
                    "warning_zone",
                    models.FloatField(
                        default=0.25,
                        validators=[
                            django.core.validators.MinValueValidator(0.01),
                            django.core.validators.MaxValueValidator(1),
                        ],
                    ),
                ),
                (
                    "parameter",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="wear_rule",
                        to="fleet.parameter",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Workshop",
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
                    "hours_per_month",
                    models.FloatField(
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(10000000),
                        ],
                        verbose_name="labour hours a month",
                    ),
                ),
                (
                    "depot",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="fleet.depot",
                        verbose_name="depot",
                    ),
                ),
            ],
            options={
                "verbose_name": "workshop",
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="PlannedWork",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("position", models.CharField(blank=True, max_length=50)),
                ("level", models.CharField(blank=True, max_length=100)),
                (
                    "strategy",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("scheduled", "scheduled"),
                            ("on_condition", "on condition"),
                            ("by_reliability", "by reliability"),
                            ("run_to_failure", "run to failure"),
                        ],
                        max_length=14,
                    ),
                ),
                ("interval", models.FloatField(null=True)),
                ("age", models.FloatField(null=True)),
                ("age_known", models.BooleanField(default=True)),
                ("parameter", models.CharField(blank=True, max_length=200)),
                ("season", models.CharField(blank=True, max_length=200)),
                ("usage", models.FloatField()),
                ("due_usage", models.FloatField()),
                ("due_on", models.DateField()),
                ("planned_usage", models.FloatField()),
                ("planned_on", models.DateField()),
                ("overdue", models.BooleanField()),
                ("labour_hours", models.FloatField(null=True)),
                (
                    "component",
                    models.ForeignKey(
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="fleet.component",
                    ),
                ),
                (
                    "model",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="fleet.vehiclemodel",
                    ),
                ),
                (
                    "vehicle",
                    models.ForeignKey(
                        db_constraint=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="fleet.vehicle",
                    ),
                ),
            ],
            options={
                "ordering": ["-overdue", "planned_on", "vehicle_id", "due_on", "pk"],
                "indexes": [
                    models.Index(fields=["-overdue", "planned_on"], name="planned_work_order")
                ],
            },
        ),
        migrations.AddConstraint(
            model_name="policy",
            constraint=models.UniqueConstraint(fields=("model", "component"), name="policy_once"),
        ),
        migrations.AddConstraint(
            model_name="policy",
            constraint=models.CheckConstraint(
                condition=models.Q(("interval__gt", 0)), name="policy_interval"
            ),
        ),
        migrations.AddConstraint(
            model_name="policy",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("strategy__in", ("scheduled", "by_reliability")), _negated=True),
                    ("interval__isnull", False),
                    _connector="OR",
                ),
                name="policy_by_age_has_interval",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="policy",
            trigger=pgtrigger.compiler.Trigger(
                name="raise_version",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func="NEW.version = OLD.version + 1; NEW.updated_at = clock_timestamp(); RETURN NEW;",
                    hash="565428fd2e49369e14174257df05d32589e37a59",
                    operation="UPDATE",
                    pgid="pgtrigger_raise_version_a53a4",
                    table="maintenance_policy",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="season",
            constraint=models.UniqueConstraint(
                models.F("depot"), django.db.models.functions.text.Lower("name"), name="season_once"
            ),
        ),
        migrations.AddConstraint(
            model_name="season",
            constraint=models.CheckConstraint(
                condition=models.Q(("ends_on__gte", models.F("starts_on"))), name="season_order"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="season",
            trigger=pgtrigger.compiler.Trigger(
                name="raise_version",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func="NEW.version = OLD.version + 1; NEW.updated_at = clock_timestamp(); RETURN NEW;",
                    hash="e8ce7eb51f82fe877746adc688bca7834dd23232",
                    operation="UPDATE",
                    pgid="pgtrigger_raise_version_da29c",
                    table="maintenance_season",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="servicelevel",
            constraint=models.UniqueConstraint(
                models.F("model"),
                django.db.models.functions.text.Lower("code"),
                name="service_level_once",
            ),
        ),
        migrations.AddConstraint(
            model_name="servicelevel",
            constraint=models.CheckConstraint(
                condition=models.Q(("period__gt", 0)), name="service_level_period"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="servicelevel",
            trigger=pgtrigger.compiler.Trigger(
                name="raise_version",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func="NEW.version = OLD.version + 1; NEW.updated_at = clock_timestamp(); RETURN NEW;",
                    hash="07845fda8369468ea9354ed14402d47f83540304",
                    operation="UPDATE",
                    pgid="pgtrigger_raise_version_e71f6",
                    table="maintenance_servicelevel",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="sheet",
            constraint=models.CheckConstraint(
                condition=models.Q(("unit__in", ["km", "mi", "h", "d"])), name="sheet_unit"
            ),
        ),
        migrations.AddConstraint(
            model_name="sheet",
            constraint=models.CheckConstraint(
                condition=models.Q(("parameter_value__gt", 0)), name="sheet_parameter"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="sheet",
            trigger=pgtrigger.compiler.Trigger(
                name="raise_version",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func="NEW.version = OLD.version + 1; NEW.updated_at = clock_timestamp(); RETURN NEW;",
                    hash="c385f76ed098d1fb1d1e1744a38c2f5387503cf4",
                    operation="UPDATE",
                    pgid="pgtrigger_raise_version_919a7",
                    table="maintenance_sheet",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="sheetline",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    (
                        "section__in",
                        [
                            "service",
                            "fluid",
                            "tool",
                            "standard_part",
                            "repair",
                            "part",
                            "repair_operation",
                        ],
                    )
                ),
                name="line_section",
            ),
        ),
        migrations.AddConstraint(
            model_name="sheetline",
            constraint=models.CheckConstraint(
                condition=models.Q(("period__gt", 0)), name="line_period"
            ),
        ),
        migrations.AddConstraint(
            model_name="sheetline",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    (
                        "fit_share__lte",
                        django.db.models.expressions.CombinedExpression(
                            models.Value(1.000001), "-", models.F("repairable_share")
                        ),
                    )
                ),
                name="line_shares",
            ),
        ),
        migrations.AddConstraint(
            model_name="stock",
            constraint=models.UniqueConstraint(fields=("depot", "component"), name="stock_once"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="stock",
            trigger=pgtrigger.compiler.Trigger(
                name="raise_version",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func="NEW.version = OLD.version + 1; NEW.updated_at = clock_timestamp(); RETURN NEW;",
                    hash="80d6d532e43f14ce25dc9b1b008e9f615b96d86f",
                    operation="UPDATE",
                    pgid="pgtrigger_raise_version_0aad3",
                    table="maintenance_stock",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="supplieroffer",
            constraint=models.UniqueConstraint(
                models.F("model"),
                models.F("component"),
                django.db.models.functions.text.Lower("supplier"),
                name="offer_once",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="supplieroffer",
            trigger=pgtrigger.compiler.Trigger(
                name="raise_version",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func="NEW.version = OLD.version + 1; NEW.updated_at = clock_timestamp(); RETURN NEW;",
                    hash="6837b9fc1e953967cae9100f89eb1e2a933569cb",
                    operation="UPDATE",
                    pgid="pgtrigger_raise_version_ea069",
                    table="maintenance_supplieroffer",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="wearrule",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("method__in", ["mean_slope", "least_squares", "power"]),
                    ("risk__range", (0.001, 0.4)),
                    ("warning_zone__range", (0.01, 1)),
                ),
                name="wear_rule_ranges",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="workshop",
            trigger=pgtrigger.compiler.Trigger(
                name="raise_version",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func="NEW.version = OLD.version + 1; NEW.updated_at = clock_timestamp(); RETURN NEW;",
                    hash="a51e8edd9251700daab91d41c8b237173e93e220",
                    operation="UPDATE",
                    pgid="pgtrigger_raise_version_3cd56",
                    table="maintenance_workshop",
                    when="BEFORE",
                ),
            ),
        ),
    ]
