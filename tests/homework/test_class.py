"""Setting and marking homework from the command line."""

import csv
import io
import subprocess

import openpyxl
import pytest

from xfwidgets import cli
from xfwidgets.homework.class_list import read_class
from xfwidgets.homework.word_table import word_rows

from .students import KINDS

NAMES = ["Zoë Łukasz-Ørsted", r"\input{x} 100% $a_b$ #1 & <i>~^", "=SUM(A1)", "Phạm 学生", "-2+3"]


def table(path):
    return list(csv.DictReader(io.StringIO(path.read_text(encoding="utf-8-sig"))))


def write_table(path, rows, **dialect):
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, list(rows[0]), **dialect)
        writer.writeheader()
        writer.writerows(rows)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    home = tmp_path_factory.mktemp("class")
    write_table(home / "class.csv", [{"Name": name, "Student ID": f"00{i + 1}"} for i, name in enumerate(NAMES)])
    assert cli.main(["homework", str(home / "class.csv"), *KINDS, "--title=Sheet #1", f"--out={home / 'out'}"]) == 0
    return home / "out"


@pytest.mark.parametrize("name", ["sheets", "solutions"])
def test_the_documents_compile_and_fit_the_page(folder, name, program):
    done = subprocess.run(
        [program("pdflatex"), "-halt-on-error", f"{name}.tex"], cwd=folder, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout[-1500:]
    assert "Overfull" not in done.stdout


def test_names_stay_text(folder):
    assert "&amp; &lt;i&gt;" in (folder / "sheets.html").read_text(encoding="utf-8")
    assert r"\input" not in (folder / "sheets.tex").read_text(encoding="ascii")
    rows = table(folder / "key.csv")
    assert not [cell for row in rows for cell in row.values() if cell.startswith((*"=+-@",))]
    assert list(dict.fromkeys(row["name"].removeprefix("'") for row in rows)) == NAMES


def test_the_key_scores_full_marks_after_a_trip_through_a_spreadsheet(folder, capsys):
    rows = [row | {"student": row["student"].lstrip("0")} for row in table(folder / "key.csv")]
    rows[0]["order"], rows[1]["h"] = str(int(rows[0]["order"]) - 1), "see my paper"
    write_table(folder / "in.csv", rows[:-1], delimiter=";")
    cli.main(["mark", str(folder), str(folder / "in.csv")])
    marks, printed = table(folder / "marks.csv"), capsys.readouterr()
    assert [float(row["score"]) for row in marks] == [0.75, 0.75, *[1] * 32, 0]
    assert ("rounded down" in marks[0]["comments"], marks[1]["h"], marks[-1]["comments"]) == (
        True,
        "unreadable",
        "no answers",
    )
    assert "1 × the order rounded down" in printed.out.splitlines()
    assert "5 of 5 students" in printed.err


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("student,exercise,order\n9,lowpass,2", "student on line 2 must be in the class"),
        ("student,exercise,order\n001,lowpass,2\n001,lowpass,3", "line 3 must be the only one"),
        ("student,exercise,poles\n001,lowpass,-1,-2", "a list needs quotation marks"),
        ("who,what\n1,2", "have the headings of answers.csv"),
    ],
)
def test_answers_that_cannot_be_placed_are_refused(folder, text, message, capsys):
    (folder / "bad.csv").write_text(text)
    with pytest.raises(SystemExit):
        cli.main(["mark", str(folder), str(folder / "bad.csv")])
    assert message in capsys.readouterr().err


def test_homework_that_is_there_is_not_overwritten(folder, capsys):
    with pytest.raises(SystemExit):
        cli.main(["homework", str(folder.parent / "class.csv"), "lowpass", f"--out={folder}"])
    assert "must hold no homework yet" in capsys.readouterr().err


CANVAS = b"""Student,ID,SIS User ID,Section,HW1 (1234)
,,,,Manual Posting
    Points Possible,,,,10.00
"Be, A",4411,012,EE301,9
"Dee, C",4412,034,EE301,8
"Student, Test",9999,,EE301,
"""


def workbook():
    book, data = openpyxl.Workbook(), io.BytesIO()
    for row in (["Signals 101"], [], ["Last name", "First name", "ID"], ["Bé", "A", 12], ["Dee", "C", 34.0]):
        book.active.append(row)
    book.save(data)
    return data.getvalue()


@pytest.mark.parametrize(
    ("data", "column", "identities"),
    [
        ("A Bé\r\nC Dee\r\n\r\n".encode("cp1252"), None, ["A Bé", "C Dee"]),
        ("First name\tSurname\nA\tBé\nC\tDee".encode("utf-16"), None, ["A Bé", "C Dee"]),
        ('sep=;\nName;E-mail;Group\n"Bé; A";a@x;1\nDee;c@x;1'.encode("utf-8-sig"), None, ["a@x", "c@x"]),
        (b"Name\nBe, A\nDee, C", None, ["Be, A", "Dee, C"]),
        (b"Seat,Name\n012,A\n034,A", "seat", ["012", "034"]),
        (b"A,12\nC,34", "1", ["12", "34"]),
        (workbook(), None, ["12", "34"]),
        (CANVAS, None, ["012", "034"]),
        (b"Nr.;Nachname;Matrikelnummer\n1;A;12\n2;C;34\nTotal;2;", None, ["12", "34"]),
        (b"No,Name\n1,A\n2,C", None, ["A", "C"]),
        (b"First name,ID number,Email address\nA,,a@x\nC,34,c@x", None, ["a@x", "c@x"]),
    ],
    ids=range(11),
)
def test_class_lists(data, column, identities):
    assert [student.identity for student in read_class(word_rows(data), column).students] == identities


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"Name\nA B\na  b", "on lines 2 and 3"),
        (b"A,12\nC,34", "column must say"),
        (b"Name,ID\nA,12\nC,", "in column 'ID'"),
    ],
)
def test_a_class_list_that_does_not_tell_students_apart(data, message):
    with pytest.raises(ValueError, match=message):
        read_class(word_rows(data))


def test_lines_above_the_headings_are_not_students():
    table = b"Student ID,Name\n12,A\n34,C"
    assert read_class(word_rows(b"# Exported today\n# Signals\n" + table)).students == [("12", "A"), ("34", "C")]
    with pytest.raises(ValueError, match="set delimiter to ','"):
        read_class(word_rows(b"Signals 101\n" + table))
    assert read_class(word_rows(b"Signals 101\n" + table, ",")).students == [("12", "A"), ("34", "C")]


def test_a_guessed_code_page_is_pointed_out(tmp_path, capsys):
    students = tmp_path / "class.csv"
    students.write_bytes("ID,Name\n12,Жора".encode("cp1251"))
    cli.main(["homework", str(students), "lowpass", f"--out={tmp_path / 'guessed'}"])
    assert "set --encoding" in capsys.readouterr().out
    cli.main(["homework", str(students), "lowpass", "--encoding=cp1251", f"--out={tmp_path / 'told'}"])
    assert "set --encoding" not in capsys.readouterr().out
    assert "Жора" in (tmp_path / "told/sheets.html").read_text(encoding="utf-8")
