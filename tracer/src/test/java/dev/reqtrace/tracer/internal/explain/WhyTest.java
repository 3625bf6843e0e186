package dev.reqtrace.tracer.internal.explain;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.reqtrace.app.CookieJar;
import dev.reqtrace.app.events.Registration;
import dev.reqtrace.tracer.internal.record.TracedApp;
import dev.reqtrace.tracer.testing.Cases;
import dev.reqtrace.tracer.testing.Cli;
import dev.reqtrace.tracer.trace.Trace;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class WhyTest {
  /** What Why falls back on when the trace does not tell it enough. */
  private static final String[] VAGUE = {
    "ended before this step",
    "ended early",
    "the request did not reach it",
    "it was skipped",
    "its route did not run",
    "it was chosen",
    "too many routes",
    "did not choose it",
    ": null"
  };

  @TempDir Path folder;

  @ParameterizedTest
  @MethodSource("dev.reqtrace.tracer.testing.Cases#all")
  void everyRegisteredNameHasASpecificAndTrueAnswer(Cases.Case recorded) {
    TracedApp app = recorded.load();
    CookieJar jar = new CookieJar();
    for (JsonNode exchange : recorded.exchanges()) {
      Trace trace = Cases.trace(app, Cases.request(exchange), jar);
      for (Registration registered : trace.registered()) {
        String answer = String.join(" ", new Why(trace).answer(registered.name()));
        assertThat(answer).contains(registered.source().toString()).doesNotContain(VAGUE);
        boolean ran =
            trace.spans().stream()
                .anyMatch(
                    span ->
                        span.ran()
                            && span.step().role() != null
                            && !span.step().role().equals("mount")
                            && span.name().equals(registered.name()));
        assertThat(answer.matches(".*?\\) ran\\b.*")).as(answer).isEqualTo(ran);
      }
      assertThat(new Why(trace).answer("status").get(0))
          .startsWith("The status is " + trace.status())
          .doesNotContain("nothing set another");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "/admin/|audit|audit (Tour.java:N) did not run: requireLogin (Tour.java:N) answered 302 first.",
        "/admin/|admin.dashboard|its pattern won, but requireLogin (Tour.java:N) answered 302 first.",
        "/|audit|it belongs to the blueprint admin, and the request matched / → home.",
        "/admin/nope|audit|the request matched no route (no rule fits: 404), so it is in no blueprint.",
        "/admin/users/abc|user|/admin/users/<int:id> lost: `abc` is not an int.",
        "/boom|notFound|it is for 404, and the error is IllegalStateException",
        "/boom|200|The status is 500, not 200: boom (Tour.java:N) threw IllegalStateException: g.nobody is not set; then no handler",
        "/|closeDb|ran: it is registered as teardown_request for the whole app. It changed: - g.db."
      })
  void answersFollowTheChainOfCause(String path, String name, String answer) {
    assertThat(
            new Cli(folder).passing(path, "why " + name).words().replaceAll("java:\\d+", "java:N"))
        .contains(answer);
  }

  @Test
  void aHookOfASubAppSaysWhyItsMountLost() {
    assertThat(new Cli(folder).passing("load sub-apps", "/other", "why blogIn").words())
        .contains(
            "it belongs to the app at /blog, which was not entered: /blog lost: the path does not start with this prefix");
  }

  @Test
  void aSavedTraceAnswersWithoutItsApp() {
    Cli cli = new Cli(folder);
    cli.run("trace", "--app", "hooks", "/", "-o", "t.json");
    assertThat(cli.passing("open t.json", "why count").words()).contains("answered 401 first");
  }
}
