"""The controls and views, composed."""

from __future__ import annotations

from typing import Any

from ..core.design import Design
from ..core.spec import Spec
from .controls import SpecControls
from .model import DesignModel
from .part import Part
from .status import StatusView
from .view_controls import ViewControls
from .views import MapView, PrototypeView, ResponseView


class Explorer(Part):
    """The prototype, the frequency map and the filter side by side, live as the spec changes.

    Args:
        start: A ``Spec``, a ``Design``, or a ``DesignModel`` to share. Without one, a bandpass example.
        **settings: As for ``DesignModel.update``, such as ``family="chebyshev1"`` or ``log_frequency=True``.

    Attributes:
        model: The ``DesignModel`` behind the controls.
    """

    def __init__(self, start: Spec | Design | DesignModel | None = None, **settings: Any) -> None:
        box = {"layout": settings.pop("layout")} if "layout" in settings else {}
        if isinstance(start, DesignModel):
            model = start
            model.update(**settings)
        else:
            model = DesignModel(start, **settings)
        super().__init__(model, **box)
        controls = self._own(SpecControls(model))
        panels = self._box("xf-panels", *(self._own(view(model)) for view in (PrototypeView, MapView, ResponseView)))
        self._open("xf-explorer", [controls, panels, self._own(ViewControls(model)), self._own(StatusView(model))])

    @property
    def design(self) -> Design:
        """The design on screen."""
        return self.model._state.design
