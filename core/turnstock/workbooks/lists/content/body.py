"""Tells a list's records from its totals, notes and headings, and finds the part of each."""

import math
import re
import unicodedata
from collections import defaultdict
from collections.abc import Sequence
from itertools import accumulate, pairwise, starmap

from turnstock.common.fields import Kind
from turnstock.common.language import tr
from turnstock.common.parsing import date_readings, name_key, number_readings
from turnstock.workbooks.lists.choices import accepting
from turnstock.workbooks.lists.content.rows import RULE, ListRows
from turnstock.workbooks.lists.part_numbers import PartNumbers
from turnstock.workbooks.lists.vocabulary import groups_named, terms, words_of
from turnstock.workbooks.reading.grids import BadCell, Cell, cell_text, is_blank
from turnstock.workbooks.reading.layouts import Layout
from turnstock.workbooks.reading.tables import overlong_rows

_STARS = re.compile(r"\*{1,5}")
_TRAIN = re.compile(r"\w+|(\S+ )?\S*\d\S*")  # such as 4061, or ICM 4061
_FIRST_COLUMNS = 40


def sort_rows(rows: ListRows, parts: PartNumbers, only_part: str | None) -> None:
    """Leaves in play the records of the plan's parts. `only_part` is for a list without any."""
    outline = rows.sheet.outline
    below = enumerate(rows.grid.rows[outline.header_row :], outline.header_row + 1)
    rows.numbers = [number for number, cells in below if not all(map(is_blank, cells))]
    _leave_out_headers(rows)
    _leave_out_totals(rows, parts)
    names = _part_names(rows, parts if rows.sheet.kind.has_parts else PartNumbers(()))
    if names is None:
        names = dict.fromkeys(rows.numbers, only_part or "")
        found: dict[str, str | None] = {only_part or "": only_part}
    else:
        found = parts.match(dict.fromkeys(filter(None, map(names.get, rows.numbers))))
        _tell_of_matches(rows, parts, found)
    rows.records = rows.numbers
    rows.part = {row: part for row in rows.numbers if (part := found.get(names[row]))}
    rows.new_parts = {part for part in found.values() if part and part not in parts.stored}
    rows.leave_out((row for row in rows.numbers if not names[row]), tr("Left out: no part number"))
    rows.leave_out(set(rows.numbers) - rows.part.keys(), tr("Left out: the plan has no such part"))
    _leave_out_sums(rows)
    layout = Layout(outline.header_row, outline.headers, rows.columns)
    overlong = overlong_rows(rows.grid, layout, rows.numbers)
    rows.findings.problems += [problem for _, problem in overlong if problem]


def _tell_of_matches(rows: ListRows, parts: PartNumbers, found: dict[str, str | None]) -> None:
    padded = [
        f"{name} = {part}"
        for name, part in found.items()
        if part and not parts.exactly(name) and parts.apart_from_zeros(name) == part
    ]
    rows.findings.warn(tr("Matched apart from leading zeros:"), padded)
    unknown = [name for name, part in found.items() if part is None]
    rows.findings.warn(tr("Skipped, because the plan has no such part:"), unknown)


def _leave_out_headers(rows: ListRows) -> None:
    """Repeated on every page, with rules of dashes and perhaps a row of units."""
    outline, repeats = rows.sheet.outline, []
    marks = list(rows.columns.values())[:2] or [1]
    for number, text in zip(rows.numbers, rows.texts(marks[0]), strict=True):
        if text and (text == rows.sheet.header(marks[0]) or RULE.fullmatch(text)):
            others = ((rows.sheet.header(at), cell_text(rows.grid.at(number, at))) for at in marks)
            if all(found in (header, "") or RULE.fullmatch(found) for header, found in others):
                repeats.append(number)
    titles = {tuple(cells) for cells in rows.grid.rows[: outline.header_row - 1] if any(cells)}
    starts = {cells[0] for cells in titles}
    repeats += [
        number
        for number in (rows.numbers if titles else ())
        if (cells := rows.grid.rows[number - 1])[0] in starts and tuple(cells) in titles
    ]
    for number in rows.numbers[:1]:
        texts = list(map(cell_text, rows.filled(number).values()))
        if all(_is_unit(text) for text in texts):
            repeats.append(number)
    rows.leave_out(repeats, tr("Left out: headers, units or a rule"))


def _is_unit(text: str) -> bool:
    units = terms("units") | terms("months") | terms("weeks") | {"", "days", "dagen", "tage", "eur"}
    is_form = re.fullmatch(r"[(\[]\D*[)\]]|[dmyjt]{1,4}([-./][dmyjt]{1,4}){2}", text, re.IGNORECASE)
    return bool(is_form) or name_key(text) in units


def _total_of(text: str) -> str | None:
    """What a label such as `Total Axle` is the total of, or "" for a bare `Total`."""
    if _STARS.fullmatch(text):
        return ""
    words = words_of(text)
    for size in (2, 1):
        if "".join(words[:size]) in terms("totals"):
            return "".join(words[size:])
        if "".join(words[-size:]) in terms("totals"):
            return "".join(words[:-size])
    return None


