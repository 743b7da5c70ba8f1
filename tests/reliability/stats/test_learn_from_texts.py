import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fleet.writes.starter_trees import CATALOGUES
from reliability.sorting.trade_words import TRADE_WORDS
from reliability.stats.texts.features import features_of
from reliability.stats.texts.questions import most_worth_asking
from reliability.stats.texts.sorter import NOTHING, PENALTY, Sorter, learn
from reliability.stats.texts.words import position_among, read_line, words_of


def random_lines(count):
    rng = np.random.default_rng(3)
    words = ["".join(rng.choice(list("abcdef"), 5)) for _ in range(40)]
    return list(dict.fromkeys(tuple(rng.choice(words, 3).tolist()) for _ in range(count)))


def dense(lines):
    features = features_of(lines)
    return (features.terms @ features.grams).toarray().astype(float)


def test_the_weights_are_those_of_ridge_regression():
    lines = random_lines(120)
    labels, rows = np.arange(len(lines)) % 4, dense(lines)
    normal = rows.T @ rows + PENALTY * np.eye(rows.shape[1])
    exact = np.linalg.solve(normal, rows.T @ np.eye(4)[labels])
    sorter = learn(dict.fromkeys(zip(lines, labels.tolist(), strict=True), 1))
    assert np.linalg.norm(rows, axis=1) == pytest.approx(1, abs=1e-5)
    assert sorter.weights == pytest.approx(exact, abs=0.02)
    again = Sorter.unpack(sorter.pack())
    assert (again.suggest(lines).labels == sorter.suggest(lines).labels).all()


def test_questions_are_those_of_a_plain_greedy_search():
    lines = random_lines(60)
    worth, likeness = np.random.default_rng(4).random(len(lines)), dense(lines) @ dense(lines).T
    chosen = []
    for _ in range(8):
        cover = [worth @ likeness[:, [*chosen, row]].max(axis=1) for row in range(len(lines))]
        chosen.append(int(np.argmax(cover)))
    assert most_worth_asking(lines, worth, [], 8) == chosen


@pytest.mark.parametrize(
    ("text", "words", "sides", "remedy"),
    [
        ("C/O L/H hyd. cyl", "hydraulic cylinder", "left", "replaced"),
        ("Weld RHF mudguard/step", "mudguard step", "right front", "repaired"),
        ("Замена зад. пр. АКБ №2", "аккумулятор", "rear right", "replaced"),
        ("правка диска", "правка диска", "", ""),
        ("ремонт нacoca", "насоса", "", "repaired"),
    ],
)
def test_a_line_is_parted_into_thing_side_and_work(text, words, sides, remedy):
    line = read_line(text)
    assert (" ".join(line.words), line.sides, line.remedy) == (words, set(sides.split()), remedy)


@pytest.mark.parametrize(
    ("positions", "text", "found"),
    [
        (["FL", "FR", "RL", "RR"], "right front tyre", "FR"),
        (["FL", "FR", "RL", "RR"], "right rear tyre", "RR"),
        (["передний левый", "задний левый"], "left tyre", ""),
        (["слева", "справа"], "lh rear tyre", "слева"),
        (["1", "2"], "left door", ""),
    ],
)
def test_a_side_names_a_position_only_if_it_singles_one_out(positions, text, found):
    assert position_among(positions, read_line(text).sides) == found


@settings(derandomize=True, max_examples=60, deadline=None)
@given(st.lists(st.text(), max_size=3))
def test_strange_text_is_never_sure_and_never_an_error(texts):
    lines = [words_of(text) for text in texts]
    assert not learn({(("crankshaft",), 1): 1}).suggest(lines).sure.any()
    assert (learn({}).suggest(lines).labels == NOTHING).all()


def test_every_entry_of_a_catalogue_has_words_in_both_languages():
    assemblies = [assembly for one in CATALOGUES.values() for assembly in one.assemblies]
    assert {one.code for each in assemblies for one in (each, *each.parts)} == set(TRADE_WORDS)
    assert all(words[0].isascii() and not words.isascii() for words in TRADE_WORDS.values())
