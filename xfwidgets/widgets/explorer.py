"""The controls and views, composed."""

from __future__ import annotations

from typing import Any

from ..core import checks
from ..synthesis.design import Design
from ..synthesis.spec import Spec
from .base.markup import set_class
from .base.model_box import ModelBox
from .controls.spec_controls import SpecControls
from .controls.view_controls import ViewControls
from .model.design_model import DesignModel
from .model.state import State
from .tabs import Tabs
from .views.build_view import BuildView
from .views.export_view import ExportView, explorer_code
from .views.families_view import FamiliesView
from .views.measurement_view import MeasurementView
from .views.phase_time_views import PhaseView, TimeView
from .views.pole_zero_view import PoleZeroView
from .views.signal_view import SignalView
from .views.stage_views import MapView, PrototypeView, ResponseView
from .views.status_view import StatusView
from .views.steps_view import StepsView

_TABS = {
    "Steps": StepsView,
    "Poles and zeros": PoleZeroView,
    "Phase and delay": PhaseView,
    "Time": TimeView,
    "Families": FamiliesView,
    "Signal": SignalView,
    "Build": BuildView,
    "Measurement": MeasurementView,
    "Save and export": ExportView,
}


class Explorer(ModelBox):
    """The prototype, the frequency map and the filter side by side, live as the spec changes.

    Args:
        start: A ``Spec``, a ``Design``, or a ``DesignModel`` to share. Without one, a bandpass example.
        tab: The title of the tab to open under the panels, such as ``"Steps"``.
        **settings: As for ``DesignModel.update``, such as ``family="chebyshev1"`` or ``log_frequency=True``.

    Attributes:
        model: The ``DesignModel`` behind the controls.
    """

    def __init__(
        self, start: Spec | Design | DesignModel | None = None, *, tab: str | None = None, **settings: Any
    ) -> None:
        tab = tab and checks.choice("tab", tab, tuple(_TABS))
        box = {"layout": settings.pop("layout")} if "layout" in settings else {}
        if isinstance(start, DesignModel):
            model = start
            model.update(**settings)
        else:
            model = DesignModel(start, **settings)
        super().__init__(model, **box)
        controls = self.own(SpecControls(model))
        panels = self.box("xf-panels", *(self.own(view(model)) for view in (PrototypeView, MapView, ResponseView)))
        self._tabs = self.own(Tabs(model, _TABS))
        self._body = self.box("xf-body", panels, self.own(ViewControls(model)), self.own(StatusView(model)))
        self._open("xf-explorer", [controls, self._body, self._tabs])
        self.tab = tab

    def _refresh(self, state: State) -> None:
        set_class(self._body, "xf-construction", state.frame.view.construction)

    def _caption(self) -> list[str]:
        return [" · ".join([self.design.captions.title, *self.design.captions.facts()])]

    @property
    def design(self) -> Design:
        """The design on screen."""
        return self.model.state.design

    @property
    def code(self) -> str:
        """A few lines of Python that rebuild what is on screen, which otherwise ends with the kernel."""
        return explorer_code(self.model.state)

    @property
    def tab(self) -> str | None:
        """The title of the open tab, or None. Assign to it to open or close one."""
        return next((title for title, button in self._tabs.buttons.items() if button.value), None)

    @tab.setter
    def tab(self, title: str | None) -> None:
        wanted = None if title is None else checks.choice("tab", title, tuple(_TABS))
        for name, button in self._tabs.buttons.items():
            button.value = name == wanted
