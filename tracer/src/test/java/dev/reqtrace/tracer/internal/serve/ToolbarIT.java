package dev.reqtrace.tracer.internal.serve;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.reqtrace.tracer.internal.io.Disk;
import dev.reqtrace.tracer.testing.Browser;
import dev.reqtrace.tracer.testing.Cli;
import dev.reqtrace.tracer.testing.Jar;
import dev.reqtrace.tracer.testing.Pythons;
import dev.reqtrace.tracer.testing.Wait;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;

/** From a page in real Chromium to the line that decided it, on a real Flask app. */
@Timeout(300)
class ToolbarIT {
  private static final String APP =
      """
      from flask import Flask, redirect, request, session
      app = Flask(__name__)
      app.secret_key = "dev"
      USERS = {"ann": "open sesame"}
      FORM = '''<!doctype html><html lang=en><title>Login</title><link rel=stylesheet href=/site.css>
      <main><form method=post><input aria-label=user name=user value=Ann><button>Go</button></form></main>'''

      @app.get("/site.css")
      def css():
          return "a, aside, div, html > :not(head, body) { display: none }", {"Content-Type": "text/css"}

      @app.get("/total")
      def total():
          prices = request.args.getlist("price")
          return str(sum(int(price) for price in prices) / len(prices))

      @app.get("/say")
      def say():
          raise ValueError(request.args["text"])

      @app.route("/login", methods=["GET", "POST"])
      def login():
          if request.method == "POST":
              name = request.form["user"]
              if name not in USERS:
                  return redirect("/login")
              session["user"] = name
              return redirect("/total?price=1")
          return FORM
      """;

  @TempDir Path folder;
  private ChromeDriver browser;
  private Jar server;
  private String site;

  @BeforeEach
  void serve() throws IOException {
    browser = Browser.newTab();
    Browser.watchTheBar(browser);
    new Cli(folder).write("app.py", APP);
    server = Jar.start(folder, "serve", "app.py", "--port", "0", "--python", Pythons.flask3());
    site = "http://127.0.0.1:" + server.port("Serving");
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

  private String bar(String... parts) {
    return Browser.seeInTheBar(browser, parts);
  }

  /** Clicks a link of the bar, and returns the line that the viewer then marks. */
  private String lineAfterClicking(String text) {
    Set<String> tabs = browser.getWindowHandles();
    ((WebElement)
            browser.executeScript(
                "return [...bar.querySelectorAll('a')].find(a => a.innerText.includes(arguments[0]))",
                text))
        .click();
    Wait.forText(() -> "tabs " + (browser.getWindowHandles().size() - tabs.size()), "tabs 1");
    browser.getWindowHandles().stream()
        .filter(tab -> !tabs.contains(tab))
        .forEach(browser.switchTo()::window);
    return Browser.see(browser, "#lines [aria-current=step]", " ");
  }

  @Test
  void aCrashShowsItsExceptionAndIsOneClickFromItsLine() {
    browser.get(site + "/total");
    bar("app.py:15", "ZeroDivisionError", "/ len(prices))", "500 Internal Server Error");
    for (String theme : List.of("light", "dark")) {
      Browser.look(browser, 390, theme);
      assertThat(browser.executeScript("return bar.firstChild.getBoundingClientRect().left >= 0"))
          .isEqualTo(true);
    }
    assertThat(lineAfterClicking("ZeroDivisionError")).contains("/ len(prices)");
  }

  @Test
  void aFormThatFailsSilentlyIsOneClickFromItsCondition() {
    browser.get(site + "/login");
    bar("200 OK", "login", "0 warnings");
    browser.findElement(By.tagName("button")).click();
    bar("302 from POST /login");
    Wait.forText(server::out, "   + GET /site.css → 200");
    assertThat(lineAfterClicking("from POST /login")).contains("if name not in USERS");
  }

  @Test
  void thePageCannotTellAndTheBarIsAccessible() {
    browser.get(site + "/login");
    bar("200 OK");
    assertThat(
            browser.executeScript(
                "return [document.scripts.length, document.body.lastElementChild.tagName,"
                    + " document.querySelector('reqtrace-bar').shadowRoot, typeof showToolbar,"
                    + " bar.firstChild.offsetHeight > 0].join()"))
        .isEqualTo("0,MAIN,,undefined,true");
    // axe-core looks only into open roots.
    browser.executeCdpCommand(
        "Page.addScriptToEvaluateOnNewDocument",
        Map.of(
            "source",
            "{const closed = Element.prototype.attachShadow; Element.prototype.attachShadow = function () { return closed.call(this, {mode: 'open'}); };}"));
    for (String path : List.of("/login", "/total")) {
      browser.get(site + path);
      for (String theme : List.of("light", "dark")) {
        Browser.look(browser, 1366, theme);
        assertThat(Browser.barriers(browser))
            .filteredOn(
                one -> one.toString().contains("reqtrace") || one.toString().contains("contrast"))
            .isEmpty();
      }
    }
  }

  @Test
  void theBarSaysWhenASavedChangeDidNotLoad() {
    new Cli(folder).write("app.py", APP + " oops = (\n");
    browser.get(site + "/login");
    bar("Your last change is not running: app.py:30: ");
    new Cli(folder).write("app.py", APP);
    browser.get(site + "/login");
    bar("0 warnings");
  }

  @Test
  void aUsersTextStaysText() {
    String hostile = "</script><img src=x onerror=window.ran=1><!--é😀 '`a`'";
    browser.get(site + "/say?text=" + URLEncoder.encode(hostile, UTF_8));
    bar("ValueError", hostile);
    assertThat(browser.executeScript("return window.ran ?? document.images.length")).isEqualTo(0L);
  }

  @Test
  void openStartsTheBrowserOnTheApp() throws IOException {
    Path script = new Cli(folder).write("my browser", "#!/bin/sh\necho \"$1\" > opened.txt\n");
    Files.setPosixFilePermissions(script, PosixFilePermissions.fromString("rwx------"));
    try (Jar second =
        Jar.start(
            folder,
            Jar.command(folder),
            Map.of("BROWSER", script.toString()),
            "serve",
            "--port",
            "0",
            "--open")) {
      Path opened = folder.resolve("opened.txt");
      Wait.forText(
          () -> Files.exists(opened) ? Disk.readText(opened) : "",
          "http://127.0.0.1:" + second.port("Serving") + "/");
    }
  }
}
