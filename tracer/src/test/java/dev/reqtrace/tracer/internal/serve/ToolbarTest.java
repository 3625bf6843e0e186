package dev.reqtrace.tracer.internal.serve;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reqtrace.app.App;
import dev.reqtrace.app.Handler;
import dev.reqtrace.app.Request;
import dev.reqtrace.app.Response;
import dev.reqtrace.tracer.Tracer;
import dev.reqtrace.tracer.internal.facts.PageFiles;
import dev.reqtrace.tracer.internal.load.ModelApp;
import dev.reqtrace.tracer.internal.record.RecentTraces;
import dev.reqtrace.tracer.testing.Loopback;
import dev.reqtrace.tracer.trace.Trace;
import java.net.URI;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which responses get the bar. All others, and every trace, keep the app's own bytes. */
class ToolbarTest {
  private static final String NAVIGATES = "Sec-Fetch-Dest: document";
  private static final String PAGE = "<!doctype html><p>Héllo</p>";

  private final RecentTraces traces = new RecentTraces();

  private Loopback.Reply get(Handler handler, boolean hasToolbar, String... headers) {
    App app = App.flask();
    app.get("/", "home", handler);
    ModelApp model = new ModelApp("test", app);
    try (TracingServer server =
        TracingServer.traced(
            () -> model,
            () -> "",
            0,
            0,
            traces,
            false,
            hasToolbar,
            (recorder, wire, link) -> {
              Trace trace = recorder.record(wire);
              traces.add(trace);
              return trace;
            })) {
      return Loopback.get(URI.create(server.url()).getPort(), "/", headers);
    }
  }

  @Test
  void aPageKeepsItsBytesAndItsCachingAndIsFollowedByTheBar() {
    Loopback.Reply reply =
        get(
            ctx -> Response.of(PAGE).header("ETag", "\"1\"").header("Cache-Control", "max-age=9"),
            true,
            NAVIGATES);
    assertThat(reply.body()).startsWith(PAGE + "<script>").endsWith("</script>").contains("200 OK");
    assertThat(reply.body().substring(PAGE.length())).matches("\\p{ASCII}*");
    assertThat(reply.header("ETag")).isEqualTo("\"1\"");
    assertThat(reply.header("Cache-Control")).isEqualTo("max-age=9");
    Trace.Answered traced = traces.traces().get(0).response();
    assertThat(traced.body().text()).isEqualTo(PAGE);
    assertThat(traced.header("Content-Length")).containsExactly("28");
  }

  @Test
  void aStreamedPageGetsTheBarAfterItsLastChunk() {
    assertThat(get(ctx -> Stream.of("<p>a", "<p>b"), true, NAVIGATES).body())
        .startsWith("<p>a<p>b<script>");
  }

  @Test
  void otherClientsAndNoToolbarGetTheAppsOwnBytes() {
    assertThat(
            List.of(
                get(ctx -> PAGE, true),
                get(ctx -> PAGE, true, "Sec-Fetch-Dest: empty"),
                get(ctx -> PAGE, true, "Sec-Fetch-Dest: iframe"),
                get(ctx -> PAGE, false, NAVIGATES)))
        .allMatch(
            reply -> reply.body().equals(PAGE) && reply.header("Content-Length").equals("28"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      false | Content-Type | application/json
      false | Content-Type | text/plain
      false | Content-Type | application/xhtml+xml
      false | Content-Type | text/html; charset=UTF-16LE
      true  | Content-Type | TEXT/HTML;charset=windows-1251
      false | Content-Encoding | gzip
      false | Content-Disposition | attachment; filename=a.html
      false | Cache-Control | public, no-transform
      false | Content-Digest | sha-256=:abc=:
      false | Content-Security-Policy | default-src 'self'
      false | Content-Security-Policy | script-src 'unsafe-inline' 'nonce-abc'
      false | Content-Security-Policy | script-src 'unsafe-inline'; script-src-elem 'self'
      false | Content-Security-Policy | img-src *, script-src 'none'
      false | Content-Security-Policy | sandbox allow-forms
      false | Content-Security-Policy-Report-Only | script-src 'self'
      true  | Content-Security-Policy | default-src 'none'; script-src 'unsafe-inline'
      true  | Content-Security-Policy | frame-ancestors 'none'; style-src 'self'
      """)
  void aHeaderCanForbidTheBar(boolean hasBar, String name, String value) {
    String body = get(ctx -> Response.of(PAGE).header(name, value), true, NAVIGATES).body();
    assertThat(body).startsWith(PAGE);
    assertThat(body.length() > PAGE.length()).isEqualTo(hasBar);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      false | <meta http-equiv="Content-Security-Policy" content="script-src 'self'"><p>a
      false | <META content="default-src 'none'" http-equiv=content-security-policy>
      true  | <meta http-equiv="Content-Security-Policy" content="script-src 'unsafe-inline'">
      false | <form><textarea name=a>text</form>
      false | <p>a <!-- never closed
      false | <p>a <a href="/x
      true  | <script>let a = "<textarea>"</script><!-- <style> --><p>1 < 2
      """)
  void soCanThePageItself(boolean hasBar, String page) {
    String body = get(ctx -> page, true, NAVIGATES).body();
    assertThat(body).startsWith(page);
    assertThat(body.length() > page.length()).isEqualTo(hasBar);
  }

  @Test
  void aPagesFilesTakeOneLineUnlessTheyFail() {
    Tracer tracer = new Tracer(App.flask());
    Function<String, Trace> image =
        path -> tracer.send(Request.of("GET", path).withHeader("Sec-Fetch-Dest", "image"));
    assertThat(PageFiles.belongsToAPage(image.apply("/favicon.ico"))).isTrue();
    assertThat(PageFiles.belongsToAPage(image.apply("/logo.png"))).isFalse();
    assertThat(PageFiles.belongsToAPage(tracer.get("/favicon.ico"))).isFalse();
  }

  @Test
  void aJavaAppsQueriesAreCounted() {
    Handler page = ctx -> ctx.span("SELECT posts", () -> PAGE);
    assertThat(get(page, true, NAVIGATES).body()).contains("1 query");
  }
}
