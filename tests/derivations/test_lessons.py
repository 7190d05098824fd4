"""relay derive, as a student and a lecturer use it."""

import re
import subprocess
import sys
import zipfile
from functools import cache

import pytest

import relay
from formulas import InputError, quantity
from formulas.derivations.lines import Premise
from formulas.derivations.syllabus import derivations
from relay.teaching.figures import FIGURES
from tests.support import EXAMPLES, ROOT, one_hop, report, run

MONTEVERDE = EXAMPLES / "monteverde.toml"
CAMPECHE = EXAMPLES / "campeche-1982.toml"


def example(name, design, **options):
    return relay.derive(name, design=design, **options).to_dict()["derivations"][0]["example"]


def results(name, design, **options):
    return {case["formula"]: case for case in example(name, design, **options)["results"]}


def test_the_list_names_every_derivation():
    listed = [line.split()[0] for line in run("derive").stdout.splitlines() if line.strip()]
    assert listed[2:-1] == list(derivations())
    assert report("derive")["derivations"][0]["formulas"] == ["free_space_loss"]


def test_a_lesson_gives_premises_reasons_and_the_result():
    text = run("derive", "friis").stdout
    for expected in (
        "Assumptions",
        "(1) An isotropic antenna spreads its power evenly over a sphere.  [premise]",
        "S_i: power flux from an isotropic antenna (W/m²)",
        "[exact, from (1), (2), (3)]",
        "K = 32.45 dB",
        "= 30.3 dB",
        "= 28.1 dB",
        "L_fs = 20 × log(4 × π × d / λ)\n  The program's formula free_space_loss.",
    ):
        assert expected in text


def test_a_lesson_runs_from_its_question_to_a_number():
    text = " ".join(run("derive", "cascade").stdout.split())
    order = ("Why is nearly all", "We picture each stage", "Assumptions", "[premise]", "What to remember")
    places = [text.index(words) for words in (*order, "= 3.19 dB")]
    assert places == sorted(places)


@pytest.mark.parametrize("lesson", derivations().values(), ids=derivations())
def test_every_lesson_is_whole(lesson):
    assert "?" in lesson.question.message
    assert len(re.findall(r"\.(?: |$)", lesson.plan.message)) in (2, 3)
    assert lesson.remember.message
    assert 0 in lesson.parts
    opening, *later = FIGURES[lesson.name]
    assert opening
    assert len(later) <= len(lesson.parts)
    assert list(lesson.usual) == lesson.formulas
    assert [formula.work(values)[1] for formula, values in lesson.usual.items()] == [[]] * len(lesson.usual)


def test_the_closing_number_is_computed(monkeypatch):
    def closing():
        return relay.derive("friis").to_dict()["derivations"][0]["usual"][0]["result"]["value"]

    assert closing() == pytest.approx(32.45 + 33.98 + 75.56, abs=0.02)  # 50 km, 6000 MHz
    monkeypatch.setattr(derivations()["friis"].formulas[0], "bare", lambda distance, wavelength: distance)
    assert closing() == 50_000


def test_no_premise_holds_a_change_of_unit():
    for lesson in derivations().values():
        for line in (line for line in lesson.lines if isinstance(line, Premise)):
            numbers = {node.value for tree in (line.left, *line.sides) for node in tree.walk()}
            assert not numbers & {1e-6, 1e-3, 1e3, 1e6, 1e9}, line.why


def test_an_approximation_shows_its_error():
    text = run("derive", "channel-snr").stdout
    assert "+ n_0 × b^3 / (12 × p_r) + … ≈ n_0 × b × f^2 / p_r" in text
    steps = report("derive", "channel-snr")["derivations"][0]["steps"]
    assert [step["error"] for step in steps if step["kind"] == "approximation"] == ["n_0 × b^3 / (12 × p_r)"]


def test_citations_follow_the_numbering_of_a_longer_handout():
    text = run("derive", "dish-gain", "friis", "--design", EXAMPLES / "trunk.toml").stdout
    first = int(re.findall(r"\((\d+)\) An isotropic antenna spreads", text)[-1])
    assert first == len(derivations()["dish-gain"].lines) + 4  # after the usual dish, and each end's
    assert f"[exact, from ({first}), ({first + 1}), ({first + 2})]" in text


@pytest.mark.parametrize("name", ["Dish Gain", "dish_gain", " DISH-GAIN "])
def test_a_name_is_read_as_people_type_it(name):
    assert relay.derive(name).names == ["dish-gain"]


