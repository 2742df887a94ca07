"""What the planner has said about a list, and the questions that a list may still raise."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import asdict, dataclass, field, fields, replace
from typing import Any

from turnstock.common.errors import InputError, Problem
from turnstock.common.language import in_every_language, tr
from turnstock.common.parsing import name_key
from turnstock.plan.demand_history import PERIODS
from turnstock.workbooks.lists.kinds import KINDS, MEANINGS
from turnstock.workbooks.reading.cells import NO_OPTIONS, Ambiguity, ReadOptions

EVERY = "*"
# A column of unusable units is either within the stock column, or counted apart from it.
_COLUMN_MEANINGS = ("included", "apart")
# Ways to read a list. Of a pair, only one can hold.
READINGS = (
    ("swapped-dates", "dates-as-written"),
    ("part-above", "no-part"),
    ("issues-negative", "issues-positive"),
    ("one-visit",),
    ("one-order", "separate-orders"),
    ("add-columns",),
)
# Unlikely results. Accepting one holds for a single import, so that the next is questioned again.
UNLIKELY = ("large-numbers", "far-dates", "no-match")


@dataclass(frozen=True)
class Choices:
    """Whatever is left empty is guessed. The plan file holds these: only ever add to them."""

    kind: str = ""
    sheets: tuple[str, ...] = ()
    header_row: int = 0
    columns: Mapping[str, str] = field(default_factory=dict)  # field: header, or "" for none
    values: Mapping[str, str] = field(default_factory=dict)  # "header:value" or "value": meaning
    locations: tuple[str, ...] = ()
    accept: tuple[str, ...] = ()
    period: str = ""
    part: str = ""  # that a list without a column for it is about
    encoding: str = ""
    options: ReadOptions = NO_OPTIONS

    def checked(self) -> Choices:
        """With values and meanings in the one spelling that is looked up."""
        doubts = [*(name for pair in READINGS for name in pair), *UNLIKELY]
        for given, known in (([self.kind], KINDS), ([self.period], PERIODS), (self.accept, doubts)):
            for name in given:
                if name and name not in known:
                    raise unknown_choice(name, list(known))
        values = {value_key(value): _meaning(name) for value, name in self.values.items()}
        return replace(self, values=values)

    def updated_by(self, newer: Choices) -> Choices:
        changes: dict[str, Any] = {
            one.name: value for one in fields(self) if (value := getattr(newer, one.name))
        }
        outdone = {name for pair in READINGS if set(pair) & set(newer.accept) for name in pair}
        taken = set(filter(None, map(header_key, newer.columns.values())))
        # Picking locations anew overrules what was said of each.
        overruled = ("here", "elsewhere") if newer.locations else ()
        changes |= {
            "columns": {k: v for k, v in self.columns.items() if header_key(v) not in taken}
            | dict(newer.columns),
            "values": {k: v for k, v in self.values.items() if v not in overruled}
            | dict(newer.values),
            "accept": tuple(sorted({*self.accept} - outdone | {*newer.accept})),
            "options": ReadOptions(
                newer.options.decimal_mark or self.options.decimal_mark,
                newer.options.date_order or self.options.date_order,
            ),
        }
        return replace(self, **changes)

    def said(self) -> dict[str, Any]:
        """By name, what is not left empty."""
        values = {
            one.name: getattr(self, one.name) for one in fields(self) if one.name != "options"
        }
        return {name: value for name, value in (values | asdict(self.options)).items() if value}

    def meaning(self, header: str, value: str) -> str | None:
        for name in (f"{header}:{value}", value, f"{header}:{EVERY}"):
            if found := self.values.get(value_key(name)):
                return found
        return None


NO_CHOICES = Choices()


def value_key(text: str) -> str:
    return ":".join(" ".join(piece.split()) for piece in text.casefold().split(":"))


def header_key(header: str, repeat: int = 0) -> str:
    """Names a column whatever its place. The number tells equal or empty headers apart."""
    name, mark, number = header.rpartition("#")
    is_key = mark and number.isdigit() and name == name_key(name)
    return header if is_key else f"{name_key(header)}#{repeat}" if header else ""


def _meaning(name: str) -> str:
    for meaning, label in (MEANINGS | {one: one for one in _COLUMN_MEANINGS}).items():
        if name_key(name) in map(name_key, (meaning, *in_every_language(label))):
            return meaning
    raise unknown_choice(name, [*MEANINGS, *_COLUMN_MEANINGS])


def unknown_choice(name: str, known: list[str]) -> InputError:
    message = tr("“{name}” is not known here. Choose from: {names}.")
    return InputError(message.format(name=name, names=", ".join(known)))


@dataclass(frozen=True)
class Answer:
    label: str
    choices: Choices


@dataclass(frozen=True)
class Question(Problem):
    """A problem that one of its answers settles."""

    answers: tuple[Answer, ...] = ()

    @classmethod
    def at(cls, problem: Problem, *answers: Answer) -> Question:
        return cls(problem.message, *_place_of(problem), answers)


def accepting(label: str, name: str) -> Answer:
    return Answer(label, Choices(accept=(name,)))


def answers_to(problem: Problem) -> Sequence[Answer]:
    if isinstance(problem, Ambiguity):
        readings = problem.readings(NO_OPTIONS).items()
        return [Answer(label, Choices(options=options)) for label, options in readings]
    return problem.answers if isinstance(problem, Question) else ()


def with_answers(problems: Iterable[Problem], spell: Callable[[Choices], str]) -> InputError:
    """Each question is followed by its answers, as the caller would have to `spell` them."""
    told, seen = [], set[tuple[str, ...]]([()])
    for problem in problems:
        lines = tuple(f"  {spell(one.choices)}   ({one.label})" for one in answers_to(problem))
        message = "\n".join([f"{problem.message} {tr('Settle it with:')}", *lines])
        told.append(Problem(problem.message if lines in seen else message, *_place_of(problem)))
        seen.add(lines)
    return InputError(told)


def _place_of(problem: Problem) -> tuple[str | None, str | None, int | None, str | None]:
    return problem.field, problem.sheet, problem.record, problem.cell
