"""Drives the report in headless Chromium: browser.py REPORT AXE_SCRIPT [FOLDER FOR SCREENSHOTS]."""

import json
import pathlib
import re
import shutil
import subprocess
import sys
from collections.abc import Callable

from playwright.sync_api import Page, expect, sync_playwright

REPORT = pathlib.Path(sys.argv[1]).resolve()
ADDRESS = REPORT.as_uri()
FAMILY = REPORT.with_name("report-four.html")
AXE = pathlib.Path(sys.argv[2]).read_text()
TICK = 450  # The milliseconds that Play takes for a step.
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]


def letters(name: str) -> str:
    """The text of a typeset edge."""
    return name.replace("^", "")


def assert_shows(page: Page, n: int, step: int, model: str = "game") -> None:
    """The stepper shows this step, as `cunningham step` has it."""
    words = ["cunningham", "step", "-n", str(n), str(step), "--model", model, "--json"]
    truth = json.loads(subprocess.run(words, capture_output=True, check=True).stdout)
    expect(page.locator("#link")).to_have_text(f"Step {step}")
    expect(page.locator("#counter")).to_have_text(truth["counter"])
    picture = page.locator("#stepper .picture:visible")
    expect(picture.locator(".edge")).to_have_count(15 * n - 9)
    expect(picture.locator(".bit")).to_have_text(list(reversed(truth["counter"])))
    if truth["switch"] is None:
        expect(page.locator("#switch")).to_contain_text("terminal strategy")
        expect(picture.locator(".edge.improving, .edge.switch")).to_have_count(0)
        return
    expect(page.locator("#switch")).to_contain_text(letters(truth["switch"]))
    expect(picture.locator(".edge.improving")).to_have_count(len(truth["improving"]) - 1)
    expect(picture.locator(".edge.switch")).to_contain_text(truth["switch"].split("^")[0] + " →")
    responses = [f"{node} → {to}" for node, to in (truth["response"] or {}).items()]
    expect(picture.locator(".edge.response")).to_have_text(responses)
    passed = page.locator(".ring:visible .passed").evaluate_all("slots => slots.map(it => it.dataset.edge)")
    assert sorted(passed) == sorted(truth["skipped"]), passed
    expect(page.locator(".ring:visible [data-role=switch]")).to_have_attribute("data-edge", truth["switch"])
    expect(page.locator("#figure-6")).to_contain_text(letters(truth["switch"]))


def check_behaviour(page: Page) -> None:
    page.keyboard.press("Tab")
    for _ in range(5):
        if page.evaluate("document.activeElement.id") != "hero-play":
            page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    page.clock.run_for(10 * TICK)
    expect(page.locator("#hero-counter")).to_have_text("010")
    page.keyboard.press("Enter")
    expect(page.locator("#reach")).to_contain_text("proved by machine")
    page.click("#tour-text [data-step='6']")
    expect(page.locator("#tour-picture .edge.switch")).to_have_text("e1 → s")
    page.click("#tour-link")
    assert_shows(page, 3, 6)
    for key, step in [("[", 1), ("ArrowLeft", 1), ("ArrowRight", 2), ("]", 10), ("ArrowLeft", 9)]:
        page.keyboard.press(key)
        assert_shows(page, 3, step)
    page.select_option("#n", "5")
    page.locator("#slider").fill("200")
    page.click("#forward")
    for model in ["mdp", "lp", "game"]:
        page.click(f"[data-model={model}]")
        assert_shows(page, 5, 201, model)
    page.reload()
    assert_shows(page, 5, 201)
    page.goto(ADDRESS + "#n=4&step=999")
    assert_shows(page, 4, 119)

    page.click("#epsilon-bound summary")
    page.click("#epsilon-bound a[href^='#n=']")
    expect(page.locator("#state")).to_contain_text("N=6 and ε=1/6")
    expect(page.locator("#why")).to_contain_text("d30 does not improve")
    page.click("#cell-d0 summary")
    page.click("#cell-d0 a[href^='#n=']")
    assert_shows(page, 3, 3)
    expect(page.locator("#why")).to_contain_text("d20 does not improve")
    expect(page.locator("#stepper .picture:visible .decides")).to_have_attribute("data-name", "h2")
    expect(page.locator("#figure-6")).to_contain_text("as printed")
    page.click(".ring:visible [data-edge='a2^1'] .dot")
    expect(page.locator("#why")).to_contain_text("a21 improves, but")
    for model in ["printed", "lp", "mdp", "game"]:
        page.click(f"[data-model={model}]")
        for index in range(36):
            page.select_option("#edge", index=index)
            assert page.locator("#stepper .picture:visible .glow").count() > 0
            assert "undefined" not in page.inner_text("#stepper")

    expect(page.locator("#plot polyline")).to_have_count(11)
    expect(page.locator("#word tr").last).to_contain_text("State after it")
    assert page.locator("#automaton .taken").count() > 2
    expect(page.locator("merror")).to_have_count(0)
    links = page.locator("a[href^='#']:not([href^='#n='])")
    targets = links.evaluate_all("links => links.map(it => it.hash.slice(1))")
    assert page.evaluate("ids => ids.every(id => document.getElementById(id))", targets)


