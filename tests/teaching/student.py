"""A student with a calculator, who reads only the question's text and uses nothing of the product."""

import re
from math import cos, log10, pi, radians, sqrt

from scipy.optimize import minimize_scalar

NUMBER = r"-?\d+(?:\.\d+)?"
SCALES = {"GHz": 1e9, "MHz": 1e6, "kHz": 1e3, "km": 1e3, "%": 0.01, "dB/100m": 0.01}


def db(ratio):
    return 10 * log10(ratio)


def ratio(decibels):
    return 10 ** (decibels / 10)


class Question:
    """`question["Hop length"]` is in SI units. A constant or a law is known only if the text gives it."""

    def __init__(self, text):
        self.text = text.replace("−", "-")
        rows = [line.split(" | ") for line in self.text.splitlines() if " | " in line]
        self.unread = {row[0]: row[2] for row in rows if len(row) == 3 and re.fullmatch(r"\D+", row[0])}
        self.unread = {name: cell for name, cell in self.unread.items() if re.match(NUMBER, cell)}
        self.data = dict(self.unread)
        self.rows = [row for row in rows if re.match(NUMBER, row[0])]

    def __getitem__(self, name):
        self.unread.pop(name, None)
        number, _, unit = self.data[name].partition(" ")
        return float(number) * SCALES.get(unit, 1)

    def column(self, index):
        return [float(row[index].split()[0]) for row in self.rows]

    def read(self, pattern):
        return [float(each.replace(" ", "")) for each in re.search(pattern, self.text).groups()]

    def says(self, *phrases):
        assert [phrase for phrase in phrases if phrase not in self.text] == []

    def wavelength(self):
        return self.read(r"light is ([\d ]+) m/s")[0] / self["Carrier frequency"]

    def ktb(self, bandwidth):
        """In dBm."""
        constant = self.read(r"constant is ([\d.]+) × 10⁻²³")[0] * 1e-23
        return db(1000 * constant * self["Noise temperature"] * bandwidth)

    def load(self):
        start, slope = self.read(r"L_N = (-\d+) \+ (\d+) × log\(N\)")
        channels = self["Number of channels"]
        assert (start, slope) == ((-1, 4) if channels < 240 else (-15, 10))
        return start + slope * log10(channels)

    def picowatts(self, snr):
        self.says("test tone is 1 mW")
        return 1e9 / ratio(snr)

    def slot_noise(self, npr):
        band = self["Top of the baseband"] - self["Bottom of the baseband"]
        in_channel = 1e9 * ratio(self.load()) * self["Bandwidth of a telephone channel"] / band
        return in_channel / ratio(npr) / ratio(self["Psophometric weighting"])

    def levels(self):
        """Free-space loss, gain, feeder loss, path loss and received level, by effective areas."""
        self.says("Both ends are alike", "free space")
        wavelength, distance = self.wavelength(), self["Hop length"]
        area = self["Aperture efficiency"] * pi * self["Dish diameter"] ** 2 / 4
        feeder = self["Feeder length"] * self["Feeder attenuation"]
        loss = 2 * feeder - db((area / wavelength / distance) ** 2)
        spreading, gain = db((4 * pi * distance / wavelength) ** 2), db(4 * pi * area / wavelength**2)
        return [spreading, gain, feeder, loss, db(1000 * self["Transmitter power"]) - loss]

    def threshold(self):
        noise = self.ktb(self["Noise bandwidth of the IF"]) + self["Noise figure"]
        return noise + self["Carrier-to-noise ratio at threshold"]

    def clearance(self):
        whole, near = self["Hop length"], self["Distance from the transmitter"]
        far = whole - near
        radius = 1000 * self.read(r"radius is (\d+) km")[0] * self["Effective earth radius factor"]
        ray = (
            self["Transmitting antenna altitude"] * far + self["Receiving antenna altitude"] * near
        ) / whole
        gap = ray - self["Altitude of the obstacle"] - near * far / (2 * radius)
        return gap, gap / sqrt(self.wavelength() * near * far / whole)

    def yearly_fading(self):
        """The share of the year, at a depth of 0 dB."""
        self.says("p_0 = 6 × 10^-5 × a × f_c × d^3; p_0 in %; f_c in GHz; d in km", "p = p_0 × 10^(-A / 10)")
        month = (
            6e-7 * self["Terrain factor"] * self["Carrier frequency"] / 1e9 * (self["Hop length"] / 1e3) ** 3
        )
        return self["Climate factor"] * month


def noise_units(q):
    dbm0p = q["Reading of the flat meter"] - q["Relative level of the point"] - q["Psophometric weighting"]
    return [(-dbm0p, "dB"), (q.picowatts(-dbm0p), "pW0p")]


def carson_bandwidth(q):
    peak = q["Peak factor"] * sqrt(q["Rms test-tone deviation"] ** 2 * ratio(q.load()))
    return [(peak / 1e3, "kHz"), (2 * (peak + q["Top of the baseband"]) / 1e6, "MHz")]


def received_level(q):
    _, gain, _, _, level = q.levels()
    return [(gain, "dBi"), (level, "dBm")]


