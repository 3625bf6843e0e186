package dev.reqtrace.tracer.internal.export;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.reqtrace.app.events.Registration;
import dev.reqtrace.app.internal.http.Http;
import dev.reqtrace.tracer.internal.io.Content;
import dev.reqtrace.tracer.internal.io.Disk;
import dev.reqtrace.tracer.internal.json.JsonOut;
import dev.reqtrace.tracer.internal.json.TraceWriter;
import dev.reqtrace.tracer.internal.picture.Picture;
import dev.reqtrace.tracer.internal.view.Crash;
import dev.reqtrace.tracer.internal.view.Glossary;
import dev.reqtrace.tracer.internal.view.Moments;
import dev.reqtrace.tracer.internal.view.Phrases;
import dev.reqtrace.tracer.internal.view.RealNames;
import dev.reqtrace.tracer.internal.view.RequestState;
import dev.reqtrace.tracer.internal.view.Skips;
import dev.reqtrace.tracer.internal.view.Timeline;
import dev.reqtrace.tracer.internal.view.Why;
import dev.reqtrace.tracer.trace.Span;
import dev.reqtrace.tracer.trace.Trace;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.Base64;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The viewer's files, the data it shows, and both together as one page. */
public final class ViewerPage {
  /** In an order in which each needs only those before it. */
  public static final List<String> MODULES =
      List.of(
          "dom.js",
          "timeline.js",
          "tree.js",
          "panels.js",
          "pictures.js",
          "stepper.js",
          "compare.js",
          "list.js",
          "main.js");

  private static final int MAX_EXPLAINED = 150;
  private static final String STYLE_SHEET = "<link rel=\"stylesheet\" href=\"viewer.css\">";

  private ViewerPage() {}

  public static String file(String name) {
    return requireNonNull(Disk.resource("dev/reqtrace/tracer/viewer/" + name));
  }

  /**
   * A trace as {@code shown} makes it, with its pictures and the words for each span, so that the
   * page says what the terminal says. The pictures draw on those {@code others} that led up to it
   * or overlap it.
   */
  public static Content data(Trace original, List<Trace> others, UnaryOperator<Trace> shown) {
    Trace trace = shown.apply(original);
    Skips skips = new Skips(trace);
    return JsonOut.object(
        JsonOut.Layout.IN_PAGE,
        out -> {
          out.object("trace", () -> TraceWriter.write(trace, out));
          out.put("statusLine", Http.statusLine(trace.status()));
          Crash crash = trace.status() >= 500 ? Crash.of(trace) : null;
          out.put("opensAt", crash == null ? 0 : crash.stop());
          Why why = new Why(trace);
          out.objects(
              "why",
              Stream.concat(
                      Stream.of("status", "session"),
                      trace.registered().stream().map(Registration::name))
                  .distinct()
                  .limit(MAX_EXPLAINED)
                  .toList(),
              name -> {
                out.put("name", name);
                out.put("answer", String.join("\n", why.answer(name)));
              });
          out.objects(
              "pictures",
              Picture.of(original, new Timeline(trace), others, shown),
              picture -> write(picture, out));
          out.object("came", () -> RequestState.of(trace).forEach(out::put));
          out.objects(
              "words",
              trace.spans(),
              span -> {
                Span closing = Moments.after(span, 1, span.children().size());
                out.put("outcome", Phrases.outcome(span));
                out.put("opening", Phrases.outcome(Moments.opening(span)));
                out.put("changes", changes(Moments.opening(span)));
                out.put(
                    "closing",
                    closing == null
                        ? null
                        : (Phrases.outcome(closing) + " " + changes(closing)).strip());
                out.put("realName", RealNames.of(span, trace.dialect()));
                out.put("purpose", Glossary.purpose(span));
                out.put("because", span.ran() ? null : skips.cause(span));
              });
        });
  }

  private static void write(Picture picture, JsonOut out) {
    out.put("title", picture.title());
    out.put("viewBox", "0 " + picture.top() + " " + Picture.WIDTH + " " + picture.height());
    out.objects(
        "shapes",
        picture.shapes(),
        shape -> {
          out.put("tag", shape.tag());
          out.object("attributes", () -> shape.attributes().forEach(out::put));
          out.put("text", shape.text());
          out.put("from", shape.from());
          out.put("until", shape.until());
        });
  }

  private static String changes(Span span) {
    return Phrases.notable(span).stream()
        .limit(8)
        .map(c -> Phrases.change(c, false))
        .collect(joining(", "));
  }

  public static String styles() {
    return file("theme.css") + file("viewer.css") + file("pictures.css");
  }

  /** All the modules as one script, since a page that is opened as a file can import none. */
  public static String script() {
    return MODULES.stream()
        .map(ViewerPage::file)
        .collect(joining("\n", "\"use strict\";\n", ""))
        .replaceAll("(?m)^import .*\n|^export ", "");
  }

  static Content selfContained(Content data) {
    String script = script();
    return page(
        data,
        policy("'unsafe-inline'", "'" + hash(script) + "'") + "<style>\n" + styles() + "</style>",
        "<script>" + script + "</script>");
  }

  /**
   * A page for a folder that also holds {@link #styles} as viewer.css, and {@link #script} as
   * viewer.js.
   */
  public static Content linked(Content data, String moreInHead) {
    return page(
        data,
        moreInHead + policy("'self'", "'self'") + STYLE_SHEET,
        "<script src=\"viewer.js\"></script>");
  }

  private static String policy(String styles, String scripts) {
    return "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src "
        + styles
        + "; img-src data:; script-src "
        + scripts
        + "\">\n";
  }

  private static Content page(Content data, String style, String script) {
    String[] around =
        file("index.html")
            .replace(STYLE_SHEET, style)
            .split(Pattern.quote("<script type=\"module\" src=\"main.js\"></script>"), 2);
    return out -> {
      out.write(around[0] + "<script type=\"application/json\" id=\"embedded\">");
      data.writeTo(out);
      out.write("</script>\n" + script + around[1]);
    };
  }

  private static String hash(String script) {
    try {
      return "sha256-"
          + Base64.getEncoder()
              .encodeToString(MessageDigest.getInstance("SHA-256").digest(script.getBytes(UTF_8)));
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("every Java has SHA-256", e);
    }
  }
}
