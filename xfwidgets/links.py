"""Writing and reading whole links."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

from .core import checks
from .core.checks import SpecError, refusal
from .homework.exercise import Exercise, exercise
from .keeping.link_designs import design_fields, read_design
from .keeping.link_fields import Fields, each, flag, joined, text
from .options import Tab, ViewSettings
from .parsing.quantities import parse_number
from .scene.probe import checked_place
from .scene.view import View, checked_view
from .synthesis.design import Design

if TYPE_CHECKING:
    from typing_extensions import Unpack

PAGE = "explorer.html"
#: The environment variable in which that page tells its Explorer its own address.
OWN_ADDRESS = "XFWIDGETS_PAGE"
#: The Explorer's tabs, by what a link calls them.
TABS = {
    "steps": "Steps",
    "poles": "Poles and zeros",
    "phase": "Phase and delay",
    "time": "Time",
    "families": "Families",
    "signal": "Signal",
    "build": "Build",
    "measurement": "Measurement",
    "export": "Save and export",
}
_SWITCHES = "log_frequency", "linear_magnitude", "passband_zoom", "negative_frequencies", "full_range", "construction"
_RANGES = "frequency_range", "prototype_range", "gain_range"


class LinkOptions(ViewSettings, total=False):
    """The keywords of ``to_url``. An exercise takes only ``working``, and a design takes all the others."""

    tab: Tab | None
    probe: float | None
    working: bool


class DesignLink(NamedTuple):
    """A design, with the keywords for an ``Explorer`` that say how it is looked at."""

    design: Design
    looks: Mapping[str, Any]

    @property
    def fragment(self) -> str:
        """The part of the address after the #."""
        looks = dict(self.looks)
        tab, probe = looks.pop("tab", None), looks.pop("probe", None)
        view = checked_view(looks, self.design)._asdict()
        chosen = {name: value for name, value in view.items() if value != getattr(View(), name)}
        chosen["probe"] = None if probe is None else checked_place(self.design, probe)
        if tab is not None:
            title = checks.choice("tab", tab, tuple(TABS.values()), TABS)
            chosen["tab"] = next(name for name in TABS if TABS[name] == title)
        return joined(design_fields(self.design) | chosen)


class ExerciseLink(NamedTuple):
    """An exercise, whether its working may be revealed, and what the student has typed."""

    task: Exercise
    working: bool
    answers: Mapping[str, str]

    @property
    def fragment(self) -> str:
        """The part of the address after the #."""
        task, working = self.task, None if checks.flag("working", self.working) else False
        problem = {"exercise": task.kind, "family": task.family, "assignment": task.assignment or None}
        answers = {name: typed for name, typed in self.answers.items() if typed}
        return joined(problem | {"working": working, "student": task.student} | answers)


def read_link(fragment: str) -> DesignLink | ExerciseLink:
    """What the part of an address after the # asks for. It is only parsed, and never run."""
    fields = Fields(fragment)
    link: DesignLink | ExerciseLink
    if "exercise" in fields:
        fields.require("exercise", "student")
        given: dict[str, Any] = fields.take_all(["exercise", "student", "family", "assignment"], text)
        task = exercise(given.pop("exercise"), **given)
        link = ExerciseLink(task, fields.take("working", flag) is not False, fields.take_all(task.asked, text))
    else:
        design = read_design(fields)
        looks: dict[str, Any] = fields.take_all(_SWITCHES, flag)
        looks |= fields.take_all(_RANGES, each(parse_number)) | fields.take_all(["probe"], parse_number)
        titles = tuple(TABS.values())
        looks |= fields.take_all(["tab"], lambda name, tab: checks.choice(name, tab, titles, TABS))
        link = DesignLink(design, looks)
    fields.finish()
    return link


def to_url(subject: Design | Exercise, site: str = "", **options: Unpack[LinkOptions]) -> str:
    """Make a link that opens a design or an exercise in the pages that the command ``xfwidgets site`` writes.

    Args:
        subject: A ``Design``, or an exercise from ``quiz.exercise``.
        site: The web address of the folder that holds those pages. Without it, the link works only from a page in that
            folder.
        **options: For a design, you can give the ``tab`` to open, the ``probe`` frequency, and the view settings of
            ``plot``. For an exercise, ``working=False`` hides the button that shows the solution's steps.

    Returns:
        The link, as text.

    Example:
        >>> import xfwidgets as xf
        >>> design = xf.by_order("butterworth", 4, "lowpass", 1000, unit="Hz")
        >>> xf.to_url(design, "https://example.org/dsp")
        'https://example.org/dsp/explorer.html#family=butterworth&order=4&band=lowpass&edges=1000&unit=Hz'
    """
    if not isinstance(site, str):
        raise refusal("site", "be an address, as text", site)
    page, _, _ = site.partition("#")
    path, _, _ = page.partition("?")
    if not path.endswith(".html"):
        page = f"{page.rstrip('/')}/{PAGE}" if page else PAGE
    if isinstance(subject, Design):
        return f"{page}#{DesignLink(subject, options).fragment}"
    if not isinstance(subject, Exercise):
        raise refusal("subject", "be an xfwidgets Design, or an exercise from quiz.exercise", subject)
    for name in options.keys() - {"working"}:
        raise refusal("an exercise's option", "be 'working'", name)
    return f"{page}#{ExerciseLink(subject, options.get('working', True), {}).fragment}"


def from_url(url: str) -> Design:
    """Read the design in a link, such as one that a student has sent you. This does not use the network.

    Args:
        url: A link from ``to_url``, or the address of the Explorer's page.

    Returns:
        The ``Design``. The link's view settings are left out.

    Example:
        >>> import xfwidgets as xf
        >>> xf.from_url("explorer.html#family=butterworth&passband=1k&stopband=4k&ripple_db=3").order
        4
    """
    _, _, fragment = url.partition("#") if isinstance(url, str) else ("", "", "")
    if not fragment.strip():
        raise refusal("url", "be a link with a design after its #", url)
    link = read_link(fragment)
    if not isinstance(link, DesignLink):
        raise SpecError("url must be a link to a design, got one to an exercise. Open it in a browser to see its marks")
    return link.design
