package dev.reqtrace.tracer.internal.view;

import static java.util.Objects.requireNonNullElse;

import dev.reqtrace.app.events.Kind;
import dev.reqtrace.tracer.internal.text.Style;
import dev.reqtrace.tracer.trace.Span;
import dev.reqtrace.tracer.trace.Trace;
import java.util.List;
import java.util.regex.Matcher;
import org.jspecify.annotations.Nullable;

/** Why a recorded skip happened, in words. */
public final class Skips {
  private Skips() {}

  /** Why a span was skipped, with the place of the function to blame and what it answered. */
  public static String cause(Trace trace, Span skipped) {
    String reason = requireNonNullElse(skipped.reason(), "it was skipped");
    String name = skipped.attribute("cause");
    Span culprit = null;
    for (Span span : name.isEmpty() ? List.<Span>of() : trace.spans()) {
      if (span.name().equals(name) && span.ran() && span.startNanos() <= skipped.startNanos()) {
        culprit = span;
      }
    }
    if (culprit == null || !reason.startsWith(name)) {
      return reason;
    }
    String what =
        culprit.attribute("error").isEmpty() ? culprit.attribute("result") : Words.error(culprit);
    String brief = what.matches("[0-9]{3}\\b.*") ? what.substring(0, 3) : Style.PLAIN.fit(what, 40);
    String rest = reason.substring(name.length());
    String filled =
        brief.isEmpty()
            ? rest
            : rest.replaceFirst("^ (answered|threw)", "$0 " + Matcher.quoteReplacement(brief));
    return Words.withPlace(name, culprit.step().source()) + filled;
  }

  /** Why a stage was first skipped, or null if it never was. */
  static @Nullable String ofStage(Trace trace, String stage) {
    return trace.spans().stream()
        .filter(span -> span.kind() == Kind.STAGE && span.name().equals(stage) && !span.ran())
        .findFirst()
        .map(span -> cause(trace, span))
        .orElse(null);
  }
}
