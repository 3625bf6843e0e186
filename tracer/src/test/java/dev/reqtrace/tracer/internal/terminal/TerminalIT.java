package dev.reqtrace.tracer.internal.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.reqtrace.tracer.internal.lesson.Course;
import dev.reqtrace.tracer.internal.lesson.Exercise;
import dev.reqtrace.tracer.internal.load.Bundled;
import dev.reqtrace.tracer.testing.Cli;
import dev.reqtrace.tracer.testing.Jar;
import dev.reqtrace.tracer.testing.Pythons;
import dev.reqtrace.tracer.testing.Wait;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The interactive REPL on a real pseudo-terminal, which tmux provides and lets us read. */
@Timeout(300)
class TerminalIT {
  @TempDir Path folder;
  private String tmux;

  @BeforeEach
  void findTmux() {
    tmux = Jar.tool("tmux").toString();
  }

  @AfterEach
  void closeTerminal() {
    if (tmux != null) {
      tmux("kill-server");
    }
  }

  private String tmux(String... args) {
    List<String> command =
        Stream.concat(
                Stream.of(tmux, "-u", "-f", "/dev/null", "-S", folder.resolve("socket").toString()),
                Stream.of(args))
            .toList();
    try {
      return new String(
          new ProcessBuilder(command)
              .redirectErrorStream(true)
              .start()
              .getInputStream()
              .readAllBytes(),
          UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void open(int columns, int rows) {
    tmux(
        "new-session",
        "-d",
        "-x",
        "" + columns,
        "-y",
        "" + rows,
        "-c",
        folder.toString(),
        "env -u COLUMNS -u NO_COLOR LC_ALL=C.UTF-8 XDG_STATE_HOME='"
            + folder.resolve("state")
            + "' sh");
  }

  private void start(String environment, String args) throws IOException {
    type(
        "clear; "
            + environment
            + " '"
            + String.join("' '", Jar.command(folder))
            + "' "
            + args
            + "; echo \"exit\" $?");
  }

  private void type(String line) {
    tmux("send-keys", "-l", "--", line);
    tmux("send-keys", "Enter");
  }

  private String see(String... parts) {
    return Wait.forText(() -> tmux("capture-pane", "-p"), parts);
  }

  @ParameterizedTest
  @CsvSource({"80,24", "160,50"})
  void aBeginnerIsToldWhatToTypeAndEachStopFitsTheScreen(int columns, int rows) throws IOException {
    open(columns, rows);
    start("", "");
    assertThat(see("debug GET /", "tour>")).startsWith("reqtrace shows");
    type("debug GET /admin/");
    for (int step = 1; step <= 20; step++) {
      String heading = "step " + step + " · paused";
      assertThat(see(heading, "▶").lines().filter(line -> line.endsWith(heading)))
          .allMatch(line -> line.length() == columns);
      type("");
    }
    see("302, 83 bytes\ntour>");
    tmux("send-keys", "C-d");
    see("exit 0");
  }

  @Test
  void itCompletesTakesSeveralLinesSurvivesMistakesAndRemembers() throws IOException {
    new Cli(folder).write("sketch.json", "{\"dialect\": \"flask\"}");
    open(100, 50);
    start("", "");
    see("tour>");
    for (List<String> typedAndCompleted :
        List.of(
            List.of("brea", "break"),
            List.of("why req", "why requireLogin"),
            List.of("GET /bo", "GET /boom"),
            List.of("load sk", "load sketch.json"))) {
      tmux("send-keys", typedAndCompleted.get(0), "Tab");
      see("tour> " + typedAndCompleted.get(1));
      tmux("send-keys", "C-u");
    }
    type("stpe");
    see("did you mean 'step'?");
    type("curl 'http://localhost/login' \\");
    type("  --data-raw 'user=ann&password=sesame'");
    see("+ session.user = \"ann\"");
    type("GET /?token=sesame");
    see("GET /?token=sesame → 200");
    tmux("send-keys", "Up");
    see("bytes\ntour> GET /?token=sesame");
    tmux("send-keys", "C-u");
    type("explain load");
    see("In web.py");
    type("quit");
    see("exit 0");
    assertThat(folder.resolve("state/reqtrace/history")).content().doesNotContain("sesame");
    start("", "");
    see("reqtrace learn\ntour>");
    tmux("send-keys", "Up", "Up");
    see("tour> explain load");
  }

  @Test
  void ctrlCStopsAStuckRequestAndKeepsTheRepl() throws IOException {
    new Cli(folder)
        .write(
            "Shop.java",
            Cli.shop(
                "app.teardownRequest(\"close\", (ctx, e) -> {}); app.get(\"/\", \"stuck\", ctx -> { System.out.println(\"inside\"); Thread.sleep(1_000_000); return \"\"; });"));
    open(100, 50);
    start("", "--app Shop.java");
    see("Shop.java>");
    type("GET /");
    see("inside");
    tmux("send-keys", "C-c");
    see("Interrupted: stopped in stuck (Shop.java:5)", "─ close");
    type("GET /other");
    see("404 Not Found");
  }

  @Test
  void colourIsUsedOnATerminalUnlessNoColorIsSet() throws IOException {
    open(120, 50);
    start("", "trace /");
    assertThat(see("exit 0").lines().findFirst().orElseThrow()).hasSize(120);
    assertThat(tmux("capture-pane", "-p", "-e")).contains("\033[");
    start("NO_COLOR=1", "trace /admin/");
    see("302 Found", "exit 0");
    assertThat(tmux("capture-pane", "-p", "-e")).doesNotContain("\033[");
  }

  @Test
  void aCommandTypedAtTheEndOfAPageTurnsOnePageAndIsKept() throws IOException {
    open(80, 24);
    start("", "learn build-gateway");
    see("Build 1", "-- more");
    type("source Tracing");
    see("build> source Tracing");
  }

  @Test
  void anExerciseIsCheckedAgainWhenItIsSaved() throws IOException {
    open(80, 24);
    start("", "learn fix-error-200");
    see("Not yet.", "fix>");
    new Cli(folder)
        .write(
            "reqtrace-exercises/LostPage.java",
            Exercise.of(Course.find("fix-error-200", folder))
                .solved(Bundled.named("fix-error-200").sourceAs("LostPage")));
    see("✓ Solved");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"TERM=xterm-kitty-next", "TERM=no/such", "TERM=", "TERM=dumb", "env -u TERM"})
  void anyTerminalOpensQuietlyAndSurvivesCtrlC(String term) throws IOException {
    new Cli(folder)
        .write(
            "Shop.java",
            Cli.shop(
                "app.get(\"/\", \"stuck\", ctx -> { System.out.println(\"inside\"); Thread.sleep(1_000_000); return \"\"; });"));
    open(100, 60);
    start(term, "--app Shop.java");
    assertThat(see("Shop.java>"))
        .startsWith("reqtrace shows")
        .doesNotContain("Exception", "WARNING");
    tmux("send-keys", "half a line");
    see("\nShop.java> half a line");
    tmux("send-keys", "C-c");
    Wait.forText(
        () -> tmux("capture-pane", "-p").strip().endsWith("\nShop.java>") ? "fresh" : "", "fresh");
    type("GET /");
    see("inside");
    tmux("send-keys", "C-c");
    see("Interrupted: stopped in stuck", "send");
    type("quit");
    see("exit 0");
  }

  @Test
  void theCompletionMenuHasNoColourUnderNoColor() throws IOException {
    open(100, 50);
    start("NO_COLOR=1", "");
    see("tour>");
    tmux("send-keys", "ex", "Tab");
    see("expect", "explain", "export");
    assertThat(tmux("capture-pane", "-p", "-e")).doesNotContain("\033[");
    tmux("send-keys", "Tab", "Tab", "Tab");

    // The chosen word is marked by reversing it, which is no colour.
    assertThat(Wait.forText(() -> tmux("capture-pane", "-p", "-e"), "\033[7m"))
        .doesNotContainPattern("\033\\[(\\d+;)*([349][0-8]|10\\d)[;m]");
  }

  @Test
  void ctrlCEndsAPythonSleepAndKeepsTheProcess() throws IOException {
    Pythons.copyApps(folder);
    open(80, 50);
    start("", "repl --app assorted.py --python " + Pythons.flask3());
    see("assorted.py>");
    type("GET /sleep");
    Wait.forText(() -> "" + Files.exists(folder.resolve("asleep")), "true");
    tmux("send-keys", "C-c");
    see("threw Aborted", "error: Aborted");
    type("GET /");
    assertThat(see("STRANGER!")).doesNotContain("new Python process");
  }
}
