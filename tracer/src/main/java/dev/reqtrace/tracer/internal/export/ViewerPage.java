package dev.reqtrace.tracer.internal.export;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.reqtrace.app.events.Registration;
import dev.reqtrace.app.internal.http.Http;
import dev.reqtrace.tracer.internal.explain.Lead;
import dev.reqtrace.tracer.internal.explain.RepeatedQuery;
import dev.reqtrace.tracer.internal.explain.Skips;
import dev.reqtrace.tracer.internal.explain.Why;
import dev.reqtrace.tracer.internal.explain.WhyQuestion;
import dev.reqtrace.tracer.internal.facts.Crash;
import dev.reqtrace.tracer.internal.facts.Repeats;
import dev.reqtrace.tracer.internal.facts.RequestState;
import dev.reqtrace.tracer.internal.facts.Timeline;
import dev.reqtrace.tracer.internal.io.Content;
import dev.reqtrace.tracer.internal.io.Disk;
import dev.reqtrace.tracer.internal.json.Documents;
import dev.reqtrace.tracer.internal.json.FileKind;
import dev.reqtrace.tracer.internal.json.TraceJson;
import dev.reqtrace.tracer.internal.picture.Picture;
import dev.reqtrace.tracer.internal.text.Style;
import dev.reqtrace.tracer.internal.view.Brief;
import dev.reqtrace.tracer.internal.view.LinesAsRun;
import dev.reqtrace.tracer.internal.view.SpanParts;
import dev.reqtrace.tracer.internal.words.Glossary;
import dev.reqtrace.tracer.internal.words.Phrases;
import dev.reqtrace.tracer.internal.words.RealNames;
import dev.reqtrace.tracer.trace.Span;
import dev.reqtrace.tracer.trace.Trace;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.Base64;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The viewer's files, the data it shows, and both together as one page. */
public final class ViewerPage {
  /** In an order in which each needs only those before it. */
  public static final List<String> MODULES =
      List.of(
          "dom.js",
          "timeline.js",
          "steps.js",
          "source.js",
          "heading.js",
          "tree.js",
          "panels.js",
          "pictures.js",
          "stepper.js",
          "compare.js",
          "filter.js",
          "list.js",
          "main.js");

  private static final int MAX_EXPLAINED = 150;
  private static final int MAX_RETURNED_TEXT = 60;
  private static final String STYLE_SHEET = "<link rel=\"stylesheet\" href=\"viewer.css\">";

  record Answer(String name, String answer) {}

  record Paragraph(String text, @Nullable String link) {}

  /** The row that stands for a span's children {@code from} up to {@code until}. */
  record Fold(int from, int until, String name, String outcome, long nanos) {}

  record Drawing(String title, String viewBox, List<Picture.Shape> shapes) {}

  private ViewerPage() {}

  public static String file(String name) {
    return requireNonNull(Disk.resource("dev/reqtrace/tracer/viewer/" + name));
  }

  /**
   * A trace as {@code shown} makes it, with its pictures and the words for each span, so that the
   * page says what the terminal says. The answer and the pictures draw on those {@code others} that
   * led up to it or overlap it.
   */
  public static Content data(Trace original, List<Trace> others, UnaryOperator<Trace> shown) {
    Trace trace = shown.apply(original);
    Skips skips = new Skips(trace);
    return out -> {
      // Masked cookies all look the same, so the originals say which requests led here.
      List<Trace> earlier = WhyQuestion.earlier(original, others).stream().map(shown).toList();
      WhyQuestion.Answer answer = new WhyQuestion(trace, earlier).answer("");
      List<Picture> pictures = Picture.of(original, new Timeline(trace), others, shown);
      Repeats repeats = new Repeats(trace, RepeatedQuery.in(trace)::containsKey);
      Iterable<ObjectNode> words =
          () -> trace.spans().stream().map(span -> words(span, trace, skips, repeats)).iterator();
      ObjectNode data =
          Documents.object()
              .putPOJO("trace", TraceJson.of(trace, FileKind.EXPORT))
              .put("statusLine", Http.statusLine(trace.status()))
              .put("opensAt", opensAt(trace, answer))
              .putPOJO("answer", answer.paragraphs().stream().map(ViewerPage::paragraph).toList())
              .put("isSure", answer.isSure())
              .putPOJO("curl", Curl.of(trace))
              .putPOJO("why", answers(trace))
              .putPOJO("pictures", pictures.stream().map(ViewerPage::drawing).toList())
              .putPOJO("came", RequestState.of(trace))
              .putPOJO("words", words);
      Documents.inPage(data).writeTo(out);
    };
  }

  /**
   * The link to what the answer points at first, or else to a crash or to the line that answered.
   */
  private static String opensAt(Trace trace, WhyQuestion.Answer answer) {
    Lead first = answer.paragraphs().get(0).lead();
    if (first != null && first.stop() > 0 && first.trace().id().equals(trace.id())) {
      return first.link();
    }
    Crash crash = trace.status() >= 500 ? Crash.of(trace) : null;
    return (crash == null ? WhyQuestion.decision(trace) : new Lead(trace, crash.stop(), null))
        .link();
  }

  private static Paragraph paragraph(WhyQuestion.Paragraph said) {
    return new Paragraph(said.text(), said.lead() == null ? null : said.lead().link());
  }

  private static List<Answer> answers(Trace trace) {
    Why why = new Why(trace);
    return Stream.concat(
            Stream.of("status", "session"), trace.registered().stream().map(Registration::name))
        .distinct()
        .limit(MAX_EXPLAINED)
        .map(name -> new Answer(name, String.join("\n", why.answer(name))))
        .toList();
  }

  private static Drawing drawing(Picture picture) {
    String viewBox = "0 " + picture.top() + " " + Picture.WIDTH + " " + picture.height();
    return new Drawing(picture.title(), viewBox, picture.shapes());
  }

  private static ObjectNode words(Span span, Trace trace, Skips skips, Repeats repeats) {
    Span end = SpanParts.after(span, 1, span.children().size());
    List<LinesAsRun.Line> lines = LinesAsRun.of(trace, span);
    return Documents.object()
        .putPOJO("lines", lines.isEmpty() ? null : lines)
        .putPOJO("folds", repeats.among(span).stream().map(run -> fold(span, run)).toList())
        .put("isMine", Brief.matters(span))
        .put("outcome", Phrases.outcome(span))
        .put("opening", opening(SpanParts.opening(span)))
        .put("changes", changes(SpanParts.opening(span)))
        .put("closing", end == null ? null : (Phrases.outcome(end) + " " + changes(end)).strip())
        .put("realName", RealNames.of(span, trace.dialect()))
        .put("purpose", Glossary.purpose(span))
        .put("because", span.ran() ? null : skips.cause(span));
  }

  /** A returned text is often a whole page. The step's panel has the rest of it. */
  private static String opening(Span span) {
    String outcome = Phrases.outcome(span);
    return outcome.startsWith("→ \"") ? Style.PLAIN.fit(outcome, MAX_RETURNED_TEXT) : outcome;
  }

  private static Fold fold(Span parent, Repeats.Run run) {
    Span row = SpanParts.fold(parent, run);
    return new Fold(run.start(), run.end(), row.name(), Phrases.outcome(row), run.nanos());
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
