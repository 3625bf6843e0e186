package dev.reqtrace.tracer.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reqtrace.tracer.internal.json.Documents;
import dev.reqtrace.tracer.testing.Cases;
import dev.reqtrace.tracer.testing.Cli;
import dev.reqtrace.tracer.testing.Jar;
import dev.reqtrace.tracer.testing.Loopback;
import dev.reqtrace.tracer.testing.Pythons;
import dev.reqtrace.tracer.testing.Sweep;
import dev.reqtrace.tracer.testing.Wait;
import dev.reqtrace.tracer.trace.Trace;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The jar alone in an empty folder. Nothing may appear on stderr that was not asked for. */
@Timeout(300)
class JarIT {
  @TempDir Path folder;

  private Cli.Result run(
      List<String> command, Map<String, String> environment, String input, String... args)
      throws Exception {
    try (Jar jar = Jar.start(folder, command, environment, args)) {
      return jar.finish(input);
    }
  }

  private String quietly(String input, String... args) throws Exception {
    Cli.Result result = run(Jar.command(folder), Map.of(), input, args);
    assertThat(result.err()).isEmpty();
    assertThat(result.status()).isZero();
    return result.out();
  }

  @Test
  void tracesShowsStepsReplaysAndCopies() throws Exception {
    quietly("", "trace", "GET", "/", "--format", "json", "-o", "t.json");
    assertThat(quietly("", "show", "t.json")).containsSubsequence(Cases.STAGES);
    assertThat(quietly("debug GET /\nstep 4\nctx\n")).contains("app, request");
    assertThat(quietly("", Sweep.withPythonIfFull("replay", "--all")))
        .endsWith("25 of 25 lessons passed\n");
    quietly("", "new", "Room.java", "--from", "chat");
    assertThat(quietly("", "trace", "--app", "Room.java", "/static/chat.js")).contains("200 OK");
    assertThat(quietly("", "trace", "--app", "chat", "/static/chat.css")).contains("200 OK");
  }

  @Test
  void aPlainTraceLoadsNoHeavyLibrary() throws Exception {
    run(
        Jar.command(folder, "-Xlog:class+load:file=classes.log"),
        Map.of(),
        "",
        "trace",
        "GET",
        "/");
    assertThat(folder.resolve("classes.log"))
        .content()
        .contains("Lifecycle")
        .doesNotContain(
            "org.eclipse.jetty", " org.jline.terminal", "io.pebble", "org.sqlite", "javax.tools");
  }

  @Test
  void outputIsRightUnderTheCLocaleAndInTurkish() throws Exception {
    String script =
        "add before_request early return İı café\nOPTIONS /\nget /ADMIN\nexpect body İı café\nexport T.HTML\nexplain context_processor\n";
    Cli.Result result =
        run(
            Jar.command(folder, "-Duser.language=tr", "-Duser.country=TR"),
            Map.of("LC_ALL", "C"),
            script);
    assertThat(result.err()).isEmpty();
    assertThat(result.out()).contains("├─ before_request", "\"İı café\"", "Wrote T.HTML (html)");
    assertThat(
            run(
                    Jar.command(folder, "-Duser.language=tr"),
                    Map.of(),
                    "",
                    Sweep.withPythonIfFull("replay", "--all"))
                .out())
        .endsWith("25 of 25 lessons passed\n");
  }

  @Test
  void withoutACompilerItSaysSoAndBundledAppsStillRun() throws Exception {
    new Cli(folder).write("Shop.java", Cli.shop(""));
    List<String> noCompiler = Jar.command(folder, "--limit-modules=java.base,java.sql,java.naming");
    assertThat(run(noCompiler, Map.of(), "", "trace", "--app", "Shop.java", "/").err())
        .contains("this Java has no compiler")
        .hasLineCount(1);
    assertThat(run(noCompiler, Map.of(), "", "trace", "/").out()).contains("200 OK");
  }

  @Test
  void limitsHoldInASmallHeap() throws Exception {
    new Cli(folder)
        .write(
            "Shop.java",
            Cli.shop(
                "app.get(\"/\", ctx -> java.util.stream.Stream.generate(() -> { ctx.log(\"more\"); return \"0123456789\"; }));"));
    Cli.Result result =
        run(Jar.command(folder, "-Xmx128m"), Map.of(), "", "trace", "--app", "Shop.java", "/");
    assertThat(result.err()).isEmpty();
    assertThat(result.out()).contains("past the limit were left out");
  }

  @Test
  void serveReloadsOnSaveAndLinksToTheViewerWhichIsGuarded() throws Exception {
    Cli cli = new Cli(folder);
    cli.write("Shop.java", Cli.shop("app.get(\"/\", ctx -> \"hi\");"));
    try (Jar jar = Jar.start(folder, "serve", "--app", "Shop.java", "--port", "0")) {
      int viewer = jar.port("Viewer");
      assertThat(Loopback.get(jar.port("Serving"), "/").header("Reqtrace-Url"))
          .matches("http://127.0.0.1:" + viewer + "/#[0-9a-f]{32}");
      cli.write("Shop.java", Cli.shop("app.beforeRequest(\"fresh\", ctx -> \"early\");"));
      assertThat(Loopback.get(jar.port("Serving"), "/?password=sesame").body()).isEqualTo("early");
      Wait.forText(jar::out, "GET / → 200 OK", "Reloaded Shop.java.", "└─ fresh");
      assertThat(Loopback.get(viewer, "/api/traces").body()).contains("password=***");
      assertThat(Loopback.get(viewer, "/api/traces", "Host: localhost.shop.example").status())
          .isEqualTo(403);
      assertThat(Loopback.send(viewer, "DELETE /api/traces", "").status()).isEqualTo(405);
      assertThat(jar.err()).isEmpty();
    }
  }

