package dev.reqtrace.tracer.internal.viewer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.reqtrace.app.App;
import dev.reqtrace.tracer.Tracer;
import dev.reqtrace.tracer.internal.export.Format;
import dev.reqtrace.tracer.internal.export.MermaidTest;
import dev.reqtrace.tracer.internal.io.Disk;
import dev.reqtrace.tracer.testing.Browser;
import dev.reqtrace.tracer.testing.Cli;
import dev.reqtrace.tracer.testing.Jar;
import dev.reqtrace.tracer.testing.Loopback;
import dev.reqtrace.tracer.testing.Sweep;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.WindowType;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.interactions.Actions;

/** The viewer, the exports that need a browser, and the chat, in real Chromium. */
@Timeout(300)
class BrowserIT {
  private static final String HOSTILE =
      "</script><script>window.ran=1</script><!--<img/src=x/onerror=window.ran=1>";
  private static final String ECHO =
      """
      {"dialect": "flask",
       "hooks": [{"kind": "before_request", "name": "gate", "do": ["set g.seen {path}", "if query.stop abort 401"]}],
       "routes": [{"name": "byNumber", "path": "/<int:n>", "do": ["return number"]},
                  {"name": "echo", "path": "/<path:p>", "methods": ["POST"], "do": ["log {path}", "return {path}"]}]}""";

  @TempDir Path folder;
  private ChromeDriver browser;

  @BeforeEach
  void openBrowser() {
    browser = Browser.newTab();
    new Cli(folder).write("echo.json", ECHO);
  }

  @AfterAll
  static void closeBrowser() {
    Browser.close();
  }

  private String see(String selector, String... parts) {
    return Browser.see(browser, selector, parts);
  }

  private void press(CharSequence... keys) {
    new Actions(browser).sendKeys(keys).perform();
  }

  private WebElement find(String selector) {
    return browser.findElement(By.cssSelector(selector));
  }

  private void stepThroughTheHostileRequest() {
    see("#side", "X-Note", "header " + HOSTILE, "body " + HOSTILE);
    see("#tree", "log: /" + HOSTILE);
    press(
        Keys.HOME,
        Keys.ARROW_RIGHT,
        Keys.ARROW_RIGHT,
        Keys.ARROW_RIGHT,
        Keys.ARROW_RIGHT,
        Keys.ARROW_RIGHT);
    see("#panels", "ROUTES CONSIDERED", "is not an int");
    press(Keys.ARROW_RIGHT, Keys.ARROW_RIGHT);
    see("#source", "echo.json:2", "set g.seen {path}");
    assertThat(see("#state", "request.path")).doesNotContain("g.seen");
    press(Keys.ARROW_RIGHT);
    see("#state", "g.seen", HOSTILE);
    press(Keys.ENTER);
    assertThat(see("#tree", "delegate")).doesNotContain("log:");
    press(Keys.ARROW_LEFT);
    assertThat(see("#state", "request.path")).doesNotContain("g.seen");
    assertThat(browser.executeScript("return window.ran ?? document.images.length")).isEqualTo(0L);
  }

  @Test
  void theLiveViewerListsFiltersStepsAndCompares() throws Exception {
    try (Jar jar = Jar.start(folder, "serve", "--app", "echo.json", "--port", "0")) {
      int port = jar.port("Serving");
      browser.get("http://127.0.0.1:" + jar.port("Viewer"));
      see("main", "Waiting for a request", "127.0.0.1:" + port);
      Loopback.send(port, "POST /" + HOSTILE, "body " + HOSTILE, "X-Note: header " + HOSTILE);
      see("#list", "POST /" + HOSTILE);
      stepThroughTheHostileRequest();

      Loopback.get(port, "/7");
      String link = Loopback.get(port, "/7?stop=1").header("Reqtrace-Url");
      see("#list", "GET /7?stop=1");
      press("/", "get 401");
      assertThat(see("#list", "stop=1")).doesNotContain("POST", "200");

      browser.get("about:blank");
      browser.get(link);
      see("#tree", "⊘ delegate");
      find(".row.skipped").click();
      see("#panels", "It did not run: gate (echo.json:2) threw 401 first.");
      see("#list", "POST");
      find("#list li:nth-child(2) .versus").click();
      see("#comparison", "first difference", "status 401", "status 200");
    }
  }

  private void export(String file) {
    Cli.Result result =
        new Cli(folder)
            .run(
                "trace",
                "--app",
                "echo.json",
                "/" + HOSTILE,
                "-H",
                "X-Note: header " + HOSTILE,
                "-d",
                "body " + HOSTILE,
                "-o",
                file);
    assertThat(result.err()).isEmpty();
  }

  @Test
  void theExportedPageWorksAloneAndAsksForNothing() {
    export("t.html");
    browser.get(folder.resolve("t.html").toUri().toString());
    stepThroughTheHostileRequest();
    assertThat(browser.executeScript("return performance.getEntriesByType('resource').length"))
        .isEqualTo(0L);
  }

  @Test
  void aHugeTraceKeepsOnlyTheRowsNearThePositionInThePage() {
    App app = App.flask();
    app.get(
        "/",
        ctx -> {
          IntStream.range(0, 10_000).forEach(i -> ctx.log("line " + i));
          return "";
        });
    Format.HTML.save(
        new Tracer(app).get("/"), List.of(), false, folder.resolve("big.html"), List.of());
    browser.get(folder.resolve("big.html").toUri().toString());
    assertThat(see("#tree", "cleanup", "line 0", "9999 more rows")).doesNotContain("line 1");
    find(".repeat").click();
    see("#tree", "line 1");
    press(Keys.END);
    press(Keys.ARROW_LEFT);
    assertThat(see("#tree", "line 9999", "teardown")).doesNotContain("cleanup");
    assertThat(browser.findElements(By.className("row"))).hasSizeLessThan(200);
  }

