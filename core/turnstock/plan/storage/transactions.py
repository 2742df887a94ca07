"""What one transaction can read and change. It knows rows, and little of what they mean."""

import getpass
import sqlite3
import zlib
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import datetime
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from turnstock.plan.storage import deltas, schema, store
from turnstock.plan.storage.lineage import PART, REDONE, RESTORED, TAKEN, UNDONE, Key, Lineage, Step
from turnstock.plan.storage.schema import new_id

# Stored without a label, yet typed by the planner. Other such documents can be worked out again.
_TYPED_KINDS = ("scenario", "study")
_IN_FORCE = "part = :part AND action <= :head AND (retracted_by IS NULL OR retracted_by > :head)"
_ENTRIES_AT_ONCE = 64
FIELD_END = "\x1e"  # which JSON cannot hold


class Action(NamedTuple):
    """An item of the undo history."""

    id: int
    label: str
    user: str
    at: str


class Change(NamedTuple):
    """A part's journal keeps its first `kept` entries and gains `added`, as (ordinal, event)."""

    kept: int
    added: Sequence[tuple[int, str]]


def journal_text(rows: Iterable[tuple[int, str]]) -> bytes:
    return "".join([f"{day}{FIELD_END}{event}{FIELD_END}" for day, event in rows]).encode()


class Merge(NamedTuple):
    """What an action takes over from a copy, besides its changes."""

    steps: Sequence[Step]  # that are settled from now on
    last_steps: Mapping[Key, int]  # of what was taken
    declined: Sequence[Key]


