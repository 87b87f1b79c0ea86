"""Designs saved as JSON. docs/formats.md describes the format, and every version of it must keep loading."""

from __future__ import annotations

import json
import re
from decimal import Decimal
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ..core import checks
from ..core.checks import SpecError, refusal
from ..core.coefficients import checked_roots
from ..core.domain import Domain
from ..core.filter import Filter, Recipe
from ..files.paths import PathLike, Source, read_bytes, source_name, write_atomically
from ..files.text import binary_kind
from ..synthesis.bands import BANDS
from ..synthesis.design import Design, checked_choices, filter_of
from ..synthesis.families import family_named
from ..synthesis.prototypes import norm_named
from ..synthesis.spec import Spec, level
from ..synthesis.template import Template, require_lowpass
from ..synthesis.transforms import Transform
from ..version import __version__

FORMAT, VERSION = "xfwidgets design", 2
MAX_BYTES = 5_000_000
# Stored parts that disagree by more than this have been damaged or edited. Rounding stays far below it.
_AGREEMENT_DB = 0.02
# The format's keys, spelled out so that renaming or adding a field in the code cannot change a file.
_SPEC_KEYS = "passband", "stopband", "ripple_db", "attenuation_db", "unit", "fs"
_CHOICES_KEYS = "family", "order", "match", "tighten", "route"
_RECIPE_KEYS = "family", "order", "ripple_db", "attenuation_db"
_TEMPLATE_KEYS = "pass_edge", "stop_edge", "ripple_db", "attenuation_db", "peak_db"


def _record(value: object, keys: tuple[str, ...]) -> dict[str, Any]:
    return {key: getattr(value, key) for key in keys}


def _filter_record(made: Filter) -> dict[str, Any]:
    roots = {name: [[r.real, r.imag] for r in getattr(made, name).tolist()] for name in ("zeros", "poles")}
    return {"unit": made.unit, "fs": made.fs, "gain": str(made.gain), **roots}


def _least_version(design: Design | Filter) -> int:
    """A design that version 1 can hold is written in it, so that every release can open it."""
    if isinstance(design, Filter):
        return 2
    spec, recipe = design.spec, design.prototype.recipe
    return 2 if (spec and (spec.uneven or None in spec.passband + spec.stopband)) or (recipe and recipe.norm) else 1


def _design_record(design: Design) -> dict[str, Any]:
    mapping, recipe = design.transform, design.prototype.recipe
    return {
        "spec": design.spec and _record(design.spec, _SPEC_KEYS),
        "choices": design.choices and _record(design.choices, _CHOICES_KEYS),
        "recipe": recipe and _record(recipe, _RECIPE_KEYS + (("norm",) if recipe.norm else ())),
        "transform": {"band": mapping.band, "edges": mapping.edges, "prototype_edge": mapping.prototype_edge},
        "template": _record(design.template, _TEMPLATE_KEYS) | ({"assumed": True} if design.template.assumed else {}),
        "passband": design.passband,
        "stopband": design.stopband,
        "rounding_db": design.rounding_db,
        "prototype": _filter_record(design.prototype),
    }


def _whole_record(design: Design | Filter) -> dict[str, Any]:
    made = filter_of("design", design)
    return {
        "format": FORMAT,
        "version": _least_version(design),
        "written_by": f"xfwidgets {__version__}",
        **(_design_record(design) if isinstance(design, Design) else {"prototype": None}),
        "filter": _filter_record(made),
    }


def _text(record: dict[str, Any]) -> str:
    text = json.dumps(record, indent=2, allow_nan=False)
    # One line for each list of numbers, so that a root reads as a pair.
    return re.sub(r"\[\s+([^\[\]{}]*?)\s+\]", lambda match: f"[{' '.join(match[1].split())}]", text) + "\n"


def to_json(design: Design | Filter) -> str:
    """The text of a saved design, or of a filter by itself."""
    return _text(_whole_record(design))


def save(design: Design | Filter, path: PathLike) -> Path:
    """Save a design or a filter to a JSON file, which ``load`` can read in this and in later releases.

    Args:
        design: The ``Design`` or ``Filter`` to save.
        path: The file to write. If writing fails, an older file with this name stays as it was.

    Returns:
        The ``Path`` of the file.

    Example:
        >>> import xfwidgets as xf
        >>> design = xf.by_order("butterworth", 2, "lowpass", 1000, fs=8000)
        >>> xf.save(design, "lowpass.json").name
        'lowpass.json'
    """
    return write_atomically("path", path, to_json(design).encode())


def _fields(name: str, record: Any, *keys: str) -> list[Any]:
    if not isinstance(record, dict):
        raise refusal(name, "be an object", record)
    for key in keys:
        if key not in record:
            raise SpecError(f"{name} must have {key!r}, got none")
    return [record[key] for key in keys]


