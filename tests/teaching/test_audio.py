"""The WAV file is read and measured here by other means than the product's."""

import math

import numpy as np
import pytest
from scipy import signal, special
from scipy.io import wavfile

import relay
from formulas import InputError
from tests.support import EXAMPLES, one_hop, report, run


def seconds_of(path):
    rate, samples = wavfile.read(path)
    assert (samples.dtype, samples.ndim) == (np.int16, 1)
    assert 0.3 < abs(samples).max() / 2**15 < 0.99
    return samples.reshape(-1, rate).astype(float)


def weighted_snr(second):
    hertz, power = signal.periodogram(second, len(second), "hann")
    tone = abs(hertz - 1000) <= 3
    assert power[(hertz < 250) | (hertz > 3450)].sum() < 0.01 * power[~tone].sum()
    return 10 * math.log10(power[tone].sum() / power[~tone].sum()) + 2.5


def clicks_in(second):
    spectrum = np.fft.rfft(second)
    spectrum[1000] = 0
    envelope = abs(signal.hilbert(np.fft.irfft(spectrum)))
    return len(signal.find_peaks(envelope, 5 * np.median(envelope), distance=24)[0])


@pytest.fixture(scope="module")
def small(tmp_path_factory):
    path = tmp_path_factory.mktemp("audio") / "fade.wav"
    return report("simulate", "--audio", path), seconds_of(path)


def test_above_threshold_the_file_has_the_textbook_snr(small):
    """24 channels: 35 kHz rms, a load of 4.52 dBm0, and the channel at 14 kHz, where emphasis is −3.77 dB."""
    data, seconds = small
    bandwidth = 2 * (3.76 * 35 * 10 ** (4.52 / 20) + 108)
    improvement = 10 * math.log10(bandwidth / 3.1 * (35 / 14) ** 2) - 3.77 + 2.5
    for stage, second in zip(data["stages"], seconds, strict=True):
        expected, measured = stage["cnr"]["value"] + improvement, weighted_snr(second)
        assert stage["closed_form"]["value"] == pytest.approx(expected, abs=0.03)
        if stage["cnr"]["value"] >= 12:
            assert measured == pytest.approx(expected, abs=0.4)
            assert stage["snr"]["value"] == pytest.approx(measured, abs=0.3)
    assert weighted_snr(seconds[-1]) < data["stages"][-1]["closed_form"]["value"] - 10
    assert data["warnings"] == []


def test_hiss_comes_first_and_then_clicks_at_rices_rate(small):
    data, seconds = small
    heard = {
        stage["cnr"]["value"]: clicks_in(each) for stage, each in zip(data["stages"], seconds, strict=True)
    }
    assert [heard[cnr] for cnr in (30, 25, 20, 15, 12)] == [0] * 5
    # An unmodulated carrier clicks least. An offset adds at most its size times exp(-ratio).
    gyration, mean_offset = 659e3 / math.sqrt(12), math.sqrt(2 / math.pi) * math.hypot(59e3, 35e3)
    for cnr in (9, 8):
        ratio = 10 ** (cnr / 10)
        least = gyration * special.erfc(math.sqrt(ratio))
        assert 0.5 * least < heard[cnr] < 1.3 * (least + mean_offset * math.exp(-ratio))


def test_a_designs_own_channel_has_the_budgets_snr(tmp_path):
    design = one_hop(
        baseband={"channels": 12, "channel_frequency": "40 kHz", "emphasis": "3 dB", "deviation": "20 kHz"},
        noise_figure="3 dB",
        antenna_temperature="80 K",
        diversity={"spacing": "10 m", "combiner": "maximal-ratio"},
        distortion={"second_order": "0.3 1/MHz"},
        duplex=True,
        **{"return": {"power": "4 W"}},
    )
    recording, hop = relay.listen(design, hop="B – A", seed=3), relay.budget(design).hops[1]
    recording.write(tmp_path / "a.wav")
    for stage, second in list(zip(recording.stages, seconds_of(tmp_path / "a.wav"), strict=True))[:4]:
        fade = (hop.received_level - stage.received_level).magnitude
        alone = hop.thermal_snr.magnitude - hop.diversity_gain.magnitude - fade
        assert weighted_snr(second) == pytest.approx(alone, abs=0.4)
        assert stage.closed_form.magnitude == pytest.approx(alone)
        assert stage.cnr.magnitude == pytest.approx(hop.cnr.magnitude - fade)
    assert recording.warnings == ["B – A: one receiver is tested, without the gain of diversity."]


def test_a_stated_figure_that_the_waveform_contradicts_is_told_in_the_designs_language(tmp_path):
    baseband = {"channels": 12, "band": ["6 kHz", "18 kHz"], "deviation": "5 kHz", "emphasis": "4 dB"}
    design = one_hop(baseband=baseband, noise_figure="6 dB")
    lowest = relay.listen(design)
    assert [abs(stage.difference.magnitude) < 0.4 for stage in lowest.stages[:4]] == [True] * 4
    assert np.array_equal(lowest.samples, relay.listen(design).samples)
    hopeful = relay.budget(design).hops[0].thermal_snr.magnitude + 3
    design.with_values({"hops.0.given.thermal_snr": f"{hopeful} dB"}).save(file := tmp_path / "d.toml")
    result = run("simulate", file, "--audio", tmp_path / "a.wav", "--language", "es")
    assert "canal de 8 kHz" in result.stdout
    assert result.stdout.count("• A – B: ") == 2


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([], "Missing argument 'FILE'"),
        (["--audio", "a.mp3"], "ends in .wav"),
        (["--audio", "absent/a.wav"], "check that the folder exists"),
        (["--audio", "a.wav", "--route", "-o", "a.html"], "does not go with --route, -o"),
        (["--audio", "a.wav", "--seed", "-1"], "seed: give a whole number"),
        (["--audio", "a.wav", "--hop", "2"], "hop"),
        ([EXAMPLES / "trunk.toml", "--audio", "a.wav"], "too wide a system to listen to"),
        ([EXAMPLES / "colta-check.toml", "--audio", "a.wav"], "add [baseband] channels"),
    ],
)
def test_bad_input_is_refused(tmp_path, monkeypatch, arguments, message):
    monkeypatch.chdir(tmp_path)
    result = run("simulate", *arguments)
    assert (result.exit_code, list(tmp_path.iterdir())) == (2, [])
    assert message in result.stderr


@pytest.mark.parametrize(
    ("baseband", "keys", "message"),
    [
        ({}, {}, "noise_figure: the test needs it"),
        ({"channel_bandwidth": "0.5 kHz"}, {"noise_figure": "6 dB"}, "cannot hold a tone"),
    ],
)
def test_a_hop_that_cannot_be_heard_is_refused(baseband, keys, message):
    with pytest.raises(InputError, match=message):
        relay.listen(one_hop(baseband={"channels": 24} | baseband, **keys))
