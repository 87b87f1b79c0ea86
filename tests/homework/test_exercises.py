import json
from pathlib import Path

import numpy as np
import pytest

import xfwidgets as xf
from xfwidgets.homework.exercise import exercise

from ..gestures import drawn, enter, find, labelled
from .students import KINDS, order_for, worked

each_kind = pytest.mark.parametrize("kind", KINDS)
each_family = pytest.mark.parametrize("family", ["butterworth", "chebyshev1"])
TASK = exercise("bandpass", "Student 1")


def tasks(kind, family, count=6):
    return [exercise(kind, f"student {n}", family) for n in range(count)]


def test_a_student_keeps_their_problem_in_every_release():
    """The fixture was written by a release. Never regenerate it."""
    for arguments, spec, impedance in json.loads((Path(__file__).parents[1] / "fixtures/exercises.json").read_text()):
        task = exercise(**arguments)
        assert (repr(task.spec), task.impedance) == (spec, impedance)
    assert exercise("digital", "  Zoe\u0308  X").spec == exercise("digital", "ZOË x").spec
    assert exercise("digital", 7).spec == exercise("digital", "7").spec != exercise("digital", 7, assignment="2").spec


@each_family
@each_kind
def test_problems_differ_and_suit_a_hand(kind, family):
    drawn_tasks = tasks(kind, family, 60)
    assert len({task.spec for task in drawn_tasks}) == 60
    for task in drawn_tasks:
        assert all(float(f"{edge:.4g}") == edge for edge in task.spec.mask.edges)
    for task in drawn_tasks[:20]:
        for keep in ("passband", "stopband"):
            exact = order_for(task, worked(task, keep)["omega_s"])
            assert 1 < exact < 5
            assert 0.15 < exact % 1 < 0.85


@each_family
@each_kind
def test_any_valid_method_scores_full_marks(kind, family):
    for task in tasks(kind, family):
        for keep, match in (("passband", "passband"), ("stopband", "passband"), ("passband", "stopband")):
            marks = task.mark(**worked(task, keep, match))
            assert {item.status for item in marks.items} == {"right"}, marks
            assert marks.total == 1
        assert task.mark(**task.key).total == task.mark(order=task.solution.order).score == 1


def applies(task, slip):
    return {
        "no prewarping": task.spec.digital,
        "the slacker stop edge": len(task.spec.passband) == 2,
        "hertz for rad/s": not task.spec.digital,
    }.get(slip, True)


@each_family
@each_kind
def test_each_slip_is_named_and_costs_one_mark(kind, family):
    for task in tasks(kind, family, 4):
        for slip in ("no prewarping", "the slacker stop edge", "the order rounded down", "hertz for rad/s"):
            if not applies(task, slip):
                continue
            answers = worked(task, slip=slip)
            # An even Chebyshev ladder needs an unequal load, so its parts cannot follow on.
            if kind == "ladder" and family == "chebyshev1" and answers["order"] % 2 == 0:
                del answers["parts"]
            marks = task.mark(**answers)
            assert marks.slips == (slip,), marks
            assert [item.credit for item in marks.items].count(0) == 1, marks
            if slip != "hertz for rad/s" and len(task.spec.passband) + task.spec.digital < 3:
                assert slip in task.mark(order=answers["order"]).slips
            if "h" in answers and (alone := task.mark(h=answers["h"])).score == 0:
                assert slip in alone.slips, alone


@each_kind
def test_wrong_answers_get_nothing(kind):
    task = exercise(kind, "student 0")
    other = worked(exercise(kind, "student 0", "chebyshev1"))
    wrong = {"omega_s": 0.7, "order": 19.5, "poles": [-1, -2, -7], "g": [3, 0.1], "alpha": 1.5, "k": -1}
    wrong |= {
        "prewarped": [1, 1],
        "h": "1/(z - 3)" if task.spec.digital else "1/(s + 1)",
        "parts": np.multiply(other.get("parts", 1), 1e4),
    }
    assert task.mark(**{name: wrong[name] for name in task.asked}).score == 0


