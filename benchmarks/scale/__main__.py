"""Builds the simulated reference fleet and measures it, beside another installation. Linux only."""

import argparse
import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from tests.installation import ROOT, SERVICE_SETTINGS

PARTS = {
    "baseline": "lives, curves and fits against pandas and lifelines",
    "cards": "a card to its fresh report",
    "stream": "the lag at 20 cards a second",
    "size": "one model of ten times the vehicles",
    "workers": "a rebuild on one worker and on two",
    "pages": "pages at 20 users",
    "import": "a card during a large import",
    "rest": "cards posted in batches",
}
COMPARED = {"baseline", "cards", "stream"}
PEER = Path(".venv-lifelines")


def install_peer():
    python = PEER / "bin" / "python"
    if not python.exists():
        subprocess.check_call([sys.executable, "-m", "venv", PEER])
    requirements = Path(__file__).with_name("baseline-requirements.txt")
    subprocess.check_call([python, "-m", "pip", "install", "--quiet", "-r", requirements])
    return str(python.absolute())


def in_site(folder, beside, task):
    """In a new process, with this checkout's code or with that of the command `beside`."""
    environment = {k: v for k, v in os.environ.items() if k not in SERVICE_SETTINGS}
    python, home = (
        (beside.absolute().with_name("python"), folder) if beside else (sys.executable, ROOT)
    )
    for package in ("benchmarks", "tests"):
        (folder / package).symlink_to(ROOT / package)
    subprocess.check_call(
        [python, "-m", "benchmarks.scale.site", folder, json.dumps(task)],
        cwd=home,
        env=environment | {"OPENBLAS_NUM_THREADS": "1", "PYTHONPATH": str(home)},
    )


def measure(kept, models, vehicles, beside=None, **task):
    """On a copy of the fleet's data folder, which is loaded unless `kept` has it."""
    loaded = kept / f"{'beside' if beside else 'ours'}-{models}x{vehicles}"
    if not loaded.exists():
        with tempfile.TemporaryDirectory() as name:
            in_site(Path(name), beside, {"load": [models, vehicles]})
            shutil.move(Path(name, "data"), loaded)
    if not task["parts"]:
        return {}
    with tempfile.TemporaryDirectory() as name:
        shutil.copytree(loaded, Path(name, "data"))
        os.sync()
        in_site(Path(name), beside, task)
        return json.loads(Path(name, "figures.json").read_text())


def compare(title, top, bottom):
    print(title)
    for name in (name for name in top if name in bottom and name.endswith(", s")):
        print(f"  {name[:-3]}: {top[name] / bottom[name]:.2f}")


def main():
    parser = argparse.ArgumentParser("python -m benchmarks.scale", description=__doc__)
    parser.add_argument("--models", type=int, default=20)
    parser.add_argument("--vehicles", type=int, default=500, help="of each model")
    parser.add_argument(
        "--parts",
        nargs="*",
        choices=PARTS,
        default=list(PARTS),
        help="; ".join(f"{name}: {text}" for name, text in PARTS.items()),
    )
    parser.add_argument("--beside", type=Path, help="the meantime command of another installation")
    parser.add_argument("--peer", help=f"a Python that has lifelines; by default {PEER} is made")
    parser.add_argument(
        "--keep", type=Path, help="a folder of loaded fleets, for later runs to start from"
    )
    parser.add_argument("--load-only", action="store_true", help="only fill that folder")
    options = parser.parse_args()
    began = time.perf_counter()
    with tempfile.TemporaryDirectory() as name:
        kept = options.keep or Path(name)
        kept.mkdir(parents=True, exist_ok=True)
        run(kept, options)
    print(f"The benchmark took {(time.perf_counter() - began) / 60:.1f} minutes.")


def run(kept, options):
    def figures(models, vehicles, parts, **task):
        return measure(kept, models, vehicles, parts=[] if options.load_only else [*parts], **task)

    parts, size = set(options.parts), (options.models, options.vehicles)
    if parts - {"size"}:
        peer = (options.peer or install_peer()) if "baseline" in parts else None
        ours = figures(*size, parts - {"size"}, peer=peer and os.path.abspath(peer))
    if options.beside and parts & COMPARED:
        theirs = figures(*size, parts & COMPARED, beside=options.beside)
        compare("The other installation's times over ours", theirs, ours)
    if "size" in parts:
        small, large = (figures(1, options.vehicles * times, ["size"]) for times in (1, 10))
        compare("Times for ten times the vehicles in one model", large, small)


if __name__ == "__main__":
    main()
