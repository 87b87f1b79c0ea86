"""A binary file is read if it is audio, and otherwise named, with advice that works."""

import bz2
import gzip
import io
import lzma
import pickle
import re
import sys
import zipfile

import numpy as np
import pytest
import scipy.io
import soundfile
from PIL import Image

import xfwidgets as xf
from xfwidgets.files import wav
from xfwidgets.homework.word_table import word_rows
from xfwidgets.reading import signals

TONE = 0.5 * np.sin(0.2 * np.arange(16_000))
TABLE = b"time (s),x\n0,1.5\n1,2.5\n2,3.5\n"


def written(write):
    write(buffer := io.BytesIO())
    return buffer.getvalue()


def zipped(*names):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
        for name in names:
            archive.writestr(name, TABLE)
    return buffer.getvalue()


def sound(form, subtype=None, samples=TONE):
    return written(lambda file: soundfile.write(file, samples, 8000, subtype, format=form))


NUMBERS = {
    "MATLAB MAT": written(lambda file: scipy.io.savemat(file, {"x": TONE})),
    "MATLAB 4 MAT": written(lambda file: scipy.io.savemat(file, {"x": TONE}, format="4")),
    "npy": written(lambda file: np.save(file, TONE)),
    "npz": written(lambda file: np.savez(file, x=TONE)),
}
OFFICE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(600)
FILES = [
    *NUMBERS.items(),
    *(
        (form, written(lambda file, form=form: Image.new("RGB", (9, 9)).save(file, form)))
        for form in ("PNG", "JPEG", "GIF", "BMP", "TIFF", "PDF")
    ),
    ("gzip", gzip.compress(TABLE)),
    ("bzip2", bz2.compress(TABLE)),
    ("xz", lzma.compress(TABLE)),
    ("pickle", pickle.dumps(TONE)),
    ("zip archive", zipped("data.csv")),
    ("ods", zipped("mimetype", "content.xml")),
    ("xlsb", zipped("[Content_Types].xml", "xl/workbook.bin")),
    ("Word", zipped("[Content_Types].xml", "word/document.xml")),
    ("damaged zip", zipped("data.csv")[:40]),
    ("old Excel", OFFICE + "Workbook".encode("utf-16-le")),
    ("password", OFFICE + "EncryptedPackage".encode("utf-16-le")),
    ("HDF5", b"\x89HDF\r\n\x1a\n" + bytes(600)),
    ("MATLAB 7.3", b"MATLAB 7.3 MAT-file".ljust(512) + b"\x89HDF\r\n\x1a\n"),
    ("TDMS", b"TDSm\x0e\0\0\0" + bytes(60)),
    ("EDF", b"0".ljust(168) + b"01.01.8500.00.00512" + bytes(60)),
    ("Parquet", b"PAR1\x15\x04" + bytes(60)),
    ("M4A", b"\0\0\0\x1cftypM4A " + bytes(60)),
    *(("unknown kind", (TONE * 200 + 150).astype(kind).tobytes()) for kind in ("f8", "f4", "<i2", ">i2", "i4", "u1")),
    ("unknown kind", np.random.default_rng(0).bytes(5000)),
]


@pytest.mark.parametrize("read", [xf.read_signal, xf.read_measurement, xf.load, word_rows])
@pytest.mark.parametrize(("name", "data"), FILES, ids=[name for name, _ in FILES])
def test_every_reader_names_a_binary_file(read, name, data):
    for options in [{}] if read is xf.load else [{}, {"encoding": "utf-8"}, {"encoding": "latin-1"}]:
        with pytest.raises(xf.SpecError, match=name) as refused:
            read(data, **options)
        assert "encoding" not in str(refused.value)


