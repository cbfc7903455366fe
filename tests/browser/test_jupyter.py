"""The notebooks in JupyterLab: links land on their section, and the sliders answer to keys."""

import json
import os
import shutil
import subprocess
import sys
import time
from pathlib import Path

import pytest
from playwright.sync_api import expect

NBS = Path(__file__).resolve().parents[2] / "nbs"
OPTIONS = """--no-browser --allow-root --ip=127.0.0.1 --port=0 --LabApp.extension_manager=readonly
--LabApp.news_url= --LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate""".split()


@pytest.fixture(scope="module")
def lab(tmp_path_factory):
    """Gives the address of a notebook in a JupyterLab of its own, on a copy of the chapters."""
    home = tmp_path_factory.mktemp("jupyter")
    shutil.copytree(NBS / "paper", home / "book" / "paper")
    folders = ["JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR"]
    folders += ["JUPYTERLAB_SETTINGS_DIR", "JUPYTERLAB_WORKSPACES_DIR"]
    options = {"env": os.environ | {n: str(home / n) for n in folders}, "cwd": home / "book"}
    trust = [sys.executable, "-m", "jupyter", "trust", "paper/03_unit_roots.ipynb"]
    subprocess.run(trust, check=True, **options)
    with subprocess.Popen([sys.executable, "-m", "jupyterlab", *OPTIONS], **options) as server:
        try:
            while not (notes := list(home.glob("JUPYTER_RUNTIME_DIR/jpserver-*-open.html"))):
                assert server.poll() is None, "JupyterLab did not start"
                time.sleep(0.2)
            info = json.loads(Path(str(notes[0]).replace("-open.html", ".json")).read_text())
            yield lambda name: f"{info['url']}lab/tree/paper/{name}?reset&token={info['token']}"
        finally:
            server.terminate()


@pytest.mark.parametrize("link", ["Theorem 2", "Equation (7)", "Table 4"])
def test_a_link_on_the_map_lands_on_its_section(tab, lab, link):
    tab.goto(lab("00_map.ipynb"))
    tab.locator(".jp-Notebook").get_by_role("link", name=link, exact=True).first.click()
    heading = tab.locator(".jp-Notebook:visible").get_by_role("heading", name=link).first
    expect(heading).to_be_in_viewport()


def test_an_explorer_answers_to_the_keyboard(tab, lab):
    tab.goto(lab("03_unit_roots.ipynb"))
    explorer = tab.locator("cmar-explorer")
    explorer.scroll_into_view_if_needed()
    expect(explorer.locator("p")).to_have_text("Assumption 1: Holds, with ranks (1, 1).")
    explorer.get_by_role("slider", name="Row speed").focus()
    for key in ["ArrowLeft", "ArrowDown", "ArrowLeft"]:
        tab.keyboard.press(key)
    expect(explorer.locator("p")).to_contain_text("Lambda is the identity")


def test_in_a_notebook_that_is_not_trusted_an_explorer_is_a_picture(tab, lab):
    tab.goto(lab("04_kronecker.ipynb"))
    output = tab.locator(".jp-OutputArea-output", has_text="Run the notebook for sliders")
    output.scroll_into_view_if_needed()
    expect(output.locator("img")).to_be_visible()
    assert "customElements" not in output.inner_text()
