package dev.reqtrace.tracer.internal.cli;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.reqtrace.app.App;
import dev.reqtrace.tracer.Tracer;
import dev.reqtrace.tracer.internal.json.TraceJson;
import dev.reqtrace.tracer.testing.Cli;
import dev.reqtrace.tracer.testing.Jar;
import dev.reqtrace.tracer.testing.Sweep;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Large input in 256 MB: it is handled, or refused by a stated limit before the memory is spent.
 */
@Timeout(300)
class SmallHeapIT {
  @TempDir Path folder;
  private Cli cli;

  @BeforeEach
  void setUp() {
    cli = new Cli(folder);
  }

  private Cli.Result run(String input, String... args) throws Exception {
    List<String> command =
        Jar.command(folder, "-Xmx256m", "-XX:+UseSerialGC", "-XX:+ExitOnOutOfMemoryError");
    try (Jar jar = Jar.start(folder, command, Map.of(), args)) {
      Cli.Result result = jar.finish(input);
      assertThat(result.out()).doesNotContain("OutOfMemory");
      return result;
    }
  }

  private String quietly(String... args) throws Exception {
    Cli.Result result = run("", args);
    assertThat(result.err()).isEmpty();
    assertThat(result.status()).isZero();
    return result.out();
  }

  /** A trace of at least this size, made of log lines like the one given. */
  private void writeTrace(String name, int mebibytes, String log) throws IOException {
    String span =
        "{\"name\":\""
            + log
            + "\",\"kind\":\"log\",\"outcome\":\"ok\",\"reason\":null,\"startNanos\":0,\"durationNanos\":0,\"source\":null,\"attributes\":{},\"changes\":[],\"children\":[]},";
    String[] around =
        TraceJson.line(new Tracer(App.flask()).get("/")).asText().split("(?<=\"children\":\\[)", 2);
    try (Writer out = Files.newBufferedWriter(folder.resolve(name))) {
      out.write(around[0]);
      for (int i = 0; i <= (mebibytes << 20) / span.length(); i++) {
        out.write(span);
      }
      out.write(around[1]);
    }
  }

  @Test
  @Sweep.OnlyIfFull
  void aTraceOfSixtyMebibytesIsShownConvertedAndCompared() throws Exception {
    writeTrace("t.json", 60, "word ".repeat(230));
    assertThat(quietly("show", "t.json")).startsWith("GET / → 404");
    quietly("show", "t.json", "-o", "t.html");
    assertThat(Files.size(folder.resolve("t.html"))).isGreaterThan(60L << 20);
    assertThat(quietly("diff", "t.json", "t.json")).contains("The same steps");
  }

  @Test
  void aTraceThatWouldNotFitIsRefusedWithTheWayOut() throws Exception {
    writeTrace("many.json", 60, "x");
    assertThat(run("", "show", "many.json").err())
        .contains("many.json is over the limit", "-Xmx")
        .hasLineCount(1);
    writeTrace("one.json", 0, "x".repeat(60 << 20));
    assertThat(run("", "show", "one.json").err())
        .contains("a value in it is too long")
        .hasLineCount(1);
    writeTrace("over.json", 65, "x".repeat(9000));
    assertThat(run("", "show", "over.json").err()).contains("limit of 64 MiB").hasLineCount(1);
  }

  static List<String> exports() {
    return Sweep.oneIn(
        6, List.of("t.json", "t.html", "t.otlp.json", "t.perfetto.json", "t.mmd", "t.txt"));
  }

  @ParameterizedTest
  @MethodSource("exports")
  void theLargestTraceThatIsKeptCanBeExported(String file) throws Exception {
    cli.write(
        "Shop.java",
        Cli.shop(
            "app.get(\"/\", ctx -> { for (int i = 0; i < 60_000; i++) { ctx.log(\"→ \".repeat(i < 45_000 ? 80 : 2000) + ctx.query(\"token\")); } return \"\"; });"));
    quietly("trace", "--app", "Shop.java", "/?token=t0ps3cret", "-o", file);
    if (file.equals("t.json")) {
      assertThat(Files.size(folder.resolve(file))).isGreaterThan(18L << 20);
      assertThat(quietly("show", file)).contains("past the limit were left out");
    }
  }

  @Test
  void aBodyOfAMillionFieldsOrValuesIsRefusedAndOneWithinTheLimitIsRead() throws Exception {
    cli.write(
        "Shop.java",
        Cli.shop(
            "app.post(\"/form\", ctx -> \"fields \" + ctx.request().formFields().size()); app.post(\"/json\", ctx -> \"read \" + (ctx.request().json() != null));"));
    for (int count : new int[] {100_000, 1_000_000}) {
      cli.write(
          count + ".form",
          IntStream.range(0, count).mapToObj(i -> "field" + i + "=v").collect(joining("&")));
    }
    cli.write("many.json", "[" + "{\"a\":{}},".repeat(1_800_000) + "1]");
    cli.write("most.json", "[" + "{\"a\":{}},".repeat(190_000) + "1]");
    cli.write("huge.bin", new byte[31 << 20]);
    String script =
        """
        /form -d @1000000.form
        expect status 413
        expect body limit of 100,000 fields
        /form -d @100000.form
        expect body fields 100000
        /json --json @many.json
        expect status 400
        expect body a million keys and values
        /json --json @most.json
        expect body read true
        /form --data-binary @huge.bin
        expect status 413
        export last.json
        """;
    assertThat(run(script, "repl", "--app", "Shop.java").err()).isEmpty();
    assertThat(run("/form -F a=@huge.bin -F b=@huge.bin -F c=@huge.bin\n", "repl").err())
        .contains("limit of 32 MiB")
        .hasLineCount(1);
  }

  @Test
  @Sweep.OnlyIfFull
  void filesAndLinesUpToTheirLimitsDoNotFillTheHeap() throws Exception {
    cli.write(
        "app.json", "{\"dialect\": \"flask\", \"routes\": [" + "0,".repeat(4_000_000) + "0]}");
    assertThat(run("", "trace", "--app", "app.json", "/").err())
        .contains("over the limit")
        .hasLineCount(1);
    cli.write("lesson.md", "*a* ".repeat(2_000_000) + "\n\n```reqtrace\nGET /\n```\n");
    assertThat(run("", "replay", "lesson.md").err()).contains("limit").hasLineCount(1);
    Cli.Result longest = run("POST /login -d 'user=" + "→".repeat(8_000_000) + "'\n", "repl");
    assertThat(longest.err()).isEmpty();
    assertThat(longest.out()).contains("→ 413");
    assertThat(run("GET /" + "a".repeat(8 << 20) + "\n", "repl").err())
        .contains("limit of 8 MiB")
        .hasLineCount(1);
  }
}