@pytest.mark.parametrize("kind", NUMBERS)
def test_the_advice_gives_the_numbers(kind, tmp_path):
    (path := tmp_path / "data").write_bytes(NUMBERS[kind])
    with pytest.raises(xf.SpecError) as refused:
        xf.read_signal(path)
    getting, passing = re.search(r"numbers with (.*), and pass them on: (.*)\. Or", str(refused.value)).groups()
    samples = eval(getting, {"numpy": np, "scipy": scipy, "path": str(path), "name": "x"})
    assert np.array_equal(eval(passing, {"xf": xf, "samples": samples, "rate": 8000}).samples, TONE)


@pytest.mark.parametrize("title", ["ID3", "BM", "OggS", "fLaC", "RIFF", "PAR1", "TDSm", "caff", "MATLAB 5.0", "ÿû"])
@pytest.mark.parametrize("encoding", ["utf-8", "cp1252", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_text_that_starts_like_a_signature_is_text(title, encoding):
    assert xf.read_signal(f"{title} test\n{TABLE.decode()}".encode(encoding)).samples.tolist() == [1.5, 2.5, 3.5]


def test_zero_bytes_in_a_log_are_placed():
    with pytest.raises(xf.SpecError, match="binary data on line 5"):
        xf.read_signal(TABLE + b"\0\0\0\0" + b"3,4.5\n")


@pytest.mark.parametrize(
    "form", ["FLAC", "AIFF", "AU", "CAF", "W64", "NIST", "AVR", "IRCAM", "MPC2K", "PAF", "PVF", "SDS", "SVX", "VOC"]
)
def test_lossless_audio_is_read(form):
    found = xf.read_signal(sound(form, "PCM_16"))
    assert (found.fs, found.encoding, found.notes) == (8000, "int16", ())
    assert found.samples == pytest.approx(TONE, abs=2**-15)


@pytest.mark.parametrize(("form", "subtype"), [("MP3", None), ("OGG", "VORBIS"), ("OGG", "OPUS")])
def test_lossy_audio_is_read_and_says_so(form, subtype):
    stereo = np.column_stack([TONE, -TONE / 2])
    found = xf.read_signal(sound(form, subtype, stereo))
    assert found.fs == 8000
    assert np.std(found.samples - stereo) < 0.03
    assert ["lossy" in note for note in found.notes] == [True]


@pytest.mark.parametrize("form", ["MP3", "AIFF", "AU", "W64"])
def test_audio_that_is_cut_short_says_so(form):
    data = sound(form)
    assert "end may be missing" in repr(xf.read_signal(data[: len(data) // 2]))


@pytest.mark.parametrize("form", ["MP3", "OGG"])
def test_audio_of_which_only_the_start_would_be_decoded_is_refused(form):
    with pytest.raises(xf.SpecError, match="Convert it to WAV"):
        xf.read_signal(sound(form) + sound(form))


@pytest.mark.parametrize("form", ["WAV", "FLAC", "MP3", "OGG"])
def test_the_length_of_audio_is_checked_before_decoding(form, monkeypatch):
    data = sound(form)
    monkeypatch.setattr(wav, "MAX_SAMPLES", 15_999)
    monkeypatch.setattr(soundfile.SoundFile, "read", lambda *_, **__: pytest.fail("decoded"))
    with pytest.raises(xf.SpecError, match="15,999 samples, got 16000"):
        xf.read_signal(data)


def test_without_soundfile_other_audio_is_to_be_converted(monkeypatch):
    data = sound("FLAC")
    monkeypatch.setitem(sys.modules, "soundfile", None)
    with pytest.raises(xf.SpecError, match=r"soundfile package is missing.*a FLAC file\. Convert it to WAV"):
        xf.read_signal(data)


def test_contents_and_not_the_name_decide_how_large_a_file_may_be(monkeypatch, tmp_path):
    monkeypatch.setattr(signals, "MAX_TEXT_BYTES", 1000)
    (path := tmp_path / "take.dat").write_bytes(sound("AIFF"))
    assert len(xf.read_signal(path).samples) == len(TONE)
    path.write_bytes(NUMBERS["npy"])
    with pytest.raises(xf.SpecError, match=r"at most .* a NumPy npy file.*numpy\.load"):
        xf.read_signal(path)
