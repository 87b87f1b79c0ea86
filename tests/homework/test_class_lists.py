"""No student is dropped from a class list, and none is invented."""

import json
import os
import subprocess
import sys

import pytest

from xfwidgets import cli

FORM = "ID,Email,Name\n4,a@x.edu,A One\n7,b@x.edu,B Two\n9,a@x.edu,A One"
ADDRESSES = ["a@x.edu", "b@x.edu"]
NUMBERS = ["20260001", "20260002"]
#: A list, its students' identities, and what the command must say of it.
LISTS = {
    "a blank name": ("identifier,account,name\ns1001,a,\ns1002,b,B Two", ["s1001", "s1002"], ["'identifier'"]),
    "a blank last name": ("name,Konto\nA One,s1001\n,s1002", ["s1001", "s1002"], ["'Konto'"]),
    "Classroom": (
        "Last Name,First Name,Email Address,Lab 1\nDate,,,Oct 3\nPoints,,,20\nOne,A,a@x.edu,18\nTwo,B,b@x.edu,20",
        ADDRESSES,
        ["'Email Address'", "Line 2 ('Date, Oct 3') is left out", "Line 3 ('Points, 20') is left out"],
    ),
    "Classroom in Spanish": (
        "Apellidos,Nombre,Correo,P1\nFecha,,,3 oct 2026\nPuntos,,,20\nUno,A,a@x.edu,18\nDos,B,b@x.edu,15",
        ["Uno A", "Dos B"],
        ["columns 'Apellidos' and 'Nombre'", "Line 2", "Line 3"],
    ),
    "Classroom in Japanese": (
        "姓,名,メールアドレス,課題 1\n日付,,,10月3日\n点数,,,20\n山田,花,a@x.edu,18\n佐藤,健,b@x.edu,15",
        ADDRESSES,
        ["'メールアドレス'", "Line 2", "Line 3"],
    ),
    "Canvas in French": (
        "Étudiant;ID;SIS User ID;SIS Login ID;Section;DM 1\n;;;;;Publication manuelle\nPoints possibles;;;;;10,00\n"
        f"Un, A;4411;20260001;aun;EE3;9\nDeux, B;4412;20260002;bdeux;EE3;8\nTest, Étudiant;9999;;{'3f' * 20};EE3;",
        NUMBERS,
        ["Line 2", "Line 3", "Line 6"],
    ),
    "Moodle in German": (
        "Nachname,Vorname,E-Mail-Adresse,Status,Bewertung\nEins,A,a@x.edu,Beendet,8\nZwei,B,b@x.edu,Beendet,7\n"
        "Gesamtdurchschnitt,,,,7.5",
        ["Eins A", "Zwei B"],
        ["Line 4"],
    ),
    "Moodle in Russian": (
        "Фамилия,Имя,Адрес,Оценка\nОдин,А,a@x.edu,8\nДва,Б,b@x.edu,7\nОбщее среднее,,,7.5",
        ADDRESSES,
        ["Line 4"],
    ),
    "Blackboard": (
        "Last Name\tFirst Name\tUsername\tStudent ID\tAvailability\nOne\tA\taone\t\tYes\nTwo\tB\tbtwo\t\tYes",
        ["aone", "btwo"],
        ["'Username'"],
    ),
    "Microsoft Forms": (FORM, ADDRESSES, ["'Email'", "'a@x.edu' is repeated on lines 2 and 4"]),
    "Microsoft Forms in Dutch": (FORM.replace("Email,Name", "E-mailadres,Naam"), ADDRESSES, ["lines 2 and 4"]),
    "Google Forms in Portuguese": (
        "Carimbo,Endereço,Nome\n03/10/2026 10:01:02,a@x.edu,A\n03/10/2026 10:02:00,b@x.edu,B\n"
        "04/10/2026 09:00:00,A@x.edu,A",
        ADDRESSES,
        ["lines 2 and 4"],
    ),
    "one column in Chinese": ("学号\n20260001\n20260002", NUMBERS, ["'学号'", "headings on line 1"]),
    "two lists joined": ("ID,Name\n20260001,A\nID,Name\n20260002,B", NUMBERS, ["Line 3"]),
    "a title": ("Signals,\nID,Name\n20260001,A\n20260002,B", NUMBERS, ["Line 1 ('Signals') is left out"]),
    "a student called Total": ("Name,Email\nTotal,a@x.edu\nB,b@x.edu", ADDRESSES, []),
    "a student called Nom": ("Ann,a@x.edu\nNom,b@x.edu", ADDRESSES, []),
    "namesakes": ("ID,Name\n20260001,A\n20260002,A", NUMBERS, ["'A' is repeated on lines 2 and 3"]),
    "a student with no address": ("Nombre,Correo,Nota\nA,,3\nB,b@x.edu,4", ["A", "B"], ["Line 2 ('A, 3') is taken"]),
    "no address or telephone": ("Nombre,Correo,Tel,Grupo\nA,a@x.edu,600100,1\nB,,,2", ["A", "B"], ["Line 3"]),
    "one birthday": ("ID,Name,Born\n3,A,20040101\n5,B,20040102\n7,C,20040101", ["3", "5", "7"], []),
    "small numbers": ("ID,Email\n4,a@x.edu\n7,b@x.edu", ["4", "7"], ["may only count the rows"]),
    "names alone": ("A One\nB Two", ["A One", "B Two"], ["line 1 ('A One') is taken for a student"]),
}


