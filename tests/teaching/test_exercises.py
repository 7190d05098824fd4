import html
import math
import re
import zipfile
from collections import Counter

import pytest
from PIL import Image
from scipy.special import fresnel

import relay
from formulas import InputError
from relay.document.writers import pdf
from relay.teaching.exercises.setting import TOPICS
from tests.support import report, run
from tests.teaching import student


def drawn(topic, count=40):
    return [each for seed in range(count) for each in relay.exercise(topic, seed=seed).to_dict()["exercises"]]


@pytest.mark.parametrize("topic", TOPICS)
def test_a_student_gets_the_answer_from_the_printed_numbers_alone(topic):
    for each in drawn(topic):
        question = student.Question(each["question"])
        solved = getattr(student, topic.replace("-", "_"))(question)
        assert [part["answer"] for part in each["parts"]] == [
            {"value": pytest.approx(value, rel=1e-6), "unit": unit} for value, unit in solved
        ], each["question"]
        assert each["answer"] == each["parts"][-1]["answer"]
        assert not question.unread
        assert all(f"Answer in {unit}." in each["question"] for _, unit in solved if unit)


def test_a_books_rounded_constants_are_within_the_tolerance_and_a_forgotten_term_is_not():
    for each in relay.exercise(seed=5, sheets=4).to_dict()["exercises"]:
        solve, answer = getattr(student, each["topic"].replace("-", "_")), each["answer"]["value"]
        rounded = each["question"].replace("299 792 458", "300 000 000").replace("1.380649", "1.38")
        rounded = rounded.replace("6371 km", "6370 km").replace("365.25", "365")
        assert abs(solve(student.Question(rounded))[-1][0] - answer) < each["tolerance"]
        unweighted = each["question"].replace("W | 2.5 dB", "W | 0 dB")
        if unweighted != each["question"]:
            assert abs(solve(student.Question(unweighted))[-1][0] - answer) > each["tolerance"]


def test_a_student_who_keeps_one_decimal_and_uses_a_handbooks_constants_is_marked_right():
    def tenths(*terms):
        return sum(round(term, 1) for term in terms)

    db = student.db
    for each in relay.exercise("received-level", "slip", "passive-repeater", sheets=60).to_dict()[
        "exercises"
    ]:
        q = student.Question(each["question"])
        gigahertz = q["Carrier frequency"] / 1e9
        lengths = [q[name] / 1e3 for name in q.data if re.match("Hop length|Length of", name)]
        spreading = tenths(*(92.4 + 2 * db(gigahertz * length) for length in lengths))
        if each["topic"] == "passive-repeater":
            area = q["Area of the mirror"] * math.cos(math.radians(q["Angle between the legs"] / 2))
            found = spreading - tenths(42.9 + 4 * db(gigahertz) + 2 * db(area))
        else:
            gain = 20.4 + 2 * db(q["Dish diameter"] * gigahertz) + db(q["Aperture efficiency"])
            end = tenths(gain, -q["Feeder length"] * q["Feeder attenuation"])
            found = tenths(30 + db(q["Transmitter power"])) - spreading + 2 * end
        if each["topic"] == "slip":
            found -= tenths(-174, db(q["Noise bandwidth of the IF"]), q["Noise figure"], 10)
        assert abs(found - each["answer"]["value"]) <= each["tolerance"], each["question"]


def test_a_question_gives_its_tolerances_and_names_every_symbol_of_its_laws():
    for each in relay.exercise().to_dict()["exercises"]:
        text = each["question"]
        assert text.count("Tolerance: ±") == sum(part["tolerance"] > 0 for part in each["parts"])
        for law in re.findall(r"(?m)^[^|\n]*: \S+ = ([^;\n]*)", text):
            for name in set(re.findall(r"[^\W\d]\w*", law)) - {"log", "max"}:
                assert re.search(rf"\| {name} \||: {name} = |; {name}: \w", text), (name, text)


def test_the_feedback_on_one_part_does_not_answer_the_next(tmp_path):
    exercises = relay.exercise("thermal-noise", "transmitter-power", "slip")
    exercises.write_gift(path := tmp_path / "q.gift", answers=True)
    feedback = [question[-1] for question in imported(path.read_text(encoding="utf-8"))]
    for first, second, sign in zip(feedback[::2], feedback[1::2], ("N_th", "P_req", "M"), strict=True):
        assert (f" {sign} \\=" in first, f" {sign} \\=" in second) == (False, True)
    assert "The memo has" in feedback[4]