def check_play(page: Page) -> None:
    """Play keeps the address up to date, and yields to whatever the reader chooses meanwhile."""
    page.clock.pause_at(page.evaluate("Date.now()") / 1000 + 60)
    page.goto(ADDRESS + "#n=3&step=1")
    page.click("#play")
    page.clock.run_for(2 * TICK)
    assert page.url.endswith("#n=3&step=3"), page.url
    page.click("#play")
    choices: list[tuple[Callable[[], object], str]] = [
        (lambda: page.click(".ring:visible [data-edge='a2^1'] .dot"), "#n=3&step=3&edge=a2^1"),
        (lambda: page.click("#tour-link"), page.get_attribute("#tour-link", "href")),
        (lambda: page.goto(ADDRESS + "#n=4&step=7"), "#n=4&step=7"),
        (lambda: page.click("nav [href='#proof']"), "#proof"),
    ]
    for choose, address in choices:
        page.click("#play")
        choose()
        expect(page.locator("#play")).to_have_text("Play")
        page.clock.run_for(2 * TICK)
        assert page.url.endswith(address), page.url


def check_back(page: Page) -> None:
    """A link to a step lands on its reason, and Back returns to that link, wherever the address was before."""
    page.click("nav [href='#errata']")
    page.click("#epsilon-bound summary")
    # The second link leads to the address that the page already has.
    for selector in ["#epsilon-bound a[href^='#n=']", "#reach [href='#errata']", "#tour-link"]:
        link = page.locator(selector)
        link.evaluate("it => it.scrollIntoView({ block: 'center' })")
        top = link.evaluate("it => it.getBoundingClientRect().top")
        link.click()
        is_step = "#n=" in page.url
        expect(page.locator("#why > :last-child" if is_step else "#errata h2")).to_be_in_viewport(ratio=0.99)
        page.go_back()
        expect(link).to_be_focused()
        assert abs(link.evaluate("it => it.getBoundingClientRect().top") - top) < 2, selector


def check_find(page: Page) -> None:
    """Find takes sections, formulas as they are typed, and any spacing."""

    def found(query: str) -> list[str]:
        page.fill("#find", query)
        return page.evaluate("[...document.querySelectorAll('#ledger li:not([hidden])')].map(it => it.id)")

    expect(page.locator("#find")).to_be_hidden()
    page.click("#ledger > summary")
    everything = found("")
    for spellings in [
        ["lemma 9", "lemma 9 ", "  Lemma   9", "lemma-9"],
        ["G_3", "G3", "G₃", "$G_{3}$"],
        ["n ≥ 3", "n>=3", r"n \ge 3"],
        ["ε ≤ 1/(2n)", "epsilon <= 1/(2n)"],
        ["e2^1", "e_2^1"],
        ["Section 4", "section 4 ", "§4"],
    ]:
        first, *others = map(found, spellings)
        assert 0 < len(first) < len(everything) and all(it == first for it in others), spellings
    assert "claim-theorem-7" in found("Section 4") and "claim-theorem-4" not in found("Section 4")
    assert "claim-theorem-7" in found("Section 4.4") and "claim-theorem-4" in found("Section 2")
    assert found("no such words") == []
    page.select_option("#verdict", "refuted")
    assert "claim-lemma-9/1" in found("lemma 9") and "claim-theorem-4" not in found("")
    page.get_by_text("Its test").first.click()
    expect(page.locator("#ledger li:target")).to_be_in_viewport()


def check_citations(page: Page) -> None:
    """Each erratum shows its id, and where another cites it, that is a link."""
    ids = page.locator(".erratum").evaluate_all("errata => errata.map(it => it.id)")
    expect(page.locator(".erratum summary .id")).to_have_text(ids)
    assert not set(page.locator(".erratum dd > code").all_text_contents()) & set(ids)
    page.locator(".erratum:has(dd a[href='#sink-row'])").evaluate("it => { it.open = it.parentElement.open = true }")
    page.click(".erratum dd a[href='#sink-row']")
    expect(page.locator("#sink-row dt").first).to_be_in_viewport()


