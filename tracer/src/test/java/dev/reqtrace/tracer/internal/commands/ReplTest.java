package dev.reqtrace.tracer.internal.commands;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.reqtrace.tracer.internal.text.Out;
import dev.reqtrace.tracer.internal.text.Style;
import dev.reqtrace.tracer.internal.text.Text;
import dev.reqtrace.tracer.testing.Cli;
import dev.reqtrace.tracer.testing.Loopback;
import dev.reqtrace.tracer.testing.Wait;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(60)
class ReplTest {
  @TempDir Path folder;
  private Cli cli;

  @BeforeEach
  void setUp() {
    cli = new Cli(folder);
  }

  @Test
  void theSuggestedRequestIsOneThatARouteTakes() {
    cli.write(
        "Shop.java",
        Cli.shop(
            "app.post(\"/buy\", ctx -> \"\"); app.get(\"/price/<int:item>/now\", ctx -> \"\");"));
    try (ReplState repl = new ReplState(Out.silent(), Out.silent(), folder, Duration.ZERO)) {
      repl.load("Shop.java");
      assertThat(repl.examplePath()).isEqualTo("/price/1/now");
    }
  }

  @Test
  void steppingWalksFromCleanupToTeardownWithTheStateAtEachStop() {
    List<String> lines = new ArrayList<>(List.of("debug GET /"));
    IntStream.range(0, 19).forEach(i -> lines.addAll(List.of("ctx", "step")));
    assertThat(cli.passing(lines.toArray(String[]::new)).words())
        .containsSubsequence(
            "before cleanup: contexts none",
            "before load:",
            "before processors: contexts app, request",
            "before match:",
            "before delegate:",
            "g.db (Database)",
            "before make_response:",
            "before teardown:",
            "response.status 200",
            "GET / → 200 OK");
  }

  @ParameterizedTest
  @ValueSource(strings = {"goto 1", "goto 10"})
  void settingTheUserAtAPauseTurnsTheRedirectIntoAPage(String move) {
    assertThat(
            cli.passing(
                    "GET /admin/users/7",
                    "expect status 302",
                    "debug GET /admin/users/7",
                    move,
                    "set session.user ann",
                    "continue",
                    "expect status 200",
                    "expect body Ann")
                .out())
        .contains("! you: set session.user");
  }

  @Test
  void returnAndThrowReplaceTheNextFunction() {
    cli.passing(
        "break home",
        "GET /",
        "return replaced",
        "continue",
        "expect body replaced",
        "expect says in place of running",
        "again",
        "throw 404",
        "continue",
        "expect ran notFound",
        "again",
        "throw IOException",
        "continue",
        "expect status 500",
        "expect ran closeDb");
  }

  @Test
  void thePastCannotBeChanged() {
    assertThat(cli.script("debug /", "step 6", "back", "set g.x 1").err())
        .contains("line 4: an earlier step cannot be changed");
  }

  @Test
  void aWatchAndAThrowStopTheRequest() {
    assertThat(
            cli.passing(
                    "watch session.user",
                    "POST /login -d user=ann",
                    "print session",
                    "abort",
                    "unbreak",
                    "break throw",
                    "/boom",
                    "stack")
                .words())
        .containsSubsequence(
            "watch session.user · step",
            "session.user \"ann\"",
            "break throw · step",
            "Thrown: boom threw IllegalStateException");
  }

  @Test
  void restartSendsTheRequestAsItWasSentThen() {
    cli.passing(
        "/admin/",
        "debug /admin/",
        "set session.user ann",
        "continue",
        "restart",
        "continue",
        "expect status 302");
  }

  @Test
  void hooksCanBeAddedAndSwitchedOffAndDiffPointsAtTheEffect() {
    String words =
        cli.passing(
                "/",
                "add before_request gate log checking; abort 401",
                "again",
                "expect status 401",
                "diff",
                "disable gate",
                "again",
                "expect skipped gate",
                "enable gate",
                "again",
                "expect log checking",
                "diff 2 4")
            .words();
    assertThat(words)
        .containsSubsequence(
            "first difference", "+ ✗ gate threw 401", "The same steps, changes and response.");
  }

  @Test
  void aSavedTraceIsSteppedThroughLikeALiveOne() {
    assertThat(
            cli.passing(
                    "/admin/",
                    "export t.json",
                    "load rules",
                    "open t.json",
                    "break requireLogin",
                    "continue",
                    "source",
                    "print g.db")
                .words())
        .contains("of 20 · replay", "ctx.session().has(\"user\")", "g.db (Database)");
  }

