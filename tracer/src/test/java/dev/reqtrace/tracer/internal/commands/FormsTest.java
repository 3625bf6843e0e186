package dev.reqtrace.tracer.internal.commands;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.reqtrace.tracer.internal.mask.Secrets;
import dev.reqtrace.tracer.internal.text.Out;
import dev.reqtrace.tracer.testing.Cli;
import dev.reqtrace.tracer.testing.Pythons;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** `forms` and `submit` at the prompt. FormBrowserIT compares what is sent with a browser's. */
@Timeout(120)
class FormsTest {
  private static final String TOKEN = "eyJhbGciOiJIUzI1NiJ9." + "eyJzdWIiOiJhbm4ifQ".repeat(5);
  private static final String APP =
      """
      app.get("/page/<name>", "page", ctx ->
          java.nio.file.Files.readAllBytes(java.nio.file.Path.of("FOLDER", ctx.request().path().substring(6))));
      app.afterRequest("pack", (ctx, response) -> {
        if (ctx.request().path().endsWith(".gz")) response.headers().set("Content-Encoding", "gzip");
        return response;
      });
      app.get("/json", "json", ctx -> java.util.Map.of("token", "TOKEN"));
      app.get("/boom", "boom", ctx -> { throw new IllegalStateException("TOKEN has expired"); });
      app.post("/sent", "sent", ctx -> "got " + java.nio.charset.StandardCharsets.UTF_8.decode(ctx.request().body()) + ".");
      """;
  private static final String ONE =
      """
      <form method=post action=/sent><input type=hidden name=id value=7><input name=user required>
      <input name=old disabled><input type=checkbox name=keep checked><input type=file name=photo>
      <select name=room><option value=1>Hall<option value=2>Attic</select>
      <button>Save</button><button name=do value=drop>Delete it</button></form>""";
  private static final String SENT = "expect body got id=7&user=ann&keep=on&photo=&room=1.";

  @TempDir Path folder;
  private Cli cli;

  @BeforeEach
  void writeTheApp() {
    cli = new Cli(folder);
    cli.write(
        "Shop.java", Cli.shop(APP.replace("FOLDER", folder.toString()).replace("TOKEN", TOKEN)));
    cli.write("one", ONE);
    cli.write("none", "<p>Hello");
    cli.write("two", "<form action=/find><input name=q></form>" + ONE);
    cli.write("away", "<form method=post action=//other.test/pay><input name=card></form>");
    cli.write("script", "<form action='javascript:go()'></form>");
    cli.write("dialog", "<form method=dialog></form>");
    cli.write("broken.gz", ONE);
  }

  private Cli.Result passing(String... lines) {
    return cli.passing(
        Stream.concat(Stream.of("load Shop.java"), Stream.of(lines)).toArray(String[]::new));
  }

  @Test
  void oneRegistersAndLogsInToAFlaskWtfAppWithoutCopyingAToken() throws IOException {
    Cli.Result result =
        Pythons.script(
            folder,
            Pythons.extensions(),
            "libraries/members.py",
            "POST /register -d username=ann",
            "expect status 400",
            "GET /register",
            "submit username=ann password='blue & green' confirm='blue & green'",
            "open 3",
            "export registered.json",
            "submit username=ann password=wrong",
            "expect status 200",
            "expect not body Hello",
            "submit username=ann password='blue & green' remember=on",
            "expect body Hello, ann. Remembered: True");
    assertThat(result.err()).isEmpty();
    assertThat(Pythons.words(result))
        .containsSubsequence(
            "send it with `submit`", "POST /register → 302", "POST /login → 302", "GET / → 200");
    assertThat(Files.readString(folder.resolve("registered.json")))
        .contains("username=ann")
        .doesNotContain("green");
  }

