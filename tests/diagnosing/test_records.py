"""Records as technicians keep them: each is read as meant, or refused by its row."""

import openpyxl
import pytest

import relay
from relay.budgeting.sheets import DesignSheets
from relay.reading.record.readings import read_record
from relay.studies.diagnosing.sections import sections_of
from relay.studies.diagnosing.shapes import loading_of, noise_of
from tests.support import EXAMPLES

SHEETS = DesignSheets(relay.load(EXAMPLES / "diagnose" / "ridge.toml").with_values({"duplex": True})).fill()
HEAD = "Slot (kHz),Loading (dB),NPR (dB)"
OFF = float("-inf")


@pytest.fixture
def sections(tmp_path):
    def of(text):
        (file := tmp_path / "record.csv").write_text(text.replace("|", "\n"), encoding="utf-8")
        readings, doubts = read_record(file)
        assert not doubts
        return sections_of(SHEETS, readings, file)

    return of


TWO = [(70, OFF, "npr", 58), (70, -3, "npr", 52)]
FOUR = [(70, 0, "npr", 52), (534, 0, "npr", 51), (70, OFF, "npr", 58), (534, OFF, "npr", 57)]


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("Slot (kHz),NPR (loading off),NPR at -3 dB|70,58,52", TWO),
        ("Slot (kHz),NPR unloaded (dB),NPR -3 dB (dB)|70,58,52", TWO),
        ("Slot (kHz),Loading off,Loading -3 dB|70,58,52", TWO),
        ("Ventana (kHz);NPR sin carga;NPR con carga -3,0 dB|70;58;52", TWO),
        ("Slot (kHz),Loading (dB over design),NPR (dB)|70,noise off,58|70,-3,52", TWO),
        ("Slot (kHz),Loading (dB re 14.8 dBm0),NPR (dB)|70,off,58|70,-3,52", TWO),
        ("Ventana (kHz),Carga sobre la del diseño (dB),NPR|70,sin carga,58|70,-3,52", TWO),
        ("Limit 500 pW0p|Loading (dB),70 kHz|off,58|-3,52", TWO),
        (f"Frequency,6175 MHz|{HEAD}|70,off,58|70,-3,52|Read by the day shift", TWO),
        (f"No.,{HEAD},NPR required,Temperature|1,70,off,58,55,21|2,70,-3,52,50,22", TWO),
        (f"{HEAD}|70,off,58|{HEAD}|70,-3,52", TWO),
        ("Slot (kHz),NPR|Loading: off|70,58|Loading: -3 dB|70,52", TWO),
        ("Loading (dB),-3|Slot (kHz),BINR,NPR|70,58,52", TWO),
        ("Hop,NPR,,BINR|,70 kHz,534 kHz,70 kHz,534 kHz|1,52,51,58,57", FOUR),
        (",NPR,,BINR|Hop,70 kHz,534 kHz,70 kHz,534 kHz|1,52,51,58,57", FOUR),
        ("Hop,70 kHz,,534 kHz|,NPR,BINR,NPR,BINR|1,52,58,51,57", [FOUR[i] for i in (0, 2, 1, 3)]),
        ("BINR|70 kHz,534 kHz|58,57", FOUR[2:]),
        (f"{HEAD}|70,nominal,52", FOUR[:1]),
        ("Slot (kHz),NPR at design load|70,52", FOUR[:1]),
        ("Loading (dB),70 kHz|0,52|Loading (dB),534 kHz|0,51", FOUR[:2]),
        (
            "Slot (kHz),Idle noise (pW0p),Noise (pW0p)|70,20,60",
            [(70, OFF, "noise", 20), (70, 0, "noise", 60)],
        ),
        ("Slot (kHz),Ruido sin carga (pW0p)|70,20", [(70, OFF, "noise", 20)]),
        ("Slot (kHz),S/N unloaded (dB)|70,70", [(70, OFF, "snr", 70)]),
    ],
)
def test_headings_and_titles_are_read_as_meant(text, meant, sections):
    (section,) = sections(text)
    assert [
        (r.slot, loading_of(section.hops[0], r), r.kind, r.value.value) for r in section.readings
    ] == meant


