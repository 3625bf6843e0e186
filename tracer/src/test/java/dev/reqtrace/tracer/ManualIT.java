package dev.reqtrace.tracer;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.reqtrace.tracer.internal.io.Disk;
import dev.reqtrace.tracer.testing.Browser;
import dev.reqtrace.tracer.testing.Cli;
import dev.reqtrace.tracer.testing.Jar;
import dev.reqtrace.tracer.testing.Pythons;
import dev.reqtrace.tracer.testing.Wait;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.chrome.ChromeDriver;

/** Does what the README and the walk-through say, and sees what they show. */
@Timeout(300)
class ManualIT {
  private static final Path README = Path.of("../README.md");
  private static final Path WALKTHROUGH = Path.of("../docs/walkthrough.md");
  private static final String PROMPT = "app.py> ";

  @TempDir Path folder;

  @AfterAll
  static void closeBrowser() {
    Browser.close();
  }

  private static List<String> found(Path page, String regex) {
    return Pattern.compile(regex)
        .matcher(Disk.readText(page))
        .results()
        .map(one -> one.group(1))
        .toList();
  }

  private static List<String> blocks(Path page, String language) {
    return found(page, "(?s)```" + language + "\n(.*?)```");
  }

  /** Starts the command on a console block's first line. */
  private Jar start(String block, String... more) throws IOException {
    List<String> words = List.of(block.lines().findFirst().orElseThrow().split(" "));
    assertThat(words.get(1)).endsWith("reqtrace");
    List<String> arguments = new ArrayList<>(words.subList(2, words.size()));
    arguments.addAll(List.of("--python", Pythons.flask3()));
    arguments.addAll(List.of(more));
    return Jar.start(
        folder, Jar.command(folder), Map.of("BROWSER", "true"), arguments.toArray(String[]::new));
  }

  /** Without the version of Flask, times and the width of columns, which differ between runs. */
  private static String steady(String line) {
    return line.replaceAll("Flask 3\\S* ·|[\\d.]+ [µm]s", "").replaceAll("\\s+", " ").strip();
  }

  private void type(String block) throws Exception {
    String typed =
        block
            .lines()
            .filter(line -> line.startsWith(PROMPT))
            .map(line -> line.substring(PROMPT.length()) + "\n")
            .collect(joining());
    try (Jar repl = start(block)) {
      Cli.Result result = repl.finish(typed);
      assertThat(result.status()).as(result.err()).isZero();
      assertThat(result.out().lines().map(ManualIT::steady))
          .containsSubsequence(
              block
                  .lines()
                  .skip(1)
                  .filter(line -> !line.startsWith(PROMPT) && !line.equals("…"))
                  .map(ManualIT::steady)
                  .toList());
    }
  }

  private void edit(String before, String after) {
    String source = Disk.readText(folder.resolve("app.py"));
    assertThat(source).containsOnlyOnce(before);
    new Cli(folder).write("app.py", source.replace(before, after));
  }

  private static String side(String diff, String without) {
    return diff.lines()
        .filter(line -> !line.startsWith(without))
        .map(line -> line.substring(1) + "\n")
        .collect(joining());
  }

  @Test
  void theReadmesTroubleIsExplainedAndItsChangeSolvesIt() throws Exception {
    new Cli(folder).write("app.py", blocks(README, "python").get(0));
    String session = blocks(README, "console").get(0);
    type(session);
    edit(
        found(README, "Change `(.*?)` to").get(0), found(README, "Change `.*?` to `(.*?)`").get(0));
    type(session.lines().limit(2).collect(joining("\n")) + "\nGET /price/1 → 200 OK");
  }

  @Test
  void eachChangeOfTheWalkthroughGivesTheBarThatItQuotes() throws Exception {
    ChromeDriver browser = Browser.newTab();
    Browser.watchTheBar(browser);
    new Cli(folder).write("app.py", blocks(WALKTHROUGH, "python").get(0));
    List<String> sessions = blocks(WALKTHROUGH, "console");
    List<String> changes = blocks(WALKTHROUGH, "diff");
    List<String> quotes = found(WALKTHROUGH, "(?m)^> (.*)$");
    assertThat(quotes).hasSize(changes.size() + 1);
    try (Jar server = start(sessions.get(0), "--port", "0")) {
      for (int round = 0; round < quotes.size(); round++) {
        if (round > 0) {
          edit(side(changes.get(round - 1), "+"), side(changes.get(round - 1), "-"));
        }
        browser.get("http://127.0.0.1:" + server.port("Serving"));
        browser.findElement(By.tagName("input")).sendKeys("milk");
        browser.findElement(By.tagName("button")).click();
        Browser.seeInTheBar(browser, quotes.get(round).replace("`", ""));
      }
      Wait.forText(browser::getPageSource, "<p>milk</p>");
    }
    type(sessions.get(1));
  }

  @Test
  void everyLinkLeadsToAFileAndAHeading() throws IOException {
    try (Stream<Path> docs = Files.list(WALKTHROUGH.getParent())) {
      assertThat(
              Stream.concat(
                  Stream.of(README), docs.filter(file -> file.toString().endsWith(".md"))))
          .allSatisfy(
              page ->
                  found(page, "\\]\\((?!https?:)([\\w./#-]+)\\)")
                      .forEach(link -> follow(page, link)));
    }
  }

  private static void follow(Path page, String link) {
    String[] parts = link.split("#", -1);
    Path target = parts[0].isEmpty() ? page : page.resolveSibling(parts[0]);
    assertThat(target).exists();
    if (parts.length > 1) {
      assertThat(found(target, "(?m)^#+ (.*)$"))
          .map(
              heading ->
                  heading.toLowerCase(Locale.ROOT).replaceAll("[^\\w -]", "").replace(' ', '-'))
          .contains(parts[1]);
    }
  }
}
