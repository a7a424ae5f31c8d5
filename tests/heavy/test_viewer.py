"""`npr.explore` in JupyterLab, driven with the mouse in headless Chromium.

Screenshots are left in out/viewer, to be looked at.
"""

import io
import json
import os
import secrets
import shutil
import subprocess
import sys
import time
from pathlib import Path

import nbformat
import numpy as np
import pytest
import trimesh
from gltf_builder import Builder
from PIL import Image
from playwright.sync_api import expect, sync_playwright

import npr

SHOTS = Path(__file__).parents[2] / "out/viewer"
PATIENCE = 120  # seconds
MARKUP = "<img src=x> 'walk'"


@pytest.fixture(scope="module")
def lab(tmp_path_factory):
    """Its folder, address and token."""
    folder, token = tmp_path_factory.mktemp("lab"), secrets.token_hex()
    own = {f"JUPYTER_{k}_DIR": str(folder / k) for k in ("CONFIG", "DATA", "RUNTIME")}
    command = [sys.executable, "-m", "jupyterlab", "--no-browser", "--allow-root", "--ip=127.0.0.1"]
    command += ["--LabApp.news_url=None", "--LabApp.extension_manager=readonly"]
    command += ["--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate"]
    environment = os.environ | own | {"JUPYTER_TOKEN": token}
    with subprocess.Popen(command, cwd=folder, env=environment) as server:
        try:
            deadline = time.monotonic() + PATIENCE
            while not (found := [p for p in folder.glob("RUNTIME/jp*.json") if p.read_text()]):
                assert time.monotonic() < deadline, "JupyterLab did not start"
                time.sleep(0.2)
            yield folder, f"http://127.0.0.1:{json.loads(found[0].read_text())['port']}", token
        finally:
            server.terminate()


class Notebook:
    """One cell, which ends by showing a viewer."""

    def __init__(self, page, name, setup):
        self.page, self.name, self.setup = page, name, setup
        self.viewer, self.call = page.locator(".npr-viewer"), page.locator(".npr-call")

    def settle(self):
        self.page.wait_for_timeout(400)
        expect(self.viewer).to_have_attribute("data-idle", "true")
        expect(self.viewer).to_have_attribute("data-draft", "false")

    def press(self, selector, x, y):
        """Holds the button down at this share of an element, and returns the place."""
        self.page.locator(selector).scroll_into_view_if_needed()
        box = self.page.locator(selector).bounding_box()
        place = box["x"] + x * box["width"], box["y"] + y * box["height"]
        self.page.mouse.move(*place)
        self.page.mouse.down()
        return place

    def drag(self, selector, start, by):
        x, y = self.press(selector, *start)
        self.page.mouse.move(x + by[0], y + by[1], steps=12)
        self.page.mouse.up()
        self.settle()

    def check(self, step):
        """The saved picture is the one that the copied call draws."""
        self.settle()
        self.viewer.screenshot(path=SHOTS / f"{self.name}-{step}.png")
        self.page.get_by_role("button", name="Copy call").click()
        expect(self.page.get_by_role("button", name="Copied")).to_be_visible()
        call = self.page.evaluate("navigator.clipboard.readText()")
        with self.page.expect_download() as download:
            self.page.get_by_role("button", name="Save picture").click()
        saved = np.array(Image.open(io.BytesIO(Path(download.value.path()).read_bytes())))
        exec(self.setup, names := {"npr": npr})
        assert np.array_equal(saved, eval(call, names))
        return call


@pytest.fixture
def explore(lab, request):
    folder, address, token = lab
    expect.set_options(timeout=1000 * PATIENCE)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(
            viewport={"width": 1180, "height": 1150},
            permissions=["clipboard-read", "clipboard-write"],
        )
        page.route(lambda url: not url.startswith(address), lambda route: route.abort())
        errors = []
        page.on("pageerror", lambda error: errors.append(error.stack or ""))

        def opened(setup, call):
            name = request.node.name.removeprefix("test_")
            book = nbformat.v4.new_notebook()
            book.cells = [nbformat.v4.new_code_cell(f"import npr\n{setup}\n{call}")]
            book.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
            nbformat.write(book, folder / f"{name}.ipynb")
            page.goto(f"{address}/lab/workspaces/{name}/tree/{name}.ipynb?token={token}")
            expect(page.get_by_text("| Idle")).to_be_visible()
            page.keyboard.press("Control+b")
            page.locator(".jp-Cell .cm-content").click()
            page.keyboard.press("Control+Enter")
            notebook = Notebook(page, name, setup)
            notebook.settle()
            return notebook

        yield opened
        assert [stack for stack in errors if "blob:" in stack] == []  # where our module is
        browser.close()