def _leave_out_totals(rows: ListRows, parts: PartNumbers) -> None:
    """A part may be called `Total station`, so a label alone does not make a totals row."""
    sheet, totals = rows.sheet, []
    free_text = sheet.in_group("description", "remark", "shop", "other")
    dates = [at for name, at in rows.columns.items() if sheet.kind.fields[name].kind is Kind.DATE]
    for column in list(sheet.outline.profiles)[:_FIRST_COLUMNS]:
        cells = rows.cells(column)
        texts = [cell for cell in set(cells) if isinstance(cell, str)]
        labels = {
            cell: rest
            for cell in texts
            if not cell.isdigit() and _may_be_total(cell)
            if (rest := _total_of(cell_text(cell))) is not None
            and not (column == rows.columns.get("part") and parts.exactly(cell))
        }
        if not labels or (column in free_text and len(texts) == len(labels)):
            continue
        known = {name_key(cell_text(cell)) for cell in set(cells)}
        if "*" in labels and _is_star_a_name(rows, column):
            del labels["*"]
        for number, cell in zip(rows.numbers, cells, strict=True):
            if isinstance(cell, str) and cell in labels:
                rest = labels[cell]
                is_plain = column not in free_text and (
                    not rest or rest in known or column in dates
                )
                if is_plain or _lacks_its_key(rows, number, rest):
                    totals.append(number)
    rows.leave_out(totals, tr("Left out: a total"))


def _is_star_a_name(rows: ListRows, column: int) -> bool:
    """SAP marks a subtotal with a star. Infor writes one for "no bin" or "no lot"."""
    if rows.columns.get("part", column) == column or not rows.figure_columns:
        return False
    above, starred = defaultdict[str, list[float]](list), []
    figures = map(_figure, rows.cells(rows.figure_columns[0]))
    parts = rows.texts(rows.columns["part"])
    part = ""
    for name, mark, figure in zip(parts, rows.texts(column), figures, strict=True):
        part = name or part
        if name and mark == "*":
            starred.append((part, len(above[part]), figure))
        elif not _STARS.fullmatch(mark):
            above[part].append(figure)

    def is_sum(part: str, place: int, figure: float) -> bool:
        sums = (*accumulate(reversed(above[part][:place])), *accumulate(above[part][place:]))
        return any(math.isclose(figure, one) for one in sums)

    return not all(starmap(is_sum, starred))


def _may_be_total(text: str) -> bool:
    """Quicker than taking every text apart."""
    folded = unicodedata.normalize("NFKC", text).casefold()
    return "*" in text or any(word in folded for word in terms("totals"))


def _lacks_its_key(rows: ListRows, number: int, rest: str) -> bool:
    """Whether a row that speaks of a total names its own part there, or has no part or date."""
    keys = [rows.columns[name] for name in ("part", "day", "sent") if name in rows.columns]
    texts = [name_key(cell_text(rows.grid.at(number, column))) for column in keys]
    return not all(texts) or (bool(rest) and rest in texts)


def _part_names(rows: ListRows, parts: PartNumbers) -> dict[int, str] | None:
    """By row: as written, or as a heading above says. None if the list names no parts."""
    column = rows.columns.get("part")
    texts = rows.texts(column) if column else [""] * len(rows.numbers)
    names = dict(zip(rows.numbers, texts, strict=True))
    for number, cell in zip(rows.numbers, rows.cells(column) if column else (), strict=False):
        if isinstance(cell, BadCell):
            message = tr("The part number is the error {error}.", error=cell)
            rows.refuse(message, column, number)
    lone = _lone_rows(rows)
    headings, notes = {}, []
    is_filled = set(rows.numbers) - set(lone)
    following = dict(pairwise(rows.numbers)) if lone else {}
    for number in lone:
        below = following.get(number)
        name = _heading(rows, number, names[number], parts)
        if name and below in is_filled and below and not names[below]:
            headings[number] = name
        elif not (names[number] and _is_part_alone(names[number], parts)):
            notes.append(number)
    if not column and not any(parts.knows(name) or parts.adds for name in headings.values()):
        rows.leave_out(lone, tr("Left out: a title or a note"))
        return None
    rows.leave_out(notes, tr("Left out: a title or a note"))
    nameless = [number for number in rows.numbers if not names[number] and number in is_filled]
    if headings or (nameless and _goes_on_from_above(rows, names, nameless)):
        above, names = "", names | headings
        for number in rows.numbers:
            above = names[number] = names[number] or above
    rows.leave_out(headings, tr("Left out: a heading that names the part below"))
    return names


def _lone_rows(rows: ListRows) -> list[int]:
    """Those that fill none of a record's cells, or have only words in their first."""
    columns = rows.record_columns
    lone = rows.numbers if columns else []
    first = min(columns, default=0)
    for column in sorted(columns, key=lambda column: column == first):
        found = zip(lone, rows.cells(column, lone), strict=True)
        if column == first:
            return [n for n, cell in found if is_blank(cell) or _is_sentence(rows, n, cell)]
        lone = [number for number, cell in found if is_blank(cell)]
    return lone


