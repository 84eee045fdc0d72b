"""The page in headless Chromium. Under .ci/run nothing here may be skipped."""

import os
import shutil

import pandas as pd
import pytest
from playwright.sync_api import expect, sync_playwright

from lockdownlab.config.claims import leading
from lockdownlab.config.project import BUNDLE, Project

WIDTHS = {"laptop": 1280, "phone": 360}
OPEN_ALL = "document.querySelectorAll('details').forEach(x => x.open = true)"


def lacking(what):
    (pytest.fail if os.environ.get("LOCKDOWNLAB_REQUIRE_BROWSER") else pytest.skip)(what)


@pytest.fixture(scope="module")
def browser():
    if not (chromium := shutil.which("chromium") or shutil.which("google-chrome")):
        lacking("Chromium is not installed")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium)


@pytest.fixture
def results(request):
    if getattr(request, "param", "small") == "small":
        return request.getfixturevalue("reported") / "results"
    if not (BUNDLE / "results/report.html").is_file():
        lacking("the default run has not been made")
    return BUNDLE / "results"


@pytest.fixture
def page(browser, results, tmp_path):
    """A copy with no file beside it. Any console message or request fails the test."""
    alone, faults = tmp_path / "report.html", []
    shutil.copy(results / "report.html", alone)
    context = browser.new_context(offline=True)
    page = context.new_page()
    page.on("console", lambda message: faults.append(message.text))
    page.on("pageerror", lambda error: faults.append(str(error)))
    page.on("request", lambda x: x.url == alone.as_uri() or faults.append(x.url[:200]))
    page.goto(alone.as_uri())
    yield page
    context.close()
    assert faults == []


on_both_pages = pytest.mark.parametrize("results", ["small", "default"], indirect=True)


@on_both_pages
@pytest.mark.parametrize("width", WIDTHS.values(), ids=WIDTHS)
def test_everything_shows_and_fits(page, width):
    page.set_viewport_size({"width": width, "height": 800})
    page.evaluate(OPEN_ALL)
    page.evaluate("Promise.all([...document.images].map(x => (x.loading = 'eager', x.decode())))")
    assert page.evaluate("document.documentElement.scrollWidth") <= width
    targets = page.eval_on_selector_all("a[href^='#']", "all => all.map(x => x.hash.slice(1))")
    ids = page.eval_on_selector_all("[id]", "all => all.map(x => x.id)")
    assert set(targets) <= set(ids)
    assert len(set(ids)) == len(ids)
    assert page.locator(".diagram svg").count() == page.locator(".brief").count()


@on_both_pages
def test_the_ledger_filters(page, results):
    claims, shown = pd.read_csv(results / "claims.csv"), page.locator("#claims tbody tr:visible")
    texts = pd.read_csv(results / "claims.csv", dtype=str, keep_default_na=False)
    leads = pd.DataFrame(leading(texts.to_dict("records")))
    expect(shown).to_have_count(len(leads))
    page.select_option("#claims [name=verdict]", "differs")
    differing = claims[claims["verdict"] == "differs"]
    expect(shown).to_have_count(len(differing))
    study = differing["study"].iloc[-1]
    page.select_option("#claims [name=study]", study)
    expect(shown).to_have_count((differing["study"] == study).sum().item())
    page.fill("#claims [name=words]", "no claim says this")
    expect(page.locator("#claims [role=status]")).to_have_text(f"0 of {len(claims)} claims")
    page.click(f"[data-claims-of='{study}']")
    expect(shown).to_have_count((leads["study"] == study).sum().item())


@on_both_pages
def test_a_click_on_the_front_shows_that_plan(page):
    for explorer in page.locator(".explorer").all():
        curves, status = explorer.locator(".curve .line"), explorer.locator("[role=status]")
        explorer.locator(".dot").last.click(force=True)
        expect(status).to_contain_text("your pick")
        before = [x.get_attribute("d") for x in curves.all()]
        explorer.locator(".dot").first.click(force=True)
        expect(status).to_contain_text("Plan 1:")
        assert all(x.get_attribute("d") not in before for x in curves.all())
        explorer.get_by_label("Next plan").click()
        expect(status).not_to_contain_text("Plan 1:")
    assert page.locator(".explorer").count() > 0


def test_the_weights_choose_the_least_weighted_sum(page, results):
    front = pd.read_csv(results / "small/analyses/front/summary.csv", index_col="point")
    chosen = set()
    for power in (-3, 0, 3):
        page.locator(".weights input").first.fill(str(power))
        best = (30000 * 10.0**power * front["weeks"] + front["infected"]).idxmin()
        expect(page.locator(".chosen h4")).to_have_text(f"Plan {best}: the best for these weights")
        infected = float(page.locator(".outcomes dd").last.inner_text().replace(",", ""))
        assert infected == pytest.approx(front["infected"][best], rel=1e-3)
        chosen.add(best)
    assert len(chosen) == 3
    page.get_by_text("Back to the study's weights").click()
    expect(page.locator(".chosen h4")).to_contain_text(f"Plan {front['loss'].idxmin()}:")


def test_users_text_stays_text(page, reported):
    text = Project(reported).study("small").title
    page.evaluate(OPEN_ALL)
    expect(page.locator("#study-small > h2")).to_have_text(text)
    expect(page.locator("#study-small .curve .title").last).to_contain_text(text)
    expect(page.locator(".brief h2").first).to_have_text("Is <i>closing</i> worth it {at all}?")
    assert page.locator("img[src=x], h2 i, svg b").count() == 0
    assert page.title() == "Lockdown policy report"


def test_a_table_downloads_and_a_figure_enlarges(page, results):
    with page.expect_download() as started:
        page.click("#claims .download")
    assert started.value.path().read_bytes() == (results / "claims.csv").read_bytes()
    page.locator(".zoom").first.click()
    expect(page.locator("dialog img")).to_be_visible()
    page.get_by_text("Close", exact=True).click()
    expect(page.locator("dialog")).to_be_hidden()
