package dev.reqtrace.tracer.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.reqtrace.app.App;
import dev.reqtrace.app.Server;
import dev.reqtrace.tracer.Tracer;
import dev.reqtrace.tracer.internal.io.Disk;
import dev.reqtrace.tracer.internal.json.Documents;
import dev.reqtrace.tracer.testing.Cases;
import dev.reqtrace.tracer.testing.Cli;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CommandLineTest {
  @TempDir Path folder;
  private Cli cli;

  @BeforeEach
  void setUp() {
    cli = new Cli(folder);
  }

  @Test
  void aSavedTraceComesBackAsTheSameTree() throws IOException {
    assertThat(cli.run("trace", "GET", "/").out())
        .containsSubsequence(Cases.STAGES)
        .doesNotContain("\033");
    cli.passing("/admin/", "export live.txt", "export t.json");
    assertThat(cli.run("show", "t.json").out())
        .isEqualTo(Files.readString(folder.resolve("live.txt")));
  }

  @Test
  void aTraceInTheFirstFormatKeepsOpeningWhole() throws IOException {
    Path file = cli.write("old.jsonl", Disk.resource("formats/reqtrace-1.jsonl"));
    assertThat(Tracer.read(file).skipped()).containsExactly("audit", "delegate");
    JsonNode again = Documents.MAPPER.readTree(Tracer.json(Tracer.read(file)));
    assertThat(((ObjectNode) again).remove("fileKind").asText()).isEqualTo("export");
    assertThat(again.findValues("facts")).isNotEmpty();
    again.findParents("outcome").forEach(span -> withoutFacts((ObjectNode) span));
    assertThat(again + "\n").isEqualTo(Files.readString(file));
  }

  private static void withoutFacts(ObjectNode span) {
    span.remove(List.of("facts", "error"));
    span.path("candidates").forEach(candidate -> ((ObjectNode) candidate).remove("verdict"));
    span.path("children").forEach(child -> withoutFacts((ObjectNode) child));
  }

  @Test
  void aTraced500IsAResultAndAsciiIsAscii() {
    Cli.Result result = cli.run("trace", "--ascii", "/boom");
    assertThat(result.status()).isZero();
    assertThat(result.out()).contains("500 Internal Server Error").matches("\\p{ASCII}+");
  }

  @Test
  void diffIgnoresTimingAndExitsOneOnADifference() {
    Stream.of("a", "b")
        .forEach(
            name -> cli.run("trace", "/login", "-d", "user=ann", "-o", name + ".json", "--reveal"));
    cli.run("trace", "/login", "-d", "user=bob", "-o", "c.json");
    assertThat(cli.run("diff", "a.json", "b.json").status()).isZero();
    Cli.Result differing = cli.run("diff", "a.json", "c.json");
    assertThat(differing.status()).isEqualTo(1);
    assertThat(differing.words())
        .contains("login → 302 / ▶ first difference - + session.user = \"ann\"");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "trce /|did you mean 'trace'",
        "trace|[METHOD] TARGET",
        "trace GET|needs a path",
        "trace / --formt json|did you mean '--format'",
        "trace / --forma json|unknown option '--forma'",
        "trace / -o --reveal|--output needs FILE",
        "trace / -X|--request needs METHOD",
        "trace / --proxy x|unknown option '--proxy'",
        "serve tour --app chat|there are two apps",
        "--app app.py serve|comes first, as in: reqtrace serve --app app.py",
        "--ascii trace /|comes first, as in: reqtrace trace --ascii",
        "replay 1 --format jsn|did you mean 'json'",
        "app.py|write: reqtrace repl app.py",
        "completion fish|choose from bash, zsh",
        "trace / --app|--app needs APP",
        "trace / --app a --app b|more than once",
        "trace / --timeout soon|takes a whole number",
        "diff a b c|is one argument too many",
        "course|--output FOLDER is missing",
        "trace nope|must start with a slash",
        "trace / --format jsn|did you mean 'json'",
        "trace / --app tuor|did you mean 'tour'",
        "trace / --app no.json|no such file",
        "trace / -H nocolon|Name: value",
        "trace / -o no/such/t.json|cannot write",
        "show .|cannot read",
        "serve --port 99999|0 to 65535",
        "serve --no-trace --record r|cannot be used with",
        "replay|give a lesson",
        "replay /|cannot read /",
        "replay 99|unknown lesson",
        "new shop.txt|like a Java class",
        "new App.java|try MyApp.java"
      })
  void badUsageIsOneClearLineAndExitTwo(String line, String message) {
    Cli.Result result = cli.run(line.split(" ", -1));
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).contains(message).hasLineCount(1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "repl",
        "trace",
        "serve",
        "show",
        "diff",
        "tutorials",
        "learn",
        "replay",
        "course",
        "new",
        "completion"
      })
  void everyCommandHasAnExampleInItsHelp(String command) {
    assertThat(cli.run(command, "--help").out())
        .containsSubsequence("Example", "reqtrace " + command);
  }

  @Test
  void aBusyPortIsAClearError() throws IOException {
    try (Server busy = Server.start(App.flask(), 0)) {
      assertThat(cli.run("serve", "--port", "" + busy.port()).err())
          .contains("cannot listen on port " + busy.port(), "Choose another port")
          .hasLineCount(1);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "\"rotes\": []|app.json:2: rotes: unknown key 'rotes'; did you mean 'routes'?",
        "\"hooks\": [{\"kind\": \"befor_request\"}]|app.json:2: hooks[0].kind: unknown kind 'befor_request'; did you mean 'before_request'?",
        "\"routes\": [{\"path\": \"/\", \"do\": [\"log\", \"retrun x\"]}]|routes[0].do[1]: unknown action 'retrun'; did you mean 'return'?",
        "\"routes\": [{\"path\": \"/\", \"do\": [\"log {sesion.a}\"]}]|did you mean 'session.a'?",
        "\"routes\": [{\"path\": \"/\", \"do\": [\"next\"]}]|only a processor or middleware has a next",
        "\"routes\": [{\"path\": \"/<int:\"}]|app.json:2: routes[0]: bad rule",
        "\"routes\": {}|routes: expected a list",
        "\"hooks\": [{\"kind\": \"signal\", \"for\": \"request_startd\"}]|did you mean 'request_started'?",
        "\"hooks\": [{\"kind\": \"error_handler\"}]|\"for\" is missing",
        "\"routes\": [],|app.json:2:14: not valid JSON: there is a trailing comma before this }",
        "\"routes\": [{\"path\": \"/\"},]|there is a trailing comma before this ]",
        "\"routes\": [] // none yet|JSON has no comments",
        "'routes': []|JSON takes double quotes",
        "“routes”: []|“ is a curly quote",
        "\"secretKey\": “dev”|“ is a curly quote",
        "\"routes\":\u00A0[]|U+00A0 is an invisible character or a special space",
        "routes: []|a key needs double quotes",
        "\"sessions\": True|write True in lower case",
        "\"secretKey\": None|write null in place of None",
        "\"secretKey\": dev|text needs double quotes around it",
        "\"hooks\": [] \"routes\": []|a comma is missing before this \"",
        "\"routes\": [{\"path\": \"/(\\d+)\"}]|write a backslash twice, as in \\\\d"
      })
  void aMistakeInASketchNamesItsPlaceAndTheNearestWord(String field, String message) {
    cli.write("app.json", "{\"dialect\": \"flask\",\n" + field + "}");
    assertThat(cli.run("trace", "--app", "app.json", "/").err()).contains(message).hasLineCount(1);
  }

  @Test
  void aRelativeStateHomeIsIgnored() {
    Map<String, String> environment =
        Map.of("XDG_STATE_HOME", "target/relative", "HOME", folder.toString());
    OutputStream nowhere = OutputStream.nullOutputStream();
    Main.run(
        new Console(InputStream.nullInputStream(), nowhere, nowhere, folder, environment),
        "learn",
        "1");
    assertThat(folder.resolve(".local/state/reqtrace/progress.json")).exists();
    assertThat(Path.of("target/relative")).doesNotExist();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "-L -d user=ann /login",
        "/login -Lduser=ann",
        "-Ld user=ann POST /login",
        "--location --data=user=ann -- /login",
        "-L=true -d=user=ann /login --brief=false",
        "-L -data=1 -duser=ann /login"
      })
  void optionsCanBeSpelledInAllTheUsualWays(String line) {
    assertThat(cli.run(("trace " + line).split(" ", -1)).out())
        .contains("session.user = \"ann\"", "GET / → 200", "teardown");
  }
}
