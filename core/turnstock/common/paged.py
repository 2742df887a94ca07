"""A list that grows for years, of which most readers want only the end."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from typing import Any, overload

from turnstock.common.packing import pack, unpack

PAGE_LENGTH = 128


class _Page[Item]:
    """It is packed at most once, and unpacked when it is first read."""

    __slots__ = ("_items", "_packed")

    def __init__(self, items: list[Item] | None, packed: bytes = b"") -> None:
        self._items, self._packed = items, packed

    @property
    def items(self) -> list[Item]:
        if self._items is None:
            self._items = unpack(self._packed)
        return self._items

    def __reduce__(self) -> tuple[Any, ...]:
        if not self._packed:
            self._packed = pack(self.items)
        return _Page, (None, self._packed)

    def is_known_to_equal(self, other: _Page[Item]) -> bool:
        return self is other or b"" != self._packed == other._packed


class Paged[Item](Sequence[Item]):
    """Copies share their pages, so copying and unpickling take no longer for a long list."""

    __slots__ = ("_full", "_last", "_length", "_writable")

    def __init__(self, items: Iterable[Item] = ()) -> None:
        listed = list(items)
        starts = range(0, len(listed) + 1, PAGE_LENGTH)
        *full, self._last = (_Page(listed[start : start + PAGE_LENGTH]) for start in starts)
        self._full, self._length = tuple(full), len(listed)
        self._writable: list[Item] | None = None  # the last page's items, while nobody shares it

    def append(self, item: Item) -> None:
        if (items := self._writable) is None:
            items = self._writable = self._last.items[:]
            self._last = _Page(items)
        items.append(item)
        self._length += 1
        if len(items) == PAGE_LENGTH:
            self._full, self._last, self._writable = (*self._full, self._last), _Page([]), None

    def without(self, place: int) -> Paged[Item]:
        pages = place // PAGE_LENGTH
        rest = Paged([*self[pages * PAGE_LENGTH : place], *self[place + 1 :]])
        rest._full, rest._length = self._full[:pages] + rest._full, self._length - 1
        return rest

    def length_in_common(self, other: Paged[Item]) -> int:
        """How many items at the start are equal."""
        count = 0
        for ours, theirs in zip(self._pages, other._pages, strict=False):
            if not ours.is_known_to_equal(theirs) and ours.items != theirs.items:
                pairs = enumerate(zip(ours.items, theirs.items, strict=False))
                shortest = min(len(ours.items), len(theirs.items))
                return count + next((at for at, (a, b) in pairs if a != b), shortest)
            count += PAGE_LENGTH
        return self._length

    @property
    def _pages(self) -> tuple[_Page[Item], ...]:
        return *self._full, self._last

    def __getstate__(self) -> tuple[tuple[_Page[Item], ...], _Page[Item], int]:
        """For `copy` as well as for `pickle`."""
        self._writable = None
        return self._full, self._last, self._length

    def __setstate__(self, state: tuple[tuple[_Page[Item], ...], _Page[Item], int]) -> None:
        self._full, self._last, self._length = state
        self._writable = None

    def __len__(self) -> int:
        return self._length

    @overload
    def __getitem__(self, place: int) -> Item: ...
    @overload
    def __getitem__(self, place: slice) -> list[Item]: ...
    def __getitem__(self, place: int | slice) -> Item | list[Item]:
        places = range(self._length)[place]
        if isinstance(places, int):
            page, at = divmod(places, PAGE_LENGTH)
            return (self._full[page] if page < len(self._full) else self._last).items[at]
        if places.step != 1:
            return list(self)[place]
        first, skipped = divmod(places.start, PAGE_LENGTH)
        pages = self._pages[first : (places.stop - 1) // PAGE_LENGTH + 1]
        return [*chain.from_iterable(page.items for page in pages)][skipped : skipped + len(places)]

    def __iter__(self) -> Iterator[Item]:
        return chain.from_iterable(page.items for page in self._pages)

    def __reversed__(self) -> Iterator[Item]:
        return chain.from_iterable(reversed(page.items) for page in reversed(self._pages))

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Paged):
            return len(self) == len(other) == self.length_in_common(other)
        return list(self) == other

    __hash__ = None  # type: ignore[assignment]

    def __repr__(self) -> str:
        return f"Paged({list(self)!r})"
