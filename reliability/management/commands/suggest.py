from collections.abc import Iterator
from itertools import islice
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from fleet.queries.search import components_of
from fleet.queries.snapshot import snapshot
from fleet.tables.writing import csv_chunks
from reliability.management.base import model_by_code
from reliability.sorting import pile
from reliability.sorting.asking import phrases_in, worth_asking
from reliability.sorting.confirming import positions_of
from reliability.sorting.learning import Knowledge, knowledge_of, offered
from reliability.sorting.seeds import seeds
from reliability.stats.texts.sorter import SUGGESTIONS, learn
from reliability.stats.texts.words import position_among, read_line

HEADER = ("external_id", "text", "first", "second", "third", "sure", "position", "remedy")
MOST_ASKED = 2000


class Command(BaseCommand):
    help = "Prints as CSV the components that cards' texts suggest, where none is confirmed."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("model", help="the model's code")
        parser.add_argument(
            "--ask", type=int, metavar="N", help="only the N cards that are most worth answering"
        )

    def handle(self, *args: Any, **options: Any) -> None:
        count = options["ask"]
        if count is not None and not 1 <= count <= MOST_ASKED:
            raise CommandError(f"--ask takes a number from 1 to {MOST_ASKED}.")
        with snapshot():
            rows = self._rows(model_by_code(options["model"]).pk, count)
            for chunk in csv_chunks(HEADER, rows, mark=False):
                self.stdout.write(chunk.replace("\r\n", "\n"), ending="")

    def _rows(self, model_id: int, count: int | None) -> Iterator[tuple[Any, ...]]:
        knowledge, components = knowledge_of(model_id), list(components_of(model_id))
        codes = {one.pk: one.code for one in components}
        positions = {one.pk: positions_of(model_id, one) for one in components}
        if not components:
            self.stderr.write("The model has no components: these are phrases that texts repeat.")
            codes = dict(enumerate(phrases_in(pile.sample(pile.pile_of(model_id))), 1))
            knowledge = Knowledge(learn(seeds({pk: [name] for pk, name in codes.items()})), [])
        cards = _cards(model_id, knowledge, count)
        while chunk := list(islice(cards, pile.CHUNK)):
            found = knowledge.suggest([text for _id, text in chunk])
            for card, labels, sure in zip(chunk, found.labels, found.sure, strict=True):
                line, best = read_line(card[1]), offered(labels)
                names = [*(codes[pk] for pk in best), *[""] * (SUGGESTIONS - len(best))]
                own = positions.get(labels[0]) or ("left", "right")
                certain = int(sure and labels[0] in positions)
                yield *card, *names, certain, position_among(own, line.sides), line.remedy


def _cards(model_id: int, knowledge: Knowledge, count: int | None) -> Iterator[tuple[str, str]]:
    cards = pile.cards_of(model_id).filter(pile.UNSORTED | pile.INFERRED)
    if count is None:
        return cards.order_by("pk").values_list("external_id", pile.WHOLE_TEXT).iterator(pile.CHUNK)
    heaps = [heap for heap in pile.heaps_of(pile.sample(cards)) if heap.words]
    ids = [heaps[row].cards[0].id for row in worth_asking(heaps, knowledge, count)] if heaps else []
    rows = cards.filter(pk__in=ids).values_list("pk", "external_id", pile.WHOLE_TEXT)
    found = {pk: (external_id, text) for pk, external_id, text in rows}
    return (found[pk] for pk in ids)
