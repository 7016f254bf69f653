"""Maps in the cells of a real JupyterLab and of marimo, in headless Chromium."""

import io
import json
import shutil
import time
from pathlib import Path

import pytest
from lab import PATIENCE_SECONDS, chromium, drawn_map, jupyterlab, server
from PIL import Image
from playwright.sync_api import expect

expect.set_options(timeout=PATIENCE_SECONDS * 1000)

EXAMPLE = Path(__file__).parents[2] / "examples" / "notebook.ipynb"


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture(scope="module")
def lab(browser, tmp_path_factory):
    with jupyterlab(tmp_path_factory.mktemp("lab"), browser) as lab:
        yield lab


@pytest.fixture(scope="module")
def two_maps(lab):
    notebook = lab.create(
        "two.ipynb",
        "import graphmaps, networkx as nx\nm = graphmaps.Map('example:')\nm",
        "grid = graphmaps.Map(nx.grid_2d_graph(9, 9), height=400)\ngrid",
    )
    notebook.command("notebook:run-all-cells")
    yield notebook
    assert notebook.errors == []
    notebook.page.close()


@pytest.fixture
def notebook(two_maps):
    two_maps.execute("m.select(); grid.select()")
    frame = drawn_map(two_maps.cell(0))
    expect(frame.locator("#details")).to_be_hidden()
    frame.click("#fit")
    return two_maps


def eventually(attempt, expected):
    deadline = time.monotonic() + PATIENCE_SECONDS
    while (found := attempt()) != expected and time.monotonic() < deadline:
        time.sleep(0.1)
    assert found == expected


def dots(frame):
    """By id, where each dot is in the frame."""
    return frame.evaluate("""() => {
      const { visible, nodes } = document.querySelector("canvas").scene;
      const shown = nodes.filter(({ number }) => visible.has(number));
      return Object.fromEntries(shown.map(({ number, center }) => [visible.get(number).node.id, center]));
    }""")


def click(frame, point):
    frame.locator("canvas").click(position={"x": point[0], "y": point[1]})


def drag(notebook, frame, points, key=None):
    box = frame.locator("canvas").bounding_box()
    mouse = notebook.page.mouse
    if key:
        notebook.page.keyboard.down(key)
    for turn, (x, y) in enumerate(points):
        mouse.move(box["x"] + x, box["y"] + y, steps=4)
        if turn == 0:
            mouse.down()
    mouse.up()
    if key:
        notebook.page.keyboard.up(key)


def selected(notebook, name="m"):
    return notebook.execute("", f"{name}.selection['id'].tolist()")


def test_a_click_is_the_selection_of_its_own_map(notebook):
    notebook.execute("heard = []; grid.on_select(lambda rows: heard.append(rows['id'].tolist()))")
    first, second = drawn_map(notebook.cell(0)), drawn_map(notebook.cell(1))
    expect(notebook.cell(0).locator("img")).to_be_hidden()
    click(second, dots(second)["(4, 4)"])
    eventually(lambda: notebook.execute("", "heard == [[(4, 4)]]"), True)
    assert (selected(notebook, "grid"), selected(notebook)) == ([[4, 4]], [])
    click(first, dots(first)["libc6"])
    eventually(lambda: selected(notebook), ["libc6"])
    expect(first.locator("#details h1")).to_have_text("libc6")
    first.click("#details .close")
    eventually(lambda: selected(notebook), [])
    assert selected(notebook, "grid") == [[4, 4]]


def test_a_region_from_the_search_selects_all_its_nodes(notebook):
    name, members = notebook.execute(
        "name = m.nodes['region'].mode()[0]", "[name, m.nodes.query('region == @name')['id'].tolist()]"
    )
    frame = drawn_map(notebook.cell(0))
    frame.fill("#query", name)
    frame.locator("#hits .row", has_text=name).first.click()
    eventually(lambda: selected(notebook), members)
    expect(frame.locator("#details h1")).to_have_text(name)


@pytest.mark.parametrize("how", ["button", "Control", "Shift"])
def test_a_lasso_takes_the_nodes_of_all_layers(notebook, how):
    frame = drawn_map(notebook.cell(0))
    before = dots(frame)
    if how == "button":
        frame.click("#lasso")
    left, top, right, bottom = 450, 180, 680, 380
    corners = [(left, top), (right, top), (right, bottom), (left, bottom)]
    drag(notebook, frame, corners[::2] if how == "Shift" else corners, None if how == "button" else how)
    expect(frame.locator("#details h1")).to_contain_text("nodes")

    # Two dots give the scale and the origin by which all rows are put on the screen.
    places = notebook.execute("", "{id: [x, y] for id, x, y in m.nodes[['id', 'x', 'y']].itertuples(index=False)}")
    west, east = min(before, key=before.get), max(before, key=before.get)
    scale = (before[east][0] - before[west][0]) / (places[east][0] - places[west][0])

    def within(margin):
        on_screen = {
            node: (before[west][0] + (x - places[west][0]) * scale, before[west][1] - (y - places[west][1]) * scale)
            for node, (x, y) in places.items()
        }
        return {
            node
            for node, (x, y) in on_screen.items()
            if left - margin < x < right + margin and top - margin < y < bottom + margin
        }

    found = set(selected(notebook))
    assert within(-2) <= found <= within(2) and len(found - before.keys()) > 100
    expect(frame.locator("#details h1")).to_have_text(f"{len(found):,} nodes")
    inner = notebook.execute("ids = m.selection['id']", "len(m.edges.query('source in @ids and target in @ids'))")
    expect(frame.locator("#details")).to_contain_text(f"{inner:,} edges")
    assert dots(drawn_map(notebook.cell(0))) == before


