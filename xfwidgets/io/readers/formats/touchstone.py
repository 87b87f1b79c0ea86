"""Touchstone files, versions 1 and 2: the network parameters of any number of ports.

Only S parameters are gains. Y, Z, H and G are converted to them, at the file's reference impedances.
"""

from __future__ import annotations

import io
import itertools
import math
import re
import statistics
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ....core import checks
from ....core.arrays import Complexes, Reals
from ....core.checks import SpecError, refusal
from ..request import Request
from ..table.cells import cleaned, plain_number
from ..table.table import Meaning, NumberTable, Table

_UNITS = {"hz": "Hz", "khz": "kHz", "mhz": "MHz", "ghz": "GHz", "thz": "THz"}
#: For each way of writing a pair of numbers, the heading and the role of both.
_FORMS = {
    "ma": (("gain (linear)", "level"), ("phase (deg)", "phase")),
    "db": (("gain (dB)", "level"), ("phase (deg)", "phase")),
    "ri": (("gain real", "real"), ("gain imag", "imag")),
}
#: For the first port and the others: 1 where the parameters give its voltage, and −1 where its current.
_PORT_SIGNS = {"z": (1, 1), "y": (-1, -1), "h": (1, -1), "g": (-1, 1)}
_MAX_PORTS = 128
_KEYWORD = re.compile(r"\[([^\]]*)\](.*)")


class _Line(NamedTuple):
    """A line without its comment."""

    number: int
    text: str


@dataclass
class _Options:
    """The option line, with the standard's defaults."""

    unit: str = "GHz"
    parameter: str = "s"
    form: str = "ma"
    resistances: Sequence[float] = (50.0,)


def _options(line: str) -> _Options | None:
    """The options in any order, or None if the line is some other comment."""
    options = _Options()
    resistances: list[float] | None = None
    for word in line.removeprefix("#").lower().split():
        if word in _UNITS:
            options.unit = _UNITS[word]
        elif word in _FORMS:
            options.form = word
        elif word == "s" or word in _PORT_SIGNS:
            options.parameter = word
        elif word == "r":
            resistances = []
        elif resistances is not None and re.fullmatch(r"\(?[+-]?\d[\d.,+\-ej]*\)?", word):
            # A complex reference is no part of the standard. S parameters do not need it.
            resistances.append(
                float(word.replace(",", ".")) if re.fullmatch(r"\d+([.,]\d*)?(e[+-]?\d+)?", word) else math.nan
            )
        else:
            return None
    options.resistances = resistances or options.resistances
    return options


def _content(text: str) -> Iterator[_Line]:
    for number, line in enumerate(io.StringIO(text), 1):
        if content := line.split("!")[0].strip():
            yield _Line(number, content)


def _is_touchstone(text: str, name: str) -> bool:
    head = list(itertools.islice(_content(text[:200_000]), 50))
    if head and re.search(r"(?i)\.[syzgh]\d+p$", name):
        return True
    if any(re.match(r"(?i)\[version\]", line.text) for line in head[:3]):
        return True
    marked = [line.text for line in head[:3] if line.text.startswith("#") and _options(line.text)]
    data = next((line.text.split() for line in head if re.match(r"[+\-.\d]", line.text)), [])
    if not marked or len(data) < 3:
        return False
    # "#" alone or "# Hz" could be a comment over any three columns.
    unmistakable = {"s", "y", "z", "r", "ma", "ri"} & {*marked[0][1:].lower().split()}
    return bool(unmistakable) or len(data) in (7, 9) or text[:1000].lstrip().startswith("!")


def _sections(lines: Iterable[_Line]) -> dict[str, list[_Line]]:
    """The lines under each keyword. Those under none, as all are in version 1, are the network data."""
    sections: dict[str, list[_Line]] = {"network data": []}
    current = "network data"
    for line in lines:
        keyword = _KEYWORD.match(line.text)
        name = " ".join(keyword[1].lower().split()) if keyword else ""
        if current == "begin information" and name != "end information":
            continue
        if line.text.startswith("#"):
            sections.setdefault("#", []).append(line)
        elif keyword:
            rest = keyword[2].strip()
            sections.setdefault(name, []).extend([_Line(line.number, rest)] if rest else [])
            continues = name in ("reference", "mixed-mode order", "noise data", "begin information", "end") or not rest
            current = name if continues and name != "end information" else "network data"
        else:
            sections[current].append(line)
    return sections


def _words(sections: dict[str, list[_Line]], keyword: str) -> list[str]:
    return " ".join(line.text for line in sections.get(keyword, [])).lower().split()


