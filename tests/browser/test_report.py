"""The HTML report, used with a mouse and a keyboard."""
import pytest
from kit import SAMPLES, SHARED, needs_shared, run, run_json
from kit.odd_name import ODD_NAME, write_oddly_named
from selenium.common.exceptions import StaleElementReferenceException
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.common.by import By
from selenium.webdriver.support.ui import WebDriverWait

AREAS = SAMPLES / "areas.pcapng"  # RFC 2328 Figure 6


class Page:
    def __init__(self, driver, path):
        self.driver, self.path = driver, path

    def open(self, *words):
        run("ospf-spf", "--html", self.path, *words)
        self.driver.get(self.path.as_uri())
        self.until(lambda: self.texts("#labels .name"))

    def until(self, check):
        wait = WebDriverWait(self.driver, 60, 0.05, [StaleElementReferenceException])
        return wait.until(lambda _: check())

    def each(self, selector, expression):
        script = f"return [...document.querySelectorAll(arguments[0])].map((it) => {expression})"
        return self.driver.execute_script(script, selector)

    def texts(self, selector):
        return self.each(selector, "it.textContent")

    def marked(self, mark):
        return set(self.each(f".node.{mark}", "it.dataset.id"))

    def find(self, selector):
        return self.driver.find_element(By.CSS_SELECTOR, selector)

    def node(self, name):
        return self.find(f"[data-id='{name}'] .body")

    def click_node(self, name, title=None, shift=False):
        actions = ActionChains(self.driver, duration=0)
        if shift:
            actions.key_down(Keys.SHIFT)
        actions.click(self.node(name)).key_up(Keys.SHIFT).perform()
        self.expect_title(title or name)

    def press(self, words):
        buttons = self.driver.find_elements(By.XPATH, f"//button[contains(., '{words}')]")
        next(button for button in buttons if button.is_displayed()).click()

    def search(self, words, title):
        self.find("#search").send_keys(words, Keys.ENTER)
        self.expect_title(title)

    def expect_title(self, title):
        self.until(lambda: self.texts("#detail:not([hidden]) h2") == [title])


@pytest.fixture
def page(chromium, tmp_path):
    yield Page(chromium, tmp_path / "map.html")
    assert chromium.get_log("browser") == []


def rt(*numbers):
    return [f"10.255.0.{number}" for number in numbers]


def test_a_small_map_names_every_router_and_shows_costs_and_addresses(page):
    page.open(AREAS)
    assert sorted(page.texts("#labels .name")) == sorted(rt(*range(1, 13)))
    assert len(page.texts("#labels .cost")) == 24
    assert len(page.texts("#labels .address")) >= 18  # of 22; the others once zoomed in


def test_a_routers_table_is_the_engines(page):
    page.open(AREAS)
    page.click_node("10.255.0.4")
    rows = page.each(".routes tbody tr", "[...it.cells].map((cell) => cell.textContent)")
    assert ["10.0.7.0/24", "inter", "19", "10.255.0.5 (10.200.2.5)"] in rows  # RFC 2328 Table 13
    routes = run_json("ospf-spf", "--root", "10.255.0.4", AREAS)["tables"][0]["routes"]
    assert [row[:2] for row in rows] == [[route["prefix"], route["type"]] for route in routes]


def test_two_routers_give_their_paths(page):
    page.open(AREAS)
    page.click_node("10.255.0.4")
    page.click_node("10.255.0.12", "10.255.0.4 → 10.255.0.12", shift=True)
    assert page.texts(".paths li") == [" → ".join(rt(4, 5, 6, 10, 11, 12))]


def test_equal_cost_paths_are_all_shown(page):
    """RFC 2328 3.4: RT1 shares the load to N8 between RT3 and RT4."""
    page.open(AREAS)
    page.click_node("10.255.0.1")
    page.press("Paths from here")
    page.search("10.0.8.0/24", "10.255.0.1 → 10.0.8.0/24")
    assert sorted(page.texts(".paths li")) == [
        " → ".join(rt(1, 3, 6, 10)),
        " → ".join(rt(1, 4, 5, 7, 10)),
    ]


