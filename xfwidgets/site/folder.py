"""Moving a finished site into the user's folder, without harm to anything else that is there."""

from __future__ import annotations

import hashlib
import json
import os
import shutil
from pathlib import Path

from ..core.checks import SpecError


def _digest(path: Path) -> str | None:
    return hashlib.sha256(path.read_bytes()).hexdigest() if path.is_file() and not path.is_symlink() else None


class SiteFolder:
    """A folder, and the list of the files that an earlier build wrote there. Only those are replaced or removed.

    A file that has been edited since then counts as the user's own.
    """

    def __init__(self, root: Path, manifest: str) -> None:
        self._root, self._manifest = root, manifest
        try:
            listed = dict(json.loads((root / manifest).read_bytes())["written by xfwidgets site"])
        except (OSError, ValueError, KeyError, TypeError):
            listed = {}
        inside = {name: digest for name, digest in listed.items() if root.resolve() in (root / name).resolve().parents}
        self._ours = {name for name, digest in inside.items() if _digest(root / name) == digest is not None}
        self._ours |= {manifest} if listed else set()

    def is_free(self, name: str) -> bool:
        """Whether a file of ours can go there."""
        path = self._root / name
        blocked = any(os.path.lexists(parent) and not parent.is_dir() for parent in path.parents)
        return name in self._ours or not (os.path.lexists(path) or blocked)

    def fill_from(self, built: Path) -> None:
        """Copy all of ``built`` here, or else nothing."""
        files = {path.relative_to(built).as_posix(): _digest(path) for path in built.rglob("*") if path.is_file()}
        # A file that is already as we would write it is left from a build that was cut short.
        taken = [name for name in files if not self.is_free(name) and _digest(self._root / name) != files[name]]
        if taken := sorted(taken) + ([] if self.is_free(self._manifest) else [self._manifest]):
            more = f" and {len(taken) - 3} more" if len(taken) > 3 else ""
            raise SpecError(
                f"the folder must have room for the site's files, got {self._root}, where {', '.join(taken[:3])}{more} "
                "would be overwritten. Nothing was written. Move those files away, or choose another folder"
            )
        for name in self._ours - set(files) - {self._manifest}:
            (self._root / name).unlink()
        for name in files:
            (self._root / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(built / name, self._root / name)
        (self._root / self._manifest).write_text(json.dumps({"written by xfwidgets site": files}, indent=0))
