package dev.reqtrace.tracer.internal.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.cfg.JsonNodeFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import dev.reqtrace.app.App;
import dev.reqtrace.tracer.Tracer;
import dev.reqtrace.tracer.internal.cli.Console;
import dev.reqtrace.tracer.internal.cli.Main;
import dev.reqtrace.tracer.internal.json.Recording;
import dev.reqtrace.tracer.internal.json.TraceJson;
import dev.reqtrace.tracer.testing.Cli;
import dev.reqtrace.tracer.trace.Trace;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BadFileTest {
  private static final Map<String, Function<String, byte[]>> SAVED_AS =
      Map.of(
          "a byte-order mark",
          text -> ("\uFEFF" + text).getBytes(UTF_8),
          "PowerShell's UTF-16",
          text -> ("\uFEFF" + text.replace("\n", "\r\n")).getBytes(StandardCharsets.UTF_16LE),
          "big-endian UTF-16",
          text -> text.getBytes(StandardCharsets.UTF_16),
          "lone CRs",
          text -> text.replace("\n", "\r").getBytes(UTF_8),
          "lone CRs in UTF-16",
          text -> text.replace("\n", "\r").getBytes(StandardCharsets.UTF_16),
          "CRLF",
          text -> text.replace("\n", "\r\n").getBytes(UTF_8),
          "blank lines",
          text -> ("\n" + text.replace("\n", "\n\n")).getBytes(UTF_8));

  private static final String SKETCH =
      "{\"dialect\": \"flask\",\n\"routes\": [{\"path\": \"/\", \"do\": [\"return café\"]}]}\n";
  private static final String LESSON =
      "# Café\n```reqtrace\nadd before_request early return café\nGET /\nexpect body café\n```\n";

  @TempDir Path folder;
  private Cli cli;
  private String recording;

  @BeforeEach
  void setUp() {
    cli = new Cli(folder);
    App app = App.flask();
    app.get("/", ctx -> "café");
    recording =
        TraceJson.line(new Tracer(app).get("/")).asText()
            + TraceJson.line(new Tracer(app).get("/second")).asText();
  }

  private List<Cli.Result> readAllKinds(Function<String, byte[]> save) {
    cli.write("my files/app.json", save.apply(SKETCH));
    cli.write("my files/Shop.java", save.apply(Cli.shop("app.get(\"/\", ctx -> \"café\");")));
    cli.write("my files/lesson.md", save.apply(LESSON));
    cli.write("clean.jsonl", recording);
    cli.write(
        "my files/t.json",
        save.apply(cli.run("show", "clean.jsonl", "1", "--format", "json").out()));
    cli.write("my files/r.jsonl", save.apply(recording.lines().findFirst().orElseThrow() + "\n"));
    return List.of(
        cli.run("trace", "--app", "my files/app.json", "/"),
        cli.run("trace", "--app", "my files/Shop.java", "/"),
        cli.run("replay", "my files/lesson.md"),
        cli.run("show", "my files/t.json"),
        cli.run("show", "my files/r.jsonl"),
        cli.pipe(save.apply("add before_request early return café\nGET /\n"), "repl"));
  }

  @Test
  void howAFileWasSavedMakesNoDifference() {
    SAVED_AS.forEach(
        (how, save) ->
            assertThat(readAllKinds(save))
                .as(how)
                .allSatisfy(
                    result -> {
                      assertThat(result.err()).isEmpty();
                      assertThat(result.out()).contains("→ \"café\"");
                    }));
  }

  @Test
  void aLegacyCodePageIsRefusedWithItsLineNotGuessed() {
    Charset windows = Charset.forName("windows-1252");
    assertThat(readAllKinds(text -> text.getBytes(windows)))
        .allSatisfy(
            result -> {
              assertThat(result.status()).isNotZero();
              assertThat(result.err())
                  .containsPattern("(:|line )\\d+: this is not UTF-8 text")
                  .hasLineCount(1);
            });
  }

  @Test
  void anEmptyCutForeignOrNewerFileGetsOneLineAndExitTwo() {
    cli.write("clean.jsonl", recording);
    String pretty = cli.run("show", "clean.jsonl", "1", "--format", "json").out();
    Map<String, String> files =
        Map.of(
            "",
            "is empty",
            pretty.substring(0, 900),
            "ends too early",
            recording.substring(0, 900),
            "ends too early",
            "{\"traceEvents\": []}",
            "not a trace",
            "[1, 2]",
            "not a trace",
            "```json\n" + pretty + "```",
            "remove the ``` lines",
            "[".repeat(5000),
            "nests too deeply",
            pretty.replace("reqtrace/1", "reqtrace/2"),
            "from a newer reqtrace",
            pretty.replace("\"stage\"", "7"),
            "root.children[0].kind: expected text");
    files.forEach(
        (text, message) -> {
          cli.write("t.json", text);
          Cli.Result result = cli.run("show", "t.json");
          assertThat(result.status()).isEqualTo(2);
          assertThat(result.err()).contains("t.json", message).hasLineCount(1);
        });
  }

  @Test
  void aFilePastItsLimitIsRefused() {
    cli.write("app.json", " ".repeat(9 << 20));
    assertThat(cli.run("trace", "--app", "app.json", "/").err())
        .contains("larger than the limit of 8 MiB");
  }

  @Test
  void aRecordingCutAtAnyByteKeepsItsWholeTracesAndCanBeAppendedTo() throws IOException {
    byte[] whole = recording.getBytes(UTF_8);
    int firstEnd = recording.lines().findFirst().orElseThrow().getBytes(UTF_8).length;
    Trace more = new Tracer(App.flask()).get("/appended");
    for (int length = 0; length < whole.length; length += length < 30 ? 1 : 97) {
      Path file = cli.write("r.jsonl", Arrays.copyOf(whole, length));
      try (Recording appending = new Recording(file)) {
        appending.append(more);
      }
      assertThat(Files.readAllBytes(file)).startsWith(Arrays.copyOf(whole, Math.max(length, 1)));
      assertThat(cli.run("show", "r.jsonl", "last").out())
          .as("cut at " + length)
          .startsWith("GET /appended");
      assertThat(cli.run("show", "r.jsonl", "1").out())
          .startsWith(length >= firstEnd ? "GET / " : "GET /appended");
    }
  }

  @Test
  void aRecordingIsListedAndPickedFromAndNothingElseIsRecordedTo() {
    cli.write("r.jsonl", recording);
    assertThat(cli.run("show", "r.jsonl").out())
        .matches("1 .* 200 .*GET /\n2 .* 404 .*GET /second\n");
    assertThat(cli.passing("open r.jsonl", "open r.jsonl 2").out())
        .contains("Pick one", "step 1 of");
    assertThat(cli.run("show", "r.jsonl", "3").err()).contains("from 1 to 2");
    cli.write("notes.txt", "mine");
    assertThat(cli.run("serve", "--record", "notes.txt").err())
        .contains("something other than a recording");
    assertThat(folder.resolve("notes.txt")).hasContent("mine");
  }

  @ParameterizedTest
  @CsvSource({
    "Broken pipe,0,''",
    "No space left on device,2,cannot write the output: No space left"
  })
  void outputThatCannotBeWrittenEndsTheCommandWithoutAStackTrace(
      String cause, int status, String message) {
    OutputStream failing =
        new OutputStream() {
          @Override
          public void write(int b) throws IOException {
            throw new IOException(cause);
          }
        };
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    assertThat(
            Main.run(
                new Console(InputStream.nullInputStream(), failing, err, folder, Map.of()),
                "trace",
                "/"))
        .isEqualTo(status);
    assertThat(err.toString(UTF_8)).contains(message).hasLineCount(status / 2);
  }

  @Test
  void aScriptWithLoneCrsRunsEveryLineAndCountsThem() {
    Cli.Result result = cli.pipe("# a check\rGET /\rexpect status 404\r".getBytes(UTF_8), "repl");
    assertThat(result.status()).isEqualTo(1);
    assertThat(result.err())
        .startsWith("line 3: expect failed: expected status 404, but got status 200");
  }

  @Test
  void aRecordingIsReadHoweverAnotherToolLaidItOut() throws IOException {
    ObjectMapper json =
        JsonMapper.builder().enable(JsonNodeFeature.WRITE_PROPERTIES_SORTED).build();
    List<JsonNode> traces =
        json.readerFor(JsonNode.class).<JsonNode>readValues(recording).readAll();
    String pretty = traces.stream().map(JsonNode::toPrettyString).collect(joining("\n", "", "\n"));
    Map<String, String> layouts =
        Map.of(
            "jq .",
            pretty,
            "jq -s",
            json.valueToTree(traces).toPrettyString(),
            "jq -sc",
            json.valueToTree(traces).toString(),
            "jq -cS",
            json.writeValueAsString(traces.get(0)) + "\n" + json.writeValueAsString(traces.get(1)),
            "jq -j",
            recording.replace("\n", ""),
            "no indentation",
            pretty.replaceAll("(?m)^ +", ""),
            "a list made by hand",
            "[\n" + recording.strip().replace("\n", ",\n") + "\n]",
            "emptied under an earlier release",
            "\0".repeat(5000) + recording);
    cli.write("clean.jsonl", recording);
    layouts.forEach(
        (how, text) -> {
          cli.write("r.json", text);
          assertThat(cli.run("show", "r.json").out())
              .as(how)
              .isEqualTo(cli.run("show", "clean.jsonl").out());
          assertThat(cli.run("show", "r.json", "last", "--format", "json"))
              .as(how)
              .isEqualTo(cli.run("show", "clean.jsonl", "2", "--format", "json"));
        });
  }

  @Test
  void aStrayLineInARecordingIsNamedAndTheRestIsRead() {
    cli.write("r.jsonl", recording.replaceFirst("\n", "\nServing tour\n"));
    Cli.Result result = cli.run("show", "r.jsonl");
    assertThat(result.out()).hasLineCount(2);
    assertThat(result.err()).contains("r.jsonl:2:", "was skipped");
  }
}