def test_camera_and_light(explore):
    book = explore("scene = npr.samples.still_life()", "npr.explore(scene)")
    page = book.page
    assert book.check("first") == "npr.comic(scene)"
    expect(page.locator(".npr-styles div[style]")).to_have_count(15)
    page.evaluate(
        """() => document.querySelector(".npr-picture").addEventListener("load",
            ({target}) => (window.widths ??= []).push(target.naturalWidth))"""
    )
    x, y = book.press(".npr-stage", 0.3, 0.5)
    for step in range(200):
        page.mouse.move(x + step, y + step / 8)
    page.mouse.up()
    turned = book.check("turned")
    widths = page.evaluate("widths")
    assert (widths[0], widths[-1]) == (256, 512)
    assert len(widths) < 200
    page.keyboard.down("Shift")
    book.drag(".npr-stage", (0.5, 0.5), (40, 30))
    page.keyboard.up("Shift")
    panned = book.call.text_content()
    page.mouse.wheel(0, -300)
    assert len({turned, panned, book.check("zoomed")}) == 3
    book.drag(".npr-light", (0.3, 0.3), (30, 4))
    assert "npr.Light.key" in book.check("lit")
    page.get_by_role("button", name="Reset view").click()
    expect(book.call).not_to_contain_text("camera")


def test_styles_and_options(explore):
    book = explore("room = npr.samples.room()", "npr.explore(room, camera=room.cameras[0])")
    page = book.page
    expect(page.get_by_label("dot_size value")).to_have_value("2.83")
    book.check("first")  # which the manual shows
    expect(page.get_by_label("ambient value")).to_be_hidden()
    book.drag('[aria-label="dot_size"]', (0.15, 0.5), (50, 0))
    assert "dot_size=" in book.check("dots")
    page.get_by_label("Reset dot_size").click()
    expect(page.get_by_label("dot_size value")).to_have_value("2.83")
    page.get_by_label("blacks value").fill("7")
    page.keyboard.press("Enter")
    expect(page.locator(".npr-problem")).to_contain_text("blacks")
    expect(page.get_by_label("blacks value")).to_have_value("0.5")
    page.get_by_role("button", name="pixel", exact=True).click()
    page.get_by_label("palette", exact=True).select_option("'pico8'")
    page.get_by_text("More options").click()
    assert book.check("pixel") == "npr.pixel(room, palette='pico8', camera=room.cameras[0])"


def test_wipe(explore):
    book = explore(
        "import skimage\nphoto = skimage.data.astronaut()", "npr.explore(photo, 'pencil')"
    )
    book.drag(".npr-stage", (0.3, 0.5), (80, 0))
    assert book.check("wiped") == "npr.pencil(photo)"
    expect(book.page.get_by_role("button", name="wireframe")).to_be_disabled()
    seen = np.array(Image.open(io.BytesIO(book.page.locator(".npr-stage").screenshot())))
    colorful = np.ptp(seen[..., :3], axis=2).mean(axis=0) > 15
    assert np.flatnonzero(colorful).max() == pytest.approx(0.3 * len(colorful) + 80, abs=6)


def test_time(explore, tmp_path):
    path = tmp_path / "sliding.gltf"
    model = Builder(path)
    model.animate(0, "translation", [0, 2], [(0, 0, 0), (2, 1, 0)])
    model.json["animations"][0]["name"] = MARKUP
    model.load()
    book = explore("", f"npr.explore({str(path)!r}, 'toon')")
    book.page.get_by_label("Animation").select_option(label=MARKUP)
    book.settle()
    book.drag('[aria-label="Time"]', (0.02, 0.5), (90, 0))
    posed = book.check("posed")
    assert ").at(0." in posed
    book.page.get_by_label("Play").click()
    book.page.wait_for_timeout(1300)
    book.page.get_by_label("Play").click()
    assert book.check("played") != posed


