package dev.reqtrace.tracer.internal.explain;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reqtrace.app.App;
import dev.reqtrace.app.AppContext;
import dev.reqtrace.app.Client;
import dev.reqtrace.app.Current;
import dev.reqtrace.app.events.Step;
import dev.reqtrace.app.internal.report.Steps;
import dev.reqtrace.tracer.internal.words.Vocabulary;
import dev.reqtrace.tracer.testing.Cli;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The tree, or one question, names the cause of a trouble. */
class CauseTest {
  private static final String SHOP =
      """
      import dev.reqtrace.app.*;
      import java.util.*;
      public class Shop {
        public static App app() {
          App app = App.flask();
          app.secretKey("k");
          app.beforeRequest("login", ctx -> ctx.path().equals("/api") ? Response.of(401, "") : null);
          app.get("/crash", "crash", ctx -> price(null));
          app.post("/take", "take", ctx -> "" + ctx.request().json());
          app.post("/nick", "nick", ctx -> "" + ctx.form("nick") + ctx.form("next"));
          app.get("/v1/ping", "ping", ctx -> "pong");
          app.get("/cart", "cart", ctx -> {
            if (ctx.session().get("cart") instanceof List<?> cart) {
              cart.remove(0);
            } else {
              ctx.session().put("cart", List.of(1, 2));
            }
            return "";
          });
          app.get("/loop", "loop", ctx -> ctx.redirect("/loop"));
          app.get("/lost", "lost", ctx -> java.util.concurrent.CompletableFuture.supplyAsync(() -> Current.request().path()).join());
          return app;
        }
        static String price(String item) {
          try {
            return item.trim();
          } catch (NullPointerException e) {
            throw new IllegalStateException("no price", e);
          }
        }
      }
      """;
  private static final String SITE =
      """
      {"dialect": "webpy", "hooks": [{"kind": "processor", "name": "catcher", "do": ["next"]}],
       "routes": [{"path": "/blog", "mount": {"routes": [{"name": "out", "path": "/out", "do": ["redirect /login"]}]}},
                  {"name": "bloggers", "path": "/bloggers", "do": ["return all"]},
                  {"name": "boom", "path": "/boom", "do": ["throw IllegalStateException"]}]}
      """;

  @TempDir Path folder;

  private Cli.Result on(String app, String... lines) {
    Cli cli = new Cli(folder);
    cli.write("Shop.java", SHOP);
    cli.write("site.json", SITE);
    return cli.passing(
        Stream.concat(Stream.of("load " + app), Stream.of(lines)).toArray(String[]::new));
  }

  @Test
  void aCrashPointsAtTheLineThatThrew() {
    assertThat(on("Shop.java", "GET /crash", "source", "stack").out())
        .containsPattern("✗ crash +threw IllegalStateException.* Shop.java:28")
        .contains("Thrown at Shop.java:28", "▶  28 │")
        .containsSubsequence(
            "price (Shop.java:28)",
            "a lambda in app (Shop.java:8)",
            "caused by NullPointerException",
            "(Shop.java:26)");
  }

  @Test
  void theRequestIsStateToo() {
    assertThat(
            on(
                    "tour",
                    "debug POST /login?next=/x -d user=ann -H 'Cookie: theme=dark' -H 'Accept: */*'",
                    "print request.form",
                    "print request.args",
                    "print request.headers.accept",
                    "print request.cookies",
                    "print request.method",
                    "print request.json",
                    "debug POST /login --json '{\"a\": 1}'",
                    "ctx")
                .words())
        .containsSubsequence(
            "request.form.user \"ann\"",
            "request.query.next \"/x\"",
            "request.headers.Accept */*",
            "request.cookies.theme \"dark\"",
            "request.method POST",
            "The request has nothing in request.json",
            "request.json {\"a\": 1}");
  }

  @Test
  void whatAWrapperDoesOnItsWayOutStandsBelowItsChildrenAndIsNoStop() {
    assertThat(on("tour", "GET /").words())
        .containsSubsequence(
            "timing Tour.java",
            "match",
            "delegate",
            "back in timing + header Server-Timing",
            "make_response")
        .containsOnlyOnce("Server-Timing");
    assertThat(on("tour", "debug GET /", "break make_response", "continue").words())
        .contains("step 12 · paused");
  }

  @Test
  void stagesShowTheirRealNamesAndBorrowedOnesAreMarked() {
    assertThat(on("tour", "GET /").out())
        .containsPattern("cleanup .* borrowed from web.py")
        .containsPattern("before_request +preprocess_request")
        .containsPattern("delegate +dispatch_request");
    assertThat(on("site.json", "GET /boom").out())
        .containsPattern("delegate +_delegate")
        .containsPattern("teardown +borrowed from Flask");
  }

  @Test
  void aBriefTreeHasOnlyTheAppsOwnFunctionsSkipsAndTraps() {
    assertThat(on("Shop.java", "brief on", "GET /v1/ping").out().lines().skip(2)).hasSize(3);
    assertThat(new Cli(folder).run("trace", "--brief", "/admin/users/7").words())
        .containsSubsequence("302 Found", "timing", "requireLogin", "⊘ audit", "closeDb")
        .doesNotContain("cleanup", "push contexts");
    assertThat(
            on("Shop.java", "GET /nope", "tree brief").words().split("404 Not Found flask", -1)[2])
        .contains("no rule fits")
        .doesNotContain("teardown");
  }