def _count(sections: dict[str, list[_Line]], keyword: str, most: int) -> int | None:
    words = _words(sections, keyword)
    if words and not (re.fullmatch(r"[0-9]{1,9}", words[0]) and 0 < int(words[0]) <= most):
        raise refusal(f"[{keyword.title()}]", f"be a whole number from 1 to {most:,}", words[0])
    return int(words[0]) if words else None


class _Numbers(NamedTuple):
    """A line's number, and the numbers on it."""

    line: int
    values: list[float]


def _numbers(line: _Line) -> _Numbers:
    """Some programs write decimal commas, and some put commas between the numbers. NaN marks what is no number."""
    text = cleaned(line.text)
    decimal_commas = "." not in text and re.search(r"\d\s+[+-]?\d", text)
    words = re.split(r"[\s,;]+", text.replace(",", ".") if decimal_commas else text)
    return _Numbers(line.number, [plain_number(word) for word in words if word])


def _without_noise(data: list[_Numbers]) -> list[_Numbers]:
    """In version 1, noise data are last lines of five numbers, whose frequency starts again."""
    start = len(data)
    while start and len(data[start - 1].values) == 5:
        start -= 1
    if not 0 < start < len(data) or sum(len(line.values) for line in data[:start]) % 9:
        return data
    return data[:start]


def _ports_shown(data: list[_Numbers]) -> int:
    """The number of ports for which each frequency starts a line and the frequencies run one way."""
    values, starts = list[float](), set()
    for line in data[: 4 * _MAX_PORTS**2]:
        starts.add(len(values))
        values += line.values
    usual = statistics.mode(len(line.values) for line in data)
    for ports in range(1, _MAX_PORTS + 1):
        records = range(0, len(values), 1 + 2 * ports**2)
        steps = np.diff([values[i] for i in records])
        if (
            len(values) % records.step == 0
            and starts.issuperset(records)
            and ((steps >= 0).all() or (steps <= 0).all())
        ):
            return ports
    if usual in (3, 9):
        return 1 if usual == 3 else 2
    raise SpecError(
        "source must have a whole Touchstone matrix at each frequency, got lines that fit no number of ports"
    )


def _records(data: list[_Numbers], size: int, skip_bad_rows: bool) -> list[_Numbers]:
    """The numbers of each frequency, from as many lines as they are wrapped over."""
    if skip_bad_rows and 2 * sum(len(line.values) == size for line in data) > len(data):
        return [line if len(line.values) == size else _Numbers(line.line, [math.nan] * size) for line in data]
    records: list[_Numbers] = []
    for line in data:
        if not records or len(records[-1].values) == size:
            records.append(_Numbers(line.line, []))
        records[-1].values.extend(line.values)
        if len(records[-1].values) > size:
            break
    if len(records[-1].values) != size:
        raise SpecError(
            f"line {records[-1].line} must start a frequency with {size - 1} numbers after it, got too many or too "
            "few: the file is damaged or cut short"
        )
    return records


def _positions(ports: int, sections: dict[str, list[_Line]]) -> list[tuple[int, int]]:
    """The row and column of each pair of numbers, in the file's order."""
    layout = " ".join(_words(sections, "matrix format")) or "full"
    layout = checks.choice("[Matrix Format]", layout, ("full", "lower", "upper"))
    if ports == 2 and layout == "full" and _words(sections, "two-port data order") != ["12_21"]:
        return [(0, 0), (1, 0), (0, 1), (1, 1)]
    every = itertools.product(range(ports), repeat=2)
    return [(i, j) for i, j in every if {"full": True, "lower": j <= i, "upper": j >= i}[layout]]


def _name(i: int, j: int, ports: int, modes: list[str]) -> str:
    """Such as ``S21``, ``S10,1`` or, for the second and first differential ports, ``Sdd21``."""
    kinds = modes[i][0] + modes[j][0] if modes else ""
    if modes:
        i, j = ([mode[0] for mode in modes[:k]].count(modes[k][0]) for k in (i, j))
    return f"S{kinds}{i + 1}{',' if ports > 9 else ''}{j + 1}"


def _complex(pairs: Reals, form: str) -> Complexes:
    first, second = pairs[..., 0], pairs[..., 1]
    if form == "ri":
        return np.asarray(first + 1j * second, dtype=complex)
    size = 10 ** (first / 20) if form == "db" else first
    return np.asarray(size * np.exp(1j * np.radians(second)), dtype=complex)