def test_parts_and_the_saved_look(explore, tmp_path):
    path = tmp_path / "pieces.glb"
    pieces = {"ball": trimesh.creation.icosphere(3), MARKUP: trimesh.creation.box((1.4, 1.4, 1.4))}
    pieces[MARKUP].apply_translation((2, 0, 0))
    pieces["ring"] = trimesh.creation.torus(0.8, 0.25).apply_translation((-2.2, 0, 0))
    trimesh.Scene(pieces).export(path)
    book = explore("", f"npr.explore({str(path)!r}, camera=npr.Orbit(0))")
    page, part = book.page, book.page.get_by_label("Part", exact=True)
    expect(part.locator("optgroup[label=Parts] option")).to_have_count(3)
    book.press(".npr-stage", 0.52, 0.5)
    page.mouse.up()
    expect(part.locator("option:checked")).to_contain_text("ball")
    book.viewer.screenshot(path=SHOTS / "parts-picked.png")
    page.get_by_label("tone value", exact=True).fill("0.4")
    page.keyboard.press("Enter")
    assert "parts={'ball': {'tone': 0.4}}" in book.check("tone")
    part.select_option(label=f"2  {MARKUP}")
    book.settle()
    page.get_by_label("style", exact=True).select_option("'watercolor'")
    expect(page.get_by_label("bleed value")).to_be_visible()
    page.get_by_label("role", exact=True).select_option("'object'")
    book.check("styled")
    page.get_by_label("Pattern").fill("r*g")
    page.keyboard.press("Enter")
    book.settle()
    page.get_by_label("visible").click()
    book.drag(".npr-stage", (0.5, 0.8), (30, 10))
    book.drag(".npr-light", (0.3, 0.3), (20, 4))
    assert "'r*g': {'visible': False}" in book.check("hidden")
    with page.expect_download() as download:
        page.get_by_role("button", name="Save look").click()
    download.value.save_as(look := tmp_path / download.value.suggested_filename)
    command = ["render", path, "--style", look, "-o", tmp_path / "out.png"]
    subprocess.run([sys.executable, "-m", "npr", *command], check=True)
    assert np.array_equal(Image.open(tmp_path / "out.png"), eval(book.call.text_content()))
    book.press(".npr-stage", 0.5, 0.03)
    page.mouse.up()
    expect(part).to_have_value("")
    expect(page.get_by_label("blacks value")).to_be_visible()


def test_a_part_of_the_room(explore):
    book = explore("room = npr.samples.room()", "npr.explore(room, camera=room.cameras[0])")
    book.page.get_by_label("Part", exact=True).select_option(label="10  teapot")
    book.settle()
    book.page.get_by_label("style", exact=True).select_option("'anime'")
    assert "parts={'teapot': {'style': 'anime'}}" in book.check("teapot")


def test_a_shader_is_drawn_again_when_it_is_saved(explore, lab):
    path = lab[0] / "waves.frag"
    text = """#include "lib/style.glsl"
uniform float pitch = 6.0;  // 2..20
out vec4 result;
void main() {
    Pixel here = pixel_at(page_point());
    result = vec4(vec3(here.light * fract(gl_FragCoord.y / pitch)), here.cover);
}"""
    path.write_text(text)
    book = explore("scene = npr.samples.knot()", f"npr.explore(scene, {str(path)!r})")
    book.page.get_by_role("slider", name="pitch").fill("12")
    assert "pitch=12" in book.check("slider")
    problem = book.page.locator(".npr-problem")
    path.write_text(text.replace("fract", "frakt"))
    expect(problem).to_contain_text("line 6")
    book.viewer.screenshot(path=SHOTS / f"{book.name}-fault.png")
    path.write_text(text.replace("Coord.y", "Coord.x"))
    expect(problem).to_be_empty()
    book.check("mended")
