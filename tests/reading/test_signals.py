import io
import sys
import wave

import numpy as np
import pandas as pd
import pytest
import soundfile
from scipy import signal
from scipy.io import wavfile

import xfwidgets as xf

from ..specs import NOISE, NOTCH


def pcm_file(path, values, width):
    raw = (values + 128 * (width == 1)).astype("<i4").view(np.uint8).reshape(-1, 4)[:, :width]
    with wave.open(str(path), "wb") as file:
        file.setparams((2, width, 1000, 0, "NONE", ""))
        file.writeframes(raw.tobytes())
    return path


@pytest.mark.parametrize("width", [1, 2, 3, 4])
def test_integer_wav_files_come_back_bit_for_bit(width, tmp_path):
    full = 2 ** (8 * width - 1)
    values = np.vstack([[-full, full - 1], np.round(NOISE * full)])
    found = xf.read_signal(source := pcm_file(tmp_path / "in.wav", values, width))
    assert (found.fs, found.encoding) == (1000, f"int{8 * width}")
    assert np.array_equal(found.samples, values / full)
    with wave.open(str(found.save(tmp_path / "out.wav"))) as saved, wave.open(str(source)) as original:
        assert (saved.getparams(), saved.readframes(9999)) == (original.getparams(), original.readframes(9999))


@pytest.mark.filterwarnings("ignore::scipy.io.wavfile.WavFileWarning")
@pytest.mark.parametrize("kind", [np.float32, np.float64])
def test_float_wav_files_are_filtered_and_may_pass_full_scale(kind, tmp_path):
    wavfile.write(tmp_path / "in.wav", 1000, samples := (6 * NOISE).astype(kind))
    rate, saved = wavfile.read(xf.apply(NOTCH, tmp_path / "in.wav").save(tmp_path / "out.WAV"))
    assert (rate, saved.dtype) == (1000, kind)
    assert saved == pytest.approx(signal.sosfilt(NOTCH.filter.sos, samples, 0), abs=1e-6)


def test_saving_never_clips(tmp_path):
    loud, path = xf.Signal([0.5, -2, 1], 1000, "int16"), tmp_path / "out.wav"
    with pytest.raises(xf.SpecError, match=r"overflow must be 'scale' or 'float'.*2 times full scale"):
        loud.save(path)
    assert not path.exists()
    assert xf.read_signal(loud.save(path, overflow="scale")).samples == pytest.approx([0.25, -1, 0.5], abs=1e-4)
    assert xf.read_signal(loud.save(path, overflow="float")).samples.tolist() == [0.5, -2, 1]
    again = xf.read_signal(loud.save(tmp_path / "out.csv"))
    assert (again.samples.tolist(), again.fs) == ([0.5, -2, 1], 1000)


def test_a_saved_table_keeps_its_channels_and_its_time_origin(tmp_path):
    capture = xf.read_signal(b"t (ms),a,b\n-500,1,0.1\n-499,2,0.2\n-498,3,0.3", ["a", "b"])
    filtered = xf.apply(NOTCH, capture)
    again = xf.read_signal(filtered.save(tmp_path / "out.csv"), ["a", "b"])
    assert (again.start, again.fs, again.samples.tolist()) == (-0.5, 1000, filtered.samples.tolist())


def test_a_wav_file_cut_short_is_refused(tmp_path):
    data = pcm_file(tmp_path / "in.wav", np.round(NOISE * 100), 2).read_bytes()
    with pytest.raises(xf.SpecError, match="whole WAV file, got 5000 of its 12000 bytes"):
        xf.read_signal(data[:5044])
    with pytest.raises(xf.SpecError, match="cannot be read"):
        xf.read_signal(data[:20])


@pytest.mark.parametrize(
    ("text", "options", "fs"),
    [
        ("Time (ms),CH1 (V)\n0,0.5\n2,-1.25\n4,3", {}, 500),
        ("Scope X\n\nZeit;Spannung\ns;V\n0;0,5\n0,002;−1,25\n0,004;3", {}, 500),
        ("t,x\n0.0000000,0.5\n0.0000227,-1.25\n0.0000454,3", {"fs": 44100}, 44100),
        (",x\n0,0.5\n1,-1.25\n2,3", {}, None),
        ("timestamp,v\n2024-01-01 23:59:59.99,0.5\n2024-01-02 00:00:00.000,-1.25\n2024-01-02T00:00:00.01Z,3", {}, 100),
        ("X,CH1,Start,Increment,\nSequence,Volt,-6.0e-03,1.0e-06,\n0,0.5,\n1,-1.25,\n2,3,", {}, 1e6),
        ("x-axis,1,2\nsecond,Volt,Volt\n0,9,0.5\n0.5,9,-1.25\n1,9,3", {"column": "2"}, 2),
        ("x\n0,5\n-1,25\n3", {}, None),
        ("0,5\n-1,25\n3", {"decimal": ","}, None),
        ("0.5\n-1.25\n3", {}, None),
        ("a,b\n7,500 mV\n8,-1.25 V\n9,3", {"column": "B"}, None),
        ("0 0.5\n0.1 -1.25\n0.2 3", {"column": 1, "time": 0}, 10),
    ],
)
def test_csv_columns(text, options, fs):
    found = xf.read_signal(text.encode(), **options)
    assert (found.samples.tolist(), found.fs) == ([0.5, -1.25, 3], fs)


