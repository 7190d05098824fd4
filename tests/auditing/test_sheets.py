import csv
import io

import openpyxl
import pytest

import relay
from tests.support import EXAMPLES, run

MONTEVERDE = EXAMPLES / "monteverde.toml"
SHEET = (EXAMPLES / "monteverde-sheet.csv").read_text(encoding="utf-8")
ROWS = list(csv.reader(io.StringIO(SHEET)))

SPANISH = """\
Hoja de cálculo de los vanos;;;
;;;
Concepto;Norte - Centro;Centro - Sur;Total;Observaciones
1. Longitud del vano (km);40;20;60,0;
2. Frecuencia (GHz);6;6
3. Potencia Tx (W);1;1
4. Ganancia de antena Tx (dBi);40;40
5. Ganancia de antena Rx (dBi);40;38
6. Umbral (dBm);-75;-75
7. Pérdida en el espacio libre (dB);140,05;134,0;;3 dB de reserva
8. Nivel recibido (dBm);−30,05;−24,0
9. Margen de desvanecimiento (dB);44,95;51,0
10. Altura de la caseta;3;3
"""


def outcome(audit):
    return [(finding.place, finding.name, finding.status) for finding in audit.findings]


def written(folder, text, name="sheet.csv", encoding="utf-8"):
    (folder / name).write_bytes(text.encode(encoding))
    return folder / name


@pytest.fixture(scope="module")
def plain():
    return relay.check(MONTEVERDE, sheet=EXAMPLES / "monteverde-sheet.csv")


def test_the_example_sheet_has_one_slip_of_dbi_for_dbd(plain):
    (slip,) = plain.slips
    assert (slip.place, slip.name) == ("Cerro Azul – Pascuales", "path_loss")
    assert "dBi and dBd are confused at both ends" in slip.suggestions[0]
    assert [name for _, name, status in outcome(plain) if status == "inherited"] == [
        "received_level",
        "fade_margin",
        "thermal_snr",
        "thermal_noise",
    ]
    assert not plain.warnings or "sheet" not in plain.warnings[0]


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (SHEET.replace("\n", "\r\n"), "utf-8-sig"),
        (SHEET.replace(",", "\t"), "utf-16"),
        (SHEET.replace(",", ";").replace(".", ","), "cp1252"),
        (SHEET.replace("\n", ",,\n,,,\n"), "utf-8"),
        (SHEET.replace("Path length", ",,-,dB,-\nPath length").replace("38.8", "３８．８"), "utf-8"),
        (SHEET.replace(" – ", "-").upper(), "utf-8"),
        ("\n".join(",".join([r[0], r[1], r[4], r[2], r[3]]) for r in ROWS[1:]), "utf-8"),
        ("\n".join(",".join([f"{r[0]} [{r[1]}]", *r[2:]]) for r in ROWS[1:]), "utf-8"),
        ("\n".join(",".join([r[0], *(f"{cell} {r[1]}" for cell in r[2:])]) for r in ROWS[2:]), "utf-8"),
        ("No.,Item,Unit,Hop 1,Hop 2,Hop 3\n" + "\n".join(f"7,{','.join(r)}" for r in ROWS[2:]), "utf-8"),
    ],
)
def test_a_sheet_reads_the_same_however_it_is_saved(tmp_path, plain, text, encoding):
    assert outcome(relay.check(MONTEVERDE, sheet=written(tmp_path, text, encoding=encoding))) == outcome(
        plain
    )


def test_a_workbook_named_in_the_design(tmp_path, plain):
    book = openpyxl.Workbook()
    book.active.append(["Cover page"])
    figures = book.create_sheet()
    for row in ROWS:
        figures.append([None, *row[:2], *(cell if row in ROWS[:2] else float(cell) for cell in row[2:])])
    book.save(tmp_path / "old.xlsx")
    design = MONTEVERDE.read_text(encoding="utf-8") + '\n[check]\nsheet = "old.xlsx"\n'
    assert outcome(relay.check(written(tmp_path, design, "design.toml"))) == outcome(plain)


