package dev.reqtrace.tracer.internal.site;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reqtrace.tracer.internal.json.Documents;
import dev.reqtrace.tracer.internal.quiz.Guesses;
import dev.reqtrace.tracer.internal.quiz.Quiz;
import dev.reqtrace.tracer.testing.Browser;
import dev.reqtrace.tracer.testing.Cli;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.assertj.core.api.InstanceOfAssertFactories;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.interactions.Actions;

/** The site from file://, in real Chromium. */
@Timeout(300)
class SiteIT {
  @TempDir static Path folder;
  private ChromeDriver browser;

  @BeforeAll
  static void writeTheSite() {
    assertThat(
            new Cli(folder)
                .run(
                    "course",
                    "-o",
                    "my site",
                    "0",
                    "7",
                    "fix-skipped-hook",
                    "12",
                    "--python",
                    "no-such-python")
                .status())
        .isZero();
    new Cli(folder)
        .write(
            "class/week1.md",
            """
            # Week one

            ```java
            String tag = "<img src=x>"; // a note
            ```
            ```py
            @app.get("/")
            def home(): return 1
            ```
            ```diff
            -old
            +new
            ```
            ```json
            {"a": true}
            ```
            ```html
            <script>document.title = "ran"</script>
            ```
            ```sh
            echo "$HOME"
            ```
            ```unknown
            <b>plain</b>
            ```

            ```reqtrace
            predict status Which status?
            GET /
            ```

            ```your-turn
            GET /nope
            ```
            """);
    writeTheClass("Web 101");
  }

  private static void writeTheClass(String title) {
    assertThat(new Cli(folder).run("course", "-o", "theirs", "class", "--title", title).status())
        .isZero();
  }

  private void open(String page) {
    browser.get(folder.resolve(page + ".html").toUri().toString());
  }

  @BeforeEach
  void openTheIndex() {
    browser = Browser.newTab();
    browser.get(folder.resolve("my site/index.html").toUri().toString());
    browser.executeScript("localStorage.clear()");
    browser.navigate().refresh();
  }

  @AfterAll
  static void closeBrowser() {
    Browser.close();
  }

  private String see(String selector, String... parts) {
    return Browser.see(browser, selector, parts);
  }

  private WebElement question(int index) {
    return browser.findElements(By.tagName("form")).get(index);
  }

  private void press(int question, String... labels) {
    for (String label : labels) {
      question(question).findElement(By.xpath(".//button[.='" + label + "']")).click();
    }
  }

  private void type(int question, String guess) {
    question(question).findElement(By.tagName("input")).sendKeys(guess, Keys.ENTER);
  }

  private void follow(String link) {
    browser.findElement(By.partialLinkText(link)).click();
  }

  @Test
  void aLessonIsTakenWithARightAndAWrongAnswerAndRemembered() {
    follow("One request");
    assertThat(see("main", "Predict:")).doesNotContain("200 OK", "GET /bye");
    type(0, "it says hello");
    see("main", "✓ Right: Hello!", "GET / → 200 OK");
    type(1, "soon");
    assertThat(see("main", "is not a clear answer. Give a number.")).doesNotContain("You said");
    question(1).findElement(By.tagName("input")).clear();
    type(1, "200");
    see("main", "✗ You said 200; the trace says 404", "The status is 404");
    browser.navigate().refresh();
    assertThat(see("main", "You said 200", "does greet still run?")).doesNotContain("Finished");
    press(2, "no");
    see("#end", "Your score: 2 of 3");
    browser.findElement(By.id("missed")).click();
    type(1, "not found");
    see("main", "✓ Right: 404", "Your score: 2 of 3");
    browser.get(folder.resolve("my site/index.html").toUri().toString());
    see("#lessons", "One request ✓ 2 of 3");
    see("#lessons .next", "Before, after");
  }

  @Test
  void namesArePutInOrderAndTheTraceIsSteppedThroughWithItsPicture() {
    follow("Before, after");
    press(0, "match", "checkKey", "sign", "sign", "home", "sign", "stamp", "Check");
    see("main", "✓ Right: match checkKey home sign stamp");
    WebElement frame = browser.findElement(By.tagName("iframe"));
    browser.executeScript("arguments[0].scrollIntoView()", frame);
    browser.switchTo().frame(frame);
    see("figcaption", "200 OK, has been sent");
    browser.findElement(By.xpath("//*[@id='tree']//*[.='count']")).click();
    see("figcaption", "On the way in: count.");
    new Actions(browser).sendKeys(Keys.ARROW_RIGHT, Keys.ARROW_RIGHT).perform();
    see("figcaption", "At the centre: home.");
    browser.findElement(By.xpath("//button[.='Contexts']")).click();
    see("svg", "request context", "request.path = /");
  }