def test_the_exact_knife_edge_is_accepted_too():
    for each in drawn("diffraction", 20):
        sine, cosine = fresnel(-(2**0.5) * student.Question(each["question"]).clearance()[1])
        exact = -student.db(((0.5 - cosine) ** 2 + (0.5 - sine) ** 2) / 2)
        assert abs(exact - each["answer"]["value"]) < each["tolerance"]


@pytest.mark.parametrize(
    ("topic", "limit", "good"), [("route", 0, "The clause is met"), ("clearance", 0.6, "The path is clear")]
)
def test_a_verdict_goes_either_way_and_never_hangs_on_the_tolerance(topic, limit, good):
    verdicts = Counter()
    for each in drawn(topic):
        margin = each["answer"]["value"] - limit
        assert abs(margin) > each["tolerance"]
        assert each["remark"].startswith(good) == (margin > 0)
        verdicts[margin > 0] += 1
    assert min(verdicts[True], verdicts[False]) >= 8


def test_the_slip_may_be_on_any_line_but_the_last():
    assert {each["parts"][0]["answer"]["value"] for each in drawn("slip")} == {1, 2, 3, 4, 5, 6}


def test_a_route_is_judged_as_the_budget_judges_it():
    for each in drawn("route", 4):
        q = student.Question(each["question"])
        fades = {"worst_20": q["Fade of the worst hop"], "others_20": q["Fade of the other hops"]}
        design = relay.Design(
            baseband={"channels": 960},
            objective={
                "standard": "ccir-395",
                "tandem": "worst-hop",
                "fades": {name: f"{depth} dB" for name, depth in fades.items()},
            },
            defaults={"frequency": "6 GHz", "terrain_factor": 1, "climate_factor": 0.25},
            hop=[
                {"from": f"S{n}", "to": f"S{n + 1}", "distance": length, "basic_noise": steady}
                | {"given": {"thermal_noise": thermal}}
                for n, (_, length, thermal, steady) in enumerate(q.rows)
            ],
        )
        margin = relay.budget(design).objectives["long_term"].margin
        assert margin.magnitude == pytest.approx(each["answer"]["value"])


def test_a_problem_depends_on_its_seed_sheet_and_topic_alone():
    def questions(*topics, **options):
        return [each.question for each in relay.exercise(*topics, **options).exercises if each.topic == "npr"]

    few = questions("npr", seed=3, sheets=2)
    assert few == questions("route", "NPR", seed=3, sheets=5)[:2]
    assert few != questions("npr", seed=4, sheets=2)
    assert len(set(questions("npr", "npr", seed=3))) == 2
    assert len(set(questions("npr", sheets=500))) == 500  # the topic with the fewest variants


def test_a_seed_gives_the_same_sheet_on_every_machine():
    """Not a check of the physics: a lecturer's printed sheets must still match a later run's answers."""
    (each,) = relay.exercise("npr", seed=2).exercises
    assert "NPR | 53 dB\nNumber of channels | N | 1800" in each.question
    assert each.answer.m_as("pW0p") == pytest.approx(63.0, abs=0.05)


def test_spanish_has_the_same_numbers():
    english, spanish = (report("exercise", "--answers", "--language", each) for each in ("en", "es"))
    assert len({each["topic"] for each in english["exercises"]}) >= 12
    for one, other in zip(english["exercises"], spanish["exercises"], strict=True):
        assert one["answer"] == other["answer"]
        figures = [re.findall(r"\| (−?[\d.,]+)", each["question"]) for each in (one, other)]
        assert [figure.replace(".", ",") for figure in figures[0]] == figures[1]
        assert not re.search(
            r"\b(the|of|is|and|in)\b", other["question"] + other["solution"] + other["remark"]
        )


def test_a_sheet_gives_away_neither_its_answers_nor_its_seed(tmp_path):
    (each,) = report("exercise", "thermal-noise", "--seed", 98765)["exercises"]
    sheet, key, both = (tmp_path / name for name in ("sheet.md", "key.md", "both.md"))
    run("exercise", "thermal-noise", "--seed", 98765, "-o", sheet, "--answers", key)
    run("exercise", "--answers", "thermal-noise", "--seed", 98765, "-o", both)
    for secret in ("98765", f"{each['parts'][0]['answer']['value']:.2f}"):
        assert secret not in sheet.read_text(encoding="utf-8")
        assert secret in key.read_text(encoding="utf-8")
    assert both.read_bytes() == key.read_bytes()
    assert " = " not in run("exercise", "thermal-noise").stdout
    assert "(S/N)_th = " in run("exercise", "thermal-noise", "--answers").stdout


