"""From a part to the rows of its journal, and back."""

import zlib
from collections.abc import Iterable
from datetime import date
from functools import cache
from pathlib import Path
from typing import NamedTuple

from turnstock.plan.journal import decode, encode, entry_of
from turnstock.plan.part import Part
from turnstock.plan.storage.store import DamagedPlanError
from turnstock.plan.storage.transactions import FIELD_END, Change, Transaction, journal_text


class Mark(NamedTuple):
    """What a journal's text is known by. It can be carried on without reading that again."""

    length: int = 0
    checksum: int = 0

    def extended(self, text: bytes) -> Mark:
        return Mark(self.length + len(text), zlib.crc32(text, self.checksum))

    def starts(self, text: bytes) -> bool:
        start = memoryview(text)[: self.length]
        return (len(start), zlib.crc32(start)) == self


class Replayed(NamedTuple):
    """A part, and the journal in the file that it came from."""

    part: Part
    mark: Mark


class Unread(NamedTuple):
    """What is left to replay of a journal, after the part that its start is known to give."""

    known: Replayed | None
    text: bytes

    @classmethod
    def of(cls, journal: bytes, candidates: Iterable[Replayed | None]) -> Unread:
        known = next((one for one in candidates if one and one.mark.starts(journal)), None)
        return cls(known, journal[known.mark.length :] if known else journal)


def replay(path: Path, part_id: str, unread: Unread) -> Replayed | None:
    """None for a part that has been removed."""
    known, text = unread
    if not text:
        return known
    try:
        fields = text.decode().split(FIELD_END)
        pairs = zip(map(_date_of, fields[:-1:2]), map(decode, fields[1::2]), strict=True)
        entries = list(map(entry_of, pairs))
        part = known.part.continued(entries) if known else Part.replayed(part_id, entries)
    except (ValueError, TypeError, OverflowError) as error:
        raise DamagedPlanError(path, f"{part_id}: {str(error).splitlines()[0]}") from error
    return Replayed(part, (known.mark if known else Mark()).extended(text))


@cache
def _date_of(ordinal: str) -> date:
    return date.fromordinal(int(ordinal))


def as_stored(transaction: Transaction, old: Replayed | None, new: Part, done: Change) -> Replayed:
    """Once the transaction has made this change to the part's journal."""
    if not done.kept:
        return Replayed(new, Mark().extended(journal_text(done.added)))
    if old and done.kept == len(old.part.entries):
        return Replayed(new, old.mark.extended(journal_text(done.added)))
    return Replayed(new, Mark().extended(transaction.journal(new.id)))


def entries_in_common(one: Part | None, other: Part | None) -> int:
    return one.entries.length_in_common(other.entries) if one and other else 0


def change(old: Part | None, new: Part | None) -> Change:
    kept = entries_in_common(old, new)
    added = new.entries[kept:] if new else []
    return Change(kept, [(day.toordinal(), encode(event)) for day, event in added])
