"""Explorers outside the site, put into a page as notebooks put their outputs."""

import pytest

import survlib as sl
from survlib.explore.engine import static

# The scripts run apart from their elements, and `document.currentScript` is null.
EMBED = """([markup, where]) => {
  const output = document.createElement("div");
  const root = where === "shadow" ? output.attachShadow({ mode: "open" }) : output;
  root.innerHTML = markup;
  if (where !== "later") document.body.append(output);
  for (const script of root.querySelectorAll("script:not([type])")) (0, eval)(script.textContent);
  document.body.append(output);
}"""


@pytest.mark.parametrize("where", ["page", "later", "shadow"])
def test_twin_explorers_each_follow_their_own_slider(visit, where):
    explorer = sl.explore.weights()
    markup = static.page(explorer.title, explorer.sliders, explorer.draw)
    page = visit("about:blank")
    for _ in range(3):
        page.evaluate(EMBED, [markup, where])
    page.get_by_role("slider").nth(0).press("Home")
    page.get_by_role("slider").nth(2).press("End")
    expected = [explorer.scene(rho=-1), explorer.scene(), explorer.scene(rho=2)]
    assert page.locator(".sl-note").all_inner_texts() == [scene.note for scene in expected]
