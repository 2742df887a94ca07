"""Rotating copies of a plan, in the user's own folder so that they outlast a network share."""

import hashlib
import json
import os
import secrets
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import datetime, timedelta
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from turnstock.common.access import unusable
from turnstock.common.errors import InputError, StorageError, TurnstockError
from turnstock.common.folders import data_folder
from turnstock.common.language import tr
from turnstock.common.renaming import rename_patiently
from turnstock.plan.storage import store
from turnstock.plan.storage.lineage import Lineage, Step
from turnstock.plan.storage.store import DamagedPlanError, MissingPlanError
from turnstock.plan.storage.transactions import transaction_on

KEPT = 20
_LEAST_INTERVAL = timedelta(hours=1)
_STAMP = "%Y-%m-%d %H.%M.%S.%f"
_LAST_STEP = "last step.json"


class Backup(NamedTuple):
    made: datetime
    path: Path


def _digest(name: str) -> str:
    return hashlib.sha256(os.fsencode(name)).hexdigest()[:8]


def _marker(plan: Path) -> str:
    return f"opened as {_digest(os.path.normcase(plan.absolute()))}"


def _folder(plan: Path) -> Path:
    """Named after the plan's real place, to which a drive letter leads only while it is there."""
    root, place = data_folder() / "backups", plan.absolute()
    if not store.is_folder(place.parent):
        with suppress(OSError, ValueError):
            markers = root.glob(f"*/{_marker(plan)}")
            return max(markers, key=lambda marker: marker.stat().st_mtime).parent
    with suppress(OSError):
        place = plan.resolve()
    return root / f"{plan.stem}-{_digest(str(place))}"


def _own_folder(plan: Path) -> Path:
    folder = _folder(plan)
    folder.mkdir(parents=True, exist_ok=True)
    (folder / _marker(plan)).touch()
    return folder


def backups_of(plan: Path) -> list[Backup]:
    """Newest first."""
    found = []
    with suppress(OSError):
        for path in _folder(plan).glob(f"*{store.SUFFIX}"):
            with suppress(ValueError):
                found.append(Backup(datetime.strptime(path.stem, _STAMP), path))
    return sorted(found, reverse=True)


@lru_cache(maxsize=2 * KEPT)
def lineage_of(backup: Backup) -> Lineage:
    """Empty for format 1, which forgot an undone step and so cannot tell it from a lost one."""
    with suppress(TurnstockError):
        with store.connected(backup.path) as link:
            is_format_1 = store.format_of(link, backup.path) == 1
        if not is_format_1:
            with transaction_on(backup.path) as transaction:
                return transaction.lineage(with_last_steps=False)
    return Lineage()


def back_up_if_due(plan: Path) -> None:
    """At most once an hour, and only if the plan has changed, so the copies reach back weeks."""
    if newest := next(iter(backups_of(plan)), None):
        with suppress(OSError):
            _own_folder(plan)
        if timedelta(0) <= datetime.now() - newest.made < _LEAST_INTERVAL:
            return
        with (
            suppress(TurnstockError),
            transaction_on(plan) as present,
            transaction_on(newest.path) as copied,
        ):
            if present.stamp == copied.stamp:
                return
    back_up(plan)


def back_up(plan: Path) -> Backup:
    with adding(plan) as (draft, backup):
        store.copy_file(plan, draft)
        try:
            store.check_file(draft)  # or damaged copies would push the good ones out
        except InputError:
            store.check_file(plan)
            raise
    return backup


@contextmanager
def adding(plan: Path) -> Iterator[tuple[Path, Backup]]:
    """A free path to write a plan to, and the backup that it becomes."""
    taken = [one.made + timedelta(microseconds=1) for one in backups_of(plan)[:1]]
    made = max([datetime.now(), *taken])  # Windows' clock is coarse, and any clock is put back
    try:
        target = _own_folder(plan) / f"{made:{_STAMP}}{store.SUFFIX}"
        with drafting(target) as draft:
            yield draft, Backup(made, target)
            rename_patiently(draft, target)
    except OSError as error:
        message = tr("No backup could be made in {folder}.", folder=_folder(plan))
        raise StorageError(message) from error
    for old in backups_of(plan)[KEPT:]:
        with suppress(OSError):
            old.path.unlink()


@contextmanager
def drafting(target: Path) -> Iterator[Path]:
    """A free name beside `target`, of a kind that sync clients skip. Nothing stays under it."""
    draft = target.with_name(f"~{secrets.token_hex(4)}.tmp")
    try:
        yield draft
    finally:
        with suppress(OSError):
            draft.unlink()


def restore(plan: Path, backup: Backup) -> None:
    """Put a backup in the plan's place. What was there is kept, even if it is damaged.

    A plan that merely cannot be read, or that a newer release saved, is left alone.
    """
    store.check_file(backup.path)
    given_up = [lineage_of(one) for one in backups_of(plan) if one.made > backup.made]
    try:
        store.check_file(plan)
        with transaction_on(plan) as transaction:
            given_up.insert(0, transaction.lineage())
        is_sound = True
    except DamagedPlanError, MissingPlanError:
        is_sound = False
    try:
        with drafting(plan) as draft:
            draft.touch()
            store.copy_file(backup.path, draft)  # first, as the next backup may rotate it out
            with transaction_on(draft, writing=True) as transaction:
                step = transaction.note_restore(tr("Restore a backup"), given_up)
            if is_sound:
                back_up(plan)
                store.copy_file(draft, plan)
            else:
                _set_aside(plan)
                rename_patiently(draft, plan)
    except OSError as error:
        message = tr("{path} could not be restored.", path=plan)
        raise StorageError(f"{message} {unusable(plan, error)}") from error
    note_last_step(plan, transaction.identity, step)


def _set_aside(plan: Path) -> None:
    aside = f"{plan}.{datetime.now():%Y%m%d-%H%M%S}.damaged"
    for ending in ("", "-journal"):
        with suppress(FileNotFoundError):
            rename_patiently(Path(f"{plan}{ending}"), Path(f"{aside}{ending}"))


def save_copy(backup: Backup, target: Path) -> None:
    """To work on while the plan is out of reach. It can be merged into the plan later."""
    store.check_file(backup.path)
    try:
        with drafting(target) as draft:
            draft.touch()
            store.copy_file(backup.path, draft)
            rename_patiently(draft, target)
    except FileExistsError:
        raise InputError(tr("{path} already exists. Choose another name.", path=target)) from None
    except OSError as error:
        raise unusable(target, error) from error


def note_last_step(plan: Path, identity: int, step: Step) -> None:
    """Outside the plan, so that its loss shows even if the plan is replaced while it is closed."""
    with suppress(OSError):
        (_own_folder(plan) / _LAST_STEP).write_text(json.dumps([identity, *step]), "ascii")


def last_step(plan: Path, identity: int) -> Step | None:
    """The last one that this user stored in this plan, on this computer."""
    with suppress(OSError, ValueError, TypeError):
        noted_identity, *step = json.loads((_folder(plan) / _LAST_STEP).read_bytes())
        if noted_identity == identity:
            return Step(*step)
    return None
