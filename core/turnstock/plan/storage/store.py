"""Connections to a plan's SQLite file, and the cause when one fails.

Every action is one transaction on a connection of its own, so no handle outlives a network
share. The journal mode is the default one, because WAL does not work on a share.
"""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from stat import S_ISREG
from urllib.parse import quote

from turnstock.common.access import unusable
from turnstock.common.errors import InputError, StorageError, TurnstockError
from turnstock.common.language import tr
from turnstock.plan.storage import schema

SUFFIX = ".turnstock"
_SQLITE_HEADER = b"SQLite format 3\0"
_BUSY_SECONDS = 5.0
# A table that is missing gives SQLITE_ERROR. Our own findings have no code.
_DAMAGE = (0, sqlite3.SQLITE_ERROR, sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_CONSTRAINT)


class ConflictError(TurnstockError):
    """Somebody else changed what this action was based on."""


class DamagedPlanError(InputError):
    """The file was read, and what is in it is wrong. One that cannot be read is not damaged."""

    def __init__(self, path: Path, detail: object) -> None:
        super().__init__(
            tr(
                "The plan {name} is damaged and was left untouched. Restore a backup. ({detail})",
                name=path.name,
                detail=detail,
            )
        )


class MissingPlanError(InputError):
    """There is no such file, or no such folder or drive."""


def is_database(path: Path) -> bool:
    try:
        with path.open("rb") as file:
            return file.read(len(_SQLITE_HEADER)) == _SQLITE_HEADER
    except OSError:
        return False


@contextmanager
def connected(
    path: Path, *, writing: bool = False, creating: bool = False
) -> Iterator[sqlite3.Connection]:
    """A connection whose failures become messages. A reader may roll back a crashed write."""
    address = quote(path.absolute().as_posix(), safe="/:")
    mode = "rwc" if creating else "rw"
    uri = f"file://{'' if address.startswith('/') else '/'}{address}?mode={mode}"
    try:
        link = sqlite3.connect(uri, timeout=_BUSY_SECONDS, isolation_level=None, uri=True)
        with closing(link):
            yield link
    except sqlite3.DatabaseError as error:
        raise _explained(error, path, writing or creating) from error


def _explained(error: sqlite3.DatabaseError, path: Path, writing: bool) -> TurnstockError:
    match getattr(error, "sqlite_errorcode", 0) & 0xFF:
        case sqlite3.SQLITE_NOTADB:
            return _no_database(path)
        case code if code in _DAMAGE:
            return DamagedPlanError(path, error)
        case sqlite3.SQLITE_FULL:
            cause = tr("The disk is full.")
        case sqlite3.SQLITE_BUSY | sqlite3.SQLITE_LOCKED:
            cause = _busy()
        case sqlite3.SQLITE_READONLY | sqlite3.SQLITE_PERM | sqlite3.SQLITE_CANTOPEN:
            cause = _why_unreadable(path) or tr("The file or its folder is read-only.")
        case sqlite3.SQLITE_IOERR:
            cause = _why_unreadable(path) or tr(
                "The disk is full, or the network drive dropped out."
            )
        case _:
            cause = str(error)
    return _refusal(path, cause, writing)


def _refusal(path: Path, cause: str, writing: bool) -> StorageError:
    if writing:
        return StorageError(tr("The plan {path} was not changed. {cause}", path=path, cause=cause))
    return StorageError(tr("The plan {path} cannot be read now. {cause}", path=path, cause=cause))


def _busy() -> str:
    return tr("Somebody else is writing to it. Try again in a moment.")


def _unreachable() -> str:
    return tr("It cannot be reached. Check the network drive and the folder.")


def _why_unreadable(path: Path) -> str:
    """Only once SQLite has failed: on Linux, closing a file drops this process's locks on it."""
    try:
        with path.open("rb") as file:
            file.read(1)
    except FileNotFoundError:
        return _unreachable()
    except OSError as error:
        return str(unusable(path, error))
    return ""


def _no_database(path: Path) -> InputError:
    if path.suffix.casefold() != SUFFIX:
        return InputError(tr("{name} is not a plan file.", name=path.name))
    return DamagedPlanError(path, tr("It does not start as a plan does."))


def create_file(path: Path) -> None:
    with connected(path, creating=True) as link:
        link.execute("BEGIN")
        schema.create(link)
        link.execute("COMMIT")


def copy_file(source: Path, target: Path) -> None:
    """Through SQLite, which takes the locks that keep the copy whole while others write."""

    def give_up_if_locked(status: int, *_: int) -> None:  # or Python would retry for ever
        if status in (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED):
            raise _refusal(target, _busy(), writing=True)

    with connected(source) as reading:
        reading.execute("BEGIN")
        reading.execute("SELECT count(*) FROM sqlite_master")  # takes the source's lock
        with connected(target, creating=True) as writing:
            reading.backup(writing, progress=give_up_if_locked)


def check_file(path: Path, *, is_known_sound: bool = False) -> None:
    """Refuse, without touching it, a file that is no plan, a damaged one or a newer one."""
    missing = tr("There is no plan at {path}.", path=path)
    try:
        if not S_ISREG(path.stat().st_mode):
            raise InputError(missing)
    except FileNotFoundError, NotADirectoryError:
        raise MissingPlanError(
            missing if is_folder(path.parent) else f"{missing} {_unreachable()}"
        ) from None
    except OSError as error:
        raise unusable(path, error) from error
    with connected(path) as link:
        format_of(link, path)
        if is_known_sound:
            return
        if (verdict := link.execute("PRAGMA quick_check(1)").fetchone()[0]) != "ok":
            raise DamagedPlanError(path, verdict.splitlines()[-1])


def is_folder(path: Path) -> bool:
    try:
        return path.is_dir()
    except OSError:
        return False


def format_of(link: sqlite3.Connection, path: Path) -> int:
    if link.execute("PRAGMA application_id").fetchone()[0] != schema.APPLICATION_ID:
        if not link.execute("PRAGMA schema_version").fetchone()[0]:  # an empty file
            raise _no_database(path)
        raise InputError(tr("{name} is not a Turnstock plan.", name=path.name))
    version: int = link.execute("PRAGMA user_version").fetchone()[0]
    if version > schema.FORMAT_VERSION:
        message = tr("{name} was saved by a newer Turnstock. Update Turnstock to open it.")
        raise InputError(message.format(name=path.name))
    return version