def check_gallery(page: Page) -> None:
    """Each family that ships has a card, whose picture grows when it is opened. All but two are proved."""
    listed = subprocess.run(["cunningham", "families"], capture_output=True, check=True, text=True).stdout
    names = page.locator(".card summary code").all_text_contents()
    assert sorted(names) == sorted(line.split()[0] for line in listed.splitlines()), names
    unproved = page.locator(".card:has(.theorem b) summary code")
    expect(unproved).to_have_text(["popcount", "switchallexp"])
    expect(page.locator("#family-zadeh .theorem")).to_contain_text(["game, MDP, LP:"])
    expect(page.locator("#gallery-plot polyline")).to_have_count(8)
    picture = page.locator("#family-four svg")
    small = picture.bounding_box()["height"]
    page.locator("#family-four summary").press("Enter")
    assert picture.bounding_box()["height"] > 3 * small
    expect(page.locator("#family-four p").last).to_contain_text("is proved for N")


def check_layout(page: Page, name: str) -> None:
    """The first screen is complete, and with everything unfolded nothing is too wide or inaccessible."""
    for part in ["#reach", "#hero-play", "#hero svg"]:
        expect(page.locator(part)).to_be_in_viewport(ratio=1)
    assert page.evaluate("document.body.scrollHeight") < 16000
    for legend in ["#opening .legend", "#tour .legend"]:
        expect(page.locator(legend)).to_be_visible()
    ink = page.evaluate("getComputedStyle(document.body).color")
    expect(page.locator("#hero .edge.forced").first).to_have_css("stroke", ink)
    priority = page.locator("#tour-picture .node + text + text").first
    assert priority.evaluate("it => parseFloat(getComputedStyle(it).fontSize) * it.getScreenCTM().a") >= 8
    for folder in sys.argv[3:]:
        page.screenshot(path=f"{folder}/{name}.png", full_page=True)
    check_back(page)
    page.goto(ADDRESS + "#n=5&step=100&model=lp")
    page.locator("details").evaluate_all("parts => parts.forEach(it => { it.open = true })")
    assert_accessible(page, name)


def assert_accessible(page: Page, name: str) -> None:
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth"), name
    page.evaluate(AXE)
    violations = page.evaluate("axe.run({ resultTypes: ['violations'] })")["violations"]
    assert not violations, [(it["id"], it["nodes"][0]["html"]) for it in violations]


def check_family(page: Page, name: str) -> None:
    """The page of `four` shows the run that `trace` has."""
    words = ["cunningham", "trace", "--family", "four", "-n", "3", "--format", "switches"]
    switches = subprocess.run(words, capture_output=True, check=True, text=True).stdout.split()
    page.locator("#stepper").scroll_into_view_if_needed()
    for switch in switches[:5]:
        expect(page.locator("#turn")).to_contain_text(f"takes {letters(switch)}.")
        expect(page.locator("#why")).to_contain_text("The first play is better")
        expect(page.locator(".picture .edge.switch")).to_contain_text(switch.split("^")[0] + " →")
        page.keyboard.press("ArrowRight")
    page.click("#forward")
    page.keyboard.press("ArrowLeft")
    expect(page).to_have_url(re.compile("#n=3&step=6$"))
    page.reload()
    expect(page.locator("#state")).to_have_text(f"Step 6 of {len(switches)}: switch {letters(switches[5])}.")
    expect(page.locator("#verdicts li")).to_have_count(3)
    for folder in sys.argv[3:]:
        page.screenshot(path=f"{folder}/{name}.png", full_page=True)
    assert_accessible(page, name)


subprocess.run(["cunningham", "report", "--family", "four", "-o", FAMILY], check=True)
assert REPORT.stat().st_size < 2_000_000
with sync_playwright() as playwright:
    browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=QUIET)
    faults: list[str] = []

    def visit(width: int, height: int, scheme: str, address: str = ADDRESS) -> Page:
        page = browser.new_page(viewport={"width": width, "height": height}, color_scheme=scheme)
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("request", lambda request: request.url.startswith(address) or faults.append(request.url))
        page.goto(address)
        return page

    # The width decides the layout and the scheme the colours, so two visits see all of each.
    for width, height, scheme in [(1360, 800, "light"), (390, 844, "dark")]:
        check_layout(visit(width, height, scheme), f"{width}-{scheme}")
        check_family(visit(width, height, scheme, FAMILY.as_uri()), f"four-{width}-{scheme}")
    desktop = visit(1360, 800, "light")
    desktop.clock.install()
    for check in [check_behaviour, check_gallery, check_find, check_citations, check_play]:
        check(desktop)
    assert not faults, faults
    browser.close()
print("The report works at both widths, in light and dark, and axe-core finds nothing.")