def test_each_sheet_starts_a_page_and_shows_its_number_once(tmp_path):
    exercises = relay.exercise("cascade", sheets=3, language="es")
    for suffix in ("html", "tex", "md", "pdf", "docx"):
        exercises.write(tmp_path / f"s.{suffix}")
    web, tex, markdown = (
        (tmp_path / f"s.{each}").read_text(encoding="utf-8") for each in ("html", "tex", "md")
    )
    assert re.findall(r'<h2 [^>]*break-before: page">(.*)</h2>', web) == ["Hoja 2", "Hoja 3"]
    assert re.findall(r"\\clearpage\s+\\stepcounter{section}\s+\\section\*.*{(.*)}}", tex) == [
        "Hoja 2",
        "Hoja 3",
    ]
    assert re.findall(r"(?m)^##+ (Hoja \d|[\d.]+)", markdown)[-2:] == ["Hoja 3", "3.1"]
    assert re.search(rb"/Type\s*/Pages\s*/Count 3\b", (tmp_path / "s.pdf").read_bytes())
    with zipfile.ZipFile(tmp_path / "s.docx") as word:
        headings = re.findall(r'<w:pStyle w:val="Heading.*?</w:p>', word.read("word/document.xml").decode())
    assert ["<w:pageBreakBefore/>" in each for each in headings[::2]] == [False, True, True]
    assert all('<w:numId w:val="0"/>' in each for each in headings)
    assert [re.sub("<.*?>", "", each)[:6] for each in headings[-2:]] == ["Hoja 3", "3.1\u2003El"]


def test_outputs_are_replaced_together_or_not_at_all(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "house").mkdir()
    (tmp_path / "house/memo.html.j2").write_text("{% if")
    (tmp_path / "q.gift").symlink_to("absent/q.gift")
    Image.new("RGB", (40, 20)).save("logo.png")
    (tmp_path / "key.tex").write_text("of another seed")
    before, key = set(tmp_path.iterdir()), ["exercise", "npr", "--answers", "key.tex", "--logo", "logo.png"]
    for failing in (["-o", "s.html", "--templates", "house"], ["-o", "s.md", "--gift", "q.gift"]):
        assert run(*key, *failing).exit_code == 2
        assert (set(tmp_path.iterdir()), (tmp_path / "key.tex").read_text()) == (before, "of another seed")
    assert run(*key).exit_code == 0
    assert "key-figures/logo.png" in (tmp_path / "key.tex").read_text(encoding="utf-8")
    assert (tmp_path / "key-figures/logo.png").is_file()


def test_solutions_that_are_given_a_file_go_nowhere_else(tmp_path):
    data = report("exercise", "npr", "--answers", tmp_path / "key.md", "--gift", quiz := tmp_path / "q.gift")
    assert "solution" not in data["exercises"][0]
    assert "####" not in quiz.read_text(encoding="utf-8")


@pytest.mark.parametrize("suffix", ["html", "pdf", "tex"])
def test_every_solution_can_be_typeset(tmp_path, suffix):
    (path,) = relay.exercise(language="es").write(tmp_path / f"key.{suffix}", answers=True, paper="letter")
    assert path.stat().st_size > 20_000


def test_a_file_for_each_student(tmp_path):
    run("exercise", "cascade", "--sheets", 10, "-o", tmp_path / "s{n}.md")
    files = sorted(tmp_path.iterdir())
    assert [file.name for file in files] == [f"s{n:02}.md" for n in range(1, 11)]
    assert files[6].read_text(encoding="utf-8").startswith("# Sheet 7\n")


