package org.dcbilevel.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.dcbilevel.cli.Invocation.ok;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcbilevel.cli.output.Text;
import org.dcbilevel.core.TestData;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.generate.NetworkGenerator;
import org.dcbilevel.telecom.io.NetworkFiles;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.interactions.Actions;

/** Uses the report in a browser, as its reader would. */
class ReportTest {
    private static final String AWKWARD = """
            {"arcs": [{"from": "</script>", "to": "=1+1", "cost": 1, "tariff": {"max": 2}},
                      {"from": "=1+1", "to": "<b>\\"東京\\" &amp;", "cost": 1, "tariff": {"max": 10}},
                      {"from": "</script>", "to": "<b>\\"東京\\" &amp;", "cost": 20}],
             "demands": [{"from": "</script>", "to": "<b>\\"東京\\" &amp;", "volume": 5}]}""";

    private static final List<Integer> LAPTOP = List.of(1366, 768);
    private static final List<Integer> PHONE = List.of(390, 740);

    /** Lists what is selected but outside the window, or under something else. */
    private static final String UNSEEN = """
            const top = (x, y) => document.elementFromPoint(x, y);
            const unseen = [];
            for (const path of document.querySelectorAll('#picked path')) {
              const middle = map.along(path.dataset.arc, 2)[1];
              const at = new DOMPoint(middle.x, middle.y).matrixTransform(path.getScreenCTM());
              const seen = path.matches('.selected') ? top(at.x, at.y) === path : top(at.x, at.y)?.closest('#network');
              if (!seen) unseen.push('arc ' + path.dataset.arc);
            }
            for (const shown of document.querySelectorAll('#ends text, tr.selected td:first-child, #details-title')) {
              const box = shown.getClientRects()[0];
              if (box.height < 11 || !shown.contains(top(box.x + box.width / 2, box.y + box.height / 2))) unseen.push(shown.textContent);
            }
            return unseen.join();
            """;

    private static ChromeDriver browser;

    @TempDir
    static Path shared;

    @TempDir
    Path folder;

    @AfterEach
    void theConsoleStaysEmpty() {
        if (browser != null) {
            assertThat(browser.manage().logs().get("browser").getAll()).isEmpty();
        }
    }

    @AfterAll
    static void quit() {
        if (browser != null) {
            browser.quit();
        }
    }

    private Path solve(Path network) {
        Path report = folder.resolve("report.html");
        ok("solve", network, "--report", report);
        return report;
    }

    private Path awkward() throws IOException {
        return solve(Files.writeString(folder.resolve("net.json"), AWKWARD));
    }

    private static void open(Path report) {
        open(report, LAPTOP);
    }

    private static void open(Path report, List<Integer> window) {
        if (browser == null) {
            browser = Browser.start();
        }
        browser.get("about:blank");
        resize(window);
        browser.get(report.toUri().toString());
    }

    private static WebElement find(String selector) {
        return browser.findElement(By.cssSelector(selector));
    }

    private static List<String> texts(String selector) {
        return browser.findElements(By.cssSelector(selector)).stream()
                .map(WebElement::getText)
                .toList();
    }

    private static List<String> pickedArcs(String kind) {
        return browser.findElements(By.cssSelector("#picked ." + kind)).stream()
                .map(arc -> arc.getDomAttribute("data-arc"))
                .toList();
    }

    private static double number(String script) {
        return ((Number) browser.executeScript(script)).doubleValue();
    }

    @Test
    void congestedLinksAreColouredByTheirLoadAfterAndBefore() {
        Path report = folder.resolve("report.html");
        ok("solve", CongestionCommandsTest.BRAESS, "--objective=total-cost", "--step=20", "--report", report);
        open(report);
        String closed = find("#arc-5").getCssValue("stroke");

        assertThat(find("#arc-5").getDomAttribute("class")).isEqualTo("load-0 idle");
        assertThat(texts("#traffic tbody tr:first-child td"))
                .map(cell -> cell.replaceFirst("\\.0+$", ""))
                .startsWith("5", "North -> South", "20", "0", "2", "0", "2");
        find("#before").click();
        assertThat(find("#arc-5").getDomAttribute("class")).isEqualTo("load-1");
        assertThat(find("#arc-5").getCssValue("stroke")).isNotEqualTo(closed);
        find("#tariffs tbody tr").click();
        assertThat(find("#details-title").getText()).contains("without tariffs: traffic 2 (load 67%), delay 2");
        find("#before").click();
        assertThat(find("#arc-5").getCssValue("stroke")).isEqualTo(closed);
    }