def _roots(name: str, pairs: Any) -> np.ndarray:
    array = checks.reals(name, pairs)
    if pairs != [] and (array.ndim != 2 or array.shape[1] != 2 or np.isinf(array).any()):
        raise refusal(name, "be a list of finite [real, imaginary] pairs", pairs)
    return checked_roots(name, array.reshape(-1, 2) @ np.array([1, 1j]))


def checked_gain(name: str, text: Any) -> Decimal:
    """A gain from its digits."""
    if not (isinstance(text, str) and re.fullmatch(r"-?[0-9]{1,40}(\.[0-9]{1,40})?([eE][+-]?[0-9]{1,6})?", text)):
        raise refusal(name, "be a decimal number, written as text", text)
    if not Decimal(text):
        raise refusal(name, "not be zero", text)
    return Decimal(text)


def _filter(name: str, record: Any, recipe: Recipe | None = None, alone: bool = False) -> Filter:
    unit, fs, gain, zeros, poles = _fields(name, record, "unit", "fs", "gain", "zeros", "poles")
    roots = _roots(f"{name}.zeros", zeros), _roots(f"{name}.poles", poles)
    made = Filter(*roots, checked_gain(f"{name}.gain", gain), Domain.of(unit, fs), recipe)
    if not (alone or (made.stable and len(made.zeros) <= len(made.poles))):
        raise SpecError(f"{name} must be stable and proper, got one that is not")
    return made


def _recipe(record: Any) -> Recipe:
    family, order, ripple, attenuation = _fields("recipe", record, *_RECIPE_KEYS)
    levels = level("ripple_db", ripple), None if attenuation is None else level("attenuation_db", attenuation)
    kind = family_named(family)
    return Recipe(
        kind.name, checks.whole("order", order, 1, kind.max_order), *levels, norm_named(kind, record.get("norm"))
    )


def _template(record: Any, domain: Domain) -> Template:
    first, second, *levels = _fields("template", record, *_TEMPLATE_KEYS)
    edges = domain.edges("template edges", [first] if second is None else [first, second])
    ripple, attenuation, peak = (checks.within("template levels", value, -6000, 6000) for value in levels)
    if ripple < 0 or attenuation <= 0:
        raise refusal("template levels", "be losses in dB", (ripple, attenuation))
    assumed = checks.flag("template.assumed", record.get("assumed", False))
    return Template(edges[0], None if second is None else edges[1], ripple, attenuation, peak, assumed)


def _contents(record: dict[str, Any], version: int) -> Design | Filter:
    """Version 2 holds all that version 1 does, in the same way."""
    if version > 1 and record.get("prototype", "") is None and "transform" not in record:
        return _filter("filter", record.get("filter"), alone=True)
    keys = "spec", "choices", "recipe", "transform", "template", "passband", "stopband", "rounding_db"
    spec, choices, recipe, mapping, template, passband, stopband, rounding = _fields("the design", record, *keys)
    prototype = _filter("prototype", record.get("prototype"), None if recipe is None else _recipe(recipe))
    require_lowpass(prototype)
    made = _filter("filter", record.get("filter"))
    domain = made.domain
    band, edges, reference = _fields("transform", mapping, "band", "edges", "prototype_edge")
    reference = prototype.domain.edges("prototype_edge", checks.number("prototype_edge", reference))[0]
    if spec is not None or choices is not None:
        *arguments, unit, fs = _fields("spec", spec, *_SPEC_KEYS)
        spec = Spec(*arguments, unit=unit, fs=fs)
        choices = checked_choices(*_fields("choices", choices, *_CHOICES_KEYS))
    return Design(
        prototype,
        Transform(
            checks.choice("band", band, BANDS), domain.edges("edges", edges), domain, reference, prototype.domain
        ),
        made,
        spec,
        domain.edges("passband", passband),
        () if stopband == [] else domain.edges("stopband", stopband),
        _template(template, prototype.domain),
        choices,
        checks.within("rounding_db", rounding, 0, 1),
    )