def _scattering(matrices: Complexes, parameter: str, resistances: Sequence[float] | None) -> Complexes:
    """S from Y, Z, H or G. Without ``resistances`` those are normalized already, as version 1 has them."""
    ports = matrices.shape[1]
    if parameter in "hg" and ports != 2:
        raise refusal("source", f"have two ports to hold {parameter.upper()} parameters", ports)
    first_sign, other_sign = _PORT_SIGNS[parameter]
    signs = np.array([first_sign if port == 0 else other_sign for port in range(ports)])
    if resistances is not None:
        if len(resistances) not in (1, ports) or not all(0 < r < math.inf for r in resistances):
            raise refusal("[Reference]", "give one positive resistance for each port", list(resistances))
        scale = np.asarray(resistances) ** (-signs / 2)
        matrices = matrices * np.outer(scale, scale)
    try:
        return signs[:, None] * np.linalg.solve(matrices + np.eye(ports), matrices - np.eye(ports))
    except np.linalg.LinAlgError:
        raise SpecError(f"source must hold {parameter.upper()} parameters that have S parameters, got none") from None


def _pairs(values: Reals, positions: list[tuple[int, int]]) -> dict[tuple[int, int], Reals]:
    """The two columns of each element. A triangle stands for its mirror image too."""
    pairs = {position: values[:, 1 + 2 * k : 3 + 2 * k] for k, position in enumerate(positions)}
    return pairs | {(j, i): pair for (i, j), pair in pairs.items() if (j, i) not in pairs}


def _converted(
    pairs: dict[tuple[int, int], Reals], ports: int, options: _Options, resistances: Sequence[float] | None
) -> dict[tuple[int, int], Reals]:
    """The pairs of other parameters as the real and imaginary parts of S."""
    stacked = np.array([[pairs[i, j] for j in range(ports)] for i in range(ports)])
    with np.errstate(all="ignore"):
        s = _scattering(_complex(stacked, options.form).transpose(2, 0, 1), options.parameter, resistances)
    return {(i, j): np.column_stack([s[:, i, j].real, s[:, i, j].imag]) for i, j in pairs}


def _network(sections: dict[str, list[_Line]], request: Request) -> tuple[int, list[_Numbers], bool]:
    """The number of ports, a record for each frequency, and whether there were noise data as well."""
    data = [_numbers(line) for line in sections["network data"]]
    if not data:
        raise SpecError("source must hold rows of numbers, got none")
    ports = _count(sections, "number of ports", _MAX_PORTS)
    if ports is None and (ending := re.search(r"(?i)\.[syzgh]([1-9]\d?)p$", request.name)):
        # Some analysers give every file the same ending, so a line that is a whole one-port record wins.
        ports = 1 if all(len(line.values) == 3 for line in data) and _ports_shown(data) == 1 else int(ending[1])
    network = _without_noise(data) if ports in (None, 2) and "noise data" not in sections else data
    ports = ports or _ports_shown(network)
    records = _records(network, 1 + 2 * len(_positions(ports, sections)), request.skip_bad_rows)
    promised = _count(sections, "number of frequencies", 10**8)
    if promised not in (None, len(records)):
        raise SpecError(f"source must hold the {promised} frequencies that it announces, got {len(records)}")
    return ports, records, len(network) < len(data) or "noise data" in sections


def read(text: str, request: Request) -> Table | None:
    """Every S parameter as a trace. A two-port's output is S21."""
    if not _is_touchstone(text, request.name):
        return None
    request.require_axis("frequency", "a Touchstone file")
    sections = _sections(_content(text))
    option_lines = sections.get("#", [])
    options = next(filter(None, (_options(line.text) for line in option_lines)), None)
    if option_lines and options is None:
        requirement = "give Touchstone options, such as '# GHz S MA R 50'"
        raise refusal(f"line {option_lines[0].number}", requirement, option_lines[0].text)
    options = options or _Options()
    ports, records, noise = _network(sections, request)
    values = np.array([record.values for record in records])
    pairs, form = _pairs(values, _positions(ports, sections)), options.form
    modes = _words(sections, "mixed-mode order")
    if modes and (len(modes) != ports or options.parameter != "s"):
        raise refusal("[Mixed-Mode Order]", "name each port of a file of S parameters", " ".join(modes))
    if options.parameter != "s":
        resistances = [plain_number(word) for word in _words(sections, "reference")] or options.resistances
        pairs, form = _converted(pairs, ports, options, resistances if "version" in sections else None), "ri"

    columns, meanings = [(f"frequency ({options.unit})", values[:, 0])], {}
    for (i, j), pair in pairs.items():
        for column, (heading, role) in zip(pair.T, _FORMS[form], strict=True):
            meanings[len(columns)] = Meaning(_name(i, j, ports, modes), role)
            columns.append((f"{_name(i, j, ports, modes)} {heading}", column))
    table = NumberTable(columns, [record.line for record in records])
    table.meanings, table.output = meanings, "S21" if ports == 2 and not modes else None
    if not option_lines:
        table.notes.append("no option line, so GHz, magnitude and angle as the standard has it")
    if options.parameter != "s":
        table.notes.append(f"{options.parameter.upper()} parameters converted to S")
    if noise:
        table.notes.append("noise data not used")
    return table
