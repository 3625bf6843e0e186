package dev.reqtrace.tracer.internal.python;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reqtrace.app.CookieJar;
import dev.reqtrace.app.Request;
import dev.reqtrace.tracer.internal.load.LiveApp;
import dev.reqtrace.tracer.internal.text.Out;
import dev.reqtrace.tracer.testing.Cases;
import dev.reqtrace.tracer.testing.Cli;
import dev.reqtrace.tracer.testing.Pythons;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The debugger's orders, the app's output and the end of its process. */
@Timeout(120)
class NothingLostTest {
  @TempDir Path folder;

  private Cli.Result script(String... lines) {
    return Pythons.script(folder, Pythons.flask3(), "orders.py", lines);
  }

  @Test
  void abortRunsNothingMoreThanTheCleanUpAtAnyKindOfStop() {
    List<String> lines = new ArrayList<>();
    Map.of(
            "guarded", "[]",
            "pay", "[guarded release]",
            "charge", "[guarded release release]",
            "paid", "[guarded charge release release]",
            "VACUUM", "[guarded charge print release release]",
            "render", "[guarded charge print sql release release]",
            "push app context", "[guarded charge print sql render release release]",
            "pop app context", "[guarded charge print sql render inside release release]")
        .forEach(
            (stop, done) ->
                lines.addAll(
                    List.of(
                        "break " + stop,
                        "POST /pay",
                        "abort",
                        "expect status 500",
                        "unbreak",
                        "GET /done",
                        "expect body " + done)));
    assertThat(script(lines.toArray(String[]::new)).err()).isEmpty();
  }

  @Test
  void anAbortThatTheAppSwallowsIsRaisedAgain() {
    assertThat(
            script(
                    "break charge",
                    "POST /stubborn",
                    "abort",
                    "unbreak",
                    "GET /done",
                    "expect body []")
                .err())
        .isEmpty();
  }

  @Test
  void throwStandsInForAHelperAndReturnIsRefusedThere() {
    Cli.Result result =
        script(
            "break charge",
            "POST /pay",
            "return free",
            "throw ValueError",
            "continue",
            "expect status 500",
            "unbreak",
            "GET /done",
            "expect body [guarded release release]");
    assertThat(result.err())
        .contains("only a hook or a view can be made to return")
        .hasLineCount(1);
    assertThat(result.words()).contains("charge will throw ValueError instead of running");
  }

  @Test
  void anOrderThatCameTooLateSaysSo() {
    assertThat(
            script("break send", "POST /pay", "return late", "continue", "POST /pay", "abort")
                .words())
        .contains("`return late` had no effect", "Nothing was left to abort");
  }

  @Test
  void allThatTheAppPrintsIsInTheTraceOrOnTheTerminal() {
    Cli.Result result = script("GET /noisy");
    assertThat(Pythons.words(result))
        .contains(
            "log: UserWarning: this way is old", "it went wrong", "KeyError: 'key' at orders.py:");
    assertThat(result.err())
        .contains(
            "Traceback (most recent call last)",
            "{}[\"key\"]",
            "from a library",
            "tail",
            "no line break")
        .doesNotContain("this way is old");
  }

  @ParameterizedTest
  @ValueSource(strings = {"/sleep", "/wait"})
  void theTimeoutEndsAWaitAndTeardownRuns(String path) {
    Pythons.copyApps(folder);
    Cli.Result result =
        new Cli(folder)
            .run(
                "trace",
                "--python",
                Pythons.flask3(),
                "--app",
                "orders.py",
                "--timeout",
                "1",
                path);
    assertThat(result.words())
        .contains("idle threw Aborted", "send 500: aborted", "tidy error: Aborted")
        .doesNotContain("killed");
  }

  @Test
  void aHeaderThatNoServerCanSendFailsHereToo() {
    assertThat(
            Pythons.words(
                Pythons.script(
                    folder, Pythons.flask3(), "alike/wire.py", "GET /wide", "GET /short", "GET /")))
        .contains(
            "GET /wide → 500",
            "Content-Length says 3, but the body has 6 bytes",
            "Content-Disposition has a character outside Latin-1",
            "→ 299 Quite Fine");
  }

  @Test
  void withoutThreadsTheImportsContextIsReportedAsItIs() {
    new Cli(folder)
        .write(
            "single.py",
            "from alike.pushed import app\nif __name__ == '__main__':\n    app.run(threaded=False)\n");
    Pythons.copyApps(folder);
    assertThat(
            new Cli(folder)
                .run("trace", "--python", Pythons.flask3(), "--main", "--app", "single.py", "/")
                .words())
        .contains("the importer", "the app context and its g were already there");
  }

  @Test
  void aThreadThatNeverEndsIsStoppedAfterTheGraceAndExitFunctionsStillRun() {
    new Cli(folder)
        .write(
            "app.py",
            """
        import atexit, flask, threading
        app = flask.Flask(__name__)
        atexit.register(lambda: open("saved.txt", "w").write("all"))
        threading.Thread(target=threading.Event().wait, name="poller").start()
        """);
    assertThat(
            new Cli(folder)
                .run("trace", "--python", Pythons.flask3(), "--app", "app.py", "/")
                .err())
        .contains("thread poller was still running 4 s after")
        .hasLineCount(1);
    assertThat(folder.resolve("saved.txt")).hasContent("all");
  }

  @Test
  void aReloadedAppReadsWhatTheOldOneSavedAsItEnded() throws IOException {
    String source =
        """
        import atexit, flask, os
        app = flask.Flask(__name__)
        visits = list(open("visits.txt").read()) if os.path.exists("visits.txt") else []
        atexit.register(lambda: open("visits.txt", "w").write("".join(visits)))
        app.add_url_rule("/", "add", lambda: visits.append("x") or "")
        """;
    Path file = new Cli(folder).write("app.py", source);
    try (LiveApp live =
        new LiveApp("app.py", folder, new Python(Pythons.flask3(), Map.of()), Out.silent())) {
      Cases.trace(live.current(), Request.of("GET", "/"), new CookieJar());
      Files.writeString(file, source + "# saved\n");
      Cases.trace(
          live.upToDate(Out.silent(), Out.silent()), Request.of("GET", "/"), new CookieJar());
    }
    assertThat(folder.resolve("visits.txt")).hasContent("xx");
  }

  @Test
  void onTheMiniFrameworkAbortEndsAHandlerThatIsHalfWayThrough() {
    Cli cli = new Cli(folder);
    cli.write("templates/page.html", "thanks");
    cli.write(
        "Shop.java",
        Cli.shop(
            "StringBuilder done = new StringBuilder(\"none\"); app.get(\"/done\", ctx -> done.toString());"
                + "app.get(\"/\", ctx -> { Object page = ctx.render(\"page.html\", java.util.Map.of()); done.insert(0, \"not \"); return page; });"));
    assertThat(
            cli.passing(
                    "load Shop.java",
                    "break render",
                    "GET /",
                    "abort",
                    "expect status 500",
                    "GET /done")
                .words())
        .contains("\"none\"");
  }
}
