package dev.reqtrace.tracer.internal.viewer;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reqtrace.tracer.testing.Browser;
import dev.reqtrace.tracer.testing.Cli;
import dev.reqtrace.tracer.testing.Jar;
import dev.reqtrace.tracer.testing.Pythons;
import dev.reqtrace.tracer.testing.Wait;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.interactions.Actions;

/** The viewer on a real Flask app that a browser has used. */
@Timeout(300)
class FlaskViewerIT {
  private static final String APP =
      """
      from flask import Flask, request
      app = Flask(__name__, static_folder="static")

      @app.route("/", methods=["GET", "POST"])
      def index():
          if request.method == "GET":
              return '''<link rel=stylesheet href=/static/site.css><img src=/static/lost.png>
                  <form method=post><input name=count value="3 o'clock"><button>Go</button></form>'''
          count = request.form["count"]
          print("counting")
          if not count:
              return "nothing"
          return str(count + 1)
      """;

  @TempDir Path folder;
  private ChromeDriver browser;
  private Jar server;

  @BeforeEach
  void visitTheApp() throws IOException {
    browser = Browser.newTab();
    new Cli(folder).write("app.py", APP);
    new Cli(folder).write("static/site.css", "");
    server = Jar.start(folder, "serve", "app.py", "--port", "0", "--python", Pythons.flask3());
    browser.get("http://127.0.0.1:" + server.port("Serving"));
    Wait.forText(server::out, "site.css", "lost.png");
  }

  @AfterEach
  void stop() {
    if (server != null) {
      server.close();
    }
  }

  @AfterAll
  static void closeBrowser() {
    Browser.close();
  }

  private WebElement find(String selector) {
    return browser.findElement(By.cssSelector(selector));
  }

  private String see(String selector, String... parts) {
    return Browser.see(browser, selector, parts);
  }

  private void openTheViewer() {
    browser.get("http://127.0.0.1:" + server.port("Viewer"));
  }

  private void openACrash() {
    find("button").click();
    Wait.forText(server::out, "See where it threw");
    openTheViewer();
    see("#title", "POST /");
  }

  private String filtered(String words) {
    find("#filter").sendKeys(Keys.chord(Keys.CONTROL, "a"), words);
    return find("#list").getText();
  }

  @Test
  void followStaysOnThePageAndOnlyAFileThatFailedHasARow() {
    openTheViewer();
    assertThat(see("#list", "lost.png")).doesNotContain("site.css");
    assertThat(see("#title", "GET /")).isEqualTo("GET /");
    find(".files:not([hidden])").click();
    see("#list", "site.css");
  }

  @Test
  void theFilterTakesAClassOfStatusAnExceptionAndAWordToLeaveOut() {
    openACrash();
    assertThat(filtered("5xx")).contains("POST /").doesNotContain("GET");
    assertThat(filtered("-static")).contains("POST /", "GET /").doesNotContain("lost.png");
    assertThat(filtered("TypeError")).contains("POST /").doesNotContain("GET");
  }

  @Test
  void theAnswerTheLineAndTheBodyNeedNoScrollingOnALaptop() {
    openACrash();
    browser.executeCdpCommand(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", 1366, "height", 768, "deviceScaleFactor", 1, "mobile", false));
    see("#answer", "TypeError");
    see("#lines [aria-current]", "count + 1");
    assertThat(Stream.of("#answer", "#lines [aria-current]", "#sent pre"))
        .allSatisfy(part -> assertThat(find(part).getRect().y).isBetween(0, 740));
    for (String theme : List.of("light", "dark")) {
      for (int width : List.of(1366, 390)) {
        Browser.look(browser, width, theme);
        assertThat(Browser.barriers(browser)).isEmpty();
      }
    }
  }

  @Test
  void theArrowKeysGoThroughTheLinesThatRanAndARowStandsAtItsOwnLine() {
    openACrash();
    List<String> lines = new ArrayList<>();
    for (int step = 0; step < 7; step++) {
      String row = find("#tree [aria-selected=true]").getText().startsWith("log") ? " log" : "";
      lines.add(0, find("#lines [aria-current]").getDomAttribute("data-line") + row);
      new Actions(browser).sendKeys(Keys.ARROW_LEFT).perform();
    }
    assertThat(lines).containsExactly("5", "6", "9", "10 log", "10", "11", "13");
  }

  @Test
  void onlyMyCodeLeavesOutTheFrameworksRows() {
    openACrash();
    see("#tree", "push contexts");
    find("#mine").click();
    assertThat(see("#tree", "index")).doesNotContain("push contexts");
  }

  @Test
  void theCurlCommandAndTheDownloadCanBeUsed() {
    openACrash();
    browser.executeCdpCommand(
        "Browser.setDownloadBehavior",
        Map.of("behavior", "allow", "downloadPath", folder.toString()));
    find("#download").click();
    String file =
        Wait.forText(
            () ->
                String.join(
                    " ", folder.toFile().list((in, name) -> name.matches("trace-\\w+\\.json"))),
            ".json");
    find("#curl").click();
    String curl = see("#command", "curl");
    assertThat(
            Pythons.script(folder, Pythons.flask3(), "app.py", curl, "print request.form.count")
                .words())
        .containsSubsequence("POST / → 500", "\"3 o'clock\"");
    assertThat(new Cli(folder).run("show", file).out()).contains("POST / → 500", "TypeError");
  }
}