  @Test
  void twoHundredClientsShareNothingAndEachIsRecordedOnce() throws Exception {
    new Cli(folder)
        .write(
            "Shop.java",
            Cli.shop(
                """
        app.secretKey("a long key");
        java.util.concurrent.CountDownLatch all = new java.util.concurrent.CountDownLatch(200);
        app.get("/<id>", ctx -> {
          ctx.g().put("id", ctx.arg("id"));
          ctx.session().put("id", ctx.arg("id"));
          all.countDown();
          all.await();
          ctx.log("client " + Current.g().get("id"));
          return Current.g().get("id") + " " + Current.session().get("id");
        });"""));
    try (Jar jar =
        Jar.start(folder, "serve", "--app", "Shop.java", "--port", "0", "--record", "r.jsonl")) {
      int port = jar.port("Serving");
      assertThat(Loopback.atOnce(200, i -> Loopback.get(port, "/" + i).body()))
          .isEqualTo(IntStream.range(0, 200).mapToObj(i -> i + " " + i).toList());
      jar.stop();
      List<String> trees = Stream.of(jar.out().split("(?m)^(?=GET /)", -1)).skip(1).toList();
      assertThat(trees)
          .hasSize(200)
          .allMatch(tree -> tree.matches("(?s)GET /(\\d+) .*log: client \\1\n.*└─ send [^\n]*\n"));
      assertThat(jar.err()).isEmpty();
    }
    List<Trace> recorded =
        Files.readAllLines(folder.resolve("r.jsonl")).stream()
            .map(line -> Documents.read(line, "r", Trace.class))
            .toList();
    assertThat(recorded)
        .hasSize(200)
        .extracting(trace -> trace.request().target())
        .doesNotHaveDuplicates();
    assertThat(recorded)
        .allSatisfy(
            trace ->
                assertThat(Cases.calls(trace))
                    .filteredOn(call -> call.startsWith("log"))
                    .containsExactly("log: client " + trace.request().target().substring(1)));
  }

  @Test
  void aFullDiskLosesNoEarlierDataAndServingGoesOn() throws Exception {
    List<String> limited =
        new ArrayList<>(
            List.of(Jar.tool("bash").toString(), "-c", "ulimit -f 20 && exec \"$@\"", "bash"));
    limited.addAll(Jar.command(folder, "-XX:-UsePerfData"));
    try (Jar jar =
        Jar.start(
            folder, limited, Map.of(), "serve", "--quiet", "--port", "0", "--record", "r.jsonl")) {
      int port = jar.port("Serving");
      IntStream.range(0, 6)
          .forEach(
              i ->
                  assertThat(
                          Loopback.get(
                                  port, "/", "X-Longer: " + "a".repeat(i == 1 ? 20_000 : 300 * i))
                              .status())
                      .isEqualTo(200));
      jar.stop();
      assertThat(jar.err()).contains("Earlier traces are safe").hasLineCount(1);
    }
    assertThat(quietly("", "show", "r.jsonl", "last")).startsWith("GET / → 200 OK");
    Path page = new Cli(folder).write("t.html", "earlier");
    assertThat(run(limited, Map.of(), "", "trace", "/", "-o", "t.html").err())
        .contains("cannot write t.html")
        .hasLineCount(1);
    assertThat(page).hasContent("earlier");
  }

  @Test
  void underServeACrashEndsWithTheLinkToItsStep() throws Exception {
    try (Jar jar = Jar.start(folder, "serve", "--port", "0", "--brief")) {
      String link = Loopback.get(jar.port("Serving"), "/boom").header("Reqtrace-Url");
      assertThat(Wait.forText(jar::out, "See where it threw"))
          .endsWith("See where it threw: " + link + "/11\n")
          .doesNotContain("cleanup");
    }
  }

  @Test
  void theRedisLessonSaysSoWhenNoneIsInstalled() throws Exception {
    Cli.Result result =
        run(Jar.command(folder), Map.of("PATH", folder.toString()), "", "replay", "23");
    assertThat(result.status()).isZero();
    assertThat(result.words()).contains("redis-server is not installed", "2 parts skipped");
  }

  @Test
  void theRedisLessonNeedsOnlyRedisOnThePath() throws Exception {
    for (String program : List.of("redis-server", "redis-cli")) {
      Files.createSymbolicLink(folder.resolve(program), Jar.tool(program));
    }
    Cli.Result result =
        run(
            Jar.command(folder),
            Map.of("PATH", folder.toString()),
            "",
            "replay",
            "23",
            "--real",
            "--python",
            Pythons.webpy());
    assertThat(result.err()).isEmpty();
    assertThat(result.status()).isZero();
  }
}