def test_select_and_style_move_nothing(notebook):
    frame = drawn_map(notebook.cell(0))
    frame.click("#in")
    drag(notebook, drawn_map(notebook.cell(0)), [(600, 300), (660, 340)])
    before = dots(drawn_map(notebook.cell(0)))
    notebook.execute("m.select(['perl', 'python3'])")
    expect(frame.locator("#details h1")).to_have_text("2 nodes")

    for style, legend in [("color=lambda id: id[0] == 'l'", "color value"), ("size='installed_kib'", "installed_kib")]:
        # The first of these is replaced before it has been drawn.
        notebook.execute(f"m.style(color='degree'); m.style({style})")
        eventually(lambda old=frame: notebook.page.wait_for_timeout(50) or old.is_detached(), True)
        frame = drawn_map(notebook.cell(0))
        expect(frame.locator("#legend")).to_contain_text(legend)
        expect(frame.locator("#details h1")).to_have_text("2 nodes")
        after = dots(frame)
        shared = before.keys() & after.keys()
        assert len(shared) > 20 and all(after[node] == pytest.approx(before[node], abs=0.1) for node in shared)
    notebook.execute("m.style(color=None, size=None)")
    eventually(lambda: notebook.page.wait_for_timeout(50) or frame.is_detached(), True)


def test_the_saved_file_is_small_and_shows_pictures_without_the_kernel(notebook, lab):
    notebook.command("docmanager:save")
    assert notebook.path.stat().st_size < 600_000
    # A copy gets a kernel of its own, which knows no map.
    shutil.copy(notebook.path, lab.folder / "copy.ipynb")
    copy = lab.open("copy.ipynb")
    for number in (0, 1):
        picture = copy.cell(number).locator("img")
        expect(picture).to_be_visible()
        assert len(Image.open(io.BytesIO(picture.screenshot())).getcolors(2**24)) > 200
    assert copy.page.locator(".jp-Cell iframe").count() == 0
    copy.page.close()


def test_a_first_view_takes_only_its_own_chunks(lab):
    notebook = lab.create(
        "large.ipynb",
        "import graphmaps, networkx as nx\nm = graphmaps.Map(nx.grid_2d_graph(200, 200), progress=False)",
        "m",
    )
    notebook.run(0)
    site = notebook.execute(
        "import pathlib; m.publish('site')", "sum(file.stat().st_size for file in pathlib.Path('site').rglob('*.js'))"
    )
    notebook.received_bytes = 0
    notebook.run(1)
    frame = drawn_map(notebook.cell(1))
    assert notebook.received_bytes < 1_200_000 < site / 3
    frame.fill("#query", "(77, 123)")
    frame.press("#query", "Enter")
    eventually(lambda: selected(notebook), [[77, 123]])
    assert "(77, 124)" in dots(drawn_map(notebook.cell(1)))
    notebook.page.close()


def test_the_example_runs(lab):
    shutil.copy(EXAMPLE, lab.folder)
    notebook = lab.open(EXAMPLE.name)
    notebook.command("notebook:run-all-cells")
    notebook.command("docmanager:save")
    cells = [cell for cell in json.loads(notebook.path.read_text())["cells"] if cell["cell_type"] == "code"]
    assert all(cell["execution_count"] for cell in cells)
    assert [output for cell in cells for output in cell["outputs"] if output["output_type"] == "error"] == []
    assert (lab.folder / "debian.html").exists()
    notebook.page.close()


MARIMO_NOTEBOOK = """
import marimo

app = marimo.App(width="medium")

@app.cell
def _():
    import graphmaps, marimo as mo
    m = graphmaps.Map("example:")
    view = mo.ui.anywidget(m.widget)
    view
    return graphmaps, m, mo, view

@app.cell
def _(m, mo, view):
    view.value
    mo.md(f"Picked: {m.selection['id'].tolist()}")
    return

@app.cell
def _(graphmaps):
    graphmaps.Map([("ash", "oak")], height=200)
    return
"""


def test_marimo_runs_a_cell_again_for_a_click(browser, tmp_path):
    (tmp_path / "maps.py").write_text(MARIMO_NOTEBOOK)
    flags = ["--headless", "--host=127.0.0.1"]
    with server(tmp_path, "marimo", "run", "maps.py", *flags, MARIMO_SKIP_UPDATE_CHECK="1") as address:
        page = browser.new_page(viewport={"width": 1280, "height": 1100})
        page.goto(address)
        first, second = (drawn_map(page.locator("marimo-anywidget").nth(number)) for number in (0, 1))
        assert dots(second).keys() == {"ash", "oak"}
        click(first, dots(first)["libc6"])
        expect(page.get_by_text("Picked:")).to_contain_text("libc6")
        page.close()
