package dev.reqtrace.tracer.testing;

import dev.reqtrace.tracer.internal.io.Disk;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.openqa.selenium.WindowType;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;

/** Real Chromium, headless. Without it a test is skipped, unless CI has asked for all tools. */
public final class Browser {
  private static ChromeDriver shared;

  private Browser() {}

  /** A browser with one blank tab and no cookies. Tests share it until {@link #close}. */
  public static ChromeDriver newTab() {
    shared = shared == null ? start() : shared;
    Set<String> earlier = shared.getWindowHandles();
    String fresh = shared.switchTo().newWindow(WindowType.TAB).getWindowHandle();
    earlier.forEach(tab -> shared.switchTo().window(tab).close());
    shared.switchTo().window(fresh);
    shared.executeCdpCommand("Network.clearBrowserCookies", Map.of());
    return shared;
  }

  public static void close() {
    if (shared != null) {
      shared.quit();
      shared = null;
    }
  }

  private static ChromeDriver start() {
    ChromeOptions options =
        new ChromeOptions()
            .setBinary(Jar.tool("chromium", "chromium-browser", "google-chrome").toFile());
    options.addArguments(
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--disable-background-networking",
        "--disable-component-update",
        "--window-size=1400,900");
    if (System.getProperty("user.name").equals("root")) {
      options.addArguments("--no-sandbox");
    }
    return new ChromeDriver(
        new ChromeDriverService.Builder()
            .usingDriverExecutable(Jar.tool("chromedriver").toFile())
            .build(),
        options);
  }

  /** Waits until the first element that fits has all these texts, and returns its text. */
  public static String see(ChromeDriver browser, String selector, String... parts) {
    return Wait.forText(
        () ->
            String.valueOf(
                browser.executeScript(
                    "const e = document.querySelector(arguments[0]); return e?.innerText ?? e?.textContent",
                    selector)),
        parts);
  }

  /** A closed root can be reached only by a script that was there when it was made. */
  public static void watchTheBar(ChromeDriver browser) {
    String spy =
        "const attach = Element.prototype.attachShadow;"
            + "Element.prototype.attachShadow = function (how) { return window.bar = attach.call(this, how); };";
    browser.executeCdpCommand("Page.addScriptToEvaluateOnNewDocument", Map.of("source", spy));
  }

  public static String seeInTheBar(ChromeDriver browser, String... parts) {
    return Wait.forText(
        () -> String.valueOf(browser.executeScript("return window.bar?.firstChild.innerText")),
        parts);
  }

  public static void look(ChromeDriver browser, int width, String theme) {
    browser.executeCdpCommand(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", width, "height", 800, "deviceScaleFactor", 1, "mobile", false));
    browser.executeCdpCommand(
        "Emulation.setEmulatedMedia",
        Map.of("features", List.of(Map.of("name", "prefers-color-scheme", "value", theme))));
  }

  /** What axe-core finds serious or critical in the page. */
  public static List<?> barriers(ChromeDriver browser) {
    browser.executeScript(Disk.resource("axe.min.js"));
    return (List<?>)
        browser.executeAsyncScript(
            "axe.run({iframes: false, preload: false}).then(all => arguments[0](all.violations.filter(v => /serious|critical/.test(v.impact)).map(v => v.id + ' ' + v.nodes[0].html + v.nodes[0].failureSummary)))");
  }
}
