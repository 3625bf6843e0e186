package dev.reqtrace.tracer.internal.site;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.reqtrace.tracer.internal.cli.Console;
import dev.reqtrace.tracer.internal.cli.Main;
import dev.reqtrace.tracer.internal.io.Disk;
import dev.reqtrace.tracer.internal.lesson.Course;
import dev.reqtrace.tracer.testing.Cli;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class SiteTest {
  private static final String ONE_REQUEST = "\n\n```reqtrace\nGET /\n```\n";

  @TempDir Path folder;
  private Cli cli;

  @BeforeEach
  void setUp() {
    cli = new Cli(folder);
  }

  private String page(String name) {
    return Disk.readText(folder.resolve("site").resolve(name));
  }

  private static List<String> found(String regex, String text) {
    return Pattern.compile(regex).matcher(text).results().map(match -> match.group(1)).toList();
  }

  @Test
  void theWholeCourseIsLinkedNeedsNothingOutsideAndGivesNoOrderAway() {
    Cli.Result result = cli.run("course", "-o", "site", "--python", "no-such-python");
    assertThat(result.status()).isZero();
    assertThat(result.err())
        .contains("07-hooks.md:", "cannot run no-such-python")
        .doesNotContain("for real");
    assertThat(page("index.html"))
        .contains("<h1>What a web framework does with a request</h1>", "Each lesson asks");
    assertThat(page("prism.js")).contains("MIT LICENSE", "Lea Verou");
    assertThat(found("<li data-page=\"(.*?)\"", page("index.html"))).isEqualTo(Course.ids());
    for (String id : Course.ids()) {
      String html = page(id + ".html");
      assertThat(html).doesNotContain("no-such-python", folder.toString());
      assertThat(found("(?:href|src)=\"(?!data:)([^\"?]*)", html))
          .allSatisfy(link -> assertThat(folder.resolve("site").resolve(link)).exists());
      for (String form : found("(?s)(<form.*?</form>)", html)) {
        assertThat(found("\"truth\":\"(.+?)\"", form))
            .as(id)
            .hasSize(1)
            .doesNotContain(String.join(" ", found("class=\"part\">(.*?)<", form)));
      }
    }
    assertThat(page("07-hooks.html"))
        .contains("def check_key()", "could not be run when these pages were made");
  }

  @Test
  void aTeachersFolderBecomesPagesInOrderWithItsImagesAndLinks() {
    cli.write("class/week10.md", "# Ten" + ONE_REQUEST);
    cli.write(
        "class/week2.md",
        "# Two\n\n[on](week10.md) ![near](dot.png) ![far](https://example.org/a.png)"
            + ONE_REQUEST);
    cli.write("class/Index.md", "# Not the index" + ONE_REQUEST);
    cli.write("class/README.md", "No lesson.");
    cli.write("class/dot.png", new byte[] {1, 2, 3});
    assertThat(cli.run("course", "-o", "site", "class").status()).isZero();
    assertThat(found("<li data-page=\"(.*?)\"", page("index.html")))
        .containsExactly("index-2", "week2", "week10");
    assertThat(page("week2.html"))
        .contains(
            "href=\"week10.html\">on</a>", "src=\"data:image/png;base64,AQID\"", ">Image: far</a>")
        .doesNotContain("src=\"https");
  }

  private String titleOf(String... arguments) {
    assertThat(
            cli.run(
                    Stream.concat(Stream.of("course", "-o", "site"), Stream.of(arguments))
                        .toArray(String[]::new))
                .status())
        .isZero();
    assertThat(page("index.html") + page("a.html"))
        .doesNotContain("web framework", "Each lesson asks", "req<b>");
    String title = found("<h1>(.*)</h1>", page("index.html")).get(0);
    assertThat(page("index.html")).contains("<title>" + title + "</title>");
    assertThat(page("a.html")).contains(title + "</title>", "<b>" + title + "</b>: all lessons");
    return title;
  }

  @Test
  void aTeachersSiteHasTheirOwnTitleAndIntroduction() {
    cli.write("class/a.md", "# Week one" + ONE_REQUEST);
    assertThat(titleOf("class")).isEqualTo("class");
    assertThat(titleOf("class/.")).isEqualTo("class");
    cli.write(
        "class/README.md", "Welcome.\n\n# Web *101*\n\nBegin [here](a.md). <script>x</script>\n");
    assertThat(titleOf("class")).isEqualTo("Web 101");
    assertThat(page("index.html"))
        .contains("Welcome.", "<a rel=\"nofollow\" href=\"a.html\">here")
        .doesNotContain("<script>");
    assertThat(titleOf("class", "--title", "<i>\"A\" & B"))
        .isEqualTo("&lt;i&gt;&quot;A&quot; &amp; B");
    assertThat(page("index.html")).contains("Welcome.").doesNotContain("<i>");
    assertThat(titleOf("class/a.md")).isEqualTo("Week one");
    assertThat(cli.run("course", "-o", "site", "class", "--title", " ").err())
        .contains("--title needs some text");
  }

  @Test
  void aReadmeWithAMissingImageStillGivesItsTitle() {
    cli.write("class/a.md", "# Week one" + ONE_REQUEST);
    cli.write("class/README.md", "# Web 101\n\n![logo](gone.png)\n");
    assertThat(cli.run("course", "-o", "site", "class").err()).contains("left out", "gone.png");
    assertThat(page("index.html")).contains("<h1>Web 101</h1>");
  }

  @Test
  void aTeacherIsToldThatTheirAppRunsForRealBeforeItDoes() {
    Path data = folder.resolve("data.txt");
    cli.write(
        "Shop.java",
        Cli.shop(
            "app.get(\"/\", \"home\", ctx -> \"\" + new java.io.File(\"%s\").createNewFile());"
                .formatted(data)));
    cli.write("a.md", "# A\n\n```reqtrace\nload Shop.java\nGET /\n```\n");
    ByteArrayOutputStream saidInTime = new ByteArrayOutputStream();
    OutputStream err =
        new OutputStream() {
          @Override
          public void write(int b) {
            if (!Files.exists(data)) {
              saidInTime.write(b);
            }
          }
        };
    Main.run(
        new Console(
            InputStream.nullInputStream(), OutputStream.nullOutputStream(), err, folder, Map.of()),
        "course",
        "-o",
        "site",
        "a.md");
    assertThat(data).exists();
    assertThat(saidInTime.toString(UTF_8).replaceAll("\\s+", " "))
        .contains("run for real", "real files and databases", "Shop.java");
    assertThat(cli.run("course", "--help").words()).contains("real files and databases");
  }

  @Test
  void theResultOfYourTurnIsBehindAClickAndItsSecretsAreMasked() {
    cli.write(
        "a.md",
        "# A"
            + ONE_REQUEST
            + """

        Your turn:

        ```your-turn
        POST /login -d user=ann -d password=hunter2hunter2
        expect status 302
        why home
        ```

        The end.
        """);
    assertThat(cli.run("course", "-o", "site", "a.md").status()).isZero();
    assertThat(page("a.html"))
        .containsSubsequence(
            "&gt; POST /login",
            "&gt; why home",
            "<details><summary>Show what happens",
            "traces/a.2.html",
            "did not run",
            "</details></div>",
            "The end.")
        .doesNotContain("expect status", "hunter2");
  }

  @Test
  void aLessonsTextStaysTextAndItsSecretsAreMasked() {
    cli.write(
        "a.md",
        "# <i>T</i>\n\n<script>x</script>\n\n[a](javascript:x)\n\n```reqtrace\npredict status \"><u>?\nPOST /login?q=<s> -d user=ann -d password=hunter2hunter2\n```\n");
    cli.run("course", "-o", "site", "a.md");
    assertThat(page("a.html"))
        .doesNotContain("<i>", "<script>", "<u>", "<s>", "javascript:", "hunter2")
        .contains("&lt;u&gt;");
    assertThat(page("traces/a.1.html")).doesNotContain("hunter2", "<s>");
    cli.run("course", "-o", "site", "a.md", "--reveal");
    assertThat(page("traces/a.1.html")).contains("hunter2");
  }

  @Test
  void aSecretIsMaskedBeforeItsLineIsWrappedOrCut() {
    String token = "Zq7x".repeat(30);
    String key = "Wv9j".repeat(30);
    String setting = "Yk3f".repeat(30);
    cli.write(
        "Shop.java",
        Cli.shop(
            """
            app.config().set("MAIL_PASSWORD", "Yk3f".repeat(30));
            app.beforeRequest("note", ctx -> {
              ctx.g().put("seen", ctx.span("getApiKey", () -> "Wv9j".repeat(30)));
              return null;
            });
            app.get("/", "home", ctx -> "hi " + ctx.request().header("Authorization"));
            """));
    StringBuilder lesson = new StringBuilder("# T\n\n```reqtrace\nload Shop.java\nconfig\n");
    for (int pad = 30; pad < 70; pad += 4) {
      lesson.append("GET /?a=%s -H 'Authorization: Bearer %s'\n".formatted("a".repeat(pad), token));
    }
    lesson.append("GET /?copy=" + token + " -u ann:" + token + "\n");
    lesson.append("break home\ndebug GET /\ncontinue\nprint g.seen\nprint g\ncontinue\n");
    lesson.append("GET / -H 'Authorization: Bearer " + token + "'\ncontinue\nresponse\n```\n");
    cli.write("a.md", lesson.toString());
    assertThat(cli.run("course", "-o", "site", "a.md").status()).isZero();
    assertThat(page("a.html"))
        .contains("Bearer ***", "MAIL_PASSWORD", "g.seen", "a".repeat(30))
        .doesNotContain("Zq7x", "Wv9j", "Yk3f");
    cli.run("course", "-o", "site", "a.md", "--reveal");
    assertThat(page("a.html").replaceAll("\\s", "")).contains(token, key, setting);
  }

  @Test
  void nothingIsWrittenOverAnothersFileOrForALessonThatFails() {
    Path mine = cli.write("site/index.html", "<p>mine");
    assertThat(cli.run("course", "-o", "site", "1", "--python", "no-such-python").err())
        .contains("index.html is not from an earlier site");
    assertThat(mine.getParent().toFile().list()).containsExactly("index.html");
    assertThat(mine).hasContent("<p>mine");
    cli.write("wrong.md", "# W\n\n```reqtrace\nGET /\nexpect status 500\n```\n");
    Cli.Result result = cli.run("course", "-o", "other", "wrong.md");
    assertThat(result.status()).isEqualTo(1);
    assertThat(result.err()).contains("wrong.md:5: ");
    assertThat(folder.resolve("other")).doesNotExist();
  }
}
