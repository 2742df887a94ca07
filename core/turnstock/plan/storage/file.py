"""An open plan file: its contents, and the one way to change them."""

import os
import threading
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

from turnstock.common.errors import InputError, StorageError, TurnstockError
from turnstock.common.garbage import without_garbage_collection
from turnstock.common.language import tr
from turnstock.common.progress import Progress
from turnstock.common.renaming import rename_patiently
from turnstock.plan.contents import MOST_PARTS, WORKED_OUT, Contents, DocumentKey
from turnstock.plan.part import Part
from turnstock.plan.sharing import in_step
from turnstock.plan.storage import backups, rows, states, store
from turnstock.plan.storage.copies import Copy, copies_of, keep_as_backup, keep_version
from turnstock.plan.storage.lineage import Lineage
from turnstock.plan.storage.rows import Replayed, Unread
from turnstock.plan.storage.store import ConflictError
from turnstock.plan.storage.transactions import Action, Merge, Transaction, transaction_on


class ReplacedError(ConflictError):
    """The file has become another version, which lacks steps that this one had."""


class PlanFile:
    """`contents` is replaced whole after every change, and only once the change is on disk.

    `warn` hears once of each copy that holds other steps: at the opening, or before a change.
    """

    def __init__(
        self,
        path: Path,
        progress: Progress | None = None,
        warn: Callable[[str], object] | None = None,
    ) -> None:
        facts = states.facts_of(path)
        with without_garbage_collection():
            stored = states.load(path)
        store.check_file(path, is_known_sound=facts is not None and facts == stored.checked)
        self.path = path
        self.contents = Contents()
        self.lineage = Lineage()
        self.last_action: Action | None = None
        self.next_action: Action | None = None
        self._revisions: dict[str, int] = {}
        self._replayed: dict[str, Replayed] = {}
        self._stored = stored
        self._checked = facts  # of the file, while only we have written to it since it was checked
        self._stamp: int | None = None  # of the file, while we know all that is in it
        self._was_format_1 = False
        self._has_stored = False
        self._replacement = ""  # what to tell whoever runs into the last one
        self._displaced: list[Copy] = []
        self._warn, self._warned = warn, set[str]()
        self._lock = threading.RLock()
        self.refresh(progress)
        self._keep_state()
        self._mention_copies()

    @classmethod
    def create(cls, path: Path, contents: Contents | None = None) -> PlanFile:
        """A new file, which appears complete or not at all. An existing one is never replaced."""
        if os.path.lexists(path):
            raise InputError(tr("{path} already exists. Choose another name.", path=path))
        try:
            with backups.drafting(path) as draft:
                store.create_file(draft)
                plan = cls(draft)
                if contents:
                    plan._store(tr("Import"), contents.parts.values(), (), contents.documents)
                rename_patiently(draft, path)
        except (OSError, StorageError) as error:
            message = tr(
                "{path} could not be created. Check that its folder exists, is not read-only and "
                "has room."
            )
            raise StorageError(message.format(path=path)) from error
        plan.path, plan._checked = path, states.facts_of(path)
        plan._keep_state()
        return plan

    def refresh(self, progress: Progress | None = None) -> bool:
        """Pick up what others have stored, and say whether there was anything.

        If the file has lost steps, the version that had them is first kept as a copy.
        """
        with self._lock:
            with transaction_on(self.path) as transaction:
                if transaction.stamp == self._stamp:
                    return False
                revisions, documents = transaction.revisions(), transaction.documents()
                unread = {
                    part: self._unread(transaction, part, revision)
                    for part, revision in revisions.items()
                }
                lineage, actions = transaction.lineage(), transaction.nearest_actions()
            replayed = {}
            with without_garbage_collection():
                for done, part_id in enumerate(revisions):
                    if one := rows.replay(self.path, part_id, unread.pop(part_id)):
                        replayed[part_id] = one
                    if progress:
                        progress.report(done / len(revisions))
            if self._has_lost_steps(lineage):
                self._keep_own_version(lineage)
            is_new = actions != (self.last_action, self.next_action)
            if revisions != self._revisions or documents != self.contents.documents:
                parts = {part_id: one.part for part_id, one in replayed.items()}
                self.contents, self._revisions, is_new = Contents(parts, documents), revisions, True
                self._replayed = replayed
            self.lineage, (self.last_action, self.next_action) = lineage, actions
            self._stamp, self._was_format_1 = transaction.stamp, transaction.is_format_1
            return is_new

    def snapshot(self) -> tuple[Contents, Lineage]:
        with self._lock:
            return self.contents, self.lineage

    def copies(self) -> list[Copy]:
        """The other versions that hold steps which the file, as it is now, lacks."""
        with self._lock, transaction_on(self.path) as transaction:
            is_known = transaction.stamp == self._stamp
            lineage = self.lineage if is_known else transaction.lineage(with_last_steps=False)
        return [*self._displaced, *copies_of(self.path, lineage)]

    def let_go(self) -> None:
        """Before this object is dropped, since it may be all that still holds some steps."""
        try:
            self.refresh()
        except TurnstockError:
            newest = [backups.lineage_of(one) for one in backups.backups_of(self.path)[:1]]
            if self._has_stored and all(one.lacking(self.lineage) for one in newest):
                keep_as_backup(self.path, self.contents, self.lineage)
        self._keep_state()

    def commit(
        self,
        label: str,
        parts: Iterable[Part] = (),
        *,
        removed: Iterable[str] = (),
        documents: Mapping[DocumentKey, str | None] | None = None,
        based_on: Contents | None = None,
        merge: Merge | None = None,
    ) -> None:
        """Store new versions of parts and documents as one action that can be undone.

        Parts that share a changed setting change too.
        Without a label, the documents stay outside the undo history.
        They were worked out from `based_on`, or else from the present contents. If anybody has
        changed one of them since, nothing is stored and ConflictError is raised.
        """
        documents, removed, given = documents or {}, list(removed), {one.id: one for one in parts}
        with self._lock:
            parts = in_step(self.contents.parts, given.values(), removed)
            if based_on:  # the parts that only follow were worked out from the present ones
                seen = {p.id: self.contents.parts[p.id] for p in parts if p.id not in given}
                based_on = Contents({**based_on.parts, **seen}, based_on.documents)
            self._mention_copies()
            try:
                done = self._store(label, parts, removed, documents, based_on, merge)
            except ReplacedError:
                if label or any(kind not in WORKED_OUT for kind, _ in documents):
                    raise
                self._mention_copies()  # these fit any version of the plan
                done = self._store(label, parts, removed, documents)
            self._note_own_step(done)
            if merge:
                self._stamp = None
                self.refresh()

    def undo(self) -> None:
        self._step(self.last_action, forward=False)

    def redo(self) -> None:
        self._step(self.next_action, forward=True)

    def _unread(self, transaction: Transaction, part: str, revision: int) -> Unread:
        """An undo mostly leads back to the stored state, and another's step on from ours."""
        present, stored = self._replayed.get(part), self._stored
        if self._revisions.get(part) == revision:
            return Unread(present, b"")
        if self._checked and (self._checked, transaction.stamp) == (stored.checked, stored.stamp):
            return Unread(stored.parts.get(part), b"")
        return Unread.of(transaction.journal(part), (present, stored.parts.get(part)))

    def _keep_state(self) -> None:
        with self._lock, without_garbage_collection():
            state = states.StoredState(self._replayed, self._checked, self._stamp)
            if state != self._stored:
                states.save(self.path, state)
                self._stored = state

    @without_garbage_collection()
    def _store(
        self,
        label: str,
        parts: Iterable[Part],
        removed: Iterable[str],
        documents: Mapping[DocumentKey, str | None],
        based_on: Contents | None = None,
        merge: Merge | None = None,
    ) -> Transaction:
        before = self.contents
        updated = {part.id: part for part in parts}
        changes = {
            part_id: rows.change(before.parts.get(part_id), updated.get(part_id))
            for part_id in (*updated, *removed)
        }
        kept = {key: part for key, part in before.parts.items() if key not in changes}
        if len(kept) + len(updated) > MOST_PARTS:
            raise InputError(tr("A plan can hold at most {most} parts.", most=MOST_PARTS))
        with self._writing() as transaction:
            was_known = transaction.stamp == self._stamp
            self._check_unchanged(transaction, based_on or before, changes, documents)
            transaction.store(label, changes, documents, merge)
            revisions, actions = transaction.revisions(), transaction.nearest_actions()
            replayed = {key: self._replayed[key] for key in kept} | {
                key: rows.as_stored(transaction, self._replayed.get(key), part, changes[key])
                for key, part in updated.items()
            }
        self._replayed = replayed
        self._stamp, self._was_format_1 = transaction.stamp if was_known else None, False
        self.last_action, self.next_action = actions
        if transaction.step:
            self.lineage = self.lineage.after(transaction.step, transaction.touched)
        self._revisions |= {part_id: revisions[part_id] for part_id in changes}
        in_order, bodies = {**before.parts, **updated}, {**before.documents, **documents}
        self.contents = Contents(
            {key: part for key, part in in_order.items() if key in kept or key in updated},
            {key: body for key, body in bodies.items() if body is not None},
        )
        return transaction

    def _step(self, expected: Action | None, *, forward: bool) -> None:
        if expected is None:
            raise InputError(
                tr("There is nothing to redo.") if forward else tr("There is nothing to undo.")
            )
        with self._lock:
            self._mention_copies()
            with self._writing() as transaction:
                if transaction.action(transaction.head + forward) != expected:
                    raise _conflict(tr("the plan"))
                transaction.move(forward)
            self._note_own_step(transaction)
            self.refresh()

    @contextmanager
    def _writing(self) -> Iterator[Transaction]:
        try:
            with transaction_on(self.path, writing=True) as transaction:
                is_other = transaction.stamp != self._stamp
                if is_other and self._has_lost_steps(transaction.lineage(with_last_steps=False)):
                    raise ReplacedError
                is_checked = states.facts_of(self.path) == self._checked
                yield transaction
            self._checked = states.facts_of(self.path) if is_checked else None
        except ConflictError as conflict:
            self._replacement = ""
            self.refresh()
            if self._replacement:
                raise ReplacedError(self._replacement) from None
            if isinstance(conflict, ReplacedError):  # and has come back already
                raise _conflict(tr("the plan")) from None
            raise

    def _has_lost_steps(self, present: Lineage) -> bool:
        """Format 1 forgets an undone step, and holds none that we stored."""
        return not self._was_format_1 and not self.lineage.steps.keys() <= present.steps.keys()

    def _keep_own_version(self, present: Lineage) -> None:
        if present.identity == self.lineage.identity:
            self._replacement = tr(
                "Another version has replaced this plan, so your step was not stored. The steps "
                "that it lacks are safe in “{name}”. Merge that, and try again.",
                name=keep_version(self.path, self.contents, self.lineage, present).name,
            )
        else:
            keep_as_backup(self.path, self.contents, self.lineage)
            self._replacement = tr(
                "A different plan has taken this file's place. The one that you had open is now "
                "its newest backup."
            )
            self._displaced = [Copy(None, problem=self._replacement)]

    def _note_own_step(self, transaction: Transaction) -> None:
        if transaction.step:
            self._has_stored = True
            backups.note_last_step(self.path, transaction.identity, transaction.step)

    def _mention_copies(self) -> None:
        found: list[Copy] = []
        if self._warn:
            with suppress(TurnstockError):  # the change itself will name the cause
                found = self.copies()
            for copy in found:
                if str(copy) not in self._warned:
                    self._warned.add(str(copy))
                    self._warn(f"{copy} {_how_to_merge(self.path, copy)}".strip())

    def _check_unchanged(
        self,
        transaction: Transaction,
        basis: Contents,
        parts: Iterable[str],
        documents: Iterable[DocumentKey],
    ) -> None:
        revisions = transaction.revisions()
        for part in parts:
            stale_basis = basis.parts.get(part) is not self.contents.parts.get(part)
            if stale_basis or revisions.get(part) != self._revisions.get(part):
                raise _conflict(part)
        for key in documents:
            # Equal settings give equal tunings, so those cannot conflict.
            if key[0] not in WORKED_OUT and transaction.document(key) != basis.documents.get(key):
                raise _conflict(key[1] or tr("the plan"))


def _conflict(what: str) -> ConflictError:
    return ConflictError(
        tr(
            "Somebody else has just changed {what}, so your step was not stored. You now see "
            "their version: check it and try again.",
            what=what,
        )
    )


def _how_to_merge(plan: Path, copy: Copy) -> str:
    if copy.path is None or copy.problem:
        return ""
    return tr("Merge it in the window, or run: {command}", command=f'turnstock merge "{plan}"')
