package dev.reqtrace.tracer.internal.viewer;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.reqtrace.app.App;
import dev.reqtrace.app.Ctx;
import dev.reqtrace.app.HttpError;
import dev.reqtrace.app.Response;
import dev.reqtrace.app.Service;
import dev.reqtrace.app.events.Kind;
import dev.reqtrace.app.internal.report.Thrown;
import dev.reqtrace.tracer.internal.export.ViewerPage;
import dev.reqtrace.tracer.internal.facts.Crash;
import dev.reqtrace.tracer.internal.facts.Facts;
import dev.reqtrace.tracer.internal.facts.PageFiles;
import dev.reqtrace.tracer.internal.io.Content;
import dev.reqtrace.tracer.internal.mask.Masking;
import dev.reqtrace.tracer.internal.record.RecentTraces;
import dev.reqtrace.tracer.internal.view.Diff;
import dev.reqtrace.tracer.internal.words.Phrases;
import dev.reqtrace.tracer.trace.Span;
import dev.reqtrace.tracer.trace.Trace;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The viewer's own little server, written with the framework it shows. It can only be read. */
public final class Viewer {
  private static final String POLICY =
      "default-src 'self'; img-src data:; frame-ancestors 'none'; base-uri 'none'";

  private final RecentTraces traces;
  private final UnaryOperator<Trace> shown;

  private Viewer(RecentTraces traces, boolean reveal) {
    this.traces = traces;
    shown = Masking.unless(reveal);
  }

  public static Service service(RecentTraces traces, boolean reveal, Supplier<String> appUrl) {
    Viewer viewer = new Viewer(traces, reveal);
    App app = App.flask();
    app.beforeRequest(Viewer::checkHost);
    app.afterRequest(
        (ctx, response) ->
            response
                .header("Content-Security-Policy", POLICY)
                .header("X-Content-Type-Options", "nosniff")
                .header("Cache-Control", "no-store"));
    app.get("/", ctx -> ViewerPage.file("index.html"));
    app.get("/viewer.css", ctx -> typed("text/css", ViewerPage.styles()));
    for (String module : ViewerPage.MODULES) {
      app.get("/" + module, ctx -> typed("text/javascript", ViewerPage.file(module)));
    }
    app.get("/api/app", ctx -> Map.of("url", appUrl.get()));
    app.get("/api/traces", viewer::list);
    app.get(
        "/api/traces/<id>",
        ctx -> json(ViewerPage.data(viewer.find(ctx, "id"), traces.traces(), viewer.shown)));
    app.get("/api/diff/<a>/<b>", viewer::diff);
    return app;
  }

  /** A page elsewhere can point its own name at 127.0.0.1, but it cannot fake the Host header. */
  private static @Nullable Object checkHost(Ctx ctx) {
    String host = requireNonNullElse(ctx.request().header("Host"), "");
    boolean local = host.matches("(?i)(localhost|127\\.0\\.0\\.1|\\[::1])(:[0-9]+)?");
    return local
        ? null
        : typed("text/plain", "The viewer answers only to localhost.\n").status(403);
  }

  /** The ids of all traces, and a line on each that is newer than {@code ?after=NUMBER}. */
  private Object list(Ctx ctx) {
    String after = requireNonNullElse(ctx.query("after"), "");
    long known = after.matches("[0-9]{1,18}") ? Long.parseLong(after) : 0;
    List<RecentTraces.Numbered> all = traces.all();
    return Map.of(
        "ids", all.stream().map(entry -> entry.trace().id()).toList(),
        "added", all.stream().filter(entry -> entry.number() > known).map(this::summary).toList());
  }

  private Map<String, Object> summary(RecentTraces.Numbered entry) {
    Trace trace = shown.apply(entry.trace());
    boolean isFile = PageFiles.isOne(trace);
    Optional<Trace> page =
        PageFiles.belongsToAPage(trace)
            ? PageFiles.pageOf(entry.trace(), traces.traces())
            : Optional.empty();
    Crash crash = Crash.of(trace);
    Thrown error = crash == null ? null : Facts.error(crash.span());
    return Map.of(
        "isFile", isFile,
        "page", page.map(Trace::id).orElse(""),
        "error", error == null ? "" : error.briefly(),
        "words", (isFile ? "static " : "") + searchable(trace),
        "number", entry.number(),
        "id", trace.id(),
        "method", trace.request().method(),
        "target", trace.request().target(),
        "status", trace.status(),
        "durationNanos", trace.root().durationNanos());
  }

  /** The names of the handlers that ran, and all that was thrown. */
  private static String searchable(Trace trace) {
    Stream<String> handlers =
        trace.spans().stream()
            .filter(span -> span.ran() && span.kind() == Kind.CALL)
            .map(Span::name);
    Stream<String> errors =
        trace.spans().stream().map(Facts::error).filter(Objects::nonNull).map(Thrown::words);
    return Stream.concat(handlers, errors).distinct().collect(joining(" "));
  }

  private Object diff(Ctx ctx) {
    Trace a = shown.apply(find(ctx, "a"));
    Trace b = shown.apply(find(ctx, "b"));
    Diff diff = new Diff(a, b);
    return Map.of(
        "a", Phrases.headline(a),
        "b", Phrases.headline(b),
        "first", diff.firstDivergence(),
        "rows",
            diff.rows().stream()
                .map(row -> List.of(String.valueOf(row.side()), row.text()))
                .toList());
  }

  private Trace find(Ctx ctx, String arg) {
    return traces.byId(ctx.args().get(arg, String.class)).orElseThrow(() -> new HttpError(404));
  }

  private static Response typed(String type, String text) {
    return Response.of(text).header("Content-Type", type + "; charset=utf-8");
  }

  private static Response json(Content content) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    content.writeTo(bytes);
    return Response.of(bytes.toByteArray())
        .header("Content-Type", "application/json; charset=utf-8");
  }
}