def test_a_filter_of_another_family_is_judged_by_the_mask_and_a_slip_excuses_no_other_filter():
    assert TASK.mark(h=xf.design(TASK.spec, "elliptic")).score == 1
    marks = TASK.mark(order=TASK.solution.order - 1, h=xf.by_order("bessel", 1, "bandpass", (1, 2), unit="Hz"))
    assert [item.status for item in marks.items] == ["wrong", "wrong"]
    assert TASK.mark().score == 0


@pytest.mark.parametrize(
    ("text", "b", "a"),
    [
        ("20s/(s^2 + 20s + 2400)", [20, 0], [1, 20, 2400]),
        ("H(s) = 1,5e3 × s² / ((s+1)(s + 2))", [1500, 0, 0], [1, 3, 2]),
        ("3/(s+1)(s+2)", [3], [1, 3, 2]),
        ("-2*s**2/(s/2 + 1)^2", [-8, 0, 0], [1, 4, 4]),
        ("b = [1 2]; a = [1 3]", [1, 2], [1, 3]),
    ],
)
def test_typed_transfer_functions(text, b, a):
    s = 1.7j
    assert TASK.mark(h=text).built.response(1.7 / (2 * np.pi)) == pytest.approx(np.polyval(b, s) / np.polyval(a, s))


@pytest.mark.parametrize("text", ["__import__('os')", "s^999", "((s", "1/0", "0", "s^40^40", "1e999", "2 3", "s +"])
def test_what_cannot_be_read_says_so(text):
    assert [item.status for item in TASK.mark(h=text, poles=text + "?").items] == ["unreadable"] * 2


@pytest.mark.parametrize(
    "text", ["-0.7071 ± 0.7071j", "−0,707 + j0,707; -0,707 - j0,707", "-.707+.707i -.707-.707i", "[(-0.707+0.707j)]"]
)
def test_typed_poles(text):
    task = next(task for task in tasks("lowpass", "butterworth", 40) if task.solution.order == 2)
    assert task.mark(poles=text).score == 1


def test_the_view_marks_draws_and_reveals():
    view = xf.ExerciseView(TASK)
    enter(view, "order", str(TASK.solution.order - 1))
    enter(view, "poles", "<b>")
    assert "rounded down" in find(view, "order-comment").value
    assert "&lt;b&gt;" in find(view, "poles-comment").value
    enter(view, "h", TASK.key["h"])
    f, gain = drawn(view, "pass-curve")
    assert gain == pytest.approx(TASK.solution.filter.magnitude_db(f), abs=0.05)
    assert find(view, "steps").value == ""
    labelled(view, "Show step 1").click()
    labelled(view, "Show step 2").click()
    assert find(view, "steps").value.count("<h4>") == 2


@pytest.mark.parametrize(("student", "family"), [(1027, "butterworth"), (1017, "chebyshev1")])
def test_five_figures_are_enough_even_where_they_spoil_the_polynomials(student, family):
    task = exercise("digital", student, family)
    b, a = worked(task)["h"]
    (mark,) = task.mark(h=(b, a)).items
    assert mark.credit
    assert "misses the passband" in mark.comment
    assert task.mark(h=(0.9 * np.array(b), a)).score == 0


HIGHPASS, LADDER = exercise("highpass", "00260001"), exercise("ladder", "00260001")
RIPPLED_LADDER = exercise("ladder", "00260001", "chebyshev1")


def statuses(task, **answers):
    return [item.status for item in task.mark(**answers).items]


