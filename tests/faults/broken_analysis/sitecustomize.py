"""On a worker's PYTHONPATH, this makes the analysis of one component raise."""

from celery.signals import worker_init


@worker_init.connect
def plant_error(**kwargs):
    from reliability.engine import Context

    life = Context.life

    def broken_life(context, component_id, *arguments):
        if context.history.components[component_id].code == "BRAKE":
            raise ZeroDivisionError("planted for a test")
        return life(context, component_id, *arguments)

    Context.life = broken_life
