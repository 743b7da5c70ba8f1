import os
import re
import shutil
from collections import Counter
from pathlib import Path

import polib
import pytest
from django.core.management import call_command

ROOT = Path(__file__).parents[2]
CATALOGUE = "locale/ru/LC_MESSAGES/django.po"
SOURCES = ("fleet", "integrations", "maintenance", "meantime", "reliability", "templates")
NAMED = re.compile(r"%\(\w+\)[-#0+.\d]*[a-z]|\{\w*\}")
TAG = re.compile(r"</?[a-z]+")


def problems(entry):
    sources = [entry.msgid, entry.msgid_plural] if entry.msgid_plural else [entry.msgid]
    offered = {field for source in sources for field in NAMED.findall(source)}
    needed = set.intersection(*(set(NAMED.findall(source)) for source in sources))
    for text in entry.msgstr_plural.values() if entry.msgid_plural else [entry.msgstr]:
        if not text or entry.fuzzy:
            yield "is not translated"
        elif not needed <= set(NAMED.findall(text)) <= offered:
            yield "has other placeholders"
        elif Counter(TAG.findall(text)) != Counter(TAG.findall(sources[-1])):
            yield "has other tags"
        elif "%(" in sources[-1] and "%" in NAMED.sub("", text.replace("%%", "")):
            yield "has a bare %"


def test_every_message_is_translated_with_its_placeholders():
    entries = [entry for entry in polib.pofile(str(ROOT / CATALOGUE)) if not entry.obsolete]
    assert entries
    assert [(entry.msgid, problem) for entry in entries for problem in problems(entry)] == []


@pytest.mark.parametrize(
    "text", ["", "<b>%(число)s</b> %%", "<b></b> %%", "%(n)s %%", "<b>%(n)s</b> %"]
)
def test_a_translation_that_would_break_a_page_is_caught(text):
    assert list(problems(polib.POEntry(msgid="<b>%(n)s</b>%%", msgstr=text)))


def test_every_message_of_the_source_is_in_the_catalogue(tmp_path, monkeypatch, settings):
    if not shutil.which("xgettext") and not os.environ.get("MEANTIME_TEST_NEEDS_TOOLS"):
        pytest.skip("No xgettext found. Install gettext to check for untranslated messages.")
    for name in SOURCES:
        shutil.copytree(ROOT / name, tmp_path / name, ignore=shutil.ignore_patterns("__pycache__"))
    (tmp_path / "locale").mkdir()
    settings.LOCALE_PATHS = [tmp_path / "locale"]
    monkeypatch.chdir(tmp_path)
    call_command("makemessages", locale=["ru"], verbosity=0)

    def messages(root):
        entries = polib.pofile(str(root / CATALOGUE))
        return {(entry.msgctxt, entry.msgid) for entry in entries if not entry.obsolete}

    assert messages(tmp_path) - messages(ROOT) == set()


def test_a_message_inside_an_f_string_is_in_the_catalogue_too():
    """xgettext does not look there, so the test above would not miss it."""
    known = {entry.msgid for entry in polib.pofile(str(ROOT / CATALOGUE))}
    files = (file for name in SOURCES for file in (ROOT / name).rglob("*.py"))
    hidden = {text for file in files for text in re.findall(r"\{_\('(.+?)'\)", file.read_text())}
    assert hidden - known == set()
