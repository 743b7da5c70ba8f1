from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("fleet", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="change",
            name="bulk",
            field=models.BooleanField(db_default=False),
        ),
    ]
