import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor


def test_several_commands_can_meet_a_new_data_folder_at_once(site):
    with ThreadPoolExecutor() as pool:
        runs = list(pool.map(lambda name: site.run("token", name), "abc"))
    tokens = {run.stdout for run in runs}
    assert len(tokens) == 3
    assert all(token.startswith("mt_") and token.count("\n") == 1 for token in tokens)
    assert (site.postgres.process(), site.valkey.process()) == (None, None)


def test_text_is_printed_under_an_ascii_locale():
    plain = os.environ | {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    script = "from meantime.cli.main import main; main(['version']); print('\\u0416')"
    printed = subprocess.check_output([sys.executable, "-c", script], env=plain)
    assert printed.decode().endswith("Ж\n")


def test_help_and_analysis_start_no_database(site, tmp_path):
    (tmp_path / "lives.csv").write_text("age\n10\n20\n35\n50\n")
    assert '"weibull"' in site.run("analyse", tmp_path / "lives.csv", "--json").stdout
    assert "--dry-run" in site.run("import", "--help").stdout
    assert "Unknown command" in site.run("improt", check=False).stderr
    assert not site.folder.exists()
