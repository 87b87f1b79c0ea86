"""What becomes of each of a prototype's roots."""

from __future__ import annotations

from collections import Counter
from typing import NamedTuple

import numpy as np

from ..core.arrays import Complexes
from ..core.filter import Filter
from ..synthesis.design import BILINEAR, Design


class Lineage(NamedTuple):
    """A pole or zero that the prototype has ``repeats`` times, and its images in each of the design's filters.

    A complex root stands for its conjugate pair, so every root here has an imaginary part of zero or more.
    """

    kind: str
    repeats: int
    images: tuple[tuple[complex, ...], ...]

    @property
    def source(self) -> complex:
        """The prototype's root."""
        (root,) = self.images[0]
        return root


def filters_in_turn(design: Design) -> list[Filter]:
    """The design's filters in the order in which they are made."""
    return [design.starting_prototype, *([design.intermediate] if design.intermediate else []), design.filter]


def images_in_turn(design: Design, points: Complexes) -> list[Complexes]:
    """For each of ``filters_in_turn``, a row with the images of each point of the first one's plane."""
    planes, mapping = [points[:, None]], design.transform
    if design.intermediate:
        planes.append((BILINEAR if design.prototype.digital else mapping.prewarped).root_images(points))
    return [*planes, mapping.root_images(planes[-1][:, 0] if design.prototype.digital else points)]


def _upper(images: Complexes, source: complex) -> tuple[complex, ...]:
    # A real root's images hold their own conjugates. A complex root's conjugate supplies them.
    kept = images if source.imag else images[images.imag >= -1e-14 * np.abs(np.where(np.isinf(images), 1, images))]
    return tuple(complex(root.real, abs(root.imag)) for root in kept.tolist())


def lineages(design: Design) -> list[Lineage]:
    """Poles first, from the real axis upwards, then zeros, with those at infinity last."""
    traced = []
    zeros, poles = design.starting_prototype.padded_roots()
    for kind, roots in (("pole", poles), ("zero", zeros)):
        counts = Counter(roots[roots.imag >= 0].tolist())
        sources = np.array(sorted(counts, key=lambda root: (np.isinf(root), root.imag, root.real)))
        planes = images_in_turn(design, sources)
        for i, source in enumerate(sources.tolist()):
            images = [_upper(plane[i], source) for plane in planes]
            order = np.argsort(
                [abs(np.angle(r)) if design.filter.digital else abs(r) for r in images[-1]], kind="stable"
            )
            images = [tuple(plane[j] for j in order) if len(plane) == len(order) else plane for plane in images]
            traced.append(Lineage(kind, counts[source], tuple(images)))
    return traced


def poles_in_order(traced: list[Lineage], step: int) -> list[complex]:
    """The poles of one of a design's filters, as the table of roots lists them."""
    return [pole for lineage in traced if lineage.kind == "pole" for pole in lineage.images[step]]
