"""Bad input is refused in the language of --language, or else of the design."""

import pickle
import re

import pytest

import formulas
import relay
from formulas.core.text import Plural, Text
from relay.cli import main
from relay.wording import Wording
from tests.support import one_hop, report, run

HOP = """[[hop]]
from = "Loma"
to = "Cerro"
distance = "40 km"
frequency = "6 GHz"
power = "1 W"
gain = "40 dBi"
threshold = "-80 dBm"
"""
SPANISH = 'language = "es"\n'
AT_HOP = "d.toml: vano 1 (Loma – Cerro): "
ENGLISH = re.compile(r"\b(the|is|it|of|or|and|not|has|with|write|give|row|line|must|cannot|unknown)\b", re.I)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "d.toml").write_text(SPANISH + HOP, encoding="utf-8")
    return tmp_path


def refusal(*arguments):
    result = run(*arguments)
    assert result.exit_code == 2
    return result.stderr


def check(said, *parts):
    assert re.search(".*".join(map(re.escape, parts)), said), said
    assert not ENGLISH.search(said), said


@pytest.mark.parametrize(
    ("old", "new", "parts"),
    [
        ('"40 km"', "40", [AT_HOP, 'distance: falta la unidad: escríbalo como "40 km"']),
        ('"40 km"', '"-4.5 km"', [AT_HOP, "distance: −4,5 km es imposible", "debe ser mayor que 0 km"]),
        ('"40 km"', '"40 kms2"', [AT_HOP, "distance: 'kms2' no es una unidad conocida", "escríbalo en km"]),
        ('"40 dBi"', '"40 dB"', [AT_HOP, "gain: dB no sirve en lugar de dBi: escriba dBi"]),
        ('"1 W"', '"1 mw"', [AT_HOP, "power: 'mw' puede ser mili o mega: escriba mW o MW"]),
        ("power", "potencia", [AT_HOP, "potencia: clave desconocida: ¿quiso decir 'power'?"]),
        ("power", "channels", [AT_HOP, "channels: clave desconocida: va en [baseband]"]),
        ('frequency = "6 GHz"', "", [AT_HOP, "frequency: falta: indique esta clave en este vano"]),
        ('gain = "40 dBi"', "", [AT_HOP, "gain: falta", "diámetro"]),
        ('power = "1 W"', 'fading = "barnet"', [AT_HOP, "fading: no se reconoce", "¿quiso decir 'barnett'?"]),
        ('power = "1 W"', 'extra_loss = { radomo = "x" }', [AT_HOP, "'radomo': 'x' no empieza por un"]),
        ('power = "1 W"', 'radio = "R1"', [AT_HOP, "radio: no hay equipo de radio", "añada [radio.NOMBRE]"]),
        ('power = "1 W"', "tx = 3", [AT_HOP, "tx: debe ser una tabla de claves"]),
        ('"40 km"', "40 km", ["d.toml: línea 5: 'distance = 40 km' no es TOML válido", "entre comillas"]),
        ('"40 km"', '"40 km', ["d.toml: línea 5", "carácter no permitido", 'escriba clave = "valor"']),
        (
            "[[hop]]",
            '[[route]]\nsites = ["Loma", "Cero"]\n[[hop]]',
            ["d.toml: ruta: sites: ningún vano pasa"],
        ),
        (
            "[[hop]]",
            '[[site]]\nname = "Loma"\nlatitude = "1 70 0 S"\nlongitude = 3\n[[hop]]',
            ["d.toml: sitio 1 (Loma): latitude:", "menores que 60"],
        ),
    ],
)
def test_a_bad_design_is_refused_in_its_own_language(folder, old, new, parts):
    (folder / "d.toml").write_text(SPANISH + HOP.replace(old, new), encoding="utf-8")
    check(said := refusal("budget", "d.toml"), *parts)
    assert [f"error: {line}" for line in report("budget", "d.toml")["errors"]] == said.splitlines()
    with pytest.raises(formulas.InputError) as raised:
        relay.budget("d.toml")
    english = refusal("budget", "d.toml", "--language", "en")
    assert english.splitlines() == [f"error: {line}" for line in str(raised.value).splitlines()]
    assert english != said


@pytest.mark.parametrize(
    ("key", "name", "content", "parts"),
    [
        ("profile", "p.csv", None, [AT_HOP, "profile: p.csv", "no existe", "revise la ruta"]),
        (
            "profile",
            "p.csv",
            "km,cota (m)\n0,1\n20,x\n40,3",
            ["p.csv: fila 3, columna 'cota (m)'", "corríjalo"],
        ),
        ("profile", "p.csv", "km,cota (m)\n0,1\n9.5,2\n4,2\n40,3", ["p.csv: fila 4", "9,5 km", "ordene"]),
        ("profile", "p.dxf", "\0\1\2", ["profile: p.dxf: es un plano de CAD", "indique una tabla CSV"]),
        ("sites", "s.kml", "<kml><a></kml>", ["d.toml: sites: s.kml", "etiqueta sin pareja", "exportarlo"]),
        ("sites", "s.csv", "nombre,latitud,longitud\nLoma,x,3", ["s.csv: fila 2 (Loma)", "escríbala como"]),
    ],
)
def test_a_bad_file_is_refused_in_the_language_of_its_design(folder, key, name, content, parts):
    line = f'{key} = "{name}"\n'
    design = SPANISH + line + HOP if key == "sites" else SPANISH + HOP + line
    (folder / "d.toml").write_text(design, encoding="utf-8")
    if content:
        (folder / name).write_text(content, encoding="utf-8")
    check(refusal("budget", "d.toml"), *parts)