  @Test
  void aTallTreeEndsWithItsStatusAndALoopIsFolded() {
    assertThat(on("tour", "GET /boom").out()).endsWith("→ 500 Internal Server Error\n");
    assertThat(on("Shop.java", "GET /loop -L").words())
        .containsOnlyOnce("GET /loop → 302")
        .contains("It went /loop → /loop");
    assertThat(new Cli(folder).run("trace", "--app", "Shop.java", "-L", "/loop").out())
        .containsOnlyOnce("GET /loop → 302");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '§',
      textBlock =
          """
      Shop.java | POST /take -d a=1              | why 415     | must be application/json, and is application/x-www-form-urlencoded
      Shop.java | POST /nick -d nik=a            | why nick    | asked for `nick`; the form has `nik`
      Shop.java | POST /nick?next=/ -d nick=a    | why nick    | asked for `next`; it came in the query, not in the form
      Shop.java | POST /nick --json {}           | why nick    | the body is application/json, not a form
      Shop.java | GET /v1//ping                  | why ping    | lost: the path has a doubled slash
      Shop.java | GET /v1//ping                  | why status  | the path has a doubled slash, and the rule is spelled /v1/ping
      Shop.java | GET /cart;GET /cart            | why session | Note: a list or map inside the session was changed, which Flask does not notice, so the change is lost; call session.markModified()
      Shop.java | GET /cart                      | why cookie  | The response sets session, with HttpOnly; Path=/.
      Shop.java | GET /cart;GET /v1/ping         | why cookie  | The request came with session. The response sets no cookie (the session: not modified
      Shop.java | OPTIONS /api -H "Access-Control-Request-Method: PUT" | why 401 | CORS preflight: the browser asks for permission first, without cookies or credentials, and needs a 2xx. login refused it
      Shop.java | HEAD /v1/ping                  | why ping    | a GET route answers HEAD too
      Shop.java | GET /lost                      | why status  | For another thread, read the values first and hand those over
      site.json | GET /blog/out                  | why 303     | web.py put that prefix before it: it leads to /blog/login
      site.json | GET /bloggers                  | why bloggers | The sub-app at /blog takes every path that starts with those letters
      site.json | GET /boom                      | why catcher | catcher gets an HTTP error and never the IllegalStateException
      tour      | GET /admin/                    | why did audit not run? | audit (Tour.java:36) did not run
      tour      | GET /admin/                    | why didn't audit run   | audit (Tour.java:36) did not run
      tour      | GET /nope                      | why did I get a 404    | The status is 404
      """)
  void whyGivesTheReason(String app, String requests, String question, String reason) {
    assertThat(on(app, (requests + ";" + question).split(";", -1)).words()).contains(reason);
  }

  @Test
  void aValueThatWasReadFirstReachesAnotherThread() {
    App app = App.flask();
    app.get(
        "/",
        ctx -> {
          String path = Current.request().path();
          return CompletableFuture.supplyAsync(
                  () -> {
                    try (AppContext own = app.pushContext()) {
                      return path + own.g().asMap() + Current.g().asMap();
                    }
                  })
              .join();
        });
    assertThat(new Client(app).get("/").text()).isEqualTo("/{}{}");
  }

  @Test
  void wordsFromOtherDebuggersWork() {
    assertThat(
            on(
                    "tour",
                    "break requireLogin",
                    "run GET /admin/",
                    "bt",
                    "where",
                    "list",
                    "set session.user=ann",
                    "finish",
                    "clear",
                    "run",
                    "run")
                .words())
        .containsSubsequence(
            "break requireLogin",
            "Calls, outermost first",
            "Calls, outermost first",
            "▶ 35",
            "session.user = \"ann\"",
            "No breakpoints are left",
            "GET /admin/ → 200",
            "GET /admin/ → 200");
  }

  @Test
  void breakingAtALineStopsBeforeTheFunctionThatHoldsItAndSaysSo() {
    assertThat(on("Shop.java", "break Shop.java:14", "break Shop.java:26", "GET /cart").words())
        .contains(
            "stop before cart, which contains line 14",
            "stop before crash, which calls price",
            "break cart ·");
    assertThat(new Cli(folder).script("load Shop.java", "break Shop.java:999").err())
        .contains("is not in a hook or route");
  }

  @Test
  void explainKnowsEverydayWordsRealNamesAndStatusesAndSuggestsTheNearest() {
    assertThat(
            on(
                    "tour",
                    "explain Cookies",
                    "explain app_context",
                    "explain dispatch_request",
                    "explain 405",
                    "explain 418",
                    "explain kept for later",
                    "explain sketches",
                    "explain twin")
                .words())
        .containsSubsequence(
            "A small named text",
            "Holds g",
            "Calls the handler or the sub-app that match found",
            "Method Not Allowed",
            "I'm a Teapot",
            "delegate throws the error",
            "written as a JSON file",
            "the twin of hooks is hooks-py");
    assertThat(new Cli(folder).script("explain endpiont").err())
        .contains("did you mean 'endpoint'");
  }

  @Test
  void explainKnowsEveryRowOfTheFrameworkAndEveryRealName() throws IllegalAccessException {
    for (java.lang.reflect.Field field : Steps.class.getFields()) {
      if (field.get(null) instanceof Step step) {
        assertThat(Vocabulary.termFor(step.name())).as(step.name()).isNotNull();
      }
    }
    assertThat(
            Stream.of(
                    "RequestContext.push",
                    "match_request",
                    "preprocess_request",
                    "finalize_request",
                    "process_response",
                    "RequestContext.pop",
                    "_cleanup",
                    "handle_with_processors",
                    "_match",
                    "_delegate",
                    "borrowed",
                    "back in")
                .filter(name -> Vocabulary.termFor(name) == null))
        .isEmpty();
  }

  @Test
  void aWebpyCookieIsPrintedAsWebpyReadsIt() {
    assertThat(
            new Cli(folder)
                .passing("load onion", "GET / -H 'Cookie: a=x%20y'", "print request.cookies")
                .out())
        .contains("x y");
  }
}