  @Test
  void theLinksCarryProgressWhereEachFileHasItsOwnStorage() {
    follow("Exercise:");
    see("main", "Hint 1", "public static App app()");
    assertThat(browser.findElement(By.cssSelector(".language-diff")).isDisplayed()).isFalse();
    browser.findElement(By.id("solved")).click();
    browser.executeScript("localStorage.clear()");
    follow("all lessons");
    see("#lessons .exercise", "✓");
  }

  @Test
  void thePageGivesTheTerminalsVerdictOnEveryGuess() {
    Map<Quiz.Key, List<Guesses.Guess>> byKey =
        Stream.concat(Guesses.all().stream(), Guesses.shuffled(3000).stream())
            .collect(Collectors.groupingBy(Guesses.Guess::key));
    assertThat(byKey).hasSizeGreaterThan(25);
    byKey.forEach(
        (key, guesses) -> {
          Object verdicts =
              browser.executeScript(
                  "const key = JSON.parse(arguments[0]); return arguments[1].map(guess => guess + ' → ' + (judge(key, guess)?.verdict ?? key.unreadable))",
                  Documents.inPage(key).asText(),
                  guesses.stream().map(Guesses.Guess::typed).toList());
          assertThat(verdicts)
              .asInstanceOf(InstanceOfAssertFactories.LIST)
              .containsExactlyElementsOf(
                  guesses.stream().map(guess -> guess.typed() + " → " + guess.verdict()).toList());
        });
  }

  @Test
  void progressThatTheReleasedPagesStoredOpens() {
    browser.executeScript(
        "localStorage.clear(); localStorage.setItem('reqtrace-course/1 ' + new URL('.', location.href).pathname, arguments[0])",
        """
        [["week1", {"answers": {"0 Predict: Which status?":
          {"said": "500", "verdict": "✗ You said 500", "mark": "wrong"}}, "done": true, "score": "0 of 1"}],
         ["00-first", {"answers": {}, "done": true, "score": "2 of 3"}]]
        """);
    open("my site/index");
    see("#lessons", "One request ✓ 2 of 3");
    browser.executeScript(
        "const old = 'reqtrace-course/1 ' + new URL('.', location.href).pathname; localStorage.setItem(old.replace('my%20site', 'theirs'), localStorage.getItem(old))");
    open("theirs/week1");
    see("main", "✗ You said 500", "Your score: 0 of 1");
  }

  @Test
  void anotherSiteAtTheSameAddressHasItsOwnProgress() {
    open("theirs/week1");
    type(0, "200");
    see("#end", "1 of 1");
    writeTheClass("Web 202");
    open("theirs/index");
    assertThat(see("main", "Web 202", "Week one")).doesNotContain("✓");
    writeTheClass("Web 101");
    browser.navigate().refresh();
    see("main", "Web 101", "Week one ✓ 1 of 1");
  }

  @Test
  void codeIsColouredAndStaysTextAndYourTurnOpensAtAClick() {
    open("theirs/week1");
    see(".language-java .string", "<img src=x>");
    see(".language-py .keyword", "def");
    see(".language-diff .inserted", "+new");
    see(".language-json .property", "a");
    see(".language-html .tag", "<script>");
    see(".language-sh .builtin", "echo");
    see("code.language-unknown", "<b>plain</b>");
    assertThat(browser.getTitle()).isEqualTo("Week one · Web 101");
    type(0, "ok");
    assertThat(see(".turn", "> GET /nope")).doesNotContain("404");
    browser.findElement(By.cssSelector(".turn summary")).click();
    see(".turn", "GET /nope → 404");
    open("my site/fix-skipped-hook");
    see(".language-java .keyword", "import");
  }

  @ParameterizedTest
  @CsvSource({"1366, light", "1366, dark", "390, dark"})
  void nothingIsWiderThanTheScreenAndAxeFindsNothingSerious(int width, String theme) {
    Browser.look(browser, width, theme);
    for (String page :
        List.of("my site/index", "my site/12-login", "my site/fix-skipped-hook", "theirs/week1")) {
      open(page);
      browser.executeScript("document.querySelectorAll('details').forEach(one => one.open = true)");
      browser.executeScript(
          "document.querySelectorAll('form').forEach(form => form.querySelector('.choice, .skip').click())");
      assertThat(
              browser.executeScript(
                  "return document.documentElement.scrollWidth <= document.documentElement.clientWidth"))
          .as(page)
          .isEqualTo(true);
      assertThat(Browser.barriers(browser)).as(page).isEmpty();
    }
  }
}
