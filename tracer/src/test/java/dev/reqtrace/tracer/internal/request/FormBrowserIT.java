package dev.reqtrace.tracer.internal.request;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.reqtrace.tracer.internal.commands.Interpreter;
import dev.reqtrace.tracer.internal.commands.Prompter;
import dev.reqtrace.tracer.internal.commands.ReplState;
import dev.reqtrace.tracer.internal.text.Out;
import dev.reqtrace.tracer.internal.text.Style;
import dev.reqtrace.tracer.testing.Browser;
import dev.reqtrace.tracer.testing.Cli;
import dev.reqtrace.tracer.testing.Loopback;
import java.io.IOException;
import java.net.URLDecoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.openqa.selenium.By;
import org.openqa.selenium.chrome.ChromeDriver;

/** For each page in forms/pages.txt, `submit` sends the same request as real Chromium. */
@Timeout(300)
class FormBrowserIT {
  private static final String PAGE = "/shop/page?from=here";

  /** Answers with the page, or with all that matters of any other request. */
  private static final String ECHO =
      """
      app.beforeRequest("echo", ctx -> {
        Request r = ctx.request();
        if (r.method().equals("GET") && r.target().equals("%s")) {
          return java.nio.file.Files.readString(java.nio.file.Path.of("%s"));
        }
        String all = r.method() + " " + r.target();
        for (String name : java.util.List.of("Host", "Origin", "Referer", "Content-Type")) {
          all += "\\n" + name + ": " + r.header(name);
        }
        all += "\\n\\n" + java.nio.charset.StandardCharsets.UTF_8.decode(r.body());
        return "<pre>" + java.net.URLEncoder.encode(all, "UTF-8") + "</pre>";
      });""";

  private static final String HANDS =
      """
      const click = selector => document.querySelector(selector).click();
      const set = (name, value) => document.getElementsByName(name)[0].value = value;
      const enter = () => {
        const button = document.querySelector('button, [type=submit], [type=image]');
        button ? button.click() : document.forms[0].requestSubmit();
      };
      """;

  @TempDir static Path folder;
  private static ChromeDriver browser;
  private static ReplState repl;
  private static Interpreter interpreter;
  private static String host;

  @BeforeAll
  static void serve() {
    browser = Browser.newTab();
    Cli cli = new Cli(folder);
    Stream.of("note.txt", "photo.png", "rest.unknown", "data.json", "table.csv")
        .forEach(name -> cli.write(name, "in\n" + name));
    cli.write("Shop.java", Cli.shop(ECHO.formatted(PAGE, folder.resolve("page.html"))));
    List<String> printed = new CopyOnWriteArrayList<>();
    Out out = new Out(() -> Style.PLAIN, printed::addAll);
    repl = new ReplState(out, out, folder, Duration.ofSeconds(60));
    interpreter = new Interpreter(repl, Prompter.NOBODY);
    interpreter.run("load Shop.java");
    interpreter.run("serve 0 --no-toolbar");
    host = "127.0.0.1:" + Loopback.port(String.join("\n", printed), "");
  }

  @AfterAll
  static void stop() {
    Browser.close();
    if (repl != null) {
      repl.close();
    }
  }

  static Stream<Arguments> pages() throws IOException {
    return Stream.of(Files.readString(Path.of("src/test/resources/forms/pages.txt")).split("\n== "))
        .skip(1)
        .map(text -> text.split("\n", 2))
        .map(halves -> arguments(halves[0], halves[1]));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("pages")
  void submitSendsWhatChromiumSends(String name, String text) {
    String html = text.split("\n(submit|browser|files): ", 2)[0].replace("HOST", host);
    new Cli(folder).write("page.html", "<!doctype html>" + html);

    interpreter.run("GET http://" + host + PAGE);
    interpreter.run("submit " + lines(text, "submit").collect(joining()));
    String ours = repl.focus().response().body().text().replaceAll("</?pre>", "");

    browser.get("http://" + host + PAGE);
    lines(text, "files")
        .map(line -> List.of(line.split(" ")))
        .forEach(
            words ->
                browser
                    .findElement(By.name(words.get(0)))
                    .sendKeys(
                        words.stream()
                            .skip(1)
                            .map(file -> folder.resolve(file).toString())
                            .collect(joining("\n"))));
    browser.executeScript(HANDS + lines(text, "browser").findFirst().orElse("enter()"));
    String theirs = Browser.see(browser, "pre", "Referer");

    assertThat(readable(ours)).as(name).isEqualTo(readable(theirs));
  }

  private static Stream<String> lines(String text, String key) {
    return text.lines()
        .filter(line -> line.startsWith(key + ": "))
        .map(line -> line.substring(key.length() + 2));
  }

  private static String readable(String echo) {
    return URLDecoder.decode(echo, UTF_8)
        .replaceAll("----WebKitFormBoundary\\w+|reqtrace-\\p{XDigit}{16}", "BOUNDARY");
  }
}