@pytest.mark.parametrize(
    ("task", "name", "text"),
    [
        *((HIGHPASS, "omega_s", text) for text in ("84/31", "2.71 rad/s", "≈2.71", "Ωs = 84/31 = 2.71")),
        (HIGHPASS, "order", "N = 3"),
        (HIGHPASS, "poles", "p1 = -1, p2,3 = -0.5±0.866i"),
        (HIGHPASS, "poles", "1∠120°, 1∠180°, 1∠240°"),
        (HIGHPASS, "poles", "-1/2 ± j√3/2, -1"),
        (HIGHPASS, "h", "num = [1 0 0 0], den = [1 1054.7 556230 1.4667e8]"),
        (HIGHPASS, "h", r"\frac{s^3}{(s + 167.8\pi)(s^2 + 167.8*pi*s + (167.8π)^2)}"),
        (RIPPLED_LADDER, "g", "1, 2.1349, 1.0911, 3.0009, 1.0911, 2.1349, 1"),
        (RIPPLED_LADDER, "g", "g1=2.135 g2=1.091 g3=3.001 g4=1.091 g5=2.135"),
        (RIPPLED_LADDER, "parts", "C1 = 154.4n, L2 = 197.3 uh, C3 = 217.1 nf, L4 = 197.3 uH, C5 = 154.4 nF"),
        (RIPPLED_LADDER, "parts", "154.4n 197.3u 217.1n 197.3u 154.4n"),
        (LADDER, "parts", "50 Ω, 42.45 uH, 7.033 nF, 17.58 uH, 16.98 nF, 50 ohms"),
    ],
)
def test_answers_as_students_write_them(task, name, text):
    assert statuses(task, **{name: text}) == ["right"]


@pytest.mark.parametrize(
    "text",
    [
        "42.45 uF, 7.033 nH, 17.58 uF, 16.98 nH",
        "C1 = 42.45u, L2 = 7.033n, C3 = 17.58u, L4 = 16.98n",
        "42.45 uH, 7.033 nH, 17.58 uH, 16.98 nH",
        "42.45 uΩ, 7.033 nΩ, 17.58 uΩ, 16.98 nΩ",
    ],
)
def test_a_part_is_of_the_kind_that_its_unit_or_label_says(text):
    assert statuses(LADDER, parts=text) == ["wrong"]


def test_a_wrong_prototype_is_carried_forward():
    h = "s^3/((s+527.79)(s^2+914.13s+278560))"
    assert statuses(HIGHPASS, poles="-0.866±0.5j, -1", h=h) == ["wrong", "follows on"]
    assert statuses(HIGHPASS, poles="-0.3±0.9j, -1", h=h) == ["wrong", "wrong"]
    assert statuses(LADDER, g="1, 2, 2, 1", parts="27.441 uH, 5.4881 nF, 13.72 uH, 10.976 nF") == [
        "wrong",
        "follows on",
    ]


def test_a_wrong_allpass_is_carried_forward():
    for task in tasks("allpass", "butterworth", 12):
        right = task.solution
        edges = 0.9 * np.array(right.passband)
        elsewhere = xf.transform(right.prototype, right.band, edges, fs=task.spec.fs, prototype_edge=0.5)
        allpass = {name: getattr(elsewhere.transform, name) for name in ("alpha", "k") if name in task.asked}
        assert task.mark(h=elsewhere).score == 0
        assert statuses(task, **allpass, h=elsewhere)[-1] == "follows on"


def test_an_answer_that_makes_the_rest_trivial_is_not_carried():
    assert HIGHPASS.mark(omega_s=100, order=1, poles="-1", h="s/(s+528)").score == 0


def test_too_much_gain_is_wrong_except_at_the_foot_of_a_ripple():
    assert "too high" in str(HIGHPASS.mark(h="1.1 s^3/((s+527.4)(s^2+527.4s+278100))"))
    task = next(task for task in tasks("lowpass", "chebyshev1", 20) if task.solution.order % 2 == 0)
    _, a = task.solution.filter.ba
    assert task.mark(h=([a[-1]], a)).score == 1


def test_too_few_figures_are_not_taken_for_a_slip():
    marks = exercise("digital", "20260007", "chebyshev1").mark(h="b = [0.0223, -0.0447, 0.0223]; a = [1, 1.6, 0.706]")
    assert marks.slips == ()
    assert "keep more figures" in str(marks)