def test_a_sheet_with_its_inputs_needs_no_design(tmp_path):
    audit = relay.check(written(tmp_path, SPANISH, encoding="utf-8-sig"))
    assert [status for *_, status in outcome(audit)] == [*["agrees"] * 4, "slip", "inherited", "agrees"]
    assert (audit.slips[0].place, audit.slips[0].name) == ("Centro – Sur", "received_level")
    assert "13 (10. Altura de la caseta)" in audit.warnings[0]


def test_a_feeders_loss_and_attenuation_are_told_apart_by_their_units(tmp_path):
    rows = ["Distance,40 km", "Frequency,6 GHz", "Feeder length,50 m", "Feeder attenuation,4 dB/100m"]
    audit = relay.check(written(tmp_path, "\n".join([*rows, "Feeder loss (dB),2.0"])))
    assert [(name, status) for _, name, status in outcome(audit)] == [
        ("tx.feeder_loss", "agrees"),
        ("rx.feeder_loss", "agrees"),
    ]


def test_an_unread_row_above_the_rest_warns_too(tmp_path):
    text = "Item,1,2,3\nFree space atten. (dB),117,122,105\nReceived level (dBm),-60.1,-52.5,-50.1\n"
    audit = relay.check(MONTEVERDE, sheet=written(tmp_path, text))
    assert "2 (Free space atten. (dB))" in audit.warnings[0]
    assert [finding.status for finding in audit.findings] == ["agrees"] * 3


def test_an_audit_that_can_check_nothing_is_refused():
    with pytest.raises(relay.DesignError, match="none of the figures can be checked"):
        relay.check(EXAMPLES / "monteverde-sheet.csv")


def test_a_gain_beside_a_diameter_is_a_claim(tmp_path):
    # 0.55 (π · 3 / 0.04997)² is 42.9 dBi.
    text = "Distance,40 km\nFrequency,6 GHz\nDish diameter,3 m\nAntenna gain,45.5 dBi\n"
    assert [slip.name for slip in relay.check(written(tmp_path, text)).slips] == ["tx.gain", "rx.gain"]


def test_an_input_that_contradicts_the_design_warns(tmp_path):
    audit = relay.check(MONTEVERDE, sheet=written(tmp_path, SHEET.replace("65.5", "56.5")))
    assert "distance = 56.5 km for Cerro González – Cerro Azul" in audit.warnings[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (SHEET.replace("117.3", "117..3"), "row 4 (Free-space loss), column Monteverde - Cerro González"),
        ("Item,1,2,3\nPath loss (dB),100.1,≈92.5,90.1\n", "row 2 (Path loss (dB)), column 2"),
        (SHEET.replace("-60.1", "60.1-"), "'60.1-' is not a number"),
        (SHEET.replace("Fade margin,dB", "Fade margin,"), "fade_margin: the unit is missing"),
        (SHEET.replace("Fade margin,dB", "Fade margin,km"), "km cannot stand for dB"),
        (SHEET + "Margin,dB,1,2,3\n", "differs from row 7"),
        ("Item,Quito – Ambato\nPath loss (dB),100\n", "no hop of the design is 'Quito - Ambato'"),
        ("a,b\n1,2\n", "give each hop a column"),
    ],
)
def test_a_bad_sheet_is_refused_by_its_cell(tmp_path, text, message):
    result = run("check", MONTEVERDE, "--sheet", written(tmp_path, text))
    assert result.exit_code == 2
    assert "sheet.csv" in result.stderr
    assert message in result.stderr


def of_sheet(audit):
    return " ".join(warning for warning in audit.warnings if warning.startswith("sheet."))


def test_names_match_without_their_accents(tmp_path, plain):
    text = "\n".join(",".join([*r[:2], r[4], r[2], r[3]]) for r in ROWS[1:]).replace("á", "a")
    audit = relay.check(MONTEVERDE, sheet=written(tmp_path, text))
    assert (outcome(audit), of_sheet(audit)) == (outcome(plain), "")