def _is_sentence(rows: ListRows, number: int, cell: Cell) -> bool:
    text = cell_text(cell)
    if rows.sheet.kind.has_trains and _TRAIN.fullmatch(text):
        return False
    is_value = date_readings(text) or number_readings(text) or isinstance(cell, BadCell)
    part = rows.grid.at(number, rows.columns.get("part", 0))
    return not is_value and is_blank(part) and (" " in text or len(rows.record_columns) > 1)


def _heading(rows: ListRows, number: int, name: str, parts: PartNumbers) -> str:
    """The part in `400123`, `400123 Pump` or `Material: 400123`."""
    text = name or " ".join(map(cell_text, rows.filled(number).values()))
    words = text.replace(":", " ").split()
    if known := next(filter(parts.knows, [text, *words[:4]]), None):
        return known
    for size in (2, 1):
        if "part" in groups_named(" ".join(words[:size])) and len(words) > size:
            return words[size]
    return words[0] if name or (words and any(map(str.isdigit, words[0]))) else ""


def _is_part_alone(name: str, parts: PartNumbers) -> bool:
    """A part with empty cells is a record, whose cells will be questioned."""
    return parts.knows(name) or (parts.adds and len(name.split()) == 1 and name[0].isalnum())


def _goes_on_from_above(rows: ListRows, names: dict[int, str], nameless: Sequence[int]) -> bool:
    """Whether rows without a part belong to the part above, as in a pivot table, or to none."""
    if given := {"part-above", "no-part"} & set(rows.choices.accept):
        return "part-above" in given
    named = [names[number] for number in rows.numbers if names[number]]
    if not named or nameless[0] == rows.numbers[0] or len(set(named)) < len(named):
        return False
    if nameless == rows.numbers[-1:] and _is_sum(rows, nameless[0], rows.numbers[:-1]):
        rows.leave_out(nameless, tr("Left out: a total"))
        return False
    description = rows.columns.get("description", 0)
    own = set(rows.texts(description, nameless)) - {""} if description else set()
    if own - set(rows.texts(description, [row for row in rows.numbers if names[row]])):
        return False
    heads = [a for a, b in pairwise(rows.numbers) if names[a] and not names[b]]
    is_common = 3 * len(nameless) >= len(rows.numbers)
    if len(heads) > 1 and is_common:
        rows.findings.warn(tr("Taken for the part above them: rows"), nameless)
        return True
    if is_common or "stock" in rows.columns:
        message = tr("This row has no part number. Is it about the part above it?")
        answers = (
            accepting(tr("Yes, the part above"), "part-above"),
            accepting(tr("No, leave such rows out"), "no-part"),
        )
        rows.ask(message, rows.columns["part"], nameless[0], *answers)
    return False


def _figure(cell: Cell) -> float:
    return min(number_readings(cell_text(cell)).values(), key=abs, default=0.0)


def _is_sum(rows: ListRows, number: int, others: Sequence[int]) -> bool:
    """Whether a row has the sum of the others, and lacks the texts that all of them have."""
    figures = rows.figure_columns[:_FIRST_COLUMNS]
    stated = [_figure(rows.grid.at(number, column)) for column in figures]
    if not others or not any(stated):
        return False
    sums = (sum(map(_figure, rows.cells(column, others))) for column in figures)
    adds_up = all(map(math.isclose, stated, sums, strict=True))
    return adds_up and bool(_missing_details(rows, number, others))


def _missing_details(rows: ListRows, number: int, others: Sequence[int]) -> list[int]:
    no_details = {*rows.sheet.in_group("description", "remark", "due", "received", "finished")}
    no_details.update(
        rows.figure_columns, (at for at, s in rows.sheet.screens.items() if s.is_ticks)
    )
    no_details.add(rows.columns.get("status", 0))
    return [
        column
        for column in rows.sheet.outline.profiles.keys() - no_details
        if is_blank(rows.cells(column, [number])[0]) and all(rows.texts(column, others[:50]))
    ]


def _leave_out_sums(rows: ListRows) -> None:
    """A subtotal without a label: the first or last row of a part, which adds up its others."""
    by_part = defaultdict(list)
    for number in rows.numbers:
        by_part[rows.part[number]].append(number)
    found: dict[int, int] = {}
    for numbers in (one for one in by_part.values() if len(one) > 1 and rows.figure_columns):
        for number, others in ((numbers[-1], numbers[:-1]), (numbers[0], numbers[1:])):
            if _missing_details(rows, number, others) and _is_sum(rows, number, others):
                found[number] = len(others)
                break
    # Two rows with the same figure may well be two places, unless the list makes a habit of it.
    if any(size > 1 for size in found.values()) or len(found) == len(by_part) > 1:
        rows.leave_out(found, tr("Left out: a total"))
