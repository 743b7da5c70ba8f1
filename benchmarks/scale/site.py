"""Loads a fleet, or measures it: `python -m benchmarks.scale.site FOLDER TASK`.

Release 1.0.0 runs this too, so the modules that it imports use only that release's names.
"""

import json
import os
import pickle
import sys
from pathlib import Path

from meantime import __version__
from meantime.cli import project
from tests.installation import Site


def main(folder, task):
    site = Site(folder)
    print(f"Meantime {__version__} in {Path(project.__file__).parents[2]}", flush=True)
    with project.opened(site.folder):
        from benchmarks.scale.fleet import build
        from benchmarks.scale.run import measure

        site.environment = dict(os.environ)
        project.migrate_if_needed()
        described = site.folder / "fleet.pickle"
        try:
            if "load" in task:
                described.write_bytes(pickle.dumps(build(*task["load"])))
            else:
                figures = measure(site, pickle.loads(described.read_bytes()), **task)
                (folder / "figures.json").write_text(json.dumps(figures))
        finally:
            site.close()


if __name__ == "__main__":
    main(Path(sys.argv[1]), json.loads(sys.argv[2]))