def test_headings_taken_by_position_are_reported(tmp_path):
    text = "Item,MTV-CG,2,CA-PAS\nFree-space loss (dB),117.3,121.8,105.4\n"
    warning = of_sheet(relay.check(MONTEVERDE, sheet=written(tmp_path, text)))
    assert "by position" in warning
    assert "MTV-CG → Monteverde – Cerro González, CA-PAS → Cerro Azul – Pascuales." in warning


@pytest.mark.parametrize("corner", ["Quantity", "Hop", ""])
def test_a_sheet_with_a_row_for_each_hop(tmp_path, plain, corner):
    rows = [list(row) for row in zip(*ROWS[1:], strict=True)]
    rows[0][0] = corner
    text = "Old figures\n" + "\n".join(",".join(row) for row in [*rows[:2], *rows[:1:-1]])
    audit = relay.check(MONTEVERDE, sheet=written(tmp_path, text))
    assert (outcome(audit), of_sheet(audit)) == (outcome(plain), "")
    with pytest.raises(relay.DesignError, match=r"row 6 \(Monteverde - Cerro González\), column Free-space"):
        relay.check(MONTEVERDE, sheet=written(tmp_path, text.replace("117.3", "117..3")))


def test_rows_of_hops_with_their_sites_and_a_total(tmp_path):
    text = (
        "No.,From,To,Distance (km),Frequency (GHz),FSL (dB),Hut (m)\n"
        "1,Norte,Centro,40,6,140.05,3\n2,Centro,Sur,20,6,137.0,3\nTotal,,,60,,,\n"
    )
    audit = relay.check(written(tmp_path, text))
    assert [status for *_, status in outcome(audit)] == ["agrees", "slip", "agrees"]
    assert "columns are not understood, and are not checked: G (Hut (m))" in of_sheet(audit)


def test_no_column_is_too_far_to_be_checked(tmp_path):
    text = f"Item,Source - A,{',' * 300}A - B\nDistance (km),40,{',' * 300}40\n"
    text += f"Frequency (GHz),6,{',' * 300}6\nFSL (dB),150,{',' * 300}150\n"
    assert [slip.place for slip in relay.check(written(tmp_path, text)).slips] == ["Source – A", "A – B"]


def test_a_thousands_point_among_the_hops_is_refused(tmp_path):
    text = "Item,1,2,3\nThermal noise (pW0p),850,1.100,920\n"
    with pytest.raises(relay.DesignError, match=r"row 2 .*column 2.*write 1100"):
        relay.check(MONTEVERDE, sheet=written(tmp_path, text))
    decimals = "Item,1,2,3\nThermal noise (pW0p),51.3,8.912,13.8\nFSL (dB),117.300,122,105\n"
    assert len(relay.check(MONTEVERDE, sheet=written(tmp_path, decimals)).findings) == 6


def test_a_workbooks_merged_cells_formulas_and_other_sheets(tmp_path):
    book = openpyxl.Workbook()
    for row in (
        ["Item", 1, 2, 3],
        ["Path loss"],
        ["System value (dB)", 173],
        ["FSL (dB)", 117.3, 121.8, 105.4],
    ):
        book.active.append(row)
    book.active.merge_cells("A2:D2")
    book.active.merge_cells("B3:D3")
    book.create_sheet("Return").append(["FSL (dB)", 100])
    book.save(tmp_path / "sheet.xlsx")
    audit = relay.check(MONTEVERDE, sheet=tmp_path / "sheet.xlsx")
    assert [finding.status for finding in audit.findings] == ["agrees"] * 6
    assert "and not Return" in of_sheet(audit)
    book.active["C4"] = "=B4+4.5"
    book.save(tmp_path / "sheet.xlsx")
    with pytest.raises(relay.DesignError, match=r"row 4.*formula =B4\+4.5 has no stored value"):
        relay.check(MONTEVERDE, sheet=tmp_path / "sheet.xlsx")