  @Test
  void mermaidItselfDrawsEveryDiagramWithTextAsText() throws IOException {
    Cli cli = new Cli(folder);
    cli.write(
        "mermaid.js",
        Disk.resource("META-INF/resources/webjars/mermaid/11.6.0/dist/mermaid.min.js"));
    browser.get(
        cli.write("page.html", "<meta charset=utf-8><script src=mermaid.js></script>")
            .toUri()
            .toString());
    String draw =
        "mermaid.render('d', arguments[0]).then(({svg}) => new DOMParser().parseFromString(svg, 'text/html').body.textContent, (e) => 'FAILED ' + e).then(arguments[1])";
    export("t.mmd");
    assertThat(
            browser.executeAsyncScript(draw, Files.readString(folder.resolve("t.mmd"))).toString())
        .contains("log: /</script><script>window.ran=1")
        .doesNotContain("FAILED");
    assertThat(browser.executeAsyncScript(draw, "sequenceDiagram\nA->").toString())
        .startsWith("FAILED");
    assertThat(MermaidTest.large())
        .allSatisfy(
            diagram ->
                assertThat(browser.executeAsyncScript(draw, diagram).toString())
                    .contains("Shortened to fit", "teardown"));
    assertThat(
            cli.run(
                    Sweep.withPythonIfFull(
                        "replay", "--all", "--export", "all", "--format", "mermaid"))
                .status())
        .isZero();
    List<File> diagrams = Stream.of(folder.resolve("all").toFile().listFiles()).sorted().toList();
    assertThat(diagrams).hasSizeGreaterThan(60);
    assertThat(Sweep.oneIn(8, diagrams))
        .allSatisfy(
            file ->
                assertThat(
                        browser
                            .executeAsyncScript(draw, Files.readString(file.toPath()))
                            .toString())
                    .contains("teardown")
                    .doesNotContain("FAILED"));
  }

  @Test
  void theChatWorksBetweenTwoTabs() throws Exception {
    try (Jar jar = Jar.start(folder, "serve", "--app", "chat", "--port", "0", "--quiet")) {
      String url = "http://127.0.0.1:" + jar.port("Serving");
      browser.get(url);
      String first = browser.getWindowHandle();
      browser.switchTo().newWindow(WindowType.TAB).get(url);
      find("input").sendKeys("<b>hello</b>", Keys.ENTER);
      see("#messages", "<b>hello</b>");
      browser.switchTo().window(first);
      see("#messages", "<b>hello</b>");
      assertThat(jar.err()).isEmpty();
    }
  }

  @Test
  void aLinkOpensACrashAtTheLineThatThrewAndAWrapperHasAClosingRow() throws Exception {
    try (Jar jar = Jar.start(folder, "serve", "--port", "0")) {
      int port = jar.port("Serving");
      browser.get(Loopback.get(port, "/boom?a=1").header("Reqtrace-Url") + "/11");
      see("#lines .thrown", "nobody");
      see("#panels", "request.query.a");
      browser.get(Loopback.get(port, "/").header("Reqtrace-Url"));
      assertThat(see("#tree", "back in timing"))
          .containsSubsequence(
              "timing", "home", "back in timing", "Server-Timing", "make_response");
    }
  }

  private void openExportOf(String target) {
    assertThat(new Cli(folder).run("trace", target, "-o", "t.html").err()).isEmpty();
    browser.get("about:blank");
    browser.get(folder.resolve("t.html").toUri().toString());
  }

  @Test
  void aFailedRequestOpensAtItsExceptionAndEveryRowHasItsWhy() {
    openExportOf("/boom");
    see("#side", "The line that threw", "boom (Tour.java:32) ran: GET /boom is");
    openExportOf("/admin/");
    see("#answer", "The handler did not run: requireLogin");
    press(Keys.END);
    see(
        "#panels",
        "The status is 302: requireLogin",
        "dashboard (Tour.java:37) did not run: its pattern won");
    press(Keys.HOME, Keys.ARROW_DOWN, Keys.ARROW_DOWN, Keys.ARROW_DOWN);
    see("#panels", "On the way in: no cookie");
  }

  static List<Arguments> screens() {
    return Sweep.oneIn(
        4,
        List.of(
            arguments(1280, "light"),
            arguments(1280, "dark"),
            arguments(390, "light"),
            arguments(390, "dark")));
  }

  @ParameterizedTest
  @MethodSource("screens")
  void namesAreWholeAndAxeFindsNothingSerious(int width, String theme) throws Exception {
    Browser.look(browser, width, theme);
    try (Jar jar = Jar.start(folder, "serve", "--port", "0")) {
      int port = jar.port("Serving");
      for (String target : List.of("/admin/", "/boom")) {
        browser.get("about:blank");
        browser.get(Loopback.get(port, target).header("Reqtrace-Url"));
        see("#tree", "teardown");
        see("#list", target);

        assertThat(
                (List<?>)
                    browser.executeScript(
                        "return [...document.querySelectorAll('html, .row .label')].filter(e => e.scrollWidth > e.clientWidth).map(e => e.innerText)"))
            .isEmpty();
        for (WebElement picture : browser.findElements(By.cssSelector("#pictures button"))) {
          assertThat(Browser.barriers(browser)).isEmpty();
          picture.sendKeys(Keys.ENTER);
        }
        see("svg", "cookie jar");
        assertThat(Browser.barriers(browser)).isEmpty();
      }
    }
  }
}