def identities(folder, text, *options):
    (folder / "class.csv").write_text(text, encoding="utf-8")
    cli.main(["homework", str(folder / "class.csv"), "lowpass", f"--out={folder / 'out'}", *options])
    return [identity for identity, _ in json.loads((folder / "out/homework.json").read_text())["students"]]


@pytest.mark.parametrize(("text", "expected", "said"), LISTS.values(), ids=range(len(LISTS)))
def test_each_student_is_found_once_and_each_other_row_is_named(tmp_path, capsys, text, expected, said):
    assert identities(tmp_path, text) == expected
    printed = capsys.readouterr().out
    assert [words for words in ["Students are identified by", *said] if words not in printed] == []


@pytest.mark.parametrize("column", ["Last Name", "0"])
def test_a_gradebook_s_rows_are_left_out_whichever_column_is_chosen(tmp_path, column):
    text, *_ = LISTS["Classroom"]
    assert identities(tmp_path, text, "--column", column) == ["One", "Two"]


@pytest.mark.parametrize(
    ("text", "message", "advice", "expected"),
    [
        ("Name,Email,Lab\nPunkte,,20\nA,a@x.edu,1\nB,b@x.edu,2", "--leave-out 2", "--leave-out 2", ADDRESSES),
        ("ID,Name\n12,A\n12,B\n34,C\n34,D", "lines 2 and 3; '34' on lines 4 and 5", "--column Name", [*"ABCD"]),
        ("Name,Correo\nA,a@x.edu\nA,b@x.edu", "on lines 2 and 3", "--column Correo", ADDRESSES),
        ("Name,ID,Email,Section\nA,12,a@x.edu,EE\nB,,,EE", "line 3 ('B, EE')", "--column Name", ["A", "B"]),
        ("Naam,Nummer\nA,20261\nB,20261\nC,20262", "on lines 2 and 3", "--column Naam", [*"ABC"]),
        ("ID,Naam\n,A\n12,B", "line 2 ('A')", "--column Naam", ["A", "B"]),
        ("Konto,name\naa,\nbb,B", "line 2 ('aa')", "--column Konto", ["aa", "bb"]),
    ],
)
def test_an_unclear_list_stops_the_command(tmp_path, capsys, text, message, advice, expected):
    with pytest.raises(SystemExit):
        identities(tmp_path, text)
    assert message in capsys.readouterr().err
    assert identities(tmp_path, text, *advice.split()) == expected


def test_a_row_that_was_left_out_can_be_kept(tmp_path):
    text, *_ = LISTS["Classroom in Spanish"]
    assert identities(tmp_path, text, "--keep", "3") == ["Puntos", "Uno A", "Dos B"]


@pytest.mark.parametrize("console", ["cp1252", "ascii"])
def test_no_command_fails_on_a_console_that_lacks_letters(tmp_path, console):
    (tmp_path / "班.csv").write_text("Name\n学生\nŁucja", encoding="utf-8")
    (tmp_path / "in.csv").write_text("Name,omega_s,order,poles,h\nŁucja,9,9,,", encoding="utf-8")
    for arguments, expected in (
        (["homework", "班.csv", "lowpass", "--out=作业"], r"\u5b66\u751f"),
        (["mark", "作业", "in.csv"], r"\u5b66\u751f"),
        (["app", "--help"], "Voil"),
    ):
        command, environment = [sys.executable, "-m", "xfwidgets", *arguments], {"PYTHONIOENCODING": console}
        done = subprocess.run(command, cwd=tmp_path, env=os.environ | environment, capture_output=True, check=True)
        assert expected in done.stdout.decode(console)
