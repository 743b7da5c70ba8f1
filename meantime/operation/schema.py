"""Brings a database's schema up to date."""

from collections.abc import Collection, Sequence
from typing import Any

from django.core.management import call_command
from django.db import connection, migrations
from django.db.backends.base.schema import BaseDatabaseSchemaEditor
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.operations.base import Operation
from django.db.migrations.state import ProjectState
from pgtrigger.migrations import AddTrigger, RemoveTrigger

LOCK = 0x6D65616E74696D65  # "meantime" in ASCII
ADDITIONS = (migrations.AddConstraint, migrations.AddField, migrations.AddIndex, AddTrigger)
CHANGES = (migrations.AlterField, migrations.RemoveConstraint, RemoveTrigger)


class CreateAtOnce(Operation):
    """Stands for operations that need only the models as they are before them all, and after.

    Django renders all related models again after every operation, which would take most of a
    first start's time. Here each new table is made in its final form.
    """

    def __init__(self, operations: Sequence[Any]) -> None:
        self.operations = operations
        self.models = [op.name_lower for op in operations if type(op) is migrations.CreateModel]

    def is_equivalent(self) -> bool:
        rest = [op for op in self.operations if type(op) is not migrations.CreateModel]
        if not all(type(op) in ADDITIONS + CHANGES for op in rest):
            return False
        fields = [(op.model_name_lower, op.name_lower) for op in rest if hasattr(op, "field")]
        return (
            len(fields) == len(set(fields))
            and all(getattr(op, "preserve_default", True) for op in rest)
            and not any(type(op) in CHANGES and self._is_new(op) for op in rest)
        )

    def _is_new(self, operation: Any) -> bool:
        return operation.model_name.lower() in self.models

    def state_forwards(self, app_label: str, state: ProjectState) -> None:
        vars(state).pop("apps", None)  # the rendered models; made again at their next use
        for operation in self.operations:
            operation.state_forwards(app_label, state)

    def database_forwards(
        self,
        app_label: str,
        schema_editor: BaseDatabaseSchemaEditor,
        from_state: ProjectState,
        to_state: ProjectState,
    ) -> None:
        for name in self.models:
            model = to_state.apps.get_model(app_label, name)
            if self.allow_migrate_model(schema_editor.connection.alias, model):
                schema_editor.create_model(model)
        for op in self.operations:
            if type(op) is not migrations.CreateModel and not self._is_new(op):
                op.database_forwards(app_label, schema_editor, from_state, to_state)


def apply_migrations(only: Collection[tuple[str, str]] | None = None) -> None:
    executor = MigrationExecutor(connection)
    plan = [
        (migration, backwards)
        for migration, backwards in _missing(executor)
        if only is None or (migration.app_label, migration.name) in only
    ]
    for migration, _backwards in plan:
        if (whole := CreateAtOnce(migration.operations)).is_equivalent():
            vars(migration)["operations"] = [whole]
    executor.migrate(None, plan=plan)


def migrate_if_needed() -> None:
    if not _missing(MigrationExecutor(connection)):
        return
    with connection.cursor() as cursor:
        # Several commands may meet a new database at once: one migrates, the rest wait.
        cursor.execute("SELECT pg_advisory_lock(%s)", [LOCK])
        if _missing(MigrationExecutor(connection)):
            apply_migrations()
            call_command("migrate", interactive=False, verbosity=0)  # for its closing signals
        cursor.execute("SELECT pg_advisory_unlock(%s)", [LOCK])


def _missing(executor: MigrationExecutor) -> list[tuple[migrations.Migration, bool]]:
    return executor.migration_plan(executor.loader.graph.leaf_nodes())