  @Test
  void formsListsEachFormWithItsFieldsAndButtons() {
    assertThat(passing("GET /page/two", "forms", "GET /page/none", "forms").words())
        .containsSubsequence(
            "Form 1: GET /find q text Form 2: POST /sent id hidden 7 user text, required",
            "old text, disabled keep checkbox [x]\u00A0on photo file",
            "room select [x]\u00A01 (Hall) [\u00A0]\u00A02 (Attic)",
            "Save button, default 'Delete it' button do=drop",
            "The last page, GET /page/none, has no form.");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          /json           | user=ann           | there is no page yet
          /page/none      | user=ann           | the last page, GET /page/none, has no form
          /page/one       | usr=ann            | did you mean 'user'
          /page/one       | user               | user needs a value
          /page/one       | user=Ann Lee       | a value with spaces needs quotes
          /page/one       | user=a user=b      | user is given more often
          /page/one       | room=1 room=2      | room is given more often
          /page/one       | room=9             | room: unknown choice '9'
          /page/one       | old=1              | old is disabled
          /page/one       | photo=me.png       | write photo=@FILE
          /page/one       | photo=@me.png      | me.png
          /page/one       | Save do=drop       | only one button
          /page/one       | 2                  | there is no form 2; the last page has 1 form
          /page/two       | ""                 | 1 for GET /find, 2 for POST /sent
          /page/two       | usr=ann            | did you mean 'user'
          /page/away      | card=1             | goes to http://other.test/pay, and its page is on localhost
          /page/script    | ""                 | goes to javascript:go()
          /page/dialog    | ""                 | only closes a dialog
          /page/broken.gz | ""                 | cannot read the last page
          """)
  void aMistakeIsNamedAndNothingIsSent(String page, String words, String message) {
    Cli.Result result = cli.script("load Shop.java", "GET " + page, "submit " + words);
    assertThat(result.err().replaceAll("\\s+", " ")).contains(message);
    assertThat(result.out().lines().filter(line -> line.matches("(GET|POST) .*"))).hasSize(1);
  }

  @Test
  void anEmptyRequiredFieldIsPointedOutAndSentAnyway() {
    assertThat(passing("GET /page/one", "submit", "expect body user=&").out())
        .contains("A browser would first ask for user.");
  }

  @Test
  void aFormCanBeSteppedThroughSentAgainAndSentOverASocket() {
    String out =
        passing(
                "GET /page/one",
                "debug submit user=ann",
                "continue",
                SENT,
                "again",
                SENT,
                "raw GET /page/one",
                "raw submit \\",
                "  user=ann",
                SENT)
            .out();
    assertThat(out).containsSubsequence("paused", "→ POST /sent HTTP/1.1");
  }

  @Test
  void eachVisitorKeepsTheirPageUntilAnotherPageComes() {
    passing(
        "GET /page/one",
        "GET /json",
        "HEAD /page/none",
        "visitor bob",
        "GET /page/none",
        "visitor you",
        "submit user=ann",
        SENT);
  }

  @Test
  void aPageMayBeCompressedAndLongerThanATraceKeeps() throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      out.write(("<p>filler".repeat(20_000) + ONE).getBytes(UTF_8));
    }
    cli.write("long.gz", packed.toByteArray());
    passing("GET /page/long.gz", "submit user=ann", SENT);
  }

  @Test
  void helpAndTabKnowTheCommandsAndTheFields() {
    assertThat(passing("help", "help submit").words()).contains("forms, submit", "NAME=@FILE");
    try (ReplState repl =
        new ReplState(Out.silent(), Out.silent(), folder, Duration.ofSeconds(60))) {
      Interpreter interpreter = new Interpreter(repl, Prompter.NOBODY);
      interpreter.run("load Shop.java");
      interpreter.run("GET /page/two");
      assertThat(interpreter.choices(List.of())).contains("forms", "submit");
      assertThat(interpreter.choices(List.of("debug"))).contains("submit");
      assertThat(interpreter.choices(List.of("submit", "1"))).containsExactly("q=");
      assertThat(interpreter.choices(List.of("debug", "submit", "user=ann")))
          .containsExactly("q=", "user=", "keep=", "photo=", "room=");
    }
  }

  @ParameterizedTest
  @CsvSource(
      quoteCharacter = '`',
      value = {"password=red&green", "password='red green'", "\"pw=red green\"", "pw=red\\ green"})
  void aPasswordIsMaskedWholeWhereTheTypedLineIsShown(String field) {
    assertThat(new Secrets().maskTypedLine("submit " + field + " user=ann"))
        .doesNotContain("red", "green")
        .endsWith(" user=ann");
  }

  @Test
  void aTokenIsPrintedInOnePiece() {
    cli.write("token", "<form><input type=hidden name=csrf value=\"" + TOKEN + "\"></form>");
    for (String commands :
        List.of(
            "GET /page/token\nresponse",
            "GET /json\nresponse",
            "cookies jwt " + TOKEN,
            "GET / -H 'X-Key: " + TOKEN + "'\nprint request.headers",
            "GET /boom")) {
      assertThat(passing(commands).out()).as(commands).contains(TOKEN);
    }
  }
}
