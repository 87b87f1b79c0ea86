"""The file that follows an Explorer's design, and that the Explorer opens from."""

from __future__ import annotations

import os

from ...core.checks import SpecError
from ...editing.inputs import inputs_of
from ...files.paths import PathLike, checked_path, read_bytes, write_atomically
from ...keeping.code import design_code
from ...keeping.saved import MAX_BYTES, Kept, kept_json, load_kept
from ...synthesis.design import Design
from .design_model import DesignModel
from .history import Step


def _alike(one: Design | None, other: Design | None) -> bool:
    """Whether two designs were asked for in the same way. Their last digits may differ between machines."""
    return one is not None and other is not None and design_code(one) == design_code(other)


class Keeper:
    """A saved design that is written again after each change. Any other file is refused, and left as it is.

    Attributes:
        news: What the user should know about the last opening or writing.
        failed: Whether the file is out of date.
    """

    def __init__(self, path: PathLike) -> None:
        # Made absolute now, because the notebook may change its folder later.
        self.path = checked_path("keep", path).absolute()
        self.news, self.failed = "", False
        self._written = b""
        self._kept = self._read()
        self._shown: Design | None = None

    def _read(self) -> Kept | None:
        if not os.path.lexists(self.path):
            return None
        try:
            data = read_bytes("the file", self.path, MAX_BYTES)
            return self._kept if data and data == self._written else load_kept(data, self.path.name)
        except (SpecError, OSError) as reason:
            raise SpecError(
                f"keep must name a saved design or a new file, got {self.path.name!r}, which was left as it is. "
                f"Choose another name. The file could not be opened, because {reason}"
            ) from None

    def open(self, model: DesignModel, asked: bool, shared: bool) -> None:
        """Choose between the kept design and the model's, and let Undo bring back the other.

        Args:
            model: It holds what the cell asks for.
            asked: Whether the cell has any arguments that describe a design.
            shared: Whether the model was made elsewhere, so that it may hold later work than the cell's arguments.
        """
        start, old, name = model.design, self._kept, self.path.name
        if old is None:
            new, self.news = Kept(start, start), f"This design is kept in {name}."
        elif not asked or (shared and _alike(start, old.design)):
            new, self.news = old, f"Opened the design that is kept in {name}."
        elif old.started_from is None or _alike(start, old.started_from):
            new, self.news = old._replace(started_from=start), f"Opened the design that is kept in {name}."
        else:
            # A design that was never changed after its cell ran must not push out one that somebody worked on.
            untouched = old.replaced and _alike(old.design, old.started_from)
            new = Kept(start, start, old.replaced if untouched or _alike(start, old.design) else old.design)
            self.news = f"The cell has changed, so its design is shown. Undo brings back the design from {name}."
        if _alike(new.design, start):
            earlier = [new.replaced, old.design if old and not _alike(old.design, start) else None]
        else:
            model.update(design=new.design)
            earlier = [new.replaced, start if asked else None]
        model.restart_history(Step(inputs_of(d), d, model.pinned, model.measurement) for d in earlier if d)
        self._shown, self._kept = model.design, new
        if new != old:
            self._write(new, refuse=True)

    def follow(self, design: Design) -> None:
        """Write the design, unless the file holds it already."""
        if design is self._shown and not self.failed:
            return
        self._shown, self.news = design, f"This design is kept in {self.path.name}."
        assert self._kept is not None
        self._write(self._kept._replace(design=design), check=True)

    def _write(self, new: Kept, check: bool = False, refuse: bool = False) -> None:
        try:
            found = self._read() if check else None
            if found and self._kept and not any(_alike(found.design, one.design) for one in (self._kept, new)):
                # Something else has saved a design here. It stays in the file, behind the new one.
                new = new._replace(replaced=found.design)
            data = kept_json(new).encode()
            write_atomically("keep", self.path, data)
        except (SpecError, OSError) as reason:
            if refuse and isinstance(reason, SpecError):
                raise
            cause = reason.strerror if isinstance(reason, OSError) and reason.strerror else reason
            self.failed = True
            self.news = (
                f"The design could not be written to {self.path.name}: {cause}. "
                "To keep it somewhere else, use the Save and export tab."
            )
        else:
            self._kept, self._written, self.failed = new, data, False