    @Test
    void theFileEscapesNamesAndLoadsNothing() throws IOException {
        assertThat(Files.readString(awkward()))
                .contains("&lt;/script&gt;")
                .containsOnlyOnce("</script>")
                .doesNotContain("<b>", "http:", "https:", "src=", "href=");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "[\"A\", \"B\", \"alone\"]",
                "[{\"name\": \"A\", \"x\": 1, \"y\": 1}, {\"name\": \"B\", \"x\": 1, \"y\": 1}]",
                "[{\"name\": \"A\", \"x\": 0, \"y\": 0}, {\"name\": \"B\", \"x\": 0, \"y\": 1e-9}, {\"name\": \"alone\"}]"
            })
    void everyNodeGetsItsOwnPlace(String nodes) throws IOException {
        Path network = Files.writeString(folder.resolve("net.json"), """
                {"nodes": %s, "arcs": [{"from": "A", "to": "B", "cost": 1}, {"from": "A", "to": "A", "cost": 1}],
                 "demands": [{"from": "A", "to": "B", "volume": 0}]}""".formatted(nodes));
        String page = Files.readString(solve(network));
        assertThat(Pattern.compile("<circle cx=\"[\\d.]+\" cy=\"[\\d.]+\"")
                        .matcher(page)
                        .results()
                        .map(MatchResult::group))
                .hasSize(Invocation.parse(nodes).size())
                .doesNotHaveDuplicates();
    }

    @Test
    void showsTheStatusTheNetworkAndTheProgress() {
        open(solve(Invocation.PAPER));
        assertThat(find("#facts").getText()).contains("90", "it is proved that no allowed tariffs earn more");
        assertThat(texts("#network .names text")).containsExactly("1", "2", "3", "4");
        assertThat(texts("#network .tariff")).hasSize(4).contains("3");
        assertThat(texts("#arcs .own")).hasSize(4);
        assertThat(texts("#arcs .rival")).hasSize(1);
        assertThat(texts("#progress path.revenue, #progress path.bound")).hasSize(2);
        find("#demand option[value='1']").click();
        assertThat(find("#route-text").getText()).contains("split over 1 -> 2 (15), 2 -> 4 (13)");
    }

    @Test
    void pickingADemandShowsItsRouteAndTheNextBest() throws IOException {
        open(awkward());
        assertThat(find("#demand-facts").isDisplayed()).isFalse();
        find("#demand option[value='1']").click();
        assertThat(pickedArcs("route")).containsExactly("1", "2");
        assertThat(pickedArcs("next")).containsExactly("3");
        assertThat(find("#route-text").getText())
                .isEqualTo("5 units at 14 each: </script> -> =1+1 -> <b>\"東京\" &amp;.");
        assertThat(find("#next-text").getText()).startsWith("At 20, which is 6 more: ");
        find("#demand option").click();
        assertThat(pickedArcs("route")).isEmpty();
    }

    @Test
    void theTableSortsNumbersAsNumbersAndPicksAnArc() throws IOException {
        open(awkward());
        find("#tariffs th:nth-child(3)").click();
        assertThat(texts("#tariffs td:nth-child(3)")).containsExactly("2", "10");
        find("#tariffs th:nth-child(3)").click();
        assertThat(texts("#tariffs td:nth-child(3)")).containsExactly("10", "2");
        assertThat(texts("#tariffs td:nth-child(2)")).containsExactly("=1+1 -> <b>\"東京\" &amp;", "</script> -> =1+1");
        find("#tariffs tbody td").click();
        assertThat(pickedArcs("selected")).containsExactly("2");
    }

    @Test
    void aLargeNetworkWithoutCoordinatesIsSpreadOutAndGainsLabelsWithTheZoom() throws IOException {
        Network grid = NetworkGenerator.grid(30, 30).withDemands(20).generate(1);
        Network.Builder bare = Network.builder();
        grid.arcs().forEach(bare::arc);
        grid.demands().forEach(bare::demand);
        Path network = folder.resolve("net.json");
        NetworkFiles.write(bare.build(), network);
        Path tariffs = Files.writeString(
                folder.resolve("t.json"),
                Collections.nCopies(grid.leaderArcs().size(), 1.25).toString());
        Path report = folder.resolve("report.html");
        ok("evaluate", network, "--tariffs", tariffs, "--report", report);
        open(report, List.of(2200, 1400));
        assertThat(number("""
                const at = [...document.querySelectorAll('#nodes circle')].map(c => c.getBoundingClientRect());
                return Math.min(...at.map(a => Math.min(...at.filter(b => b !== a).map(b => Math.hypot(a.x - b.x, a.y - b.y)))));
                """)).as("pixels between the closest nodes").isGreaterThan(12);
        String shown =
                "const at = [...document.querySelectorAll('#labels text')].map(t => t.getBoundingClientRect()).filter(r => r.width);";
        String overlaps = shown
                + "return at.filter(a => at.some(b => a !== b && a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom)).length";
        double labels = number(shown + "return at.length");
        assertThat(labels).isBetween(20.0, 250.0);
        assertThat(number(overlaps)).isZero();
        find("#zoom-in").click();
        assertThat(number(shown + "return at.length") * 4)
                .as("labels in a quarter of the network")
                .isGreaterThan(2 * labels);
        assertThat(number(overlaps)).isZero();
    }

    private Path report(Object... arguments) {
        Path report = folder.resolve("report.html");
        ok(Stream.concat(Stream.of(arguments), Stream.of("--report", report)).toArray());
        return report;
    }

    /** Several tests read this report, and none changes it. */
    private static Path grid() {
        Path report = shared.resolve("grid.html");
        if (!Files.exists(report)) {
            ok("solve", example("grid.json"), "--work-limit", 50, "--report", report);
        }
        return report;
    }

    private static Path example(String name) {
        return TestData.root().resolve("examples").resolve(name);
    }

    private static void assertSelectionIsSeen() {
        assertThat(texts("#picked path")).isNotEmpty();
        assertThat(texts("#ends text")).hasSize(2);
        assertThat((String) browser.executeScript(UNSEEN)).isEmpty();
    }

    @Test
    void whatAClickSelectsIsInSightOnALaptopAndOnAPhone() {
        Path report = grid();
        for (List<Integer> window : List.of(LAPTOP, PHONE)) {
            open(report, window);
            for (int row : List.of(1, 9, 104)) {
                WebElement cell = find("#tariffs tbody tr:nth-child(" + row + ") td");
                cell.click();
                assertThat(pickedArcs("selected")).containsExactly(cell.getText());
                assertSelectionIsSeen();
            }
            find("#demand option:nth-child(2)").click();
            assertSelectionIsSeen();
            assertThat(number("return document.documentElement.scrollWidth")).isLessThanOrEqualTo(window.get(0));
        }
    }

    @Test
    void aClickOnTheMapTakesTheDirectionThatWasHit() {
        open(grid());
        for (String arc : List.of("249", "250")) {
            browser.executeScript("select({arc: '249'})");
            List<?> at = (List<?>) browser.executeScript(
                    "const p = map.along(arguments[0], 2)[1];"
                            + " const q = new DOMPoint(p.x, p.y).matrixTransform(map.svg.getScreenCTM()); return [Math.round(q.x), Math.round(q.y)]",
                    arc);
            new Actions(browser)
                    .moveToLocation(((Number) at.get(0)).intValue(), ((Number) at.get(1)).intValue())
                    .click()
                    .perform();
            assertThat(find("#details-title").getText()).startsWith("Arc " + arc + ",");
        }
    }

    @Test
    void theKeyboardReachesWhatHoldsATariffAndBackReturns() {
        open(report("solve", example("tolls.json")));
        find("#tariffs tbody tr").sendKeys(Keys.ARROW_DOWN);
        new Actions(browser).sendKeys(Keys.ENTER).perform();
        assertThat(pickedArcs("selected")).containsExactly("2");
        new Actions(browser).sendKeys(Keys.ENTER).perform();
        assertThat(pickedArcs("route")).contains("2");
        assertThat(pickedArcs("explained")).containsExactly("2");
        assertThat(find("#details-title").getText()).startsWith("Arc 2,");
        assertThat(pickedArcs("next")).isNotEmpty().doesNotContain("2");
        assertThat(find("#route-text").getText()).contains("[arc 1, yours]");
        browser.navigate().back();
        assertThat(pickedArcs("selected")).containsExactly("2");
        assertThat(find("#labels text[data-arc='2']").isDisplayed()).isTrue();
        double before = number("return map.view.x");
        find("#network").sendKeys("+", Keys.ARROW_LEFT);
        assertThat(number("return map.view.x")).isLessThan(before);
        find("#filter").sendKeys("p\u00e1ris");
        assertThat(texts("#tariffs tbody tr:not([hidden]) .link")).containsExactly("Paris -> Lyon");
        assertThat(find("#filter-count").getText()).startsWith("1 of 2 tariffs");
    }

    @Test
    void statesTheTieRuleAndTheStartAndNeverRoundsATariffUp() {
        open(report("solve", example("tolls.json"), "--ties", "pessimistic", "--start", example("tolls-today.csv")));
        assertThat(find("#facts").getText()).contains("pessimistic");
        assertThat(texts("#tariffs th"))
                .startsWith("Arc", "Link", "Safe tariff", "Change", "Tariff before", "Optimum")
                .contains("Traffic before", "Revenue before");
        List<String> row = texts("#tariffs tbody tr:first-child td");
        assertThat(texts("#network .tariff")).contains(Text.price(Double.parseDouble(row.get(2))));
        assertThat(row.get(3)).startsWith("+");
        assertThat(Double.parseDouble(row.get(3))).isCloseTo(Double.parseDouble(row.get(2)) - 3, within(1e-9));
        assertThat(row.get(5)).startsWith("4.74999");
        assertThat(texts("#facts dt")).startsWith("Publish", "Safe revenue");

        open(report("solve", example("tolls.json"), "--ties", "pessimistic", "--cost-error", 0));
        assertThat(texts("#network .tariff")).containsExactlyInAnyOrder("4.7499\u2026", "2.2499\u2026");
    }

    @Test
    void marksTheCulpritOfAnUnboundedNetwork() throws IOException {
        open(solve(Files.writeString(folder.resolve("net.json"), """
                {"arcs": [{"from": "A", "to": "B", "cost": 1}, {"from": "B", "to": "C", "cost": 1, "tariff": {}}],
                 "demands": [{"from": "A", "to": "C", "volume": 5}]}""")));
        assertThat(pickedArcs("route")).containsExactly("2");
        assertThat(texts("#ends text")).containsExactly("A", "C");
    }

    @Test
    void showsAComparisonWithPricesAndRules() {
        open(report(
                "compare",
                example("roads.xlsx"),
                "--today",
                "today",
                "--same-both-ways",
                "--average-cap",
                12,
                "--work-limit",
                100));
        assertThat(texts("#totals td:first-child"))
                .containsExactly("base", "Rivals cut 10%", "New link", "Paris grows");
        assertThat(texts("#totals td:nth-child(3)").get(0)).matches("\\d{1,3}(,\\d{3})+");
        assertThat(texts("#prices td:first-child")).hasSize(21).contains("M7");
        assertThat(find("#rules").getText()).contains("average tariff", "binds");
        assertThat(texts("#cost-error path")).hasSize(4);
        String box = "const box = (selector) => document.querySelector(selector).getBoundingClientRect();";
        assertThat(number(box + "return box('#lists').right - box('.held').right"))
                .isNotNegative();
        browser.executeCdpCommand("Emulation.setEmulatedMedia", Map.of("media", "print"));
        double room = number(box + "return box('#explorer').bottom - box('#tariffs').bottom");
        browser.executeCdpCommand("Emulation.setEmulatedMedia", Map.of("media", ""));
        assertThat(room).as("the printed table ends before what follows").isNotNegative();
    }

    /** Waits until the page has drawn twice, and so has seen a change of its window. */
    private static void settle() {
        browser.executeAsyncScript("requestAnimationFrame(() => requestAnimationFrame(arguments[0]))");
    }

    private static void resize(List<Integer> window) {
        browser.executeCdpCommand(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", window.get(0), "height", window.get(1), "deviceScaleFactor", 1, "mobile", false));
        settle();
    }

    @Test
    void aScrollBoxTellsWhatItHidesAndSortingKeepsTheSelectionInSight() {
        open(grid());
        assertThat(find("#lists .hidden-rows").getText()).matches("Rows 1 to \\d+ of 106\\..*");
        find("#tariffs tbody tr:nth-child(2) td").click();
        for (int click = 0; click < 2; click++) {
            find("#tariffs th:nth-child(6)").click();
            assertSelectionIsSeen();
        }
        find("#tariffs th:nth-child(6)").click();
        assertThat(find("#lists .hidden-rows").getText()).matches("Rows \\d+ to 106 of 106\\..*");
        find("#filter").sendKeys("no such link");
        assertThat(find("#lists .hidden-rows").getText()).doesNotContain("Rows");
    }

    @Test
    void theMapFitsAgainWhenTheWindowChanges() {
        open(grid());
        find("#tariffs tbody td").click();
        resize(PHONE);
        browser.executeScript("scrollToSelection()");
        assertSelectionIsSeen();
        find("#clear").click();
        find("#zoom-fit").click();
        find("#zoom-in").click();
        resize(LAPTOP);
        assertThat(number("return map.view.scale / map.around(map.nodes, 36).scale"))
                .isCloseTo(2, within(0.01));
    }

    @Test
    void noControlsOverlapOnANarrowPhone() {
        open(report("solve", CongestionCommandsTest.BRAESS, "--objective=total-cost"), List.of(320, 568));
        find("#demand option[value='1']").click();
        assertThat((String) browser.executeScript("""
        const parts = [...document.querySelectorAll('.zoom button, #before, #network, #view .legend, #details, #demand, #filter, #lists .scroll')];
        const meet = (a, b) => a.left < b.right - 1 && b.left < a.right - 1 && a.top < b.bottom - 1 && b.top < a.bottom - 1;
        return parts.filter(a => parts.some(b => a !== b && meet(a.getBoundingClientRect(), b.getBoundingClientRect()))).map(a => a.id || a.className).join();
        """)).isEmpty();
        assertThat(number("return document.documentElement.scrollWidth")).isLessThanOrEqualTo(320);
    }

    @Test
    void printKeepsEveryScenarioWithinThePageAndAClosedLinkSaysSo() throws IOException {
        List<String> names =
                IntStream.rangeClosed(1, 12).mapToObj(i -> "Weitreichendes" + i).toList();
        Path changes = Files.writeString(
                folder.resolve("changes.csv"),
                "scenario,change,from,to,value\nclosure,remove_own_link,Lyon,Nice,\n"
                        + names.stream()
                                .map(name -> name + ",volume_factor,,,2\n")
                                .collect(Collectors.joining()));
        open(report("compare", example("tolls.json"), "--scenarios", changes, "--cost-error", 0), List.of(700, 900));
        assertThat(texts("#tariff-changes td:nth-child(3)")).contains("closed");
        assertThat(texts("#traffic-changes td:nth-child(4)")).containsExactly("+140", "+100");
        try {
            browser.executeCdpCommand("Emulation.setEmulatedMedia", Map.of("media", "print"));
            settle();
            List<?> printed = (List<?>)
                    browser.executeScript(
                            "return [...document.querySelectorAll('th')].filter(th => th.offsetWidth && th.getBoundingClientRect().right <= 700).map(th => th.textContent)");
            assertThat(names)
                    .allSatisfy(name -> assertThat(Collections.frequency(printed, name))
                            .as(name)
                            .isEqualTo(3));
            assertThat(number("return document.documentElement.scrollWidth")).isLessThanOrEqualTo(700);
        } finally {
            browser.executeCdpCommand("Emulation.setEmulatedMedia", Map.of("media", ""));
        }
        settle();
        assertThat(find("#tariff-changes").isDisplayed()).isTrue();
    }

    @Test
    void aModelGetsItsProgressAndValues() {
        open(report("solve", example("subsidy.mps")));
        assertThat(texts("#values td:first-child")).contains("ELECTRIC");
        assertThat(texts("#progress path")).hasSize(2);
    }
}
