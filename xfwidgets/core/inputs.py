"""Everything that decides a design, and how a change to some of it becomes a new design."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import asdict, dataclass, fields, replace
from typing import Any

from . import checks
from .carry import Layout, rate_for
from .checks import SpecError, refusal
from .design import ROUTES, Design, design, transform
from .domain import UNITS, Domain
from .families import family_named
from .filter import Filter
from .lowpass import ANCHORS
from .prototypes import MATCHES, prototype
from .spec import BANDS, Edges, Spec, deviation_to_db, level
from .symmetry import TIGHTENINGS
from .transforms import Transform

MODES = ("spec", "family", "coefficients")
_OPTIONS = {"match": tuple(MATCHES), "tighten": TIGHTENINGS, "route": ROUTES, "anchor": ANCHORS, "mode": MODES}
_WIDENINGS = 16


@dataclass(frozen=True)
class Inputs:
    """Without a spec, the edges that ``anchor`` names are given and the others are where the design put them."""

    mode: str = "spec"
    band: str = "bandpass"
    passband: Edges = (40.0, 60.0)
    stopband: Edges = (30.0, 90.0)
    ripple_db: float = 1.0
    attenuation_db: float = 40.0
    unit: str = "Hz"
    fs: float | None = None
    family: str = "elliptic"
    order: int | None = None
    match: str = "passband"
    tighten: str = "best"
    route: str = "analog"
    prototype: Filter | None = None
    prototype_edge: float | None = None
    anchor: str = "passband"
    #: The sample rate last used, for coming back to Hz from a normalized unit or from analog.
    last_fs: float | None = None
    #: The spec last used, for coming back to it from a mode without one.
    last_spec: Spec | None = None

    @property
    def domain(self) -> Domain:
        return Domain(self.unit, self.fs)

    @property
    def layout(self) -> Layout:
        if self.mode == "spec":
            return Layout(self.band, self.passband, self.stopband, self.domain)
        return Layout(self.band, getattr(self, self.anchor), (), self.domain)

    def settings_for(self, layout: Layout) -> dict[str, Any]:
        """The band type and edges of a layout, under the names that they have here."""
        edges = {"passband": layout.passband, "stopband": layout.stopband}
        return {"band": layout.band} | (edges if layout.stopband else {self.anchor: layout.passband})

    def with_layout(self, layout: Layout) -> Inputs:
        return replace(self, unit=layout.domain.unit, fs=layout.domain.fs, **self.settings_for(layout))


#: What ``resolve`` accepts.
NAMES = (
    *(field.name for field in fields(Inputs) if not field.name.startswith("last_")),
    *("design", "spec", "digital", "edges", "delta_p", "delta_s"),
)


def _build(inputs: Inputs) -> Design:
    domain: dict[str, Any] = {"unit": inputs.unit, "fs": inputs.fs}
    if inputs.mode == "spec":
        spec = Spec(inputs.passband, inputs.stopband, inputs.ripple_db, inputs.attenuation_db, **domain)
        options = {"match": inputs.match, "tighten": inputs.tighten, "route": inputs.route}
        return design(spec, inputs.family, order=inputs.order, **options)
    if inputs.mode == "family":
        if inputs.order is None:
            raise refusal("order", "be a whole number when there is no spec to find it from", None)
        levels = {"ripple_db": inputs.ripple_db, "attenuation_db": inputs.attenuation_db}
        lowpass = prototype(inputs.family, inputs.order, **levels)
    else:
        lowpass = checks.instance("prototype", inputs.prototype, Filter)
    edge = inputs.prototype_edge if inputs.mode == "coefficients" else None
    if edge is None and inputs.anchor == "passband" and not lowpass.digital:
        # Said outright, which spares a warning that the Explorer's picture makes needless.
        edge = 1 / lowpass._domain.radians
    return transform(
        lowpass,
        inputs.band,
        getattr(inputs, inputs.anchor),
        prototype_edge=edge,
        anchor=inputs.anchor,
        attenuation_db=inputs.attenuation_db,
        **domain,
    )


def _settled(inputs: Inputs, made: Design) -> Inputs:
    """The inputs with the band and edges as the design has them."""
    source, domain = made.spec or made, made.filter._domain
    stopband = source.stopband or tuple(Transform(made.band, made.passband, domain).from_prototype(3).tolist())
    inputs = inputs.with_layout(Layout(made.band, source.passband, stopband, domain))
    order = None if inputs.order is None else made.order
    return replace(inputs, order=order, last_fs=domain.fs or inputs.last_fs, last_spec=made.spec or inputs.last_spec)


def inputs_of(made: Design) -> Inputs:
    """The inputs that make this design."""
    template, recipe = made._template, made.prototype._recipe
    given: dict[str, Any] = {"attenuation_db": template.attenuation_db}
    if made._choices:
        given |= made._choices._asdict() | {"ripple_db": template.ripple_db}
    else:
        given |= {"mode": "coefficients", "order": made.order, "anchor": made._anchor}
        if recipe and template.pass_edge == 1 and recipe.attenuation_db in (None, template.attenuation_db):
            given |= {"mode": "family", "family": recipe.family, "ripple_db": recipe.ripple_db}
        else:
            given |= {"prototype": made.prototype, "prototype_edge": made.transform.prototype_edge}
    return _settled(Inputs(**given), made)


def _spelled_out(changes: dict[str, Any], inputs: Inputs) -> dict[str, Any]:
    """The changes, checked, and with each shorthand replaced by the fields that it stands for."""
    if "spec" in changes:
        spec = checks.instance("spec", changes.pop("spec"), Spec)
        changes = asdict(spec) | {"mode": "spec", "digital": spec.digital} | changes
    for delta, name in (("delta_p", "ripple_db"), ("delta_s", "attenuation_db")):
        if delta in changes:
            changes[name] = deviation_to_db(delta, changes.pop(delta))
        if name in changes:
            changes[name] = level(name, changes[name])
    for name, options in (_OPTIONS | {"band": BANDS}).items():
        if name in changes:
            changes[name] = checks.choice(name, changes[name], options)
    if "family" in changes:
        changes["family"] = family_named(changes["family"]).name
    if "prototype" in changes:
        changes = {"mode": "coefficients", "prototype_edge": None} | changes
        if checks.instance("prototype", changes["prototype"], Filter).digital and not {"unit", "fs"} & {*changes}:
            changes = {"digital": True} | changes
    mode, anchor = changes.get("mode", inputs.mode), changes.get("anchor", inputs.anchor)
    if "prototype_edge" in changes and mode != "coefficients":
        raise refusal("mode", "be 'coefficients' to set prototype_edge", mode)
    if "edges" in changes:
        changes["passband" if mode == "spec" else str(anchor)] = changes.pop("edges")
    if mode != "spec" and anchor not in changes and (other := {*ANCHORS} & {*changes}):
        raise refusal("anchor", f"be {other.pop()!r} to set those edges without a spec", anchor)
    return changes


def _domain(inputs: Inputs, changes: dict[str, Any]) -> tuple[Domain, float]:
    """The domain that ``unit``, ``fs`` and ``digital`` ask for, and the sample rate that relates it to Hz."""
    old, fs = inputs.domain, changes.get("fs")
    unit = checks.choice("unit", changes["unit"], UNITS, {"π": "pi"}) if "unit" in changes else None
    if fs is not None or (unit or "Hz") != "Hz":
        digital = Domain.of(unit, fs).digital
        if checks.flag("digital", changes.get("digital", digital)) != digital:
            raise refusal("digital", f"be {digital} with {Domain.of(unit, fs).arguments}", changes["digital"])
    else:
        digital = checks.flag("digital", changes.get("digital", old.digital and "fs" not in changes))
    if fs is not None:
        domain = Domain.of(unit, fs)
        return domain, 2 * domain.nyquist
    if old.digital:
        rate = inputs.last_fs or 1000.0
    else:
        rate = rate_for(inputs.layout.in_domain(Domain("Hz"), 1).points[-1], inputs.last_fs)
    unit = unit or (old.unit if digital == old.digital else "Hz")
    return Domain(unit, rate if digital and unit == "Hz" else None), rate


def _for_mode(inputs: Inputs, current: Design, changes: dict[str, Any]) -> dict[str, Any]:
    """What a change of mode or anchor takes over from the design on screen."""
    mode, taken = changes.get("mode", inputs.mode), dict[str, Any]()
    if changes.get("anchor", inputs.anchor) != inputs.anchor:
        taken["prototype_edge"] = None
    if mode != inputs.mode:
        taken["order"] = None if mode == "spec" else min(current.order, family_named(inputs.family).max_order)
        if mode == "coefficients":
            anchor = changes.get("anchor", inputs.anchor)
            edge = current._template.pass_edge if anchor == "passband" else None
            taken |= {"prototype": current.prototype, "prototype_edge": edge}
        elif inputs.mode == "coefficients" and 1e-3 < current._template.ripple_db < inputs.attenuation_db / 2:
            taken["ripple_db"] = float(f"{current._template.ripple_db:.3g}")
        spec = inputs.last_spec
        untouched = spec and (spec.band, spec.passband, spec._domain) == (inputs.band, inputs.passband, inputs.domain)
        if mode == "spec" and spec and untouched and not {"band", "unit", "fs", "digital"} & {*changes}:
            taken |= {"stopband": spec.stopband, "ripple_db": inputs.ripple_db}
    return taken


def resolve(inputs: Inputs, current: Design, requested: Mapping[str, Any]) -> tuple[Inputs, Design]:
    """The inputs and design after some changes. Raises ``SpecError`` if they make no design."""
    changes = dict(requested)
    if "design" in changes:
        current = checks.instance("design", changes.pop("design"), Design)
        inputs = inputs_of(current)
    changes = _spelled_out(changes, inputs)
    domain, rate = _domain(inputs, changes)
    target = replace(inputs, **{name: changes[name] for name in ("mode", "anchor") if name in changes})
    band, layout = changes.get("band", inputs.band), target.layout
    # A new sample rate alone leaves frequencies in Hz where they are, and must hold them.
    carried = domain != layout.domain and not (domain.fs and layout.domain.fs)
    layout = layout.in_domain(domain, rate) if carried else layout._replace(domain=domain)
    if band != layout.band:
        layout, carried = target.layout.as_band(band).in_domain(domain, rate), True
    given = {name: domain.edges(name, changes[name]) for name in ANCHORS if name in changes}
    plain = {name: value for name, value in changes.items() if name not in ("unit", "fs", "digital")}
    defaults = _for_mode(inputs, current, changes) | ({} if domain.digital else {"route": "analog"})
    merged: dict[str, Any] = defaults | plain | given
    wanted = replace(target.with_layout(layout), **merged)
    if domain.digital != inputs.domain.digital:
        wanted = replace(wanted, last_fs=rate)
    if wanted == inputs:
        return inputs, current
    carried = (carried or wanted.mode != inputs.mode) and not given and wanted.mode == "spec"
    wanted, made = _build_widening(wanted) if carried else (wanted, _build(wanted))
    if changes.get("band", made.band) != made.band:
        raise refusal("band", f"be {made.band!r} for these edges", changes["band"])
    return _settled(wanted, made), made


def _build_widening(inputs: Inputs) -> tuple[Inputs, Design]:
    """Build from edges that were carried over, giving the transitions more room if the family needs it."""
    try:
        return inputs, _build(inputs)
    except SpecError:
        for _ in range(_WIDENINGS):
            try:
                inputs = inputs.with_layout(inputs.layout.widened())
                return inputs, _build(inputs)
            except SpecError:
                continue
        raise


def redesign(design: Design, fs: float) -> Design:
    """The same design as a digital filter at the sample rate ``fs``, with its edges at the same frequencies in Hz.

    Edges in a normalized unit keep their share of Nyquist. An edge that the new rate cannot hold is refused.
    """
    inputs, domain = inputs_of(checks.instance("design", design, Design)), Domain.of(None, fs)
    layout = inputs.layout.in_domain(Domain("Hz"), 2 * domain.nyquist)
    return resolve(inputs, design, inputs.settings_for(layout) | {"fs": domain.fs})[1]