def test_a_title_above_a_scope_capture_is_listed():
    found = xf.read_signal(b"Run A\nX,CH1,Start,Increment,\nSequence,Volt,0,1e-6,\n0,0.5,\n1,-1.25,\n2,3,")
    assert (found.fs, found.skipped) == (1e6, ((1, "Run A"),))


def test_a_rate_from_rounded_times_is_the_round_one():
    frame = pd.DataFrame({"time": np.round(np.arange(3000) / 44100, 6), "l": NOISE[:, 0], "r": NOISE[:, 1]})
    found = xf.read_signal(frame, ["l", "r"])
    assert found.fs == 44100
    assert np.array_equal(found.samples, NOISE)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("t,a,b\n0,1,2\n1,3,4", "column must say which.*'a' and 'b'"),
        ("time\n0\n1\n2", "column must say which"),
        ("time,v\n1/2/24 10h00,1\n1/2/24 10h01,2", "fs must be given, because the times"),
        ("0,5\n1,25", "decimal must be given"),
        ("x\nNaN\n1\n2", "line 2 must have a number"),
        ("x\nabout 0.5\n1.5\n2", "line 2 must have a number"),
        ("x\n1\n2\n#DIV/0!", "line 4 must have a number"),
        ("t,x\n0,1\n1,1\n2,1\n4,1\n5,1\n6,1\n7,1\n8,1", "'t' on line 5 must follow evenly"),
    ],
)
def test_csv_refusals(text, message):
    with pytest.raises(xf.SpecError, match=message):
        xf.read_signal(text.encode())


def test_a_second_clock_is_not_taken_for_a_channel():
    lines = "".join(f"2026-01-01T10:00:{i // 10:02},{i / 10},{i % 3}\n" for i in range(30))
    data = f"timestamp,time (s),volts\n{lines}".encode()
    with pytest.raises(xf.SpecError, match="time must say which column to use"):
        xf.read_signal(data)
    found = xf.read_signal(data, time="time (s)")
    assert (found.fs, found.samples.tolist()) == (10, [0, 1, 2] * 10)


@pytest.mark.parametrize("options", [{"format": "RF64"}, {"format": "WAV", "endian": "BIG"}, {"format": "WAVEX"}])
def test_other_kinds_of_wav_file_are_whole_or_refused(options):
    soundfile.write(buffer := io.BytesIO(), NOISE, 1000, "PCM_16", **options)
    assert xf.read_signal(buffer.getvalue()).samples == pytest.approx(NOISE, abs=1e-4)
    with pytest.raises(xf.SpecError, match="whole WAV file, got 11000 of its 12000 bytes"):
        xf.read_signal(buffer.getvalue()[:-1000])


@pytest.mark.parametrize("subtype", ["PCM_U8", "PCM_16", "PCM_24", "PCM_32", "FLOAT", "DOUBLE"])
@pytest.mark.parametrize("options", [{"format": "WAV"}, {"format": "WAV", "endian": "BIG"}, {"format": "WAVEX"}])
@pytest.mark.parametrize("samples", [NOISE, NOISE[:2999, 0]], ids=["stereo", "mono"])
def test_without_soundfile_wav_files_open_and_save_the_same(samples, options, subtype, monkeypatch, tmp_path):
    soundfile.write(source := tmp_path / "in.wav", samples, 1000, subtype, **options)
    wanted, _ = soundfile.read(source)
    monkeypatch.setitem(sys.modules, "soundfile", None)
    found = xf.read_signal(source)
    assert (found.fs, found.samples.tolist()) == (1000, wanted.tolist())
    saved = found.save(tmp_path / "out.wav")
    assert (soundfile.info(saved).subtype, soundfile.read(saved)[0].tolist()) == (subtype, wanted.tolist())


def test_without_soundfile_a_compressed_wav_file_is_refused(monkeypatch):
    soundfile.write(buffer := io.BytesIO(), NOISE, 1000, "ULAW", format="WAV")
    monkeypatch.setitem(sys.modules, "soundfile", None)
    with pytest.raises(xf.SpecError, match="WAV file of plain PCM or float samples"):
        xf.read_signal(buffer.getvalue())
