"""Which list a file holds, on which sheets: guessed, corrected and remembered."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import partial
from pathlib import Path

from turnstock.common.errors import InputError
from turnstock.common.language import tr
from turnstock.common.parsing import date_readings, name_key
from turnstock.plan.contents import Contents
from turnstock.workbooks.lists.choices import NO_CHOICES, Choices
from turnstock.workbooks.lists.guessing.columns import ListSheet, sheet_as
from turnstock.workbooks.lists.guessing.profiles import Outline, header_keys, outline_of
from turnstock.workbooks.lists.kinds import (
    DAILY_KINDS,
    DEMAND,
    FACTS,
    KINDS,
    STREAMS,
    VISITS,
    ListKind,
)
from turnstock.workbooks.lists.part_numbers import PartNumbers
from turnstock.workbooks.lists.remembered import RememberedList, remembered_lists, series_of
from turnstock.workbooks.lists.vocabulary import groups_named, meaning_of, mentions
from turnstock.workbooks.reading.books import Book, Grid, cell_text, open_book
from turnstock.workbooks.reading.layouts import top_rows

_TELLING = 1
_PLAIN_HEADERS = 3
_FEWEST_PARTS_ACROSS = 5
_MOST_CELLS_TURNED = 5_000_000


@dataclass(frozen=True)
class ListMapping:
    """The first of the `sheets` is the list. Any others have its headers, and may go on with it."""

    book: Book
    choices: Choices  # those remembered too
    sheets: Sequence[ListSheet]
    adds_parts: bool = False
    remembered: RememberedList | None = None
    folder: Path | None = None  # in which the file was the newest

    @property
    def kind(self) -> ListKind:
        return self.sheets[0].kind

    @property
    def is_kind_unsure(self) -> bool:
        return not self.choices.kind and self.sheets[0].evidence < _TELLING

    def in_folder(self, folder: Path | None) -> ListMapping:
        return replace(self, folder=folder)

    def describe(self) -> str:
        sheet = self.sheets[0]
        said = [
            f"{tr(self.kind.fields[name].label)} = “{sheet.header(column)}”"
            for name, column in sheet.columns.items()
        ]
        if across := sheet.outline.across:
            first, last = (sheet.header(end(across.periods)) for end in (min, max))
            said.append(tr("Periods = “{first}” to “{last}”", first=first, last=last))
        return ", ".join(said)


def open_list(path: Path, contents: Contents, choices: Choices = NO_CHOICES) -> Book:
    """In the encoding that is given, or was for this file before, or that fits the plan's parts."""
    earlier = [one for one in remembered_lists(contents).values() if one.source in _places(path)]
    encodings = [choices.encoding, *(one.answers.encoding for one in earlier)]
    return open_book(path, next(filter(None, encodings), None), contents.parts)


def _places(path: Path) -> tuple[Path, Path]:
    return path.absolute(), path.absolute().parent


def find_mapping(
    book: Book, contents: Contents, choices: Choices = NO_CHOICES, adds_parts: bool = False
) -> ListMapping:
    """What was said of a list with these headers before holds again, unless `choices` differ."""
    choices, parts = choices.checked(), PartNumbers(contents.parts, adds_parts)
    outlines = [_outline(grid, choices, parts) for grid in _grids(book, choices.sheets)]
    earlier = sorted(
        remembered_lists(contents).values(),
        key=lambda one: (one.source in _places(book.path), one.modified),
        reverse=True,
    )
    for remembered in earlier:
        if _may_be(remembered, book, choices) and (
            mapping := _recalled(book, outlines, remembered, choices, parts)
        ):
            return mapping
    mapping = _guessed(book, outlines, choices, parts)
    if mapping.is_kind_unsure and _is_roster(mapping.sheets[0].outline, contents):
        return _guessed(book, outlines, replace(choices, kind=VISITS.name), parts)
    return mapping