@pytest.mark.parametrize(
    ("arguments", "parts"),
    [
        ("budget no.toml --language es", ["no.toml: no se puede leer", "revise la ruta"]),
        ("budget --language=ES", ["FILE: falta"]),
        ("budget d.toml --jsn", ["--jsn: opción desconocida: ¿quiso decir '--json'?"]),
        ("budget d.toml --units", ["--units: no lleva el número de valores"]),
        ("budget d.toml otro", ["otro: es un argumento de más"]),
        ("budget d.toml --units metrico", ["--units: no se reconoce 'metrico': ¿quiso decir 'metric'?"]),
        ("budget no.toml --language español", ["--language: no se reconoce", "¿quiso decir 'es'?"]),
        ("memo d.toml -o m.xyz", ["m.xyz: la extensión determina el formato: use"]),
        ("memo -o no/m.html d.toml", ["m.html: no se puede escribir", "la carpeta existe"]),
        ("map d.toml -o m.shp", ["m.shp: es un shapefile", "termine en .kml"]),
        ("check d.toml", ["d.toml: claimed: no hay valores declarados: añada"]),
        ("solve d.toml --for powr", ["d.toml: powr: clave desconocida: ¿quiso decir 'power'?"]),
        ("search d.toml", ["d.toml", "nada varía: añada [search]"]),
        ("simulate d.toml", ["d.toml: baseband: la prueba de ruido blanco", "añada channels"]),
        ("simulate d.toml --seed x", ["--seed: debe ser un número entero"]),
        ("profile d.toml --hop 3", ["d.toml: --hop: '3' no identifica un único vano", "del 1 al 1"]),
        ("derive zzz --design d.toml", ["no hay ninguna deducción llamada 'zzz'"]),
        ("calc free_space_loss distance=3 --language es", ["free_space_loss: distance: falta la unidad"]),
        ("convert 3km dBm --language es", ["km no sirve en lugar de dBm: escríbalo en dBm"]),
        ("new d.toml", ["d.toml: ya existe", "--force"]),
    ],
)
def test_a_bad_argument_is_refused_in_spanish(arguments, parts):
    check(refusal(*arguments.split()), *parts)


def test_a_bad_sheet_is_refused_by_its_cell(folder):
    (folder / "h.csv").write_text("Concepto,Loma - Cerro\nFade margin (dB),mucho\nPath loss (dB),140\n")
    said = refusal("check", "d.toml", "--sheet", "h.csv")
    check(said, "h.csv: fila 2 (Fade margin (dB)), columna Loma - Cerro: fade_margin:", "escriba primero")


def test_a_bad_record_is_refused_by_its_row(folder):
    (folder / "d.toml").write_text(f"{SPANISH}[baseband]\nchannels = 960\n{HOP}", encoding="utf-8")
    (folder / "r.csv").write_text("Ventana (kHz),NPR (dB)\n70,50\n534,mucho\n")
    check(refusal("diagnose", "d.toml", "--record", "r.csv"), "r.csv: fila 3: 'mucho'", "escr")


def test_every_command_takes_a_language():
    commands = [main.get_command(None, name) for name in main.list_commands(None)]
    assert [each.name for each in commands if "language" not in [flag.name for flag in each.params]] == []


@pytest.mark.parametrize(
    ("top", "below", "word"),
    [
        ("language = “es”", "", "falta"),
        ("language = es", "", "línea"),
        ('language = "Español"', "", "no se reconoce"),
        ('# language = "es"', "", "is missing"),
        ('language = "fr"', "", "is not known"),
        ("", 'language = "es"', "unknown key"),
    ],
)
def test_the_language_is_read_from_a_design_that_is_refused(folder, top, below, word):
    (folder / "d.toml").write_text(f'{top}\n[[hop]]\nfrom = "A"\nto = "B"\n{below}', encoding="utf-8")
    assert word in refusal("budget", "d.toml")


def test_the_users_own_text_is_never_translated_or_filled(folder):
    (folder / "d.toml").write_text(SPANISH + HOP + 'name = "hop {number}"\n"route" = 1', encoding="utf-8")
    assert "d.toml: vano 1 (hop {number}): route: clave desconocida" in refusal("budget", "d.toml")


def test_a_program_gets_english_strings_and_can_pickle_them():
    with pytest.raises(relay.DesignError) as raised:
        one_hop(power="1 mw")
    error = pickle.loads(pickle.dumps(raised.value))
    (problem,) = error.problems
    assert (problem.place, problem.key) == ("hop 1 (A – B)", "power")
    assert problem.message == "'mw' could mean milli or mega: write mW or MW"
    assert str(error) == error.args[0] == f"hop 1 (A – B): power: {problem.message}"
    assert Wording("es").say(error.text).startswith("vano 1 (A – B): power: 'mw' puede ser")


def test_an_error_pickles_though_the_value_that_it_quotes_does_not():
    with pytest.raises(formulas.InputError, match=r"distance: <function .* is not a number") as raised:
        formulas.free_space_loss(distance=lambda: 1, wavelength="5 cm")
    error = pickle.loads(pickle.dumps(raised.value))
    assert str(error) == str(error.text) == str(raised.value)


@pytest.mark.parametrize(
    ("count", "english", "spanish"),
    [(0, "0 prices", "0 precios"), (1, "1 price,", "1 precio,"), (2, "2 prices", "2 precios")],
)
def test_a_plural_follows_its_count(count, english, spanish):
    forms = "list {count} price, for the one value", "list {count} prices, one for each value"
    text = pickle.loads(pickle.dumps(Plural(*forms, count=count)))
    assert english in str(text)
    assert spanish in Wording("es").say(text)


def test_thousands_are_not_written_with_the_decimal_comma():
    assert Wording("es").say(Text("{size:,}", size=1_000_000)) == "1\u00a0000\u00a0000"