def test_a_failure_marks_the_routers_that_it_cuts_off(page):
    page.open(AREAS)
    page.click_node("10.255.0.10")
    assert page.marked("hurt") == set(rt(9, 11, 12))


def test_a_link_shows_its_ends_and_the_cost_of_its_failure(page):
    page.open(AREAS)
    page.press("Failures")
    page.press("10.255.0.5 – 10.255.0.6")
    page.expect_title("10.255.0.5 – 10.255.0.6")
    assert page.texts("#detail td") == [*rt(5), "10.200.3.5", "7", *rt(6), "10.200.3.6", "6"]
    lost = int(page.texts("#detail .figures strong")[0])
    before, after = (
        run_json("ospf-spf", "--root", "all", *change, AREAS)["tables"]
        for change in ([], ["--fail-link", "10.200.3.0/24"])
    )
    gone = [
        {r["prefix"] for r in old["routes"]} - {r["prefix"] for r in new["routes"]}
        for old, new in zip(before, after)
    ]
    assert lost == sum(len(prefixes - {"10.200.3.0/24"}) for prefixes in gone) > 0


def test_a_finding_lights_its_place(page):
    page.open(AREAS)
    page.press("Findings")
    page.press("costs 8, and 6 the other way")
    page.until(lambda: page.marked("chosen") == set(rt(3, 6)))
    assert len(page.texts(".link.chosen")) == 1


def test_the_timeline_leads_to_the_router_that_died(page):
    page.open(SAMPLES / "changes.pcapng")
    page.press("v3")
    page.find("#strip .mark:last-child").click()
    page.until(lambda: "10.255.0.12" in page.marked("chosen"))
    assert "router unreachable" in page.find(".entry.current").text
    assert "10.255.0.12" in page.marked("leftover")


@pytest.mark.parametrize(
    "words, title",
    [("CORE", "core6"), ("10.200.5.10", *rt(10)), ("10.0.7.99", *rt(8)), ("10.255.0.1", *rt(1))],
)
def test_search_by_name_address_prefix_and_id(page, tmp_path, words, title):
    names = tmp_path / "names"
    names.write_text("10.255.0.6 core6\n")
    page.open("--names", names, AREAS)
    page.search(words, title)


def test_dragging_pans_and_the_buttons_zoom(page):
    def spread():
        return abs(page.node("10.255.0.12").rect["x"] - page.node("10.255.0.1").rect["x"])

    page.open(AREAS)
    x, width = page.node("10.255.0.6").rect["x"], spread()
    ActionChains(page.driver).drag_and_drop_by_offset(page.node("10.255.0.6"), 50, 0).perform()
    page.until(lambda: round(page.node("10.255.0.6").rect["x"] - x) == 50)
    assert not page.marked("chosen")
    page.find("#zoom-in").click()
    page.until(lambda: spread() > 1.5 * width)


def test_light_and_dark(page):
    page.open(AREAS)
    before = page.each("body", "getComputedStyle(it).backgroundColor")
    page.find("#theme").click()
    assert page.each("body", "getComputedStyle(it).backgroundColor") != before


def test_a_host_name_stays_text(page, tmp_path):
    page.open(write_oddly_named(tmp_path / "named.pcap"))
    page.click_node("1.1.1.1", ODD_NAME)
    assert page.texts("#odd") == []


def test_a_prediction_says_so(page):
    page.open("--fail-router", "10.255.0.6", AREAS)
    assert page.marked("failed") == set(rt(6))
    assert "This is a prediction" in page.texts("h3")


@needs_shared
def test_a_large_mesh_names_its_hubs_and_zooms_to_what_is_searched(page):
    page.open(*SHARED.glob("dumps/bird/*"))
    assert len(page.marked("router")) == 592
    assert 5 < len(page.texts("#labels .name")) < 30
    page.search("10.69.0.48", "10.69.0.48")
    page.until(lambda: "10.69.0.48" in page.texts("#labels .name") and page.texts("#labels .cost"))