class Transaction:
    def __init__(self, link: sqlite3.Connection, *, is_format_1: bool) -> None:
        self._link = link
        self.is_format_1 = is_format_1
        if (state := link.execute("SELECT head, identity, stamp FROM state").fetchone()) is None:
            raise sqlite3.DatabaseError("the table state is empty")
        self.head, self.identity, self.stamp = state
        self.step: Step | None = None  # that this transaction adds
        self.touched: list[Key] = []

    def revisions(self) -> dict[str, int]:
        return dict(self._link.execute("SELECT id, revision FROM parts ORDER BY rowid"))

    def journal(self, part: str) -> bytes:
        """The entries in force, as `journal_text` writes them. Rows would take far longer."""
        query = (
            "SELECT CAST(group_concat(day || :end || event || :end, '') AS BLOB) "
            f"FROM (SELECT day, event FROM entries WHERE {_IN_FORCE} ORDER BY id)"
        )
        values = {"part": part, "head": self.head, "end": FIELD_END}
        return self._link.execute(query, values).fetchone()[0] or b""

    def documents(self) -> dict[Key, str]:
        rows = self._link.execute("SELECT kind, name, body FROM documents ORDER BY rowid")
        return {(kind, name): body for kind, name, body in rows}

    def document(self, key: Key) -> str | None:
        query = "SELECT body FROM documents WHERE kind = ? AND name = ?"
        row = self._link.execute(query, key).fetchone()
        return row[0] if row else None

    def action(self, number: int) -> Action | None:
        row = self._link.execute("SELECT * FROM actions WHERE id = ?", [number]).fetchone()
        return Action(*row) if row else None

    def nearest_actions(self) -> tuple[Action | None, Action | None]:
        """The one to undo and the one to redo."""
        return self.action(self.head), self.action(self.head + 1)

    def lineage(self, *, with_last_steps: bool = True) -> Lineage:
        execute, last_steps = self._link.execute, {}
        if with_last_steps:
            if self.is_format_1:
                schema.trace_last_steps(self._link)
            rows = execute("SELECT kind, name, step FROM last_steps")
            last_steps = {(kind, name): step for kind, name, step in rows}
        steps = {row[0]: Step(*row) for row in execute("SELECT * FROM steps ORDER BY rowid")}
        query = "SELECT step FROM merged_steps WHERE action IS NULL OR action > ?"
        reopened = frozenset(step for (step,) in execute(query, [self.head]))
        return Lineage(self.identity, steps, reopened, last_steps)

    def store(
        self,
        label: str,
        changes: Mapping[str, Change],
        documents: Mapping[Key, str | None],
        merge: Merge | None = None,
    ) -> None:
        """With a label, the documents belong to the action and are undone with it."""
        replaced = {
            key: old for key, new in documents.items() if (old := self.document(key)) != new
        }
        for key in replaced:
            self._put_document(key, documents[key])
        undoable = replaced if label else {}
        if changes or undoable or merge:
            self._add_action(label, changes)
            self._link.executemany(
                "INSERT INTO document_changes VALUES (?, ?, ?, ?)",
                [(self.head, *k, deltas.delta(documents[k], old)) for k, old in undoable.items()],
            )
        typed = [key for key in replaced if label or key[0] in _TYPED_KINDS]
        if changes or typed or merge:
            self._note_step(label, TAKEN, changes, [*typed, *(merge.declined if merge else ())])
        if merge:
            self._add_steps(merge.steps)
            self._set_last_steps(merge.last_steps)
            self._note_merged((step.id for step in merge.steps), self.head)
        if self.step or replaced:
            self._write_state()

    def move(self, forward: bool) -> None:
        """Redo the next action, or undo the last."""
        action = self.action(self.head + forward)
        assert action is not None
        query = "SELECT DISTINCT part FROM entries WHERE action = :id OR retracted_by = :id"
        parts = [part for (part,) in self._link.execute(query, {"id": action.id})]
        documents = self._swap_documents(action.id)
        self.head += 1 if forward else -1
        self._note_step(action.label, REDONE if forward else UNDONE, parts, documents)
        self._write_state()

    def note_restore(self, label: str, given_up: Sequence[Lineage]) -> Step:
        """This backup takes the place of later versions, whose steps are thus not lost."""
        own, changed = self.lineage().last_steps, set[Key]()
        for other in given_up:
            self._add_steps(other.steps.values())
            changed |= {key for key, step in other.last_steps.items() if own.get(key) != step}
        step = self._note_step(label, RESTORED, (), changed)
        self._write_state()
        return step

    def become(self, lineage: Lineage) -> None:
        """For a new file, which was filled with the contents that `lineage` led to."""
        for table in ("steps", "last_steps"):
            self._link.execute(f"DELETE FROM {table}")
        self._link.execute("UPDATE state SET identity = ?", [lineage.identity])
        self._add_steps(lineage.steps.values())
        self._set_last_steps(lineage.last_steps)
        self._note_merged(lineage.reopened, None)

    def take_new_identity(self) -> None:
        self._link.execute("UPDATE state SET identity = ?", [new_id()])
        self._write_state()

    def _add_action(self, label: str, changes: Mapping[str, Change]) -> None:
        execute, head = self._link.execute, self.head
        execute("DELETE FROM actions WHERE id > ?", [head])
        execute("DELETE FROM entries WHERE action > ?", [head])
        execute("DELETE FROM document_changes WHERE action > ?", [head])
        execute("UPDATE merged_steps SET action = NULL WHERE action > ?", [head])
        execute("UPDATE entries SET retracted_by = NULL WHERE retracted_by > ?", [head])
        execute("INSERT INTO actions VALUES (?, ?, ?, ?)", [head + 1, label, _user(), _now()])
        for part, change in changes.items():
            execute(
                "UPDATE entries SET retracted_by = :head + 1 WHERE id IN (SELECT id FROM entries "
                f"WHERE {_IN_FORCE} ORDER BY id LIMIT -1 OFFSET :kept)",
                {"part": part, "head": head, "kept": change.kept},
            )
            self._add_entries(part, head + 1, change.added)
        self.head += 1

    def _add_entries(self, part: str, action: int, added: Sequence[tuple[int, str]]) -> None:
        """Many in a statement, which takes half the time of `executemany`."""
        for start in range(0, len(added), _ENTRIES_AT_ONCE):
            batch = added[start : start + _ENTRIES_AT_ONCE]
            self._link.execute(
                "INSERT INTO entries (part, action, day, event) VALUES "
                + ", ".join(["(?1, ?2, ?, ?)"] * len(batch)),
                [part, action, *chain.from_iterable(batch)],
            )

    def _swap_documents(self, action: int) -> list[Key]:
        """A document that has since been stored outside the undo history stays as it is."""
        execute, swapped = self._link.execute, []
        query = "SELECT rowid, kind, name, delta FROM document_changes WHERE action = ?"
        for row, kind, name, difference in execute(query, [action]).fetchall():
            present = self.document((kind, name))
            if not deltas.fits(present, difference):
                execute("DELETE FROM document_changes WHERE rowid = ?", [row])
                continue
            try:
                other = deltas.patched(present, difference)
            except zlib.error as error:
                raise sqlite3.DatabaseError(f"{kind} {name}: {error}") from error
            self._put_document((kind, name), other)
            way_back = deltas.delta(other, present)
            execute("UPDATE document_changes SET delta = ? WHERE rowid = ?", [way_back, row])
            swapped.append((kind, name))
        return swapped

    def _put_document(self, key: Key, body: str | None) -> None:
        if body is None:
            self._link.execute("DELETE FROM documents WHERE kind = ? AND name = ?", key)
        else:
            self._link.execute(
                "INSERT INTO documents VALUES (?, ?, ?) "
                "ON CONFLICT (kind, name) DO UPDATE SET body = excluded.body",
                [*key, body],
            )

    def _note_step(self, label: str, way: int, parts: Collection[str], more: Iterable[Key]) -> Step:
        step = self.step = Step(new_id(), label, _user(), _now(), way)
        self.touched = [*((PART, part) for part in parts), *more]
        self._add_steps([step])
        self._set_last_steps(dict.fromkeys(self.touched, step.id))
        self._link.executemany(
            "INSERT INTO parts VALUES (?, ?) "
            "ON CONFLICT (id) DO UPDATE SET revision = excluded.revision",
            [(part, step.id) for part in parts],
        )
        return step

    def _add_steps(self, steps: Iterable[Step]) -> None:
        self._link.executemany("INSERT OR IGNORE INTO steps VALUES (?, ?, ?, ?, ?)", steps)

    def _set_last_steps(self, last_steps: Mapping[Key, int]) -> None:
        rows = [(*key, step) for key, step in last_steps.items()]
        self._link.executemany("INSERT OR REPLACE INTO last_steps VALUES (?, ?, ?)", rows)

    def _note_merged(self, steps: Iterable[int], action: int | None) -> None:
        rows = [(step, action) for step in steps]
        self._link.executemany("INSERT OR REPLACE INTO merged_steps VALUES (?, ?)", rows)

    def _write_state(self) -> None:
        self.stamp = new_id()
        self._link.execute("UPDATE state SET head = ?, stamp = ?", [self.head, self.stamp])


@contextmanager
def transaction_on(path: Path, *, writing: bool = False) -> Iterator[Transaction]:
    """All of it happens or none: closing the connection rolls back whatever did not commit."""
    with store.connected(path, writing=writing) as link:
        link.execute("PRAGMA temp_store = MEMORY")
        if writing:
            link.execute("PRAGMA synchronous = EXTRA")
        link.execute("BEGIN IMMEDIATE" if writing else "BEGIN")
        is_old = store.format_of(link, path) < schema.FORMAT_VERSION
        if is_old:
            (schema.migrate if writing else schema.read_as_migrated)(link)
        yield Transaction(link, is_format_1=is_old and not writing)
        link.execute("COMMIT")


def _now() -> str:
    return datetime.now().isoformat(timespec="seconds")


def _user() -> str:
    try:
        return getpass.getuser()
    except OSError, KeyError, ImportError:
        return ""
