"""How much faster are the statistics than the fastest peer that gives the same answer?

    python benchmarks/statistics_speed.py [--peers FOLDER] [--patience 12]

The peers live in a virtual environment of their own, which is made if the folder has none. Each
package does each job in its own process, on one thread; the best CPU time of its repeats counts.
It exits with 1 if a target is missed.
"""

import argparse
import json
import os
import resource
import subprocess
import sys
import tracemalloc
import venv
from dataclasses import dataclass
from pathlib import Path

from statistics_jobs import PACKAGES, simulate

from reliability.stats import Lives, analyse_lives

HERE = Path(__file__).resolve().parent
PEERS = [name for name in PACKAGES if name != "meantime"]
COMPONENT_SECONDS = 0.05


@dataclass(frozen=True)
class Job:
    title: str
    name: str
    size: int
    target: int
    peers: list[str]


JOBS = [
    Job("Weibull fit, 10,000 lives", "weibull", 10_000, 30, PEERS),
    Job("Weibull fit, 1,000,000 lives", "weibull", 1_000_000, 20, PEERS),
    Job("Kaplan–Meier, 1,000,000 lives", "survival", 1_000_000, 3, PEERS),
    Job("Renewal function to 5 scales", "renewal", 10, 5, ["relife"]),
    Job("Optimal replacement age", "replacement", 10, 20, ["relife", "reliability"]),
]


def peers_python(folder: Path) -> Path:
    python = folder.absolute() / "bin" / "python"
    if not python.exists():
        venv.create(folder, with_pip=True)
    present = subprocess.run([python, "-I", "-c", "import surpyval"], capture_output=True)
    if present.returncode:
        wanted = HERE / "peers-requirements.txt"
        subprocess.run([python, "-I", "-m", "pip", "install", "-qr", wanted], check=True)
    return python


class NoAnswer(Exception):
    """The package failed, or took longer than we care to wait."""


def measure(python: Path, package: str, job: str, size: int, patience: int) -> dict[str, float]:
    threads = dict.fromkeys(("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"), "1")
    path = str(HERE.parent) if package == "meantime" else ""
    try:
        done = subprocess.run(
            [python, HERE / "statistics_jobs.py", package, job, str(size)],
            env=os.environ | threads | {"PYTHONPATH": path, "MPLBACKEND": "Agg"},
            capture_output=True,
            text=True,
            # A limit on CPU time, so that a busy machine drops no peer.
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_CPU, (patience, patience)),
            check=True,
        )
    except subprocess.CalledProcessError as error:
        if error.returncode < 0:
            raise NoAnswer(f"stopped: over {patience} s of CPU, or out of memory") from error
        raise NoAnswer(f"failed: {error.stderr.strip().splitlines()[-1:]}") from error
    return dict(json.loads(done.stdout.splitlines()[-1]))


def compare(job: Job, python: Path, patience: int) -> bool:
    ours = measure(Path(sys.executable), "meantime", job.name, job.size, 600)
    print(f"{job.title}\n  {'meantime':12} {ours['seconds'] * 1e3:10.2f} ms  {ours['answer']:.6g}")
    rivals = []
    for peer in job.peers:
        try:
            found = measure(python, peer, job.name, job.size, patience)
        except NoAnswer as cause:
            print(f"  {peer:12} {cause}", flush=True)
            continue
        agrees = abs(found["answer"] / ours["answer"] - 1) < 0.005
        remark = "" if agrees else "  (disagrees)"
        print(f"  {peer:12} {found['seconds'] * 1e3:10.2f} ms  {found['answer']:.6g}{remark}")
        rivals += [found["seconds"]] if agrees else []
    ratio = min(rivals, default=0) / ours["seconds"]
    print(f"  {ratio:.1f} times the fastest peer; the target is {job.target}", flush=True)
    return ratio >= job.target


def peak_bytes(size: int) -> int:
    lives = Lives(*simulate(size))
    tracemalloc.start()
    analyse_lives(lives)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--peers", type=Path, default=HERE.parent / ".venv-peers")
    parser.add_argument("--patience", type=int, default=12, help="CPU seconds allowed a peer")
    options = parser.parse_args()
    python = peers_python(options.peers)
    met = [compare(job, python, options.patience) for job in JOBS]
    whole = measure(Path(sys.executable), "meantime", "component", 2000, 600)["seconds"]
    print(f"A component of 2,000 lives: {whole * 1e3:.1f} ms; the target is 50")
    for size in (10_000, 100_000, 1_000_000):
        print(
            f"Peak memory for all laws, {size:,} lives: {peak_bytes(size) / size:.0f} bytes a life"
        )
    return 0 if all(met) and whole <= COMPONENT_SECONDS else 1


if __name__ == "__main__":
    sys.exit(main())