  @Test
  void theAppAndTheFrameworkCanBeInspected() {
    assertThat(
            cli.passing(
                    "routes",
                    "hooks",
                    "source make_response",
                    "explain match",
                    "POST /login -d user=ann",
                    "cookies",
                    "response",
                    "history")
                .words())
        .contains(
            "GET /admin/users/<int:id> admin.user",
            "private Response makeResponse(",
            "In web.py application._match",
            "decoded {\"user\":\"ann\"}",
            "Location: /",
            "1 POST /login → 302 Found")
        .containsSubsequence(
            "processor timing",
            "before_request openDb",
            "after_request noStore",
            "teardown_request closeDb");
  }

  @Test
  void everyCommandHasHelpAndIsInTheReference() {
    String listed =
        cli.passing("help")
            .out()
            .lines()
            .filter(line -> line.startsWith("  "))
            .map(line -> line.substring(11))
            .collect(joining(" "));
    List<String> commands = Text.words(listed.replace(',', ' '));
    assertThat(commands).hasSizeGreaterThan(30);
    for (String command : commands) {
      assertThat(cli.passing("help " + command).out()).startsWith(command);
      assertThat(Path.of("../docs/repl.md")).content(UTF_8).contains("`" + command);
    }
  }

  @Test
  void aScriptCarriesOnAfterMistakesAndExitsOne() {
    Cli.Result result =
        cli.script(
            "stpe",
            "step",
            "GET",
            "load nosuch",
            "why adit",
            "/",
            "why adit",
            "expect status 404",
            "expect calls home",
            "export t.xyz",
            "DELETE /");
    assertThat(result.status()).isEqualTo(1);
    assertThat(result.err())
        .contains(
            "line 1: unknown command 'stpe'; did you mean 'step'?",
            "line 3: a request needs a path",
            "line 7: unknown name 'adit'; did you mean 'audit'?",
            "line 8: expect failed: expected status 404, but got status 200",
            "expected calls home, but got calls timing openDb home",
            "line 10: end the file's name in");
    assertThat(result.out()).contains("DELETE / → 405");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "post /login -d user=ann",
        "POST\u00A0/login\u00A0-d\u00A0user=ann",
        "/login -d 'user=ann'",
        "http://localhost:8080/login#top --data-urlencode user=ann",
        "/login -F user=ann",
        "curl 'https://shop.example/login' \\\n  -H 'Accept: */*' \\\n  -b 'theme=dark' \\\n  --data-raw $'user=\\x61nn' \\\n  --compressed",
        "curl ^\"https://shop.example/login^\" ^\n  -H ^\"sec-ch-ua: ^\\^\"Chromium^\\^\"^\" ^\n  --data-raw ^\"user=ann^&x=1^\"",
        "curl -sXPOST localhost:8080/login -duser=ann"
      })
  void requestsAreTakenAsPeopleTypeThem(String request) {
    cli.passing(request, "expect status 302", "/", "expect body Hello, ann");
  }

  @Test
  void redirectsAreFollowedOneTraceAHopButNotOutOfTheAppOrForEver() {
    assertThat(
            cli.passing("POST /login -d user=ann -L", "expect body Hello, ann", "history").words())
        .contains("1 POST /login → 302 Found 2 GET / → 200 OK");
    assertThat(cli.passing("add before_request away redirect https://shop.example/", "/ -L").out())
        .contains("Not followed: https://shop.example/");
    assertThat(cli.passing("load fix-login-loop", "/ -L").out())
        .contains("Stopped after 10 redirects");
  }

  @Test
  void loadEmptiesTheCookieJar() {
    cli.passing("POST /login -d user=ann", "load tour", "/admin/", "expect status 302");
  }

  @Test
  void aRequestFromTheNetworkStopsAtABreakpointWhileOthersGoOn() {
    List<String> screen = new CopyOnWriteArrayList<>();
    Out out = new Out(() -> Style.PLAIN, screen::addAll);
    try (ReplState state = new ReplState(out, out, folder, Duration.ofSeconds(30))) {
      Interpreter repl = new Interpreter(state, Prompter.NOBODY);
      repl.run("serve 0");
      repl.run("break requireLogin");
      int port = Loopback.port(String.join("\n", screen), "Serving");
      CompletableFuture<Loopback.Reply> paused =
          CompletableFuture.supplyAsync(() -> Loopback.get(port, "/admin/"));
      Wait.forText(
          () -> {
            state.lookAround();
            return String.join("\n", screen);
          },
          "A request from the network is paused");
      assertThat(Loopback.get(port, "/admin/").status()).isEqualTo(302);
      assertThat(paused).isNotDone();
      repl.run("set session.user ann");
      repl.run("continue");
      assertThat(paused.join().body()).isEqualTo("Welcome, admin.");
    }
  }
}
