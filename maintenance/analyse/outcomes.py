"""Which of a column's words mean a failure, and which a part that was still working."""

import re
from collections.abc import Mapping
from contextlib import suppress

from fleet.guessing.profiles import Profile
from fleet.tables.errors import TableError, gettext, quoted
from fleet.tables.values import fold, parse_yes_no

FAILED = re.compile(r"f|fail(ed|ure)?|broken|dead|exact|о|отказ(ал[аио]?)?|неисправ(ен|на|но)")
WORKING = re.compile(
    r"s|c|rc|susp(ended|ension)?|(right )?cens(ored)?|surviv(ed|or|ing)|alive|ok|unfailed|run ?out"
    r"|(still )?(running|working|operating|in service)|no(t|n)? fail(ed|ure)"
    r"|п|ц|приостанов\w*|цензур\w*|работает|исправ(ен|на|но)|без отказа|нет отказа|в работе"
)
# Under the first, yes is a failure; under the second, a suspension; the third does not say.
SAYS_FAILED = r"^(is |has )?(failed|failure|fail|event|event observed|broken|отказ|отказал)$"
SAYS_WORKING = r"censor\w*|cens|suspen\w*|surviv\w*|цензур\w*|приостанов\w*"
OUTCOME = re.compile(
    r"status|state|event|outcome|failure$|fail$|^f (or )?s$|статус|состояние|событие|исход"
)
OUTCOME_VALUES = range(2, 5)


def _by_word(text: str) -> bool | None:
    word = fold(text)
    return True if FAILED.fullmatch(word) else False if WORKING.fullmatch(word) else None


def _yes_no(text: str) -> bool | None:
    with suppress(TableError):
        return parse_yes_no(text)
    return None


def tells_outcomes(column: Profile) -> bool:
    """Whether failures and suspensions seem to be told apart here, whichever way round."""
    meanings = set(map(_by_word, column.counts))
    if column.says(SAYS_WORKING):
        return column.filled > 0
    headed = column.says(SAYS_FAILED) or OUTCOME.search(column.words) is not None
    if len(column.counts) not in OUTCOME_VALUES:
        return headed and meanings == {False}
    return headed or {True, False} <= meanings


def meaning(text: str, column: Profile, *, named: bool) -> bool | None:
    """None where it could go either way. In a column that the user has `named`, 1 is a failure."""
    if (known := _by_word(text)) is not None:
        return known
    answer = _yes_no(text)
    if column.says(SAYS_WORKING):
        # Some programs write 1 for a censored life, and others 0.
        return None if answer is None or text.isdigit() else not answer
    return answer if named or column.says(SAYS_FAILED) else None


def either_way(column: Profile, words: Mapping[str, int]) -> TableError:
    message = gettext(
        "Column “%(column)s” seems to tell failures from suspensions, and without it every life "
        "would count as a failure. Say what these mean: %(words)s. For example: "
        "--value failed:%(word)s=no for a part that was still working, or --map failed= to "
        "leave the column out."
    )
    listed = ", ".join(f"“{quoted(word)}” ({n})" for word, n in list(words.items())[:10])
    details = {"column": quoted(column.header), "words": listed, "word": quoted(next(iter(words)))}
    return TableError(message % details)