def _disagreement(design: Design) -> str | None:
    """The first part of a loaded design that does not follow from the others."""
    mapping, template, spec, count = design.transform, design.template, design.spec, len(design.transform.edges)
    if (count == 1) != (design.band in BANDS[:2]) or design.filter.order != design.order * count:
        return "filter order"
    if mapping.prototype_edge not in (template.pass_edge, template.stop_edge):
        return "prototype_edge"
    for name, edge in (("passband", template.pass_edge), ("stopband", template.stop_edge)):
        stored, landed = getattr(design, name), mapping.from_prototype(edge) if edge else ()
        if len(stored) != len(landed) or not np.allclose(stored, landed, rtol=1e-7, atol=0):
            return name
    if spec and design.choices:
        stored = spec.band, len(spec.passband), spec.domain, *spec.strictest
        if stored != (design.band, count, design.filter.domain, template.ripple_db, template.attenuation_db):
            return "spec"
        kept = spec.passband == design.passband or spec.stopband == design.stopband
        if not kept or design.choices.order not in (None, design.order) or not design.tightened_mask.stopband:
            return "spec"
    f = np.concatenate([design.passband, design.stopband, design.landmarks[:: 1 + len(design.landmarks) // 200]])
    omega = mapping.to_prototype(f)
    ideal = design.prototype.magnitude_db(omega)
    if abs(design.prototype.magnitude_db(design.prototype.landmarks).max() - template.peak_db) > _AGREEMENT_DB:
        return "prototype gain"
    heard = ideal >= ideal[: len(design.passband + design.stopband)].min()
    gap = np.abs(design.filter.magnitude_db(f[heard]) - ideal[heard])
    turn = np.cos(design.filter.phase(f[0]) - design.prototype.phase(omega[0]))
    return None if (gap <= _AGREEMENT_DB).all() and turn > 0.999 else "filter"


def _unique_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(record := dict(pairs)) != len(pairs):
        raise ValueError("a key is repeated")
    return record


def _parsed(data: bytes, name: str) -> Any:
    try:
        return json.loads(data, object_pairs_hook=_unique_keys)
    except (ValueError, RecursionError) as error:
        if kind := binary_kind(data):
            raise SpecError(
                f"source must be a saved design, got {name}, which is {kind.name}. Choose the JSON file that save "
                "wrote. For a recording use read_signal, and for a sweep use read_measurement"
            ) from None
        raise SpecError(f"source must be a saved design, got {name}, which is damaged or not JSON: {error}") from None


def _checked(record: Any, name: str) -> Design | Filter:
    if not isinstance(record, dict) or record.get("format") != FORMAT:
        raise SpecError(f'source must be a saved design, with "format": "{FORMAT}", got other JSON in {name}')
    try:
        version = checks.whole("version", record.get("version"), 1, 10**9)
        design = _contents(record, version) if version <= VERSION else None
        with np.errstate(invalid="ignore"):
            part = isinstance(design, Design) and _disagreement(design)
    except SpecError as error:
        raise SpecError(f"{name} is damaged: {error}") from None
    if design is None:
        raise SpecError(
            f"source must have format version {VERSION} or lower, got version {version} in {name}: "
            "a newer xfwidgets wrote it, so upgrade to open it"
        )
    if part:
        raise SpecError(
            f"{name} is damaged or was edited: its {part} must follow from the rest of the file, and does not. "
            "To change a design, load it, change it in Python or the Explorer, and save it again"
        )
    return design


def load(source: Source) -> Design | Any:
    """Read a design or a filter that ``save`` wrote. This never runs any code from the file.

    Args:
        source: The file, given as a path, an open file or bytes.

    Returns:
        The ``Design`` or the ``Filter``, exactly as it was saved. A type checker assumes a ``Design``, so test a saved
        filter with ``isinstance(result, xf.Filter)``.

    Example:
        >>> import xfwidgets as xf
        >>> design = xf.by_order("butterworth", 2, "lowpass", 1000, fs=8000)
        >>> path = xf.save(design, "lowpass.json")
        >>> xf.load(path).filter == design.filter
        True
    """
    name = source_name(source)
    return _checked(_parsed(read_bytes("source", source, MAX_BYTES), name), name)


class Kept(NamedTuple):
    """What is in the file of ``Explorer(keep=...)``. To ``load``, which passes over the last two, it is ``design``.

    Attributes:
        started_from: The design that the cell asked for, by which an edited cell is known.
        replaced: The design that was last pushed out of the file, which Undo can bring back.
    """

    design: Design
    started_from: Design | None = None
    replaced: Design | None = None


def kept_json(kept: Kept) -> str:
    """The text of a saved design, with the two others inside it."""
    others = {"started_from": kept.started_from, "replaced": kept.replaced}
    return _text(_whole_record(kept.design) | {key: _whole_record(one) for key, one in others.items() if one})


def load_kept(data: bytes, name: str) -> Kept:
    """Read what ``kept_json`` or ``save`` wrote."""

    def design_in(record: Any) -> Design:
        if not isinstance(found := _checked(record, name), Design):
            raise SpecError(f"{name} holds a filter by itself, without the prototype and the map of a design")
        return found

    whole = _parsed(data, name)
    return Kept(design_in(whole), *(design_in(whole[k]) if k in whole else None for k in ("started_from", "replaced")))