def test_a_formulas_name_finds_its_derivation():
    assert relay.derive("thermal_snr", "carrier_null_tone").names == ["channel-snr", "bessel-sidebands"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["carson"], "did you mean 'carson-bandwidth'?"),
        (["fris"], "did you mean 'friis'?"),
        (["friis", "--hop", "2"], "give the design too"),
        (["friis", "--design", "absent.toml"], "absent.toml: cannot be read"),
        (["friis", "--design", MONTEVERDE, "--hop", "4"], "from 1 to 3"),
        (["friis", "-o", "handout.txt"], "the extension chooses the format"),
    ],
)
def test_bad_input_is_refused_with_its_cure(arguments, message, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    result = run("derive", *arguments)
    assert result.exit_code == 2
    assert message in result.stderr
    assert not list(tmp_path.iterdir())


def test_a_design_of_arrays_is_refused():
    with pytest.raises(InputError, match="array"):
        relay.derive("friis", design=one_hop(distance=quantity([30, 40], "km")))


def test_a_lesson_ends_with_the_designs_numbers():
    # 32.45 + 20 log 38.8 + 20 log 450, and likewise for 65.5 km.
    assert "= 117.29 dB" in run("derive", "friis", "--design", MONTEVERDE).stdout
    for hop in ("2", "cerro gonzález - cerro azul"):
        text = run("derive", "friis", "--design", MONTEVERDE, "--hop", hop).stdout
        assert "With the numbers of the hop Cerro González – Cerro Azul" in text
        assert "= 121.84 dB" in text


def equipped(**keys):
    """A hop with every part that only some have."""
    parts = {
        "baseband": {"channels": 960, "emphasis": "none"},
        "receiver": [{"noise_figure": "3 dB", "gain": "20 dB"}, {"noise_figure": "10 dB"}],
        "passive": {"at": "36 km", "area": "48 m²", "included_angle": "120 deg"},
        "distortion": {"echoes": [{"level": "-40 dB", "delay": "20 ns"}]},
        "interference": [{"ratio": "65 dB"}],
    }
    return one_hop(**parts | keys).with_values({"video.lines": 625})


@cache
def designs():
    """Between them, their budgets use every derivation."""
    multichannel = {"baseband": {"channels": 960}, "noise_figure": "7 dB"}
    return [
        *map(relay.budget, (equipped(), MONTEVERDE, CAMPECHE, EXAMPLES / "trunk.toml")),
        *(
            relay.budget(design)
            for design in (
                one_hop(**multichannel, distortion={"second_order": "0.1 %/MHz", "delay_slope": "1 ns/MHz"}),
                one_hop(
                    **multichannel,
                    distortion={"third_order": "0.01 %/MHz^2", "delay_parabola": "0.1 ns/MHz^2"},
                ),
                one_hop(altitude="200 m", obstacles=[{"at": "10 km", "altitude": "150 m"}]),
                one_hop(**multichannel, given={"system_value": "150 dB"}),
                relay.load(CAMPECHE).with_values({"diversity.combiner": "selection"}),
            )
        ),
    ]


@pytest.mark.parametrize("name", derivations())
def test_the_last_formula_is_a_step_of_a_budget(name):
    last = derivations()[name].formulas[-1].name
    assert any(results(name, budget).get(last, {}).get("in_budget") for budget in designs())


def test_the_parts_of_a_hop_are_worked_with_its_own_figures():
    budget = designs()[0]
    for name, formula, expected in (
        ("cascade", "cascade_figure", pytest.approx(3.19, abs=0.01)),  # 10 log(1.995 + 9/100)
        ("passive-repeater", "mirror_gain", pytest.approx(101.64, abs=0.01)),  # 20 log(4π × 24 m² / λ²)
        ("interference", "interference_npr", pytest.approx(65, abs=2)),  # roughly C/I, as the lesson says
    ):
        assert results(name, budget)[formula]["result"]["value"] == expected


def test_a_long_echo_gets_the_budgets_factors_and_not_the_short_echos():
    assert "short_echo_even_factor" in results("echo", designs()[0])
    long = equipped(distortion={"echoes": [{"level": "-55 dB", "delay": "400 ns"}]})
    assert list(results("echo", long)) == [None, "mean_echo_npr"]


@pytest.mark.parametrize(
    ("name", "key"),
    [
        ("cascade", "receiver"),
        ("passive-repeater", "passive"),
        ("video-snr", "[video]"),
        ("echo", "distortion.echoes"),
        ("interference", "interference"),
    ],
)
def test_a_part_that_the_hop_lacks_is_named(name, key):
    assert example(name, designs()[-2]) == {"hop": "A – B", "results": [], "needs": [key]}


def test_a_result_that_the_budget_lacks_is_worked_beside_it():
    # At the middle of 40 km: √(λd)/2, and d²/8ka.
    for name, expected in (("fresnel-radius", 22.35), ("earth-bulge", 23.54)):
        (case,) = results(name, one_hop()).values()
        assert case["result"] == {"value": pytest.approx(expected, abs=0.01), "unit": "m"}
        assert (case["in_budget"], case["remarks"]) == (False, ["At the middle of the hop."])


def test_a_path_that_a_mirror_bends_is_worked_leg_by_leg():
    # Legs of 36 and 4 km at 6 GHz: 32.45 + 20 log d + 20 log f, √(λd)/2, and d²/8ka.
    for name, expected in (
        ("friis", [139.14, 120.05]),
        ("fresnel-radius", [21.21, 7.07]),
        ("earth-bulge", [19.07, 0.235]),
    ):
        legs = [case for case in example(name, designs()[0])["results"] if case["formula"] != "wavelength"]
        assert [case["result"]["value"] for case in legs] == pytest.approx(expected, abs=0.01)
        assert all("the leg" in case["remarks"][0] for case in legs)


def test_a_figure_that_is_the_budgets_keeps_its_warning():
    weak = one_hop(baseband={"channels": 960}, noise_figure="7 dB", power="-50 dBm")
    (warning,) = results("system-value", weak)["snr_from_system_value"]["warnings"]
    assert "below threshold" in warning


def test_a_figure_that_differs_from_the_budgets_says_so():
    case = results("emphasis", MONTEVERDE)["emphasis_gain"]
    assert case["remarks"] == ["The budget itself has 4 dB."]


def test_a_scatter_hops_time_below_threshold_says_what_it_leaves_out():
    case = results("maximal-ratio-diversity", CAMPECHE)["maximal_ratio_time"]
    assert "only the fast fading" in case["remarks"][-1]


def test_the_deep_fade_law_is_not_applied_below_threshold():
    weak = one_hop(threshold="-20 dBm", terrain_factor=1, climate_factor=0.25)
    assert list(results("rayleigh", weak)) == ["rayleigh_time"]


def test_mixed_products_end_with_the_budgets_numerical_optimum():
    causes = {"delay_slope": "0.1 ns/MHz", "delay_parabola": "0.03 ns/MHz^2"}
    budget = relay.budget(one_hop(baseband={"channels": 960}, noise_figure="7 dB", distortion=causes))
    (case,) = example("best-deviation", budget)["results"]
    assert (case["formula"], case["result"]["value"]) == (None, budget.hops[0].best_deviation.magnitude)


def test_what_a_design_lacks_is_named_and_not_guessed():
    assert example("carson-bandwidth", one_hop()) == {"hop": "A – B", "results": [], "needs": ["[baseband]"]}
    assert "does not state tx.diameter" in run("derive", "dish-gain", "--design", MONTEVERDE).stdout


@pytest.mark.parametrize(
    "design",
    ["monteverde", "campeche-predicted", "piura-digital", "trunk-diversity", "distortion/every-cause"],
)
def test_every_kind_of_design_can_end_every_lesson(design):
    lessons = report("derive", "--design", EXAMPLES / f"{design}.toml")["derivations"]
    assert [lesson["name"] for lesson in lessons] == list(derivations())
    assert sum(bool(lesson["example"]["results"]) for lesson in lessons) >= 4


def text_of(path):
    if path.suffix == ".docx":
        with zipfile.ZipFile(path) as archive:
            return re.sub("<[^>]*>", "", archive.read("word/document.xml").decode())
    return path.read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("extension", "language", "words"),
    [
        (".html", "en", "What to remember"),
        (".md", "es", "Para recordar"),
        (".tex", "en", "Assumptions"),
        (".docx", "es", "Hipótesis"),
    ],
)
def test_a_handout_is_written_in_each_format_and_language(extension, language, words, tmp_path):
    path = tmp_path / f"handout{extension}"
    assert run("derive", "friis", "--design", MONTEVERDE, "--language", language, "-o", path).exit_code == 0
    assert words in text_of(path)
    assert "Cerro González" in text_of(path)