def _may_be(remembered: RememberedList, book: Book, choices: Choices) -> bool:
    """A roster, planned jobs and a history can all be headed `Train, Date`. The name must tell."""
    if remembered.kind not in KINDS or choices.kind not in ("", remembered.kind):
        return False
    is_plain = len(remembered.headers) <= _PLAIN_HEADERS or remembered.answers.part
    has_trains = any("train" in groups_named(label) for label in remembered.labels)
    if not is_plain or not (KINDS[remembered.kind].has_trains or has_trains):
        return True
    if choices.kind and (choices.part or not remembered.answers.part):
        return True
    return series_of(book.path) == series_of(Path(remembered.path))


def _is_roster(outline: Outline, contents: Contents) -> bool:
    """Trains that come back are no planned jobs, and days still to come are no history."""
    sheet = sheet_as(VISITS, outline, NO_CHOICES, PartNumbers(()))
    if not {"train", "day"} <= sheet.columns.keys() or sheet.evidence < 0:
        return False
    trains, days = (outline.profiles[sheet.columns[name]].sample for name in ("train", "day"))
    open_day = min((part.day for part in contents.parts.values()), default=date.today())
    readings = [date_readings(cell_text(cell)).values() for cell in days]
    coming = sum(min(one, default=date.min) > open_day for one in readings)
    return 2 * coming > len(days) and 10 * len(set(trains)) <= 9 * len(trains)


def recall_mapping(
    book: Book, contents: Contents, remembered: RememberedList, choices: Choices = NO_CHOICES
) -> ListMapping | None:
    """None if no sheet has the headers that this list had."""
    parts = PartNumbers(contents.parts)
    outlines = [_outline(grid, remembered.answers, parts) for grid in _grids(book, ())]
    return _recalled(book, outlines, remembered, choices.checked(), parts)


def lists_in(book: Book, contents: Contents) -> list[Choices]:
    """A workbook may hold the stock, the orders and the history, each on its sheet."""
    parts, kinds = PartNumbers(contents.parts, True), dict[str, str]()
    for grid in _grids(book, ()):
        best = _guessed(book, [_outline(grid, NO_CHOICES, parts)], NO_CHOICES, parts)
        if best.sheets[0].is_complete and not best.is_kind_unsure:
            kinds.setdefault(best.kind.name, grid.name)
    return [Choices(kind) for kind in kinds] if len(kinds) > 1 else [NO_CHOICES]


def _grids(book: Book, names: Sequence[str]) -> list[Grid]:
    if not names:
        return [grid for grid in book.grids if not grid.hidden] or list(book.grids)
    grids: dict[Grid, None] = {}
    for name in names:
        alike = [grid for grid in book.grids if name_key(grid.name) == name_key(name)]
        if not alike:
            message = tr("There is no sheet “{name}”. The file has: {names}.")
            listed = ", ".join(grid.name for grid in book.grids)
            raise InputError(message.format(name=name, names=listed))
        grids[next((grid for grid in alike if grid.name == name), alike[0])] = None
    return list(grids)


def _outline(grid: Grid, choices: Choices, parts: PartNumbers) -> Outline:
    """A history with a column for each part is read as one with a column for each period."""
    outline = outline_of(grid, choices)
    size = len(grid.rows) * len(outline.headers)
    if outline.across or choices.kind not in ("", "demand") or size > _MOST_CELLS_TURNED:
        return outline
    if choices.header_row or choices.columns.keys() - {"part"}:
        return outline
    rows = (grid.rows[row - 1] for row in top_rows(grid)[:5] if row <= len(grid.rows))
    has_parts = any(sum(parts.knows(cell_text(c)) for c in row[1:] if c) > 0 for row in rows)
    if not has_parts and len(outline.headers) <= _FEWEST_PARTS_ACROSS:
        return outline
    sheet = sheet_as(DEMAND, outline, NO_CHOICES, parts)
    if sheet.columns.keys() & {"quantity", *STREAMS} or sheet.groups_of("part"):
        return outline
    column = outline.profiles.get(sheet.columns.get("part", 0))
    if column and sum(map(parts.knows, set(map(cell_text, column.sample)))) > 1:
        return outline
    turned = outline_of(grid.turned(), choices)
    return turned if turned.across else outline