def cascade(q):
    q.says("290 K")
    loss, gain = ratio(q["Feeder loss"]), ratio(q["Gain of the amplifier"])
    amplifier, mixer = q["Noise figure of the amplifier"], q["Noise figure of the mixer and all after it"]
    return [(db(loss + (ratio(amplifier) - 1) * loss + (ratio(mixer) - 1) * loss / gain), "dB")]


def fade_margin(q):
    return [(q.threshold(), "dBm"), (q["Received level"] - q.threshold(), "dB")]


def thermal_noise(q):
    in_channel = q["Received level"] - q.ktb(q["Bandwidth of a telephone channel"]) - q["Noise figure"]
    index = q["Rms test-tone deviation"] / q["Baseband frequency of the channel"]
    snr = in_channel + db(index**2) + q["Emphasis gain"] + q["Psophometric weighting"]
    return [(snr, "dB"), (q.picowatts(snr), "pW0p")]


def npr(q):
    return [(q.slot_noise(q["Noise power ratio"]), "pW0p")]


def best_deviation(q):
    (order,), thermal, distortion = q.read(r"of order (\d)"), q["Thermal noise"], q["Distortion noise"]
    best = minimize_scalar(
        lambda x: thermal / x**2 + distortion * x ** (2 * order - 2), bounds=(0.2, 5), options={"xatol": 1e-9}
    )
    return [(best.x * q["Rms test-tone deviation"] / 1e3, "kHz")]


def clearance(q):
    gap, in_radii = q.clearance()
    return [(gap, "m"), (in_radii, "")]


def diffraction(q):
    q.says("ν = -√(2) × c_F", "6.9 + 20 × log(√((ν - 0.1)^2 + 1) + ν - 0.1)")
    v = -sqrt(2) * q.clearance()[1] - 0.1
    return [(6.9 + 20 * log10(sqrt(v**2 + 1) + v), "dB")]


def passive_repeater(q):
    """The mirror catches power over its area, and sends it on with that area's gain."""
    area, wavelength = q["Area of the mirror"] * cos(radians(q["Angle between the legs"]) / 2), q.wavelength()
    caught = area / (4 * pi * q["Length of the long leg"] ** 2)
    flux = caught * (4 * pi * area / wavelength**2) / (4 * pi * q["Length of the short leg"] ** 2)
    return [(-db(flux * wavelength**2 / (4 * pi)), "dB")]


def outage(q):
    minutes = q.read(r"year has ([\d.]+) days")[0] * 24 * 60
    return [(minutes * q.yearly_fading() / ratio(q["Fade margin"]), "min")]


def transmitter_power(q):
    margin = db(q.yearly_fading() / (1 - q["Required reliability"]))
    return [(margin, "dB"), (q["Receiver threshold"] + margin + q["Path loss"], "dBm")]


def diversity(q):
    q.says("q_d = 0.0012 × f_c × s_v^2 / d; f_c in GHz; s_v in m; d in km", "q_d × 10^(M / 10)")
    spacing, depth = q["Vertical spacing of the receiving antennas"], ratio(q["Fade margin"])
    improvement = 0.0012 * q["Carrier frequency"] / 1e9 * spacing**2 / (q["Hop length"] / 1e3) * depth
    return [(improvement, ""), (100 * q.yearly_fading() / depth / improvement, "%")]


def tandem(q):
    noise = sum(map(q.picowatts, q.column(1)))
    return [(noise, "pW0p"), (db(1e9 / noise), "dB")]


def route(q):
    q.says("The worst hop is the longest", "20 %")
    lengths, (slope, start) = q.column(1), q.read(r"N_lim = (\d+) × L \+ (\d+)")
    fades = [q[f"Fade of the {'worst hop' if each == max(lengths) else 'other hops'}"] for each in lengths]
    noise = sum(each * ratio(fade) for each, fade in zip(q.column(2), fades, strict=True)) + sum(q.column(3))
    return [(noise, "pW0p"), (db((slope * sum(lengths) + start) / noise), "dB")]


def slip(q):
    """Each line is checked from the memo's own earlier lines, and only one may fail."""
    spreading, gain, feeder, _, level = q.levels()
    memo, (rounding,) = q.column(2), q.read(r"up to ([\d.]+) dB is rounding")
    redone = [
        *(spreading, gain, feeder, memo[0] - 2 * memo[1] + 2 * memo[2]),
        *(db(1000 * q["Transmitter power"]) - memo[3], q.threshold(), memo[4] - memo[5]),
    ]
    pairs = enumerate(zip(memo, redone, strict=True), 1)
    (wrong,) = [line for line, (written, right) in pairs if abs(written - right) > rounding + 1e-9]
    return [(wrong, ""), (level - q.threshold(), "dB")]


def white_noise_test(q):
    idle = q.slot_noise(q["Reading with the loading off"])
    products = {x: q.slot_noise(read - x) - idle for x, read in zip(q.column(0), q.column(1), strict=True)}
    return [(round(db(products[9] / products[3]) / 6), ""), (products[0], "pW0p")]
