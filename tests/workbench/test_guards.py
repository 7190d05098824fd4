"""Who is let in, and which files can be reached."""

import shutil
import socket

import numpy as np
import pytest

import relay
from relay.workbench.guard import policy_of
from relay.workbench.server import Server
from tests.support import EXAMPLES, run
from tests.workbench.visitor import PORT, SMALL, Visitor

OUTSIDE = "is outside the folder"
PLACED = (
    'tx = { latitude = 1.1, longitude = 1.1 }\nrx = { latitude = 1.3, longitude = 1.3 }\nheight = "30 m"\n'
)


@pytest.fixture
def visitor(tmp_path):
    (tmp_path / "work").mkdir()
    return Visitor(tmp_path / "work", SMALL)


def test_every_route_needs_the_token(visitor):
    token = visitor.session.token
    rules = list(visitor.client.application.url_map.iter_rules())
    assert len(rules) > 10
    for rule in rules:
        path, sent = rule.rule.replace("<path:filename>", "page.css"), {} if "POST" in rule.methods else None
        for wrong in (f"/{token[:-1]}", f"/{token}0", "/é", ""):
            refused = visitor.ask(path.replace(f"/{token}", wrong), sent, token=wrong[1:])
            assert (refused.status_code, token in refused.text) == (403, False), path
    assert visitor.page().status_code == 200
    assert "Set-Cookie" not in visitor.page().headers


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": f"example.org:{PORT}"},
        {"Host": f"127.0.0.1.example.org:{PORT}"},
        {"Host": "127.0.0.1:1"},
        {"Origin": "http://example.org"},
        {"Origin": f"http://127.0.0.1:{PORT + 1}"},
        {"Origin": "null"},
    ],
)
def test_a_foreign_host_or_origin_is_refused_even_with_the_token(visitor, headers):
    sent = {"action": "field", "key": "title", "value": "theirs"}
    assert visitor.page(headers=headers).status_code == 403
    assert visitor.ask("change", sent, headers=headers).status_code == 403
    assert visitor.do("look")["text"] == SMALL
    assert visitor.ask("change", sent, headers={"Origin": f"http://127.0.0.1:{PORT}"}).status_code == 200


def test_it_listens_on_this_machine_alone_and_says_when_it_cannot_start(tmp_path, monkeypatch):
    servers = [Server(tmp_path, None, 0) for _ in range(2)]
    try:
        assert {server._server.socket.getsockname()[0] for server in servers} == {"127.0.0.1"}
        assert len({server.session.token for server in servers}) == 2
    finally:
        for server in servers:
            server._server.task_dispatcher.shutdown()
            server._server.close()
    monkeypatch.chdir(tmp_path)
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        for arguments, message in (
            (["--port", port], "choose another"),
            (["absent.toml"], "absent.toml: cannot be read"),
            ([EXAMPLES / "trunk.toml"], OUTSIDE),
        ):
            result = run("serve", "--no-browser", *arguments)
            assert (result.exit_code, result.stdout, message in result.stderr) == (2, "", True)


def naming(key, name):
    line = f"{key} = '{name}'\n"
    return line + SMALL if key in ("sites", "include") else SMALL + PLACED * (key == "terrain") + line


@pytest.mark.parametrize("key", ["profile", "terrain", "sites", "include", "pattern"])
def test_a_design_reads_nothing_outside_the_folder(visitor, tmp_path, key):
    secret = tmp_path / "secret.txt"
    secret.write_text("classified,words\n")
    (visitor.folder / "link.txt").symlink_to(secret)
    (visitor.folder / "up").symlink_to(tmp_path)
    for name in (
        secret,
        "../secret.txt",
        "..\\secret.txt",
        "link.txt",
        "up/secret.txt",
        "../absent.txt",
        "~/x",
    ):
        state = visitor.do("text", value=naming(key, name))
        assert OUTSIDE in state["faults"][0]["message"], name
        assert "classified" not in str(state)


def test_nor_does_a_file_that_it_includes_or_its_logo_or_a_study(visitor, tmp_path):
    shutil.copy(EXAMPLES.parent / "docs" / "workbench.png", tmp_path / "logo.png")
    (visitor.folder / "lent.toml").write_text('include = "../other.toml"\n')
    assert OUTSIDE in visitor.do("text", value=naming("include", "lent.toml"))["faults"][0]["line"]
    visitor.do("text", value=f'logo = "../logo.png"\n{SMALL}[check]\nsheet = "../logo.png"\n')
    assert OUTSIDE in visitor.ask("memo", format="html").json["error"]
    visitor.ask("study", {"kind": "check"})
    visitor.session.jobs[visitor.file]._listener.join(300)
    assert OUTSIDE in visitor.ask("study").json["html"]