def _recalled(
    book: Book,
    outlines: Sequence[Outline],
    remembered: RememberedList,
    choices: Choices,
    parts: PartNumbers,
) -> ListMapping | None:
    answers = remembered.answers
    if answers.sheets and not choices.sheets:
        present = [grid for grid in book.grids if grid.name in answers.sheets]
        if present:
            outlines = [_outline(grid, answers, parts) for grid in present]
        answers = replace(answers, sheets=tuple(grid.name for grid in present))
    choices = answers.updated_by(choices)
    found = list(_with_headers(outlines, sorted(remembered.headers), choices, parts))
    if not found:
        return None
    folder = book.path.absolute().parent
    mapping = replace(_guessed(book, found, choices, parts), remembered=remembered)
    return mapping.in_folder(folder if remembered.folder == str(folder) else None)


def _with_headers(
    outlines: Sequence[Outline], keys: list[str], choices: Choices, parts: PartNumbers
) -> Iterator[Outline]:
    for outline in outlines:
        grid = outline.grid
        if outline.across:  # how its periods are read may be among the choices
            outline = _outline(grid.turned() if grid.is_turned else grid, choices, parts)
        if sorted(outline.signature) == keys:
            yield outline
        elif not choices.header_row:
            for row in top_rows(grid):
                cells = grid.rows[row - 1] if row <= len(grid.rows) else ()
                if keys and sorted(header_keys(list(map(cell_text, cells)))) == keys:
                    yield outline_of(grid, replace(choices, header_row=row))
                    break


def _guessed(
    book: Book, outlines: Sequence[Outline], choices: Choices, parts: PartNumbers
) -> ListMapping:
    kinds = [KINDS[choices.kind]] if choices.kind else list(KINDS.values())
    sheets, refusals = [], []
    for outline in outlines:
        for kind in kinds:
            try:
                sheets.append(sheet_as(kind, outline, choices, parts))
            except InputError as refusal:  # the chosen columns may fit another sheet or kind
                refusals.append((choices.columns.keys() <= kind.fields.keys(), refusal))
    if not sheets:
        raise max(refusals, key=lambda one: one[0])[1]
    merit = partial(_merit, parts=parts)
    best = max(sheets, key=merit)
    if best.kind is DEMAND and "day" not in best.columns:  # it may only sum up a list of jobs
        own = [
            max((s for s in sheets if s.outline is one), key=merit, default=best)
            for one in outlines
        ]
        jobs = [s for s in own if s.kind is DEMAND and "day" in s.columns and not s.outline.across]
        best = max((s for s in jobs if merit(s)[:5] >= merit(best)[:5]), key=merit, default=best)
    others = [
        sheet
        for sheet in sheets
        if sheet is not best
        and sheet.kind is best.kind
        and (choices.sheets or (_is_alike(sheet, best) and _is_aside(sheet) <= _is_aside(best)))
    ]
    return ListMapping(book, choices, [best, *others], parts.adds and best.kind in DAILY_KINDS)


def _is_aside(sheet: ListSheet) -> bool:
    name = sheet.outline.grid.name
    status = sheet.kind.fields.get("status")
    is_over = status is not None and meaning_of(status.subject, name) in ("unusable", "closed")
    return is_over or mentions(name, "side_sheets")


def _is_alike(sheet: ListSheet, other: ListSheet) -> bool:
    def fields(one: ListSheet) -> set[tuple[str, str]]:
        facts = [fact.name for fact in FACTS]
        profiles = one.outline.profiles
        return {(name, profiles[at].key) for name, at in one.columns.items() if name not in facts}

    is_across = [one.outline.across is not None for one in (sheet, other)]
    return is_across[0] == is_across[1] and fields(sheet) == fields(other)


def _merit(sheet: ListSheet, parts: PartNumbers) -> tuple[float, ...]:
    column = sheet.outline.profiles.get(sheet.columns.get("part", 0))
    has_parts = column is not None and any(parts.knows(cell_text(c)) for c in set(column.sample))
    is_telling = sheet.evidence >= _TELLING
    has_rows = len(sheet.outline.grid.rows) > sheet.outline.header_row
    weight = sheet.evidence if is_telling else sheet.kind is DEMAND
    has_parts = has_parts or (is_telling and not sheet.kind.has_parts)
    return (
        *(sheet.is_complete, has_rows, has_parts, is_telling, not _is_aside(sheet)),
        *(weight, len(sheet.columns) if is_telling else 0),
    )
