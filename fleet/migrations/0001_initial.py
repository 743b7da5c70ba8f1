import django.contrib.auth.models
import django.contrib.auth.validators
import django.contrib.postgres.fields
import django.core.validators
import django.db.models.deletion
import django.db.models.functions.datetime
import django.db.models.functions.text
import django.utils.timezone
import pghistory.utils
import pgtrigger.compiler
import pgtrigger.migrations
from django.conf import settings
from django.db import migrations, models

import fleet.models.depots


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("auth", "0012_alter_user_first_name_max_length"),
    ]

    operations = [
        migrations.CreateModel(
            name="Change",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("job", models.CharField(blank=True, max_length=50)),
                (
                    "created_at",
                    models.DateTimeField(db_default=django.db.models.functions.datetime.Now()),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Depot",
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
                    "time_zone",
                    models.CharField(
                        default=fleet.models.depots.default_time_zone,
                        max_length=64,
                        verbose_name="time zone",
                    ),
                ),
            ],
            options={
                "verbose_name": "depot",
                "ordering": ["key"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="DepotEvent",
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
                ("code", models.CharField(max_length=100, verbose_name="code")),
                ("key", models.TextField(editable=False)),
                ("name", models.CharField(blank=True, max_length=200, verbose_name="name")),
                (
                    "time_zone",
                    models.CharField(
                        default=fleet.models.depots.default_time_zone,
                        max_length=64,
                        verbose_name="time zone",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Failure",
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
                ("date", models.DateTimeField(verbose_name="date")),
                (
                    "precision",
                    models.CharField(
                        choices=[("time", "time"), ("day", "day"), ("month", "month")],
                        default="time",
                        max_length=5,
                    ),
                ),
                ("local_time", models.BooleanField(default=True)),
                ("notes", models.TextField(blank=True, max_length=10000, verbose_name="notes")),
                ("source", models.CharField(blank=True, max_length=100, verbose_name="source")),
                (
                    "external_id",
                    models.CharField(blank=True, max_length=200, verbose_name="external id"),
                ),
                ("fingerprint", models.BigIntegerField(editable=False, null=True)),
                ("received", models.BigIntegerField(editable=False, null=True)),
                ("batch", models.BigIntegerField(editable=False, null=True)),
                ("author", models.CharField(blank=True, max_length=150, verbose_name="entered by")),
                ("reviewed", models.BooleanField(default=False, verbose_name="reviewed")),
                ("voided_at", models.DateTimeField(blank=True, null=True, verbose_name="voided")),
                (
                    "void_reason",
                    models.CharField(blank=True, max_length=500, verbose_name="reason for voiding"),
                ),
                (
                    "meter",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(1000000000),
                        ],
                        verbose_name="meter",
                    ),
                ),
                (
                    "meter_status",
                    models.CharField(
                        blank=True,
                        choices=[("confirmed", "confirmed"), ("rejected", "set aside")],
                        max_length=9,
                        verbose_name="verdict on the meter value",
                    ),
                ),
                ("position", models.CharField(blank=True, max_length=50, verbose_name="position")),
                (
                    "restored_at",
                    models.DateTimeField(blank=True, null=True, verbose_name="back in service"),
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
                    "extra_labour_hours",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(100000),
                        ],
                        verbose_name="additional labour, hours",
                    ),
                ),
                ("cost", models.FloatField(blank=True, null=True, verbose_name="cost")),
                ("supplier", models.CharField(blank=True, max_length=200, verbose_name="supplier")),
                ("parts", models.JSONField(blank=True, default=list, verbose_name="parts")),
                ("stop", models.CharField(blank=True, max_length=200, verbose_name="stop")),
                ("mode", models.CharField(blank=True, max_length=200, verbose_name="failure mode")),
                ("symptom", models.CharField(blank=True, max_length=1000, verbose_name="symptom")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("failure", "failure"),
                            ("breakage", "breakage"),
                            ("defect", "defect"),
                            ("damage", "damage"),
                        ],
                        default="failure",
                        max_length=8,
                        verbose_name="kind",
                    ),
                ),
                (
                    "cause",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("design", "design"),
                            ("manufacturing", "manufacturing"),
                            ("operation", "operation"),
                        ],
                        max_length=13,
                        verbose_name="cause class",
                    ),
                ),
                (
                    "secondary",
                    models.BooleanField(default=False, verbose_name="caused by another failure"),
                ),
                (
                    "remedy",
                    models.CharField(
                        choices=[
                            ("replaced", "replaced"),
                            ("repaired", "repaired"),
                            ("patched", "patched"),
                            ("none", "none"),
                        ],
                        default="replaced",
                        max_length=8,
                        verbose_name="remedy",
                    ),
                ),
                ("open", models.BooleanField(default=False, verbose_name="still in repair")),
                (
                    "find_hours",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(100000),
                        ],
                        verbose_name="time to find, hours",
                    ),
                ),
                (
                    "fix_hours",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(100000),
                        ],
                        verbose_name="time to fix, hours",
                    ),
                ),
                (
                    "damage_cost",
                    models.FloatField(blank=True, null=True, verbose_name="cost of damage"),
                ),
                ("warranty", models.BooleanField(default=False, verbose_name="warranty claim")),
                (
                    "temperature",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(-90),
                            django.core.validators.MaxValueValidator(70),
                        ],
                        verbose_name="temperature, °C",
                    ),
                ),
                (
                    "load",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(10),
                        ],
                        verbose_name="load factor",
                    ),
                ),
            ],
            options={
                "verbose_name": "failure card",
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="FailureEvent",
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
                ("date", models.DateTimeField(verbose_name="date")),
                (
                    "precision",
                    models.CharField(
                        choices=[("time", "time"), ("day", "day"), ("month", "month")],
                        default="time",
                        max_length=5,
                    ),
                ),
                ("local_time", models.BooleanField(default=True)),
                ("notes", models.TextField(blank=True, max_length=10000, verbose_name="notes")),
                ("source", models.CharField(blank=True, max_length=100, verbose_name="source")),
                (
                    "external_id",
                    models.CharField(blank=True, max_length=200, verbose_name="external id"),
                ),
                ("fingerprint", models.BigIntegerField(editable=False, null=True)),
                ("received", models.BigIntegerField(editable=False, null=True)),
                ("batch", models.BigIntegerField(editable=False, null=True)),
                ("author", models.CharField(blank=True, max_length=150, verbose_name="entered by")),
                ("reviewed", models.BooleanField(default=False, verbose_name="reviewed")),
                ("voided_at", models.DateTimeField(blank=True, null=True, verbose_name="voided")),
                (
                    "void_reason",
                    models.CharField(blank=True, max_length=500, verbose_name="reason for voiding"),
                ),
                (
                    "meter",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(1000000000),
                        ],
                        verbose_name="meter",
                    ),
                ),
                (
                    "meter_status",
                    models.CharField(
                        blank=True,
                        choices=[("confirmed", "confirmed"), ("rejected", "set aside")],
                        max_length=9,
                        verbose_name="verdict on the meter value",
                    ),
                ),
                ("position", models.CharField(blank=True, max_length=50, verbose_name="position")),
                (
                    "restored_at",
                    models.DateTimeField(blank=True, null=True, verbose_name="back in service"),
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
                    "extra_labour_hours",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(100000),
                        ],
                        verbose_name="additional labour, hours",
                    ),
                ),
                ("cost", models.FloatField(blank=True, null=True, verbose_name="cost")),
                ("supplier", models.CharField(blank=True, max_length=200, verbose_name="supplier")),
                ("parts", models.JSONField(blank=True, default=list, verbose_name="parts")),
                ("stop", models.CharField(blank=True, max_length=200, verbose_name="stop")),
                ("mode", models.CharField(blank=True, max_length=200, verbose_name="failure mode")),
                ("symptom", models.CharField(blank=True, max_length=1000, verbose_name="symptom")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("failure", "failure"),
                            ("breakage", "breakage"),
                            ("defect", "defect"),
                            ("damage", "damage"),
                        ],
                        default="failure",
                        max_length=8,
                        verbose_name="kind",
                    ),
                ),
                (
                    "cause",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("design", "design"),
                            ("manufacturing", "manufacturing"),
                            ("operation", "operation"),
                        ],
                        max_length=13,
                        verbose_name="cause class",
                    ),
                ),
                (
                    "secondary",
                    models.BooleanField(default=False, verbose_name="caused by another failure"),
                ),
                (
                    "remedy",
                    models.CharField(
                        choices=[
                            ("replaced", "replaced"),
                            ("repaired", "repaired"),
                            ("patched", "patched"),
                            ("none", "none"),
                        ],
                        default="replaced",
                        max_length=8,
                        verbose_name="remedy",
                    ),
                ),
                ("open", models.BooleanField(default=False, verbose_name="still in repair")),
                (
                    "find_hours",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(100000),
                        ],
                        verbose_name="time to find, hours",
                    ),
                ),
                (
                    "fix_hours",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(100000),
                        ],
                        verbose_name="time to fix, hours",
                    ),
                ),
                (
                    "damage_cost",
                    models.FloatField(blank=True, null=True, verbose_name="cost of damage"),
                ),
                ("warranty", models.BooleanField(default=False, verbose_name="warranty claim")),
                (
                    "temperature",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(-90),
                            django.core.validators.MaxValueValidator(70),
                        ],
                        verbose_name="temperature, °C",
                    ),
                ),
                (
                    "load",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(10),
                        ],
                        verbose_name="load factor",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="FailureMode",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=200, verbose_name="failure mode")),
            ],
            options={
                "ordering": ["name"],
            },
        ),
        migrations.CreateModel(
            name="Finding",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("meter_set_aside", "Doubtful meter value, set aside"),
                            ("meter_disagrees", "Meter value disagrees with its date"),
                            ("duplicate", "Possible duplicate"),
                            ("zero_age", "Failure at age 0"),
                            ("no_component", "Card with no component"),
                            ("no_position", "Card with no position"),
                            ("no_recent_reading", "No recent reading"),
                        ],
                        max_length=20,
                    ),
                ),
                ("record_kind", models.CharField(blank=True, max_length=20)),
                ("record_id", models.BigIntegerField(null=True)),
                ("date", models.DateTimeField(null=True)),
                ("detail", models.JSONField(default=dict)),
            ],
        ),
        migrations.CreateModel(
            name="Fitment",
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
                    "positions",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.CharField(max_length=50),
                        blank=True,
                        default=list,
                        size=None,
                        verbose_name="positions",
                    ),
                ),
                (
                    "preventive_cost",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="cost of a preventive replacement",
                    ),
                ),
                (
                    "failure_cost",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="cost of a failure",
                    ),
                ),
                (
                    "safety_critical",
                    models.BooleanField(default=False, verbose_name="safety-critical"),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="FitmentEvent",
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
                    "positions",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.CharField(max_length=50),
                        blank=True,
                        default=list,
                        size=None,
                        verbose_name="positions",
                    ),
                ),
                (
                    "preventive_cost",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="cost of a preventive replacement",
                    ),
                ),
                (
                    "failure_cost",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="cost of a failure",
                    ),
                ),
                (
                    "safety_critical",
                    models.BooleanField(default=False, verbose_name="safety-critical"),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="IdempotentRequest",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("key", models.CharField(max_length=200)),
                ("sha256", models.CharField(max_length=64)),
                ("record_ids", models.JSONField()),
                (
                    "created_at",
                    models.DateTimeField(db_default=django.db.models.functions.datetime.Now()),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Import",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("language", models.CharField(default="en", max_length=10)),
                ("file_name", models.CharField(max_length=255)),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("draft", "not imported yet"),
                            ("done", "imported"),
                            ("undone", "undone"),
                        ],
                        default="draft",
                        max_length=10,
                    ),
                ),
                (
                    "created_at",
                    models.DateTimeField(db_default=django.db.models.functions.datetime.Now()),
                ),
                ("finished_at", models.DateTimeField(null=True)),
                ("plan", models.JSONField()),
                ("survey", models.JSONField(default=dict)),
                ("report", models.JSONField(default=dict)),
                ("made", models.JSONField(default=dict)),
                ("undo_report", models.JSONField(default=dict)),
                (
                    "job",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("survey", "Reading the file"),
                            ("preview", "Checking every row"),
                            ("load", "Importing"),
                            ("undo", "Undoing the import"),
                        ],
                        max_length=10,
                    ),
                ),
                ("attempts", models.PositiveSmallIntegerField(default=0)),
                ("rows_done", models.PositiveIntegerField(default=0)),
                ("rows_total", models.PositiveIntegerField(null=True)),
                ("error", models.TextField(blank=True)),
                ("question", models.JSONField(default=dict)),
            ],
            options={
                "ordering": ["-pk"],
            },
        ),
        migrations.CreateModel(
            name="ImportBlock",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("part", models.CharField(max_length=10)),
                ("data", models.BinaryField()),
            ],
        ),
        migrations.CreateModel(
            name="Integration",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=100, verbose_name="name")),
                (
                    "created_at",
                    models.DateTimeField(db_default=django.db.models.functions.datetime.Now()),
                ),
            ],
            options={
                "ordering": ["name"],
            },
        ),
        migrations.CreateModel(
            name="Measurement",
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
                ("date", models.DateTimeField(verbose_name="date")),
                (
                    "precision",
                    models.CharField(
                        choices=[("time", "time"), ("day", "day"), ("month", "month")],
                        default="time",
                        max_length=5,
                    ),
                ),
                ("local_time", models.BooleanField(default=True)),
                ("notes", models.TextField(blank=True, max_length=10000, verbose_name="notes")),
                ("source", models.CharField(blank=True, max_length=100, verbose_name="source")),
                (
                    "external_id",
                    models.CharField(blank=True, max_length=200, verbose_name="external id"),
                ),
                ("fingerprint", models.BigIntegerField(editable=False, null=True)),
                ("received", models.BigIntegerField(editable=False, null=True)),
                ("batch", models.BigIntegerField(editable=False, null=True)),
                ("author", models.CharField(blank=True, max_length=150, verbose_name="entered by")),
                ("reviewed", models.BooleanField(default=False, verbose_name="reviewed")),
                ("voided_at", models.DateTimeField(blank=True, null=True, verbose_name="voided")),
                (
                    "void_reason",
                    models.CharField(blank=True, max_length=500, verbose_name="reason for voiding"),
                ),
                (
                    "meter",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(1000000000),
                        ],
                        verbose_name="meter",
                    ),
                ),
                (
                    "meter_status",
                    models.CharField(
                        blank=True,
                        choices=[("confirmed", "confirmed"), ("rejected", "set aside")],
                        max_length=9,
                        verbose_name="verdict on the meter value",
                    ),
                ),
                ("position", models.CharField(blank=True, max_length=50, verbose_name="position")),
                ("value", models.FloatField(verbose_name="value")),
            ],
            options={
                "verbose_name": "measurement",
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="MeasurementEvent",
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
                ("date", models.DateTimeField(verbose_name="date")),
                (
                    "precision",
                    models.CharField(
                        choices=[("time", "time"), ("day", "day"), ("month", "month")],
                        default="time",
                        max_length=5,
                    ),
                ),
                ("local_time", models.BooleanField(default=True)),
                ("notes", models.TextField(blank=True, max_length=10000, verbose_name="notes")),
                ("source", models.CharField(blank=True, max_length=100, verbose_name="source")),
                (
                    "external_id",
                    models.CharField(blank=True, max_length=200, verbose_name="external id"),
                ),
                ("fingerprint", models.BigIntegerField(editable=False, null=True)),
                ("received", models.BigIntegerField(editable=False, null=True)),
                ("batch", models.BigIntegerField(editable=False, null=True)),
                ("author", models.CharField(blank=True, max_length=150, verbose_name="entered by")),
                ("reviewed", models.BooleanField(default=False, verbose_name="reviewed")),
                ("voided_at", models.DateTimeField(blank=True, null=True, verbose_name="voided")),
                (
                    "void_reason",
                    models.CharField(blank=True, max_length=500, verbose_name="reason for voiding"),
                ),
                (
                    "meter",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(1000000000),
                        ],
                        verbose_name="meter",
                    ),
                ),
                (
                    "meter_status",
                    models.CharField(
                        blank=True,
                        choices=[("confirmed", "confirmed"), ("rejected", "set aside")],
                        max_length=9,
                        verbose_name="verdict on the meter value",
                    ),
                ),
                ("position", models.CharField(blank=True, max_length=50, verbose_name="position")),
                ("value", models.FloatField(verbose_name="value")),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Parameter",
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
                ("name", models.CharField(blank=True, max_length=200, verbose_name="name")),
                ("unit", models.CharField(blank=True, max_length=20, verbose_name="unit")),
                (
                    "initial",
                    models.FloatField(blank=True, null=True, verbose_name="value when new"),
                ),
                ("limit", models.FloatField(blank=True, null=True, verbose_name="limit")),
            ],
            options={
                "verbose_name": "parameter",
                "ordering": ["code"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="ParameterEvent",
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
                ("code", models.CharField(max_length=100, verbose_name="code")),
                ("name", models.CharField(blank=True, max_length=200, verbose_name="name")),
                ("unit", models.CharField(blank=True, max_length=20, verbose_name="unit")),
                (
                    "initial",
                    models.FloatField(blank=True, null=True, verbose_name="value when new"),
                ),
                ("limit", models.FloatField(blank=True, null=True, verbose_name="limit")),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Photo",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(blank=True, max_length=200)),
                ("content_type", models.CharField(max_length=30)),
                ("content", models.BinaryField()),
                ("thumbnail", models.BinaryField()),
                ("sha256", models.CharField(max_length=64)),
                ("author", models.CharField(blank=True, max_length=150)),
                (
                    "created_at",
                    models.DateTimeField(db_default=django.db.models.functions.datetime.Now()),
                ),
                ("voided_at", models.DateTimeField(blank=True, null=True)),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Reading",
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
                ("date", models.DateTimeField(verbose_name="date")),
                (
                    "precision",
                    models.CharField(
                        choices=[("time", "time"), ("day", "day"), ("month", "month")],
                        default="time",
                        max_length=5,
                    ),
                ),
                ("local_time", models.BooleanField(default=True)),
                ("notes", models.TextField(blank=True, max_length=10000, verbose_name="notes")),
                ("source", models.CharField(blank=True, max_length=100, verbose_name="source")),
                (
                    "external_id",
                    models.CharField(blank=True, max_length=200, verbose_name="external id"),
                ),
                ("fingerprint", models.BigIntegerField(editable=False, null=True)),
                ("received", models.BigIntegerField(editable=False, null=True)),
                ("batch", models.BigIntegerField(editable=False, null=True)),
                ("author", models.CharField(blank=True, max_length=150, verbose_name="entered by")),
                ("reviewed", models.BooleanField(default=False, verbose_name="reviewed")),
                ("voided_at", models.DateTimeField(blank=True, null=True, verbose_name="voided")),
                (
                    "void_reason",
                    models.CharField(blank=True, max_length=500, verbose_name="reason for voiding"),
                ),
                (
                    "meter",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(1000000000),
                        ],
                        verbose_name="meter",
                    ),
                ),
                (
                    "meter_status",
                    models.CharField(
                        blank=True,
                        choices=[("confirmed", "confirmed"), ("rejected", "set aside")],
                        max_length=9,
                        verbose_name="verdict on the meter value",
                    ),
                ),
                (
                    "new_meter",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(1000000000),
                        ],
                        verbose_name="new meter",
                    ),
                ),
            ],
            options={
                "verbose_name": "reading",
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="ReadingEvent",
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
                ("date", models.DateTimeField(verbose_name="date")),
                (
                    "precision",
                    models.CharField(
                        choices=[("time", "time"), ("day", "day"), ("month", "month")],
                        default="time",
                        max_length=5,
                    ),
                ),
                ("local_time", models.BooleanField(default=True)),
                ("notes", models.TextField(blank=True, max_length=10000, verbose_name="notes")),
                ("source", models.CharField(blank=True, max_length=100, verbose_name="source")),
                (
                    "external_id",
                    models.CharField(blank=True, max_length=200, verbose_name="external id"),
                ),
                ("fingerprint", models.BigIntegerField(editable=False, null=True)),
                ("received", models.BigIntegerField(editable=False, null=True)),
                ("batch", models.BigIntegerField(editable=False, null=True)),
                ("author", models.CharField(blank=True, max_length=150, verbose_name="entered by")),
                ("reviewed", models.BooleanField(default=False, verbose_name="reviewed")),
                ("voided_at", models.DateTimeField(blank=True, null=True, verbose_name="voided")),
                (
                    "void_reason",
                    models.CharField(blank=True, max_length=500, verbose_name="reason for voiding"),
                ),
                (
                    "meter",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(1000000000),
                        ],
                        verbose_name="meter",
                    ),
                ),
                (
                    "meter_status",
                    models.CharField(
                        blank=True,
                        choices=[("confirmed", "confirmed"), ("rejected", "set aside")],
                        max_length=9,
                        verbose_name="verdict on the meter value",
                    ),
                ),
                (
                    "new_meter",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(1000000000),
                        ],
                        verbose_name="new meter",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="SavedMapping",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=100, verbose_name="name")),
                ("plan", models.JSONField()),
                ("updated_at", models.DateTimeField(auto_now=True)),
            ],
            options={
                "ordering": ["name"],
            },
        ),
        migrations.CreateModel(
            name="Token",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("all_depots", models.BooleanField(default=False, verbose_name="all depots")),
                ("sha256", models.CharField(max_length=64, unique=True)),
                ("prefix", models.CharField(max_length=12)),
                ("can_read", models.BooleanField(default=True, verbose_name="may read")),
                ("can_write", models.BooleanField(default=True, verbose_name="may write")),
                (
                    "created_at",
                    models.DateTimeField(db_default=django.db.models.functions.datetime.Now()),
                ),
                ("expires_at", models.DateTimeField(blank=True, null=True, verbose_name="expires")),
                ("revoked_at", models.DateTimeField(blank=True, null=True, verbose_name="revoked")),
                (
                    "last_used_at",
                    models.DateTimeField(blank=True, null=True, verbose_name="last used"),
                ),
            ],
            options={
                "ordering": ["-pk"],
            },
        ),
        migrations.CreateModel(
            name="Transfer",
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
                ("date", models.DateTimeField(verbose_name="date")),
                (
                    "precision",
                    models.CharField(
                        choices=[("time", "time"), ("day", "day"), ("month", "month")],
                        default="time",
                        max_length=5,
                    ),
                ),
                ("local_time", models.BooleanField(default=True)),
                ("notes", models.TextField(blank=True, max_length=10000, verbose_name="notes")),
                ("source", models.CharField(blank=True, max_length=100, verbose_name="source")),
                (
                    "external_id",
                    models.CharField(blank=True, max_length=200, verbose_name="external id"),
                ),
                ("fingerprint", models.BigIntegerField(editable=False, null=True)),
                ("received", models.BigIntegerField(editable=False, null=True)),
                ("batch", models.BigIntegerField(editable=False, null=True)),
                ("author", models.CharField(blank=True, max_length=150, verbose_name="entered by")),
                ("reviewed", models.BooleanField(default=False, verbose_name="reviewed")),
                ("voided_at", models.DateTimeField(blank=True, null=True, verbose_name="voided")),
                (
                    "void_reason",
                    models.CharField(blank=True, max_length=500, verbose_name="reason for voiding"),
                ),
            ],
            options={
                "verbose_name": "transfer",
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="TransferEvent",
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
                ("date", models.DateTimeField(verbose_name="date")),
                (
                    "precision",
                    models.CharField(
                        choices=[("time", "time"), ("day", "day"), ("month", "month")],
                        default="time",
                        max_length=5,
                    ),
                ),
                ("local_time", models.BooleanField(default=True)),
                ("notes", models.TextField(blank=True, max_length=10000, verbose_name="notes")),
                ("source", models.CharField(blank=True, max_length=100, verbose_name="source")),
                (
                    "external_id",
                    models.CharField(blank=True, max_length=200, verbose_name="external id"),
                ),
                ("fingerprint", models.BigIntegerField(editable=False, null=True)),
                ("received", models.BigIntegerField(editable=False, null=True)),
                ("batch", models.BigIntegerField(editable=False, null=True)),
                ("author", models.CharField(blank=True, max_length=150, verbose_name="entered by")),
                ("reviewed", models.BooleanField(default=False, verbose_name="reviewed")),
                ("voided_at", models.DateTimeField(blank=True, null=True, verbose_name="voided")),
                (
                    "void_reason",
                    models.CharField(blank=True, max_length=500, verbose_name="reason for voiding"),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Vehicle",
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
                (
                    "unit",
                    models.CharField(
                        choices=[("km", "km"), ("mi", "miles"), ("h", "hours"), ("d", "days")],
                        default="km",
                        max_length=2,
                        verbose_name="unit",
                    ),
                ),
                ("plate", models.CharField(blank=True, max_length=30, verbose_name="plate")),
                ("vin", models.CharField(blank=True, max_length=40, verbose_name="VIN")),
                (
                    "in_service_on",
                    models.DateField(blank=True, null=True, verbose_name="in service since"),
                ),
                ("retired_on", models.DateField(blank=True, null=True, verbose_name="retired on")),
                (
                    "observed_from",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="observed from usage",
                    ),
                ),
                (
                    "original_parts",
                    models.BooleanField(default=False, verbose_name="parts were the original ones"),
                ),
                (
                    "records_from",
                    models.DateField(blank=True, null=True, verbose_name="records complete from"),
                ),
                (
                    "complete_to",
                    models.DateField(blank=True, null=True, verbose_name="records complete to"),
                ),
                (
                    "meter_rollover",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0.001)],
                        verbose_name="meter rolls over at",
                    ),
                ),
                (
                    "road_class",
                    models.CharField(blank=True, max_length=50, verbose_name="road class"),
                ),
                ("climate", models.CharField(blank=True, max_length=50, verbose_name="climate")),
                (
                    "load_factor",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(10),
                        ],
                        verbose_name="load factor",
                    ),
                ),
                ("batch", models.BigIntegerField(blank=True, editable=False, null=True)),
            ],
            options={
                "verbose_name": "vehicle",
                "ordering": ["key"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="VehicleEvent",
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
                ("code", models.CharField(max_length=100, verbose_name="code")),
                ("key", models.TextField(editable=False)),
                (
                    "unit",
                    models.CharField(
                        choices=[("km", "km"), ("mi", "miles"), ("h", "hours"), ("d", "days")],
                        default="km",
                        max_length=2,
                        verbose_name="unit",
                    ),
                ),
                ("plate", models.CharField(blank=True, max_length=30, verbose_name="plate")),
                ("vin", models.CharField(blank=True, max_length=40, verbose_name="VIN")),
                (
                    "in_service_on",
                    models.DateField(blank=True, null=True, verbose_name="in service since"),
                ),
                ("retired_on", models.DateField(blank=True, null=True, verbose_name="retired on")),
                (
                    "observed_from",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="observed from usage",
                    ),
                ),
                (
                    "original_parts",
                    models.BooleanField(default=False, verbose_name="parts were the original ones"),
                ),
                (
                    "records_from",
                    models.DateField(blank=True, null=True, verbose_name="records complete from"),
                ),
                (
                    "complete_to",
                    models.DateField(blank=True, null=True, verbose_name="records complete to"),
                ),
                (
                    "meter_rollover",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0.001)],
                        verbose_name="meter rolls over at",
                    ),
                ),
                (
                    "road_class",
                    models.CharField(blank=True, max_length=50, verbose_name="road class"),
                ),
                ("climate", models.CharField(blank=True, max_length=50, verbose_name="climate")),
                (
                    "load_factor",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(10),
                        ],
                        verbose_name="load factor",
                    ),
                ),
                ("batch", models.BigIntegerField(blank=True, editable=False, null=True)),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="VehicleModel",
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
                        verbose_name="unit",
                    ),
                ),
                (
                    "normative_life",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0.001)],
                        verbose_name="normative life",
                    ),
                ),
                (
                    "mean_speed",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0.001)],
                        verbose_name="mean speed",
                    ),
                ),
                (
                    "hours_per_day",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0.001),
                            django.core.validators.MaxValueValidator(24),
                        ],
                        verbose_name="working hours a day",
                    ),
                ),
                (
                    "warranty_usage",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0.001)],
                        verbose_name="warranty usage",
                    ),
                ),
                (
                    "warranty_months",
                    models.PositiveIntegerField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(1200),
                        ],
                        verbose_name="warranty months",
                    ),
                ),
            ],
            options={
                "verbose_name": "model",
                "ordering": ["key"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="VehicleModelEvent",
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
                ("code", models.CharField(max_length=100, verbose_name="code")),
                ("key", models.TextField(editable=False)),
                ("name", models.CharField(blank=True, max_length=200, verbose_name="name")),
                (
                    "unit",
                    models.CharField(
                        choices=[("km", "km"), ("mi", "miles"), ("h", "hours"), ("d", "days")],
                        default="km",
                        max_length=2,
                        verbose_name="unit",
                    ),
                ),
                (
                    "normative_life",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0.001)],
                        verbose_name="normative life",
                    ),
                ),
                (
                    "mean_speed",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0.001)],
                        verbose_name="mean speed",
                    ),
                ),
                (
                    "hours_per_day",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0.001),
                            django.core.validators.MaxValueValidator(24),
                        ],
                        verbose_name="working hours a day",
                    ),
                ),
                (
                    "warranty_usage",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0.001)],
                        verbose_name="warranty usage",
                    ),
                ),
                (
                    "warranty_months",
                    models.PositiveIntegerField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(1200),
                        ],
                        verbose_name="warranty months",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Component",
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
                (
                    "positions",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.CharField(max_length=50),
                        blank=True,
                        default=list,
                        size=None,
                        verbose_name="positions",
                    ),
                ),
                (
                    "preventive_cost",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="cost of a preventive replacement",
                    ),
                ),
                (
                    "failure_cost",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="cost of a failure",
                    ),
                ),
                (
                    "safety_critical",
                    models.BooleanField(default=False, verbose_name="safety-critical"),
                ),
                ("name", models.CharField(blank=True, max_length=200, verbose_name="name")),
                (
                    "aliases",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.CharField(max_length=200),
                        blank=True,
                        default=list,
                        size=None,
                        verbose_name="other names",
                    ),
                ),
                ("any_model", models.BooleanField(default=False)),
                (
                    "parent",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="children",
                        to="fleet.component",
                        verbose_name="part of",
                    ),
                ),
            ],
            options={
                "verbose_name": "component",
                "ordering": ["key"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Action",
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
                ("date", models.DateTimeField(verbose_name="date")),
                (
                    "precision",
                    models.CharField(
                        choices=[("time", "time"), ("day", "day"), ("month", "month")],
                        default="time",
                        max_length=5,
                    ),
                ),
                ("local_time", models.BooleanField(default=True)),
                ("notes", models.TextField(blank=True, max_length=10000, verbose_name="notes")),
                ("source", models.CharField(blank=True, max_length=100, verbose_name="source")),
                (
                    "external_id",
                    models.CharField(blank=True, max_length=200, verbose_name="external id"),
                ),
                ("fingerprint", models.BigIntegerField(editable=False, null=True)),
                ("received", models.BigIntegerField(editable=False, null=True)),
                ("batch", models.BigIntegerField(editable=False, null=True)),
                ("author", models.CharField(blank=True, max_length=150, verbose_name="entered by")),
                ("reviewed", models.BooleanField(default=False, verbose_name="reviewed")),
                ("voided_at", models.DateTimeField(blank=True, null=True, verbose_name="voided")),
                (
                    "void_reason",
                    models.CharField(blank=True, max_length=500, verbose_name="reason for voiding"),
                ),
                (
                    "meter",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(1000000000),
                        ],
                        verbose_name="meter",
                    ),
                ),
                (
                    "meter_status",
                    models.CharField(
                        blank=True,
                        choices=[("confirmed", "confirmed"), ("rejected", "set aside")],
                        max_length=9,
                        verbose_name="verdict on the meter value",
                    ),
                ),
                ("position", models.CharField(blank=True, max_length=50, verbose_name="position")),
                (
                    "restored_at",
                    models.DateTimeField(blank=True, null=True, verbose_name="back in service"),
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
                    "extra_labour_hours",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(100000),
                        ],
                        verbose_name="additional labour, hours",
                    ),
                ),
                ("cost", models.FloatField(blank=True, null=True, verbose_name="cost")),
                ("supplier", models.CharField(blank=True, max_length=200, verbose_name="supplier")),
                ("parts", models.JSONField(blank=True, default=list, verbose_name="parts")),
                (
                    "type",
                    models.CharField(
                        choices=[
                            ("service", "service"),
                            ("inspection", "inspection"),
                            ("replacement", "replacement"),
                            ("overhaul", "overhaul"),
                            ("modification", "modification"),
                        ],
                        max_length=12,
                        verbose_name="type",
                    ),
                ),
                (
                    "level",
                    models.CharField(blank=True, max_length=100, verbose_name="service level"),
                ),
                (
                    "prevented",
                    models.BooleanField(default=False, verbose_name="caught a failure coming"),
                ),
                (
                    "component",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="fleet.component",
                        verbose_name="component",
                    ),
                ),
                (
                    "depot",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="fleet.depot",
                        verbose_name="depot",
                    ),
                ),
            ],
            options={
                "verbose_name": "maintenance action",
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="ComponentEvent",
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
                ("code", models.CharField(max_length=100, verbose_name="code")),
                ("key", models.TextField(editable=False)),
                (
                    "positions",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.CharField(max_length=50),
                        blank=True,
                        default=list,
                        size=None,
                        verbose_name="positions",
                    ),
                ),
                (
                    "preventive_cost",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="cost of a preventive replacement",
                    ),
                ),
                (
                    "failure_cost",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="cost of a failure",
                    ),
                ),
                (
                    "safety_critical",
                    models.BooleanField(default=False, verbose_name="safety-critical"),
                ),
                ("name", models.CharField(blank=True, max_length=200, verbose_name="name")),
                (
                    "aliases",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.CharField(max_length=200),
                        blank=True,
                        default=list,
                        size=None,
                        verbose_name="other names",
                    ),
                ),
                ("any_model", models.BooleanField(default=False)),
                (
                    "parent",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        related_query_name="+",
                        to="fleet.component",
                        verbose_name="part of",
                    ),
                ),
                (
                    "pgh_obj",
                    models.ForeignKey(
                        db_constraint=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="events",
                        to="fleet.component",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="ActionEvent",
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
                ("date", models.DateTimeField(verbose_name="date")),
                (
                    "precision",
                    models.CharField(
                        choices=[("time", "time"), ("day", "day"), ("month", "month")],
                        default="time",
                        max_length=5,
                    ),
                ),
                ("local_time", models.BooleanField(default=True)),
                ("notes", models.TextField(blank=True, max_length=10000, verbose_name="notes")),
                ("source", models.CharField(blank=True, max_length=100, verbose_name="source")),
                (
                    "external_id",
                    models.CharField(blank=True, max_length=200, verbose_name="external id"),
                ),
                ("fingerprint", models.BigIntegerField(editable=False, null=True)),
                ("received", models.BigIntegerField(editable=False, null=True)),
                ("batch", models.BigIntegerField(editable=False, null=True)),
                ("author", models.CharField(blank=True, max_length=150, verbose_name="entered by")),
                ("reviewed", models.BooleanField(default=False, verbose_name="reviewed")),
                ("voided_at", models.DateTimeField(blank=True, null=True, verbose_name="voided")),
                (
                    "void_reason",
                    models.CharField(blank=True, max_length=500, verbose_name="reason for voiding"),
                ),
                (
                    "meter",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(1000000000),
                        ],
                        verbose_name="meter",
                    ),
                ),
                (
                    "meter_status",
                    models.CharField(
                        blank=True,
                        choices=[("confirmed", "confirmed"), ("rejected", "set aside")],
                        max_length=9,
                        verbose_name="verdict on the meter value",
                    ),
                ),
                ("position", models.CharField(blank=True, max_length=50, verbose_name="position")),
                (
                    "restored_at",
                    models.DateTimeField(blank=True, null=True, verbose_name="back in service"),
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
                    "extra_labour_hours",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(100000),
                        ],
                        verbose_name="additional labour, hours",
                    ),
                ),
                ("cost", models.FloatField(blank=True, null=True, verbose_name="cost")),
                ("supplier", models.CharField(blank=True, max_length=200, verbose_name="supplier")),
                ("parts", models.JSONField(blank=True, default=list, verbose_name="parts")),
                (
                    "type",
                    models.CharField(
                        choices=[
                            ("service", "service"),
                            ("inspection", "inspection"),
                            ("replacement", "replacement"),
                            ("overhaul", "overhaul"),
                            ("modification", "modification"),
                        ],
                        max_length=12,
                        verbose_name="type",
                    ),
                ),
                (
                    "level",
                    models.CharField(blank=True, max_length=100, verbose_name="service level"),
                ),
                (
                    "prevented",
                    models.BooleanField(default=False, verbose_name="caught a failure coming"),
                ),
                (
                    "pgh_obj",
                    models.ForeignKey(
                        db_constraint=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="events",
                        to="fleet.action",
                    ),
                ),
                (
                    "component",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        related_query_name="+",
                        to="fleet.component",
                        verbose_name="component",
                    ),
                ),
                (
                    "depot",
                    models.ForeignKey(
                        db_constraint=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        related_query_name="+",
                        to="fleet.depot",
                        verbose_name="depot",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="User",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("password", models.CharField(max_length=128, verbose_name="password")),
                (
                    "last_login",
                    models.DateTimeField(blank=True, null=True, verbose_name="last login"),
                ),
                (
                    "is_superuser",
                    models.BooleanField(
                        default=False,
                        help_text="Designates that this user has all permissions without explicitly assigning them.",
                        verbose_name="superuser status",
                    ),
                ),
                (
                    "username",
                    models.CharField(
                        error_messages={"unique": "A user with that username already exists."},
                        help_text="Required. 150 characters or fewer. Letters, digits and @/./+/-/_ only.",
                        max_length=150,
                        unique=True,
                        validators=[django.contrib.auth.validators.UnicodeUsernameValidator()],
                        verbose_name="username",
                    ),
                ),
                (
                    "first_name",
                    models.CharField(blank=True, max_length=150, verbose_name="first name"),
                ),
                (
                    "last_name",
                    models.CharField(blank=True, max_length=150, verbose_name="last name"),
                ),
                (
                    "email",
                    models.EmailField(blank=True, max_length=254, verbose_name="email address"),
                ),
                (
                    "is_staff",
                    models.BooleanField(
                        default=False,
                        help_text="Designates whether the user can log into this admin site.",
                        verbose_name="staff status",
                    ),
                ),
                (
                    "is_active",
                    models.BooleanField(
                        default=True,
                        help_text="Designates whether this user should be treated as active. Unselect this instead of deleting accounts.",
                        verbose_name="active",
                    ),
                ),
                (
                    "date_joined",
                    models.DateTimeField(
                        default=django.utils.timezone.now, verbose_name="date joined"
                    ),
                ),
                ("all_depots", models.BooleanField(default=False, verbose_name="all depots")),
                (
                    "role",
                    models.CharField(
                        choices=[
                            ("clerk", "clerk"),
                            ("manager", "manager"),
                            ("engineer", "engineer"),
                            ("administrator", "administrator"),
                        ],
                        default="clerk",
                        max_length=13,
                        verbose_name="role",
                    ),
                ),
                (
                    "language",
                    models.CharField(
                        blank=True,
                        choices=[("en", "English"), ("ru", "Russian")],
                        max_length=2,
                        verbose_name="language",
                    ),
                ),
                (
                    "digest",
                    models.BooleanField(
                        default=False, verbose_name="send me early warnings by e-mail"
                    ),
                ),
                (
                    "groups",
                    models.ManyToManyField(
                        blank=True,
                        help_text="The groups this user belongs to. A user will get all permissions granted to each of their groups.",
                        related_name="user_set",
                        related_query_name="user",
                        to="auth.group",
                        verbose_name="groups",
                    ),
                ),
                (
                    "user_permissions",
                    models.ManyToManyField(
                        blank=True,
                        help_text="Specific permissions for this user.",
                        related_name="user_set",
                        related_query_name="user",
                        to="auth.permission",
                        verbose_name="user permissions",
                    ),
                ),
                (
                    "depots",
                    models.ManyToManyField(
                        blank=True, related_name="+", to="fleet.depot", verbose_name="depots"
                    ),
                ),
            ],
            options={
                "ordering": ["username"],
            },
            managers=[
                ("objects", django.contrib.auth.models.UserManager()),
            ],
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="depot",
            trigger=pgtrigger.compiler.Trigger(
                name="raise_version",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func="NEW.version = OLD.version + 1; NEW.updated_at = clock_timestamp(); RETURN NEW;",
                    hash="b2c51cff2d01239a70b5d192b54910c0421c2a4f",
                    operation="UPDATE",
                    pgid="pgtrigger_raise_version_d52d4",
                    table="fleet_depot",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="depot",
            trigger=pgtrigger.compiler.Trigger(
                name="update_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "fleet_depotevent" ("code", "created_at", "id", "key", "name", "pgh_context", "pgh_created_at", "pgh_label", "pgh_obj_id", "time_zone", "updated_at", "version") VALUES (OLD."code", OLD."created_at", OLD."id", OLD."key", OLD."name", COALESCE(NULLIF(CURRENT_SETTING(\'pghistory.context_metadata\', TRUE), \'\'), NULL)::JSONB, NOW(), \'update\', OLD."id", OLD."time_zone", OLD."updated_at", OLD."version"); RETURN NULL;',
                    hash="f2085db2bd15e6881016f0be591bf90f25f9a662",
                    operation="UPDATE",
                    pgid="pgtrigger_update_update_2752e",
                    table="fleet_depot",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddField(
            model_name="depotevent",
            name="pgh_obj",
            field=models.ForeignKey(
                db_constraint=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="events",
                to="fleet.depot",
            ),
        ),
        migrations.AddField(
            model_name="failure",
            name="component",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                to="fleet.component",
                verbose_name="component",
            ),
        ),
        migrations.AddField(
            model_name="failure",
            name="depot",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="fleet.depot",
                verbose_name="depot",
            ),
        ),
        migrations.AddField(
            model_name="failure",
            name="primary",
            field=models.ForeignKey(
                blank=True,
                db_index=False,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="caused",
                to="fleet.failure",
                verbose_name="primary failure",
            ),
        ),
        migrations.AddField(
            model_name="failureevent",
            name="component",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                related_query_name="+",
                to="fleet.component",
                verbose_name="component",
            ),
        ),
        migrations.AddField(
            model_name="failureevent",
            name="depot",
            field=models.ForeignKey(
                db_constraint=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                related_query_name="+",
                to="fleet.depot",
                verbose_name="depot",
            ),
        ),
        migrations.AddField(
            model_name="failureevent",
            name="pgh_obj",
            field=models.ForeignKey(
                db_constraint=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="events",
                to="fleet.failure",
            ),
        ),
        migrations.AddField(
            model_name="failureevent",
            name="primary",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                related_query_name="+",
                to="fleet.failure",
                verbose_name="primary failure",
            ),
        ),
        migrations.AddField(
            model_name="failuremode",
            name="component",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="modes",
                to="fleet.component",
            ),
        ),
        migrations.AddField(
            model_name="finding",
            name="depot",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="findings",
                to="fleet.depot",
            ),
        ),
        migrations.AddField(
            model_name="fitment",
            name="component",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="fitments",
                to="fleet.component",
            ),
        ),
        migrations.AddField(
            model_name="fitmentevent",
            name="component",
            field=models.ForeignKey(
                db_constraint=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                related_query_name="+",
                to="fleet.component",
            ),
        ),
        migrations.AddField(
            model_name="fitmentevent",
            name="pgh_obj",
            field=models.ForeignKey(
                db_constraint=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="events",
                to="fleet.fitment",
            ),
        ),
        migrations.AddField(
            model_name="import",
            name="undone_by",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
        migrations.AddField(
            model_name="import",
            name="user",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
        migrations.AddField(
            model_name="importblock",
            name="batch",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="blocks",
                to="fleet.import",
            ),
        ),
        migrations.AddConstraint(
            model_name="integration",
            constraint=models.UniqueConstraint(
                django.db.models.functions.text.Lower("name"), name="integration_once"
            ),
        ),
        migrations.AddField(
            model_name="idempotentrequest",
            name="integration",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.CASCADE,
                related_name="+",
                to="fleet.integration",
            ),
        ),
        migrations.AddField(
            model_name="measurement",
            name="component",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                to="fleet.component",
                verbose_name="component",
            ),
        ),
        migrations.AddField(
            model_name="measurement",
            name="depot",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="fleet.depot",
                verbose_name="depot",
            ),
        ),
        migrations.AddField(
            model_name="measurementevent",
            name="component",
            field=models.ForeignKey(
                db_constraint=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                related_query_name="+",
                to="fleet.component",
                verbose_name="component",
            ),
        ),
        migrations.AddField(
            model_name="measurementevent",
            name="depot",
            field=models.ForeignKey(
                db_constraint=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                related_query_name="+",
                to="fleet.depot",
                verbose_name="depot",
            ),
        ),
        migrations.AddField(
            model_name="measurementevent",
            name="pgh_obj",
            field=models.ForeignKey(
                db_constraint=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="events",
                to="fleet.measurement",
            ),
        ),
        migrations.AddField(
            model_name="parameter",
            name="component",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="parameters",
                to="fleet.component",
                verbose_name="component",
            ),
        ),
        migrations.AddField(
            model_name="measurementevent",
            name="parameter",
            field=models.ForeignKey(
                db_constraint=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                related_query_name="+",
                to="fleet.parameter",
                verbose_name="parameter",
            ),
        ),
        migrations.AddField(
            model_name="measurement",
            name="parameter",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                to="fleet.parameter",
                verbose_name="parameter",
            ),
        ),
        migrations.AddField(
            model_name="parameterevent",
            name="component",
            field=models.ForeignKey(
                db_constraint=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                related_query_name="+",
                to="fleet.component",
                verbose_name="component",
            ),
        ),
        migrations.AddField(
            model_name="parameterevent",
            name="pgh_obj",
            field=models.ForeignKey(
                db_constraint=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="events",
                to="fleet.parameter",
            ),
        ),
        migrations.AddField(
            model_name="photo",
            name="failure",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="photos",
                to="fleet.failure",
            ),
        ),
        migrations.AddField(
            model_name="reading",
            name="depot",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="fleet.depot",
                verbose_name="depot",
            ),
        ),
        migrations.AddField(
            model_name="readingevent",
            name="depot",
            field=models.ForeignKey(
                db_constraint=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                related_query_name="+",
                to="fleet.depot",
                verbose_name="depot",
            ),
        ),
        migrations.AddField(
            model_name="readingevent",
            name="pgh_obj",
            field=models.ForeignKey(
                db_constraint=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="events",
                to="fleet.reading",
            ),
        ),
        migrations.AddConstraint(
            model_name="savedmapping",
            constraint=models.UniqueConstraint(
                django.db.models.functions.text.Lower("name"), name="saved_mapping_once"
            ),
        ),
        migrations.AddField(
            model_name="token",
            name="depots",
            field=models.ManyToManyField(
                blank=True, related_name="+", to="fleet.depot", verbose_name="depots"
            ),
        ),
        migrations.AddField(
            model_name="token",
            name="integration",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="tokens",
                to="fleet.integration",
            ),
        ),
        migrations.AddField(
            model_name="transfer",
            name="depot",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="fleet.depot",
                verbose_name="depot",
            ),
        ),
        migrations.AddField(
            model_name="transfer",
            name="from_depot",
            field=models.ForeignKey(
                editable=False,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="fleet.depot",
            ),
        ),
        migrations.AddField(
            model_name="transferevent",
            name="depot",
            field=models.ForeignKey(
                db_constraint=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                related_query_name="+",
                to="fleet.depot",
                verbose_name="depot",
            ),
        ),
        migrations.AddField(
            model_name="transferevent",
            name="from_depot",
            field=models.ForeignKey(
                db_constraint=False,
                editable=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                related_query_name="+",
                to="fleet.depot",
            ),
        ),
        migrations.AddField(
            model_name="transferevent",
            name="pgh_obj",
            field=models.ForeignKey(
                db_constraint=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="events",
                to="fleet.transfer",
            ),
        ),
        migrations.AddField(
            model_name="vehicle",
            name="depot",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="vehicles",
                to="fleet.depot",
                verbose_name="depot",
            ),
        ),
        migrations.AddField(
            model_name="vehicle",
            name="first_depot",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="fleet.depot",
                verbose_name="first depot",
            ),
        ),
        migrations.AddField(
            model_name="transferevent",
            name="vehicle",
            field=models.ForeignKey(
                db_constraint=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                related_query_name="+",
                to="fleet.vehicle",
                verbose_name="vehicle",
            ),
        ),
        migrations.AddField(
            model_name="transfer",
            name="vehicle",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.PROTECT,
                to="fleet.vehicle",
                verbose_name="vehicle",
            ),
        ),
        migrations.AddField(
            model_name="readingevent",
            name="vehicle",
            field=models.ForeignKey(
                db_constraint=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                related_query_name="+",
                to="fleet.vehicle",
                verbose_name="vehicle",
            ),
        ),
        migrations.AddField(
            model_name="reading",
            name="vehicle",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.PROTECT,
                to="fleet.vehicle",
                verbose_name="vehicle",
            ),
        ),
        migrations.AddField(
            model_name="measurementevent",
            name="vehicle",
            field=models.ForeignKey(
                db_constraint=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                related_query_name="+",
                to="fleet.vehicle",
                verbose_name="vehicle",
            ),
        ),
        migrations.AddField(
            model_name="measurement",
            name="vehicle",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.PROTECT,
                to="fleet.vehicle",
                verbose_name="vehicle",
            ),
        ),
        migrations.AddField(
            model_name="finding",
            name="vehicle",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="findings",
                to="fleet.vehicle",
            ),
        ),
        migrations.AddField(
            model_name="failureevent",
            name="vehicle",
            field=models.ForeignKey(
                db_constraint=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                related_query_name="+",
                to="fleet.vehicle",
                verbose_name="vehicle",
            ),
        ),
        migrations.AddField(
            model_name="failure",
            name="vehicle",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.PROTECT,
                to="fleet.vehicle",
                verbose_name="vehicle",
            ),
        ),
        migrations.AddField(
            model_name="actionevent",
            name="vehicle",
            field=models.ForeignKey(
                db_constraint=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                related_query_name="+",
                to="fleet.vehicle",
                verbose_name="vehicle",
            ),
        ),
        migrations.AddField(
            model_name="action",
            name="vehicle",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.PROTECT,
                to="fleet.vehicle",
                verbose_name="vehicle",
            ),
        ),
        migrations.AddField(
            model_name="vehicleevent",
            name="depot",
            field=models.ForeignKey(
                db_constraint=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                related_query_name="+",
                to="fleet.depot",
                verbose_name="depot",
            ),
        ),
        migrations.AddField(
            model_name="vehicleevent",
            name="first_depot",
            field=models.ForeignKey(
                db_constraint=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                related_query_name="+",
                to="fleet.depot",
                verbose_name="first depot",
            ),
        ),
        migrations.AddField(
            model_name="vehicleevent",
            name="pgh_obj",
            field=models.ForeignKey(
                db_constraint=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="events",
                to="fleet.vehicle",
            ),
        ),
        migrations.AddConstraint(
            model_name="vehiclemodel",
            constraint=models.CheckConstraint(
                condition=models.Q(("unit__in", ["km", "mi", "h", "d"])), name="model_unit"
            ),
        ),
        migrations.AddField(
            model_name="vehicleevent",
            name="model",
            field=models.ForeignKey(
                db_constraint=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                related_query_name="+",
                to="fleet.vehiclemodel",
                verbose_name="model",
            ),
        ),
        migrations.AddField(
            model_name="vehicle",
            name="model",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="vehicles",
                to="fleet.vehiclemodel",
                verbose_name="model",
            ),
        ),
        migrations.AddField(
            model_name="fitmentevent",
            name="model",
            field=models.ForeignKey(
                db_constraint=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                related_query_name="+",
                to="fleet.vehiclemodel",
            ),
        ),
        migrations.AddField(
            model_name="fitment",
            name="model",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="fitments",
                to="fleet.vehiclemodel",
            ),
        ),
        migrations.AddField(
            model_name="finding",
            name="model",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="findings",
                to="fleet.vehiclemodel",
            ),
        ),
        migrations.AddField(
            model_name="change",
            name="model",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="changes",
                to="fleet.vehiclemodel",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="vehiclemodel",
            trigger=pgtrigger.compiler.Trigger(
                name="raise_version",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func="NEW.version = OLD.version + 1; NEW.updated_at = clock_timestamp(); RETURN NEW;",
                    hash="5ed19346683f359837883356dd3a9d82010d9303",
                    operation="UPDATE",
                    pgid="pgtrigger_raise_version_0e673",
                    table="fleet_vehiclemodel",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="vehiclemodel",
            trigger=pgtrigger.compiler.Trigger(
                name="update_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "fleet_vehiclemodelevent" ("code", "created_at", "hours_per_day", "id", "key", "mean_speed", "name", "normative_life", "pgh_context", "pgh_created_at", "pgh_label", "pgh_obj_id", "unit", "updated_at", "version", "warranty_months", "warranty_usage") VALUES (OLD."code", OLD."created_at", OLD."hours_per_day", OLD."id", OLD."key", OLD."mean_speed", OLD."name", OLD."normative_life", COALESCE(NULLIF(CURRENT_SETTING(\'pghistory.context_metadata\', TRUE), \'\'), NULL)::JSONB, NOW(), \'update\', OLD."id", OLD."unit", OLD."updated_at", OLD."version", OLD."warranty_months", OLD."warranty_usage"); RETURN NULL;',
                    hash="bcf24282816b7a412452377fb98d2d57b40bffbf",
                    operation="UPDATE",
                    pgid="pgtrigger_update_update_c8094",
                    table="fleet_vehiclemodel",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddField(
            model_name="vehiclemodelevent",
            name="pgh_obj",
            field=models.ForeignKey(
                db_constraint=False,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="events",
                to="fleet.vehiclemodel",
            ),
        ),
        migrations.AddConstraint(
            model_name="component",
            constraint=models.CheckConstraint(
                condition=models.Q(("parent", models.F("pk")), _negated=True),
                name="component_not_own_parent",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="component",
            trigger=pgtrigger.compiler.Trigger(
                name="raise_version",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func="NEW.version = OLD.version + 1; NEW.updated_at = clock_timestamp(); RETURN NEW;",
                    hash="f267e77383c993196e81efbc73d7168d058b8375",
                    operation="UPDATE",
                    pgid="pgtrigger_raise_version_3c6fa",
                    table="fleet_component",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="component",
            trigger=pgtrigger.compiler.Trigger(
                name="update_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "fleet_componentevent" ("aliases", "any_model", "code", "created_at", "failure_cost", "id", "key", "name", "parent_id", "pgh_context", "pgh_created_at", "pgh_label", "pgh_obj_id", "positions", "preventive_cost", "safety_critical", "updated_at", "version") VALUES (OLD."aliases", OLD."any_model", OLD."code", OLD."created_at", OLD."failure_cost", OLD."id", OLD."key", OLD."name", OLD."parent_id", COALESCE(NULLIF(CURRENT_SETTING(\'pghistory.context_metadata\', TRUE), \'\'), NULL)::JSONB, NOW(), \'update\', OLD."id", OLD."positions", OLD."preventive_cost", OLD."safety_critical", OLD."updated_at", OLD."version"); RETURN NULL;',
                    hash="07a5871e10dd32594984c13b0889b06693cedbff",
                    operation="UPDATE",
                    pgid="pgtrigger_update_update_f6a1c",
                    table="fleet_component",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="failuremode",
            constraint=models.UniqueConstraint(
                models.F("component"),
                django.db.models.functions.text.Lower("name"),
                name="mode_once",
            ),
        ),
        migrations.AddConstraint(
            model_name="idempotentrequest",
            constraint=models.UniqueConstraint(fields=("integration", "key"), name="key_once"),
        ),
        migrations.AddConstraint(
            model_name="parameter",
            constraint=models.UniqueConstraint(
                models.F("component"),
                django.db.models.functions.text.Lower("code"),
                name="parameter_once",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="parameter",
            trigger=pgtrigger.compiler.Trigger(
                name="raise_version",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func="NEW.version = OLD.version + 1; NEW.updated_at = clock_timestamp(); RETURN NEW;",
                    hash="57fb49fb3cc4046169aaa97bd96bacd9645ebe00",
                    operation="UPDATE",
                    pgid="pgtrigger_raise_version_d2fb2",
                    table="fleet_parameter",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="parameter",
            trigger=pgtrigger.compiler.Trigger(
                name="update_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "fleet_parameterevent" ("code", "component_id", "created_at", "id", "initial", "limit", "name", "pgh_context", "pgh_created_at", "pgh_label", "pgh_obj_id", "unit", "updated_at", "version") VALUES (OLD."code", OLD."component_id", OLD."created_at", OLD."id", OLD."initial", OLD."limit", OLD."name", COALESCE(NULLIF(CURRENT_SETTING(\'pghistory.context_metadata\', TRUE), \'\'), NULL)::JSONB, NOW(), \'update\', OLD."id", OLD."unit", OLD."updated_at", OLD."version"); RETURN NULL;',
                    hash="c7514a46977bec20f17a9057058c3c12daba7672",
                    operation="UPDATE",
                    pgid="pgtrigger_update_update_8e069",
                    table="fleet_parameter",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="photo",
            constraint=models.UniqueConstraint(fields=("failure", "sha256"), name="photo_once"),
        ),
        migrations.AddIndex(
            model_name="transfer",
            index=models.Index(fields=["vehicle", "date"], name="transfer_vehicle"),
        ),
        migrations.AddIndex(
            model_name="transfer",
            index=models.Index(fields=["date", "id"], name="transfer_date"),
        ),
        migrations.AddIndex(
            model_name="transfer",
            index=models.Index(fields=["updated_at"], name="transfer_updated"),
        ),
        migrations.AddIndex(
            model_name="transfer",
            index=models.Index(fields=["fingerprint"], name="transfer_fingerprint"),
        ),
        migrations.AddIndex(
            model_name="transfer",
            index=models.Index(
                condition=models.Q(("received__isnull", False)),
                fields=["received"],
                name="transfer_received",
            ),
        ),
        migrations.AddConstraint(
            model_name="transfer",
            constraint=models.UniqueConstraint(
                condition=models.Q(("external_id", ""), _negated=True),
                fields=("external_id", "source"),
                name="transfer_external_id",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="transfer",
            trigger=pgtrigger.compiler.Trigger(
                name="raise_version",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func="NEW.version = OLD.version + 1; NEW.updated_at = clock_timestamp(); RETURN NEW;",
                    hash="345d8ae0b501be3293d9d02f6c047feb4cfacadc",
                    operation="UPDATE",
                    pgid="pgtrigger_raise_version_74d0f",
                    table="fleet_transfer",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="transfer",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="26cbb16b262020b9719139d9729ec4638831cd37",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_179db",
                    table="fleet_transfer",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="transfer",
            trigger=pgtrigger.compiler.Trigger(
                name="update_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "fleet_transferevent" ("author", "batch", "created_at", "date", "depot_id", "external_id", "fingerprint", "from_depot_id", "id", "local_time", "notes", "pgh_context", "pgh_created_at", "pgh_label", "pgh_obj_id", "precision", "received", "reviewed", "source", "updated_at", "vehicle_id", "version", "void_reason", "voided_at") VALUES (OLD."author", OLD."batch", OLD."created_at", OLD."date", OLD."depot_id", OLD."external_id", OLD."fingerprint", OLD."from_depot_id", OLD."id", OLD."local_time", OLD."notes", COALESCE(NULLIF(CURRENT_SETTING(\'pghistory.context_metadata\', TRUE), \'\'), NULL)::JSONB, NOW(), \'update\', OLD."id", OLD."precision", OLD."received", OLD."reviewed", OLD."source", OLD."updated_at", OLD."vehicle_id", OLD."version", OLD."void_reason", OLD."voided_at"); RETURN NULL;',
                    hash="d7aa8f83148cc75d75a27f6652537984c5c76c0a",
                    operation="UPDATE",
                    pgid="pgtrigger_update_update_f3e5c",
                    table="fleet_transfer",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="reading",
            index=models.Index(fields=["vehicle", "date"], name="reading_vehicle"),
        ),
        migrations.AddIndex(
            model_name="reading",
            index=models.Index(fields=["date", "id"], name="reading_date"),
        ),
        migrations.AddIndex(
            model_name="reading",
            index=models.Index(fields=["updated_at"], name="reading_updated"),
        ),
        migrations.AddIndex(
            model_name="reading",
            index=models.Index(fields=["fingerprint"], name="reading_fingerprint"),
        ),
        migrations.AddIndex(
            model_name="reading",
            index=models.Index(
                condition=models.Q(("received__isnull", False)),
                fields=["received"],
                name="reading_received",
            ),
        ),
        migrations.AddConstraint(
            model_name="reading",
            constraint=models.UniqueConstraint(
                condition=models.Q(("external_id", ""), _negated=True),
                fields=("external_id", "source"),
                name="reading_external_id",
            ),
        ),
        migrations.AddConstraint(
            model_name="reading",
            constraint=models.CheckConstraint(
                condition=models.Q(("meter__gte", 0)), name="reading_meter"
            ),
        ),
        migrations.AddConstraint(
            model_name="reading",
            constraint=models.CheckConstraint(
                condition=models.Q(("meter__isnull", False), ("new_meter__gte", 0)),
                name="reading_has_meter",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="reading",
            trigger=pgtrigger.compiler.Trigger(
                name="raise_version",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func="NEW.version = OLD.version + 1; NEW.updated_at = clock_timestamp(); RETURN NEW;",
                    hash="81b888ad637a6cdda28451f5cec747b86b02c3aa",
                    operation="UPDATE",
                    pgid="pgtrigger_raise_version_e0568",
                    table="fleet_reading",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="reading",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="568f65abac01912b7699fa50ae8820022be2407c",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_05d34",
                    table="fleet_reading",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="reading",
            trigger=pgtrigger.compiler.Trigger(
                name="update_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "fleet_readingevent" ("author", "batch", "created_at", "date", "depot_id", "external_id", "fingerprint", "id", "local_time", "meter", "meter_status", "new_meter", "notes", "pgh_context", "pgh_created_at", "pgh_label", "pgh_obj_id", "precision", "received", "reviewed", "source", "updated_at", "vehicle_id", "version", "void_reason", "voided_at") VALUES (OLD."author", OLD."batch", OLD."created_at", OLD."date", OLD."depot_id", OLD."external_id", OLD."fingerprint", OLD."id", OLD."local_time", OLD."meter", OLD."meter_status", OLD."new_meter", OLD."notes", COALESCE(NULLIF(CURRENT_SETTING(\'pghistory.context_metadata\', TRUE), \'\'), NULL)::JSONB, NOW(), \'update\', OLD."id", OLD."precision", OLD."received", OLD."reviewed", OLD."source", OLD."updated_at", OLD."vehicle_id", OLD."version", OLD."void_reason", OLD."voided_at"); RETURN NULL;',
                    hash="290f4f0b99654942c83df641b955f3a12c5c186c",
                    operation="UPDATE",
                    pgid="pgtrigger_update_update_2e8a7",
                    table="fleet_reading",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="measurement",
            index=models.Index(fields=["vehicle", "date"], name="measurement_vehicle"),
        ),
        migrations.AddIndex(
            model_name="measurement",
            index=models.Index(fields=["date", "id"], name="measurement_date"),
        ),
        migrations.AddIndex(
            model_name="measurement",
            index=models.Index(fields=["updated_at"], name="measurement_updated"),
        ),
        migrations.AddIndex(
            model_name="measurement",
            index=models.Index(fields=["fingerprint"], name="measurement_fingerprint"),
        ),
        migrations.AddIndex(
            model_name="measurement",
            index=models.Index(
                condition=models.Q(("received__isnull", False)),
                fields=["received"],
                name="measurement_received",
            ),
        ),
        migrations.AddConstraint(
            model_name="measurement",
            constraint=models.UniqueConstraint(
                condition=models.Q(("external_id", ""), _negated=True),
                fields=("external_id", "source"),
                name="measurement_external_id",
            ),
        ),
        migrations.AddConstraint(
            model_name="measurement",
            constraint=models.CheckConstraint(
                condition=models.Q(("meter__gte", 0)), name="measurement_meter"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="measurement",
            trigger=pgtrigger.compiler.Trigger(
                name="raise_version",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func="NEW.version = OLD.version + 1; NEW.updated_at = clock_timestamp(); RETURN NEW;",
                    hash="13cdf59e67cfa8594da57455f0c57181445c5c1a",
                    operation="UPDATE",
                    pgid="pgtrigger_raise_version_cae27",
                    table="fleet_measurement",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="measurement",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="ac4620c14b54335d1564ad164ce61cb90d389e86",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_123e7",
                    table="fleet_measurement",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="measurement",
            trigger=pgtrigger.compiler.Trigger(
                name="update_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "fleet_measurementevent" ("author", "batch", "component_id", "created_at", "date", "depot_id", "external_id", "fingerprint", "id", "local_time", "meter", "meter_status", "notes", "parameter_id", "pgh_context", "pgh_created_at", "pgh_label", "pgh_obj_id", "position", "precision", "received", "reviewed", "source", "updated_at", "value", "vehicle_id", "version", "void_reason", "voided_at") VALUES (OLD."author", OLD."batch", OLD."component_id", OLD."created_at", OLD."date", OLD."depot_id", OLD."external_id", OLD."fingerprint", OLD."id", OLD."local_time", OLD."meter", OLD."meter_status", OLD."notes", OLD."parameter_id", COALESCE(NULLIF(CURRENT_SETTING(\'pghistory.context_metadata\', TRUE), \'\'), NULL)::JSONB, NOW(), \'update\', OLD."id", OLD."position", OLD."precision", OLD."received", OLD."reviewed", OLD."source", OLD."updated_at", OLD."value", OLD."vehicle_id", OLD."version", OLD."void_reason", OLD."voided_at"); RETURN NULL;',
                    hash="319fdfe1b97ba5b95a70f8f1d8ec9da25c1e8c01",
                    operation="UPDATE",
                    pgid="pgtrigger_update_update_6fc99",
                    table="fleet_measurement",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="failure",
            index=models.Index(fields=["vehicle", "date"], name="failure_vehicle"),
        ),
        migrations.AddIndex(
            model_name="failure",
            index=models.Index(fields=["date", "id"], name="failure_date"),
        ),
        migrations.AddIndex(
            model_name="failure",
            index=models.Index(fields=["updated_at"], name="failure_updated"),
        ),
        migrations.AddIndex(
            model_name="failure",
            index=models.Index(fields=["fingerprint"], name="failure_fingerprint"),
        ),
        migrations.AddIndex(
            model_name="failure",
            index=models.Index(
                condition=models.Q(("received__isnull", False)),
                fields=["received"],
                name="failure_received",
            ),
        ),
        migrations.AddIndex(
            model_name="failure",
            index=models.Index(fields=["depot", "date"], name="failure_depot"),
        ),
        migrations.AddIndex(
            model_name="failure",
            index=models.Index(
                condition=models.Q(("open", True)), fields=["date"], name="failure_open"
            ),
        ),
        migrations.AddIndex(
            model_name="failure",
            index=models.Index(
                condition=models.Q(("primary__isnull", False)),
                fields=["primary"],
                name="failure_primary",
            ),
        ),
        migrations.AddConstraint(
            model_name="failure",
            constraint=models.UniqueConstraint(
                condition=models.Q(("external_id", ""), _negated=True),
                fields=("external_id", "source"),
                name="failure_external_id",
            ),
        ),
        migrations.AddConstraint(
            model_name="failure",
            constraint=models.CheckConstraint(
                condition=models.Q(("meter__gte", 0)), name="failure_meter"
            ),
        ),
        migrations.AddConstraint(
            model_name="failure",
            constraint=models.CheckConstraint(
                condition=models.Q(("restored_at__gte", models.F("date"))),
                name="failure_restored_later",
            ),
        ),
        migrations.AddConstraint(
            model_name="failure",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("kind__in", ["failure", "breakage", "defect", "damage"]),
                    ("remedy__in", ["replaced", "repaired", "patched", "none"]),
                ),
                name="failure_choices",
            ),
        ),
        migrations.AddConstraint(
            model_name="failure",
            constraint=models.CheckConstraint(
                condition=models.Q(("open", False), ("restored_at", None), _connector="OR"),
                name="failure_open_or_restored",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="failure",
            trigger=pgtrigger.compiler.Trigger(
                name="raise_version",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func="NEW.version = OLD.version + 1; NEW.updated_at = clock_timestamp(); RETURN NEW;",
                    hash="efcfcc237c0d63e50fc64027529e9ea6da0fe5ed",
                    operation="UPDATE",
                    pgid="pgtrigger_raise_version_b24c1",
                    table="fleet_failure",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="failure",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="00020fbbf56bd90324864bfaf1e31b4a2212c3d9",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_7c6a9",
                    table="fleet_failure",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="failure",
            trigger=pgtrigger.compiler.Trigger(
                name="update_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "fleet_failureevent" ("author", "batch", "cause", "component_id", "cost", "created_at", "damage_cost", "date", "depot_id", "external_id", "extra_labour_hours", "find_hours", "fingerprint", "fix_hours", "id", "kind", "labour_hours", "load", "local_time", "meter", "meter_status", "mode", "notes", "open", "parts", "pgh_context", "pgh_created_at", "pgh_label", "pgh_obj_id", "position", "precision", "primary_id", "received", "remedy", "restored_at", "reviewed", "secondary", "source", "stop", "supplier", "symptom", "temperature", "updated_at", "vehicle_id", "version", "void_reason", "voided_at", "warranty") VALUES (OLD."author", OLD."batch", OLD."cause", OLD."component_id", OLD."cost", OLD."created_at", OLD."damage_cost", OLD."date", OLD."depot_id", OLD."external_id", OLD."extra_labour_hours", OLD."find_hours", OLD."fingerprint", OLD."fix_hours", OLD."id", OLD."kind", OLD."labour_hours", OLD."load", OLD."local_time", OLD."meter", OLD."meter_status", OLD."mode", OLD."notes", OLD."open", OLD."parts", COALESCE(NULLIF(CURRENT_SETTING(\'pghistory.context_metadata\', TRUE), \'\'), NULL)::JSONB, NOW(), \'update\', OLD."id", OLD."position", OLD."precision", OLD."primary_id", OLD."received", OLD."remedy", OLD."restored_at", OLD."reviewed", OLD."secondary", OLD."source", OLD."stop", OLD."supplier", OLD."symptom", OLD."temperature", OLD."updated_at", OLD."vehicle_id", OLD."version", OLD."void_reason", OLD."voided_at", OLD."warranty"); RETURN NULL;',
                    hash="7011a3a6ec0566b76a3a877ce03a288586661353",
                    operation="UPDATE",
                    pgid="pgtrigger_update_update_977c9",
                    table="fleet_failure",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="action",
            index=models.Index(fields=["vehicle", "date"], name="action_vehicle"),
        ),
        migrations.AddIndex(
            model_name="action",
            index=models.Index(fields=["date", "id"], name="action_date"),
        ),
        migrations.AddIndex(
            model_name="action",
            index=models.Index(fields=["updated_at"], name="action_updated"),
        ),
        migrations.AddIndex(
            model_name="action",
            index=models.Index(fields=["fingerprint"], name="action_fingerprint"),
        ),
        migrations.AddIndex(
            model_name="action",
            index=models.Index(
                condition=models.Q(("received__isnull", False)),
                fields=["received"],
                name="action_received",
            ),
        ),
        migrations.AddConstraint(
            model_name="action",
            constraint=models.UniqueConstraint(
                condition=models.Q(("external_id", ""), _negated=True),
                fields=("external_id", "source"),
                name="action_external_id",
            ),
        ),
        migrations.AddConstraint(
            model_name="action",
            constraint=models.CheckConstraint(
                condition=models.Q(("meter__gte", 0)), name="action_meter"
            ),
        ),
        migrations.AddConstraint(
            model_name="action",
            constraint=models.CheckConstraint(
                condition=models.Q(("restored_at__gte", models.F("date"))),
                name="action_restored_later",
            ),
        ),
        migrations.AddConstraint(
            model_name="action",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    (
                        "type__in",
                        ["service", "inspection", "replacement", "overhaul", "modification"],
                    )
                ),
                name="action_type",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="action",
            trigger=pgtrigger.compiler.Trigger(
                name="raise_version",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func="NEW.version = OLD.version + 1; NEW.updated_at = clock_timestamp(); RETURN NEW;",
                    hash="1508677f082d05cfd91ee1748e54fa3149587344",
                    operation="UPDATE",
                    pgid="pgtrigger_raise_version_581e8",
                    table="fleet_action",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="action",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="684dce67870843306c6b66c18d8d6a253a577512",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_abf99",
                    table="fleet_action",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="action",
            trigger=pgtrigger.compiler.Trigger(
                name="update_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "fleet_actionevent" ("author", "batch", "component_id", "cost", "created_at", "date", "depot_id", "external_id", "extra_labour_hours", "fingerprint", "id", "labour_hours", "level", "local_time", "meter", "meter_status", "notes", "parts", "pgh_context", "pgh_created_at", "pgh_label", "pgh_obj_id", "position", "precision", "prevented", "received", "restored_at", "reviewed", "source", "supplier", "type", "updated_at", "vehicle_id", "version", "void_reason", "voided_at") VALUES (OLD."author", OLD."batch", OLD."component_id", OLD."cost", OLD."created_at", OLD."date", OLD."depot_id", OLD."external_id", OLD."extra_labour_hours", OLD."fingerprint", OLD."id", OLD."labour_hours", OLD."level", OLD."local_time", OLD."meter", OLD."meter_status", OLD."notes", OLD."parts", COALESCE(NULLIF(CURRENT_SETTING(\'pghistory.context_metadata\', TRUE), \'\'), NULL)::JSONB, NOW(), \'update\', OLD."id", OLD."position", OLD."precision", OLD."prevented", OLD."received", OLD."restored_at", OLD."reviewed", OLD."source", OLD."supplier", OLD."type", OLD."updated_at", OLD."vehicle_id", OLD."version", OLD."void_reason", OLD."voided_at"); RETURN NULL;',
                    hash="32fdf08eddac113e009f922ac6fcf9129680ff18",
                    operation="UPDATE",
                    pgid="pgtrigger_update_update_173e7",
                    table="fleet_action",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="vehicle",
            constraint=models.CheckConstraint(
                condition=models.Q(("unit__in", ["km", "mi", "h", "d"])), name="vehicle_unit"
            ),
        ),
        migrations.AddConstraint(
            model_name="vehicle",
            constraint=models.CheckConstraint(
                condition=models.Q(("observed_from__gte", 0)), name="vehicle_observed"
            ),
        ),
        migrations.AddConstraint(
            model_name="vehicle",
            constraint=models.CheckConstraint(
                condition=models.Q(("retired_on__gte", models.F("in_service_on"))),
                name="vehicle_retired_later",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="vehicle",
            trigger=pgtrigger.compiler.Trigger(
                name="raise_version",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func="NEW.version = OLD.version + 1; NEW.updated_at = clock_timestamp(); RETURN NEW;",
                    hash="c53e0a43f2ee6b088f62915557e14404792e6243",
                    operation="UPDATE",
                    pgid="pgtrigger_raise_version_e0774",
                    table="fleet_vehicle",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="vehicle",
            trigger=pgtrigger.compiler.Trigger(
                name="update_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "fleet_vehicleevent" ("batch", "climate", "code", "complete_to", "created_at", "depot_id", "first_depot_id", "id", "in_service_on", "key", "load_factor", "meter_rollover", "model_id", "observed_from", "original_parts", "pgh_context", "pgh_created_at", "pgh_label", "pgh_obj_id", "plate", "records_from", "retired_on", "road_class", "unit", "updated_at", "version", "vin") VALUES (OLD."batch", OLD."climate", OLD."code", OLD."complete_to", OLD."created_at", OLD."depot_id", OLD."first_depot_id", OLD."id", OLD."in_service_on", OLD."key", OLD."load_factor", OLD."meter_rollover", OLD."model_id", OLD."observed_from", OLD."original_parts", COALESCE(NULLIF(CURRENT_SETTING(\'pghistory.context_metadata\', TRUE), \'\'), NULL)::JSONB, NOW(), \'update\', OLD."id", OLD."plate", OLD."records_from", OLD."retired_on", OLD."road_class", OLD."unit", OLD."updated_at", OLD."version", OLD."vin"); RETURN NULL;',
                    hash="3c9885261c71e0c8869db3f081301cab2f324784",
                    operation="UPDATE",
                    pgid="pgtrigger_update_update_3e0a6",
                    table="fleet_vehicle",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="fitment",
            constraint=models.UniqueConstraint(fields=("model", "component"), name="fitment_once"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="fitment",
            trigger=pgtrigger.compiler.Trigger(
                name="raise_version",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func="NEW.version = OLD.version + 1; NEW.updated_at = clock_timestamp(); RETURN NEW;",
                    hash="1c6cda92d2e6e47a8334f8e8bc6654030e6e8a8f",
                    operation="UPDATE",
                    pgid="pgtrigger_raise_version_eeb05",
                    table="fleet_fitment",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="fitment",
            trigger=pgtrigger.compiler.Trigger(
                name="update_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition="WHEN (OLD.* IS DISTINCT FROM NEW.*)",
                    func='INSERT INTO "fleet_fitmentevent" ("component_id", "created_at", "failure_cost", "id", "model_id", "pgh_context", "pgh_created_at", "pgh_label", "pgh_obj_id", "positions", "preventive_cost", "safety_critical", "updated_at", "version") VALUES (OLD."component_id", OLD."created_at", OLD."failure_cost", OLD."id", OLD."model_id", COALESCE(NULLIF(CURRENT_SETTING(\'pghistory.context_metadata\', TRUE), \'\'), NULL)::JSONB, NOW(), \'update\', OLD."id", OLD."positions", OLD."preventive_cost", OLD."safety_critical", OLD."updated_at", OLD."version"); RETURN NULL;',
                    hash="98c013bb09b49b244a7ad9fd4ab7bcc7b752c886",
                    operation="UPDATE",
                    pgid="pgtrigger_update_update_b62e5",
                    table="fleet_fitment",
                    when="AFTER",
                ),
            ),
        ),
    ]