def test_a_folder_of_terrain_and_a_rasters_companions_stay_inside(visitor, tmp_path):
    import rasterio

    (tiles := visitor.folder / "tiles").mkdir()
    grid = {
        "width": 50,
        "height": 50,
        "transform": rasterio.Affine(0.01, 0, 1, 0, -0.01, 1.5),
        "crs": "EPSG:4326",
    }
    with rasterio.open(tiles / "dem.tif", "w", driver="GTiff", count=1, dtype="int16", **grid) as raster:
        raster.write(np.full((1, 50, 50), 100, "int16"))
    design = naming("terrain", "tiles").replace('distance = "40 km"\n', "")
    assert visitor.do("text", value=design)["faults"] == []
    (tmp_path / "elsewhere").write_bytes(b"")
    for number, name in enumerate(("N01E001.hgt", "dem.tif.aux.xml", "dem.tfw")):
        (link := tiles / name).symlink_to(tmp_path / "elsewhere")
        moved = design.replace("latitude = 1.3", f"latitude = 1.3{number + 1}")  # or the cut would be cached
        assert OUTSIDE in visitor.do("text", value=moved)["faults"][0]["message"], name
        link.unlink()


def test_the_command_line_is_not_confined_after_the_workbench_was(visitor):
    visitor.do("look")
    assert relay.load(EXAMPLES / "junction.toml").title


def test_nothing_outside_is_opened_or_written(visitor, tmp_path):
    (other := tmp_path / "other.toml").write_text("# classified\n" + SMALL)
    (visitor.folder / "link.toml").symlink_to(other)
    (visitor.folder / ".relay-drafts").symlink_to(tmp_path)
    for name in (other, "../other.toml", "link.toml", "a\0.toml", "x" * 300 + ".toml"):
        page = visitor.page(file=str(name))
        assert (page.status_code, "classified" in page.text) == (404, False)
        assert "error" in visitor.do("save", name=str(name), agreed="exists disk")
    for name in ("../up.csv", "..\\up.csv", str(tmp_path / "up.csv"), ".hidden.csv", "conftest.py"):
        assert visitor.ask("upload", data=b"0,1\n", role="profile", name=name).status_code == 400
    assert OUTSIDE in visitor.type("title", "New")["atRisk"]
    assert "link.toml" not in visitor.page(file="").text
    assert visitor.ask("static/../../starter.toml").status_code == 404
    assert sorted(path.name for path in tmp_path.iterdir()) == ["other.toml", "work"]
    assert other.read_text().startswith("# classified")


def test_uploads_have_the_command_lines_limits_and_replace_nothing(visitor):
    (large := visitor.folder.parent / "large.toml").write_bytes(b"#" * 2_000_001)
    refusal = visitor.ask("upload", data=large.read_bytes(), role="design", name=large.name).json["error"]
    assert refusal in run("budget", large).stderr
    assert (
        "20 MB" in visitor.ask("upload", data=bytes(20_000_001), role="profile", name="p.csv").json["error"]
    )
    assert "2 MB" in visitor.do("text", value="#" * 2_000_001)["error"]
    other = SMALL.replace("Small", "Other").encode()
    for _ in range(2):
        assert visitor.ask("upload", data=other, role="design", name="design.toml").json == {
            "open": "design-2.toml"
        }
    assert visitor.path.read_text() == SMALL
    assert len(list(visitor.folder.iterdir())) == 2


def test_every_answer_has_a_strict_policy(visitor):
    for answer in (visitor.page(), visitor.ask("form"), visitor.ask("/"), visitor.ask("absent")):
        policy = answer.headers["Content-Security-Policy"]
        assert ("default-src 'none'" in policy, "unsafe" in policy) == (True, False)
    # The digest is that of `openssl sha256 -binary | base64`.
    assert "script-src 'sha256-qznLcsROx4GACP2dm0UCKCzCG+HiZ1guq6ZZDob/Tng=';" in policy_of(
        "<p>text</p><script>alert('Hello, world.');</script>"
    )
