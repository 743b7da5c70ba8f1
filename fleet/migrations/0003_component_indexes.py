import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("fleet", "0002_change_bulk"),
    ]

    operations = [
        migrations.AlterField(
            model_name="action",
            name="component",
            field=models.ForeignKey(
                blank=True,
                db_index=False,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                to="fleet.component",
                verbose_name="component",
            ),
        ),
        migrations.AlterField(
            model_name="failure",
            name="component",
            field=models.ForeignKey(
                blank=True,
                db_index=False,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                to="fleet.component",
                verbose_name="component",
            ),
        ),
        migrations.AddIndex(
            model_name="action",
            index=models.Index(fields=["component", "vehicle"], name="action_component"),
        ),
        migrations.AddIndex(
            model_name="failure",
            index=models.Index(fields=["component", "vehicle"], name="failure_component"),
        ),
    ]
