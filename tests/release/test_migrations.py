from io import StringIO

from django.core.management import call_command


def test_no_model_has_changed_without_a_migration(db):
    output = StringIO()
    call_command("makemigrations", dry_run=True, interactive=False, stdout=output)
    assert output.getvalue().strip() == "No changes detected"