def imported(text):
    """As Moodle reads it: escapes are set aside first, and no other mark may remain."""
    category = None
    for entry in text.strip().split("\n\n"):
        if entry.startswith("$CATEGORY: "):
            category = entry[11:]
            continue
        words = r"((?:\\[\\~=#{}:n]|[^\\~=#{}:\n])*)"
        name, question, value, tolerance, feedback = re.fullmatch(
            rf"::{words}::\[html\]{words}\{{#(-?[\d.]+):([\d.]+)(?: ####{words})?\}}", entry
        ).groups()
        markup = re.sub(r"\\(.)", r"\1", question)
        markup = re.sub("</(p|tr|li)>", "\n", re.sub("</t[dh]><t[dh][^>]*>", " | ", markup))
        yield (
            category,
            name,
            html.unescape(re.sub("<.*?>", "", markup)),
            float(value),
            float(tolerance),
            feedback,
        )


def test_each_moodle_question_can_be_solved_by_itself(tmp_path):
    run("exercise", "--sheets", 2, "--gift", path := tmp_path / "quiz.gift")
    questions = list(imported(path.read_text(encoding="utf-8")))
    assert set(Counter(category for category, *_ in questions).values()) == {2}
    assert len({name for _, name, *_ in questions}) == len(questions) > 2 * len(TOPICS)
    for category, _, text, value, tolerance, feedback in questions:
        topic, _, letter = category.removeprefix("relay-budget/").partition(" ")
        answer, unit = getattr(student, topic.replace("-", "_"))(student.Question(text))[letter == "(b)"]
        assert value == pytest.approx(answer, rel=1e-5)
        assert not unit or f"Answer in {unit}." in text
        size, share = re.search(r"alone(?:, to within ±([\d.]*\d)( % of)?)?", text).groups(default="")
        assert tolerance == pytest.approx(float(size or 0) * (abs(answer) / 100 if share else 1), rel=0.01)
        assert feedback is None


def test_spanish_gift_keeps_its_decimal_points_and_may_carry_the_solution(tmp_path):
    run("exercise", "--language", "es", "--answers", "--gift", path := tmp_path / "quiz.txt")
    questions = list(imported(path.read_text(encoding="utf-8")))
    assert all(
        "Escriba solo el número" in text and r"\=" in feedback for _, _, text, _, _, feedback in questions
    )


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["thermal"], "did you mean 'thermal-noise'?"),
        (["zzz"], "no topic is named 'zzz' (relay exercise --list"),
        (["zzz", "--language", "es"], "ningún tema se llama 'zzz'"),
        (["--sheets", "0"], "sheets: give a whole number from 1 to 500"),
        (["--sheets", "-3"], "from 1 to 500"),
        (["--sheets", "1000000000"], "from 1 to 500"),
        (["--sheets", "2.5"], "--sheets"),
        (["--seed", "-1"], "seed: give a whole number"),
        (["all"] * 3, "at most 50 problems"),
        (["-o", "a.md", "--answers", "b.xyz"], "the extension chooses the format"),
        (["-o", "a.md", "--answers", "./a.md"], "name the same file"),
        (["-o", "a.md", "--answers", "A.md"], "name the same file"),
        (["--sheets", "2", "--gift", "q{n}.gift"], "leave {n} out"),
        (["--answers", "key"], "give it an extension"),
        (["--answers", "rout"], "did you mean 'route'?"),
        (["-o", "a.md", "--gift", "design.toml"], "ends in .gift"),
        (["-o", "a.md", "--answers", "absent/b.md"], "check that the folder exists"),
        (["--list", "-o", "a.md"], "--list writes no file"),
        (["--units", "imperial"], "--units"),  # which would print other numbers than those worked
    ],
)
def test_bad_input_is_refused_before_anything_is_written(tmp_path, monkeypatch, arguments, message):
    monkeypatch.chdir(tmp_path)
    result = run("exercise", "npr", *arguments)
    assert (result.exit_code, list(tmp_path.iterdir())) == (2, [])
    assert message in result.stderr


@pytest.mark.parametrize("sheets", [True, 2.0, "2", None])
def test_python_refuses_a_count_that_is_no_whole_number(sheets):
    with pytest.raises(InputError, match="sheets: give a whole number"):
        relay.exercise(sheets=sheets)


def test_too_long_a_pdf_is_told_how_to_split(tmp_path, monkeypatch):
    monkeypatch.setattr(pdf, "MOST_CELLS", 10)
    assert "put {n} in the name" in run("exercise", "npr", "-o", tmp_path / "s.pdf").stderr


def test_the_list_names_every_topic():
    assert [each["topic"] for each in report("exercise", "--list")["topics"]] == list(TOPICS)
    assert "Evalúe esta ruta" in run("exercise", "--list", "--language", "es").stdout