def test_an_unweighted_ratio_is_weighted(sections):
    (section,) = sections("Slot (kHz),S/N unweighted (dB)|70,67.5")
    assert noise_of(section.hops[0], section.readings[0]) == pytest.approx(100)


ONE = f"{HEAD}|70,0,50"


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        (f"White-noise test of Valley to Ridge|{ONE}", ["Valley – Ridge"]),
        (f"Valley - Ridge - Port|{ONE}", ["Valley – Port"]),
        (f"Vano:,Ridge - Port,Sentido:,vuelta|{ONE}", ["Port – Ridge"]),
        (f"Hop 1|{ONE}||Hop 2|{ONE}", ["Valley – Ridge", "Ridge – Port"]),
        (f"{HEAD}|Valley – Ridge|70,0,50|Ridge – Port|70,0,50", ["Valley – Ridge", "Ridge – Port"]),
        (f"{HEAD}|Section: 2|70,0,50|Return|70,0,50", ["Ridge – Port", "Port – Ridge"]),
        (f"Test|{ONE}|Test|{HEAD}|70,3,50", ["Valley – Port"]),
        (f"Route: Trunk 5|Path,{HEAD}|Hop 2,70,0,50", ["Ridge – Port"]),
        (
            f"Hop,Direction,{HEAD}|1,Valley-Port,70,0,50|1,Port-Valley,70,0,50",
            ["Valley – Ridge", "Ridge – Valley"],
        ),
        (f"Hop,Direction,{HEAD}|Ridge-Valley,return,70,0,50", ["Ridge – Valley"]),
        ("Slot (kHz),NPR go,NPR return|70,50,51", ["Valley – Port", "Port – Valley"]),
    ],
)
def test_a_section_is_found_wherever_it_is_written(text, meant, sections):
    assert [section.name for section in sections(text)] == meant


def test_a_worksheet_s_name_is_its_section(tmp_path):
    book = openpyxl.Workbook()
    book.active.title = "Ridge-Port"
    for row in (HEAD.split(","), [70, 0, 50]):
        book.active.append(row)
    book.save(file := tmp_path / "record.xlsx")
    assert sections_of(SHEETS, read_record(file)[0], file)[0].name == "Ridge – Port"


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        (f"Date,{HEAD}|1984-03-27,70,0,50|27/3/1984,70,3,50|27 Mar 1984,70,6,50", [[2, 3, 4]]),
        (f"Date,{HEAD}|1984-03-27 10:05,70,0,50|1984-03-27 10:09,70,3,50", [[2, 3]]),
        (f"Date,{HEAD}|1984-03-27 2:00 pm,70,0,55|1984-03-27 9:00 am,70,0,50", [[3], [2]]),
        (f"Date: March 27 1985|{ONE}|Date: 1984-03-27|70,0,50|1986-01-01|70,0,50", [[5], [3], [7]]),
    ],
)
def test_readings_are_grouped_by_sitting_from_the_earliest(text, rows, sections):
    assert [[reading.row for reading in section.readings] for section in sections(text)] == rows


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("Slot (kHz),NPR before,NPR after|70,45,55", "row 1: the columns 'NPR before' and 'NPR after'"),
        ("Loading (dB),70,2438|0,50,51", "row 1: '70' has no unit"),
        ("Slot (kHz),off,-3,0|70,58,52,53", "row 1: '-3' has no unit"),
        (f"{HEAD}|70,0,50,5", "row 2: '5' lies past the last heading"),
        (f"{ONE}|After the repair|70,0,55", "row 3"),
        (f"Hop: Valley – Summit|{ONE}", "row 1: the design has no section"),
        (f"Hop,Direction,{HEAD}|1,Ridge-Port,70,0,50", "row 2: the section does not lie along"),
        (f"Date,{HEAD}|3076,70,0,50", "row 2: '3076' is not a date"),
        ("NPR and S/N|Loading (dB),70 kHz|0,50", "row 3: it does not say what is read"),
    ],
)
def test_what_could_be_misread_is_refused(text, named, sections):
    with pytest.raises(relay.DesignError, match=named):
        sections(text)