def test_the_whole_course_is_typeset_with_its_pictures(tmp_path):
    relay.derive(design=CAMPECHE, language="es").write(tmp_path / "curso.pdf")
    pages = re.findall(rb"/Type\s*/Page\b", (tmp_path / "curso.pdf").read_bytes())
    assert 50 < len(pages) < 90


def test_spanish_has_its_own_words_and_decimal_commas():
    text = run("derive", "friis", "system-value", "--language", "es").stdout
    assert "K = 32,45 dB" in text
    assert "valor del sistema" in text
    assert not re.search(r"\b(the|The|premise|exact|from)\b", text)


def test_jupyter_shows_mathematics_and_the_list():
    lesson = relay.derive("dish-gain")._repr_markdown_()
    assert lesson.count("$$") == 2 * (len(derivations()["dish-gain"].lines) + 1)
    assert r"\frac{\pi \,D}{\lambda }" in lesson
    assert "| friis |" in relay.derive()._repr_markdown_()


def test_a_hops_name_stays_text(tmp_path):
    relay.derive("friis", design=one_hop(to="<b>$x$</b>")).write(tmp_path / "handout.html")
    assert "&lt;b&gt;$x$&lt;/b&gt;" in text_of(tmp_path / "handout.html")


def test_reading_a_lesson_does_not_import_sympy():
    code = "import sys, relay; relay.derive('all').to_dict(); sys.exit('sympy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], cwd=ROOT, check=False).returncode == 0


def test_notation_is_explained_once_where_it_is_first_met():
    assert run("derive", "second-order").stdout.count("Angle brackets stand for the mean value.") == 1


def test_the_manual_lists_each_derivation_with_its_formulas():
    manual = (ROOT / "docs" / "derivations.md").read_text(encoding="utf-8")
    rows = re.findall(r"^\| `([a-z-]+)` \| .* \| (`.*`) \|$", manual, re.MULTILINE)
    assert rows == [
        (name, ", ".join(f"`{formula.name}`" for formula in each.formulas))
        for name, each in derivations().items()
    ]
