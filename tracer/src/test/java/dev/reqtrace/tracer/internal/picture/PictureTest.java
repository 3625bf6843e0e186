package dev.reqtrace.tracer.internal.picture;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reqtrace.app.CookieJar;
import dev.reqtrace.tracer.internal.commands.Interpreter;
import dev.reqtrace.tracer.internal.commands.Prompter;
import dev.reqtrace.tracer.internal.commands.ReplState;
import dev.reqtrace.tracer.internal.facts.Timeline;
import dev.reqtrace.tracer.internal.io.Disk;
import dev.reqtrace.tracer.internal.load.ModelApp;
import dev.reqtrace.tracer.internal.mask.Masking;
import dev.reqtrace.tracer.internal.python.Python;
import dev.reqtrace.tracer.internal.text.Out;
import dev.reqtrace.tracer.internal.text.Text;
import dev.reqtrace.tracer.testing.Cases;
import dev.reqtrace.tracer.testing.Cli;
import dev.reqtrace.tracer.testing.Pythons;
import dev.reqtrace.tracer.trace.Span;
import dev.reqtrace.tracer.trace.Trace;
import java.awt.geom.Rectangle2D;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class PictureTest {
  private final List<Trace> traces = new ArrayList<>();

  private void play(Python python, String... lines) {
    try (ReplState repl =
        new ReplState(Out.silent(), Out.silent(), Path.of(""), Duration.ofSeconds(30), python)) {
      repl.observe(traces::add);
      Stream.of(lines).forEach(new Interpreter(repl, Prompter.NOBODY)::run);
    }
  }

  private void play(String... lines) {
    play(Python.DEFAULT, lines);
  }

  private List<Picture> pictures(Trace trace) {
    return Picture.of(trace, new Timeline(Masking.apply(trace)), traces, Masking::apply);
  }

  private static List<Picture.Shape> at(Picture picture, int stop) {
    return picture.shapes().stream()
        .filter(shape -> shape.from() <= stop && stop < shape.until())
        .toList();
  }

  /** The words in a picture of the last trace, at the first span of a name or else at the end. */
  private List<String> words(String title, String span) {
    Trace trace = traces.get(traces.size() - 1);
    int stop = trace.spans().stream().map(Span::name).toList().indexOf(span);
    Picture picture =
        pictures(trace).stream().filter(one -> one.title().equals(title)).findFirst().orElseThrow();
    return at(picture, stop < 0 ? trace.spans().size() : stop).stream()
        .map(Picture.Shape::text)
        .filter(text -> !text.isEmpty())
        .toList();
  }

  @Test
  void anEarlyAnswerTurnsRoundBeforeTheCentre() {
    play("GET /admin/");
    assertThat(words("Onion", "audit"))
        .contains(
            "timing",
            "⊘ audit",
            "⊘ dashboard",
            "requireLogin answered, so the request turns back, and never reaches the centre.");
    assertThat(words("Onion", "closeDb")).contains("On the way out: closeDb.");
  }

  @Test
  void anExceptionClimbsPastAHookAndEndsAtTheFramework() {
    play("load onion", "GET /broken");
    assertThat(words("Onion", "close"))
        .contains("✗ broken", "The exception moves outward, and has reached close.");
    assertThat(words("Onion", "make_response"))
        .contains("The exception moves outward, and has reached make_response.");
    assertThat(words("Onion", "teardown")).contains("On the way out: teardown.");
  }

  @Test
  void aSubAppIsALayerAndMiddlewareCanKeepTheFrameworkOut() {
    play("load sub-apps", "GET /blog/3");
    assertThat(words("Onion", "post")).contains("sub-app /blog", "At the centre: post.");
    play("load gateway", "GET /hello -H 'User-Agent: robot'");
    assertThat(words("Onion", "the end"))
        .contains(
            "⊘ Flask",
            "The answer, 403 Forbidden, has been sent. The request turned back at noRobots.");
  }

  @Test
  void aPausedRequestIsSeenBesideTheOneThatOvertookIt() {
    play("load threads", "break greet", "GET /greet?name=ann", "GET /greet?name=bob", "continue");
    assertThat(words("Contexts", "greet")).contains("g.name = \"ann\"", "g.name = \"bob\"");
    assertThat(words("Contexts", "teardown"))
        .contains("g.name = \"ann\"", "no request now")
        .doesNotContain("g.name = \"bob\"");
    Collections.reverse(traces);
    assertThat(words("Contexts", "greet")).contains("g.name = \"ann\"", "g.name = \"bob\"");
  }

  @Test
  void aLeakedContextLiesOnTheThreadUntilTheNextCleanup() {
    play("load threads", "GET /leak");
    assertThat(words("Contexts", "the end")).contains("never closed");
    play("load threads", "GET /leak", "GET /greet");
    assertThat(words("Contexts", "cleanup")).contains("from an earlier request");
    assertThat(words("Contexts", "load")).contains("no context");
  }

  @Test
  void aContextThatARealAppPushesCoversTheFirstG() {
    play(new Python(Pythons.flask3(), Map.of()), "load contexts-py", "GET /nested?lang=fr");
    assertThat(words("Contexts", "greeting")).contains("its g is hidden for now", "g is empty");
    assertThat(words("Contexts", "make_response"))
        .contains("g.language = \"fr\"")
        .doesNotContain("g is empty");
  }

  @Test
  void cookiesTravelThroughARedirectAndAnotherVisitorIsLeftOut() {
    play(
        "POST /login -d user=ann -L",
        "visitor bob",
        "POST /login?bob -d user=bob",
        "visitor you",
        "GET /logout");
    assertThat(words("Browser", "logout"))
        .contains(
            "POST /login",
            "302 to /",
            "Set-Cookie: session #1",
            "↳ GET /",
            "Cookie: session #1",
            "holds user = \"ann\"")
        .doesNotContain("deletes session", "POST /login?bob");
    assertThat(words("Browser", "the end")).contains("deletes session", "nothing");
  }

  @Test
  void theStoreChangesWhenTheSessionIsSavedAndADroppedCookieNeverReachesTheJar() {
    play("load counter", "GET /", "GET /");
    assertThat(words("Browser", "save session")).contains("the data", "visits = 1");
    assertThat(words("Browser", "teardown")).contains("visits = 2");
    play("load sticky", "POST http://shop.test/shop/login -d user=ann");
    assertThat(words("Browser", "the end")).contains("✗ session #1 is dropped", "nothing");
  }

  @Test
  void anExportDrawsTheRequestsBeforeItWithoutTheirSecrets(@TempDir Path folder) {
    Cli cli = new Cli(folder);
    cli.passing(
        "GET /earlier?token=hunter2hunter2",
        "export a.json",
        "GET /",
        "export b.json",
        "export t.html");
    cli.write(
        "day.jsonl",
        Disk.readText(folder.resolve("a.json")) + Disk.readText(folder.resolve("b.json")));
    cli.run("show", "day.jsonl", "last", "-o", "u.html");
    for (String page : List.of("t.html", "u.html")) {
      assertThat(folder.resolve(page))
          .content()
          .contains("GET /earlier?token=***")
          .doesNotContain("hunter2");
    }
  }

  @Test
  void everyRecordedAppIsDrawnWithinBoundsAndWithNoTextOverAnother() throws IOException {
    for (Cases.Case recorded : Cases.sample()) {
      ModelApp app = recorded.load();
      CookieJar jar = new CookieJar();
      traces.clear();
      recorded
          .exchanges()
          .forEach(exchange -> traces.add(Cases.trace(app, Cases.request(exchange), jar)));
      for (Trace trace : traces) {
        pictures(trace)
            .forEach(
                picture ->
                    IntStream.rangeClosed(1, trace.spans().size())
                        .forEach(
                            stop ->
                                checkLayout(
                                    at(picture, stop),
                                    recorded + " " + picture.title() + " " + stop)));
      }
    }
  }

  private static void checkLayout(List<Picture.Shape> shapes, String where) {
    assertThat(shapes.stream().filter(shape -> shape.tag().equals("caption")))
        .as(where)
        .singleElement()
        .matches(caption -> !caption.text().isBlank());
    List<Rectangle2D> taken = new ArrayList<>();
    for (Picture.Shape text :
        shapes.stream().filter(shape -> shape.tag().equals("text")).toList()) {
      double width = 7.2 * Text.width(text.text());
      String look = text.attributes().get("class");
      double x =
          Integer.parseInt(text.attributes().get("x"))
              - (look.contains("middle") ? width / 2 : look.contains("end") ? width : 0);
      Rectangle2D room =
          new Rectangle2D.Double(x, Integer.parseInt(text.attributes().get("y")), width, 12);
      assertThat(x >= 0 && x + width <= Picture.WIDTH && taken.stream().noneMatch(room::intersects))
          .as(() -> where + ": " + text)
          .isTrue();
      taken.add(room);
    }
  }
}
