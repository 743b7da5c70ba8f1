"""Builds the simulated reference fleet and a tenth of it, and measures both. Linux only."""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from meantime.cli import project
from tests.installation import SERVICE_SETTINGS, Site

PARTS = ["baseline", "workers", "pages", "cards", "import", "stream", "rest"]
PEER = Path(".venv-lifelines")


def install_peer():
    python = PEER / "bin" / "python"
    if not python.exists():
        subprocess.check_call([sys.executable, "-m", "venv", PEER])
    requirements = Path(__file__).with_name("baseline-requirements.txt")
    subprocess.check_call([python, "-m", "pip", "install", "--quiet", "-r", requirements])
    return python


def measure_in_new_site(options, vehicles_per_model, brief):
    for name in SERVICE_SETTINGS:
        os.environ.pop(name, None)
    with tempfile.TemporaryDirectory() as folder:
        site = Site(Path(folder))
        with project.opened(site.folder):
            from benchmarks.scale.run import measure

            site.environment = dict(os.environ)
            project.migrate_if_needed()
            try:
                return measure(site, options, vehicles_per_model, brief=brief)
            finally:
                site.close()


def main():
    parser = argparse.ArgumentParser("python -m benchmarks.scale", description=__doc__)
    parser.add_argument("--models", type=int, default=20)
    parser.add_argument("--vehicles", type=int, default=500, help="of each model")
    parser.add_argument("--parts", nargs="*", choices=PARTS, default=PARTS)
    parser.add_argument("--no-tenth", action="store_true")
    parser.add_argument("--peer", help=f"a Python that has lifelines; by default {PEER} is made")
    parser.add_argument("--verbose", action="store_true", help="time each slow analysis")
    options = parser.parse_args()
    if "baseline" in options.parts and not options.peer:
        options.peer = install_peer()
    os.environ["OPENBLAS_NUM_THREADS"] = "1"

    def measure(vehicles_per_model, brief):
        with ProcessPoolExecutor(1) as process:  # Django can be set up only once in a process
            return process.submit(measure_in_new_site, options, vehicles_per_model, brief).result()

    began = time.perf_counter()
    whole = measure(options.vehicles, brief=False)
    if not options.no_tenth:
        tenth = measure(options.vehicles // 10, brief=True)
        print("Ten times the records take")
        for name in ("lives, curves and Weibull fits, s", "all reports on one worker, s"):
            if name in whole:
                print(f"  {whole[name] / tenth[name]:.1f} times as long for {name[:-3]}")
    print(f"The benchmark took {(time.perf_counter() - began) / 60:.1f} minutes.")


if __name__ == "__main__":
    main()
