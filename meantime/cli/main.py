"""Chooses what a command needs (nothing, settings or running services), and runs it."""

import io
import os
import signal
import sys
from collections.abc import Sequence
from importlib import import_module
from types import FrameType

from django.core.exceptions import ImproperlyConfigured

from meantime import __version__
from meantime.services import embedded
from meantime.services.system import ServiceError

USAGE = """\
usage: meantime COMMAND [options]

  demo                 serve a simulated fleet, kept apart from your data
  serve                serve your own data: web server, workers and scheduler
  import KIND FILE     load a table of vehicles, failures, readings and so on
  report MODEL         print a vehicle model's reliability report
  lives MODEL          print the lives of a model's parts as CSV
  analyse FILE         analyse a table of lives; needs no database
  token NAME           create an integration and print its token
  webhook URL          subscribe an address to all events and print its secret
  setup                print the link for creating the first administrator
  backup FILE          save all data in one file
  restore FILE         load a backup
  web, worker, scheduler
                       the parts of `serve`, one to a process
  health PART          exit with 0 if the web server, worker or scheduler works

`meantime COMMAND --help` lists a command's options. Any other command goes to
Django: `meantime help` lists them.

Data is kept in {folder} (MEANTIME_DATA_DIR),
unless DATABASE_URL and REDIS_URL name external services."""

# Each is imported only when called, so that `analyse` and `--help` start at once.
COMMANDS = {
    "analyse": "meantime.analyse:main",
    "demo": "meantime.cli.serve:demo",
    "serve": "meantime.cli.serve:serve",
    "health": "meantime.cli.health:health",
    "web": "meantime.cli.processes:web",
    "worker": "meantime.cli.processes:worker",
    "scheduler": "meantime.cli.processes:scheduler",
}


def main(argv: Sequence[str] | None = None) -> int:
    arguments = list(sys.argv[1:] if argv is None else argv)
    # The C locale, as under cron, could print neither our quotation marks nor people's names.
    if isinstance(sys.stdout, io.TextIOWrapper) and sys.stdout.encoding == "ascii":
        sys.stdout.reconfigure(encoding="utf-8")
    if not arguments or arguments[0] in ("-h", "--help"):
        print(USAGE.format(folder=embedded.data_folder()))
        return 0
    if arguments[0] in ("--version", "version"):
        print(f"Meantime {__version__}")
        return 0
    # Fits are many and small: threads inside the linear algebra only fight the other workers.
    for name in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS"):
        os.environ.setdefault(name, "1")
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        if number != signal.SIGHUP or signal.getsignal(number) != signal.SIG_IGN:  # nohup
            signal.signal(number, _interrupt)
    try:
        return _run(arguments)
    except (ServiceError, ImproperlyConfigured) as error:
        print(f"meantime: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:  # as in `meantime lives BUS | head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141


def _run(arguments: list[str]) -> int:
    if arguments[0] in COMMANDS:
        module, function = COMMANDS[arguments[0]].split(":")
        return int(getattr(import_module(module), function)(arguments[1:]))
    return int(import_module("meantime.cli.project").manage(arguments))


def _interrupt(number: int, frame: FrameType | None) -> None:
    """Unwind as Ctrl-C does, so that the embedded services are stopped on the way out."""
    raise KeyboardInterrupt
