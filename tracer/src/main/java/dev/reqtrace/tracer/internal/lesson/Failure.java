package dev.reqtrace.tracer.internal.lesson;

import dev.reqtrace.app.internal.report.Thrown;
import dev.reqtrace.tracer.internal.facts.Facts;
import dev.reqtrace.tracer.trace.Trace;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Why an exercise is not solved yet.
 *
 * @param words what is wrong
 * @param trace the request that shows it; null if the app did not get that far
 * @param comparison that request beside the same one on the mini framework, if it was compared
 */
public record Failure(String words, @Nullable Trace trace, @Nullable Comparison comparison) {
  /** A sentence on the first exception of the trace that is not of an expected type, if any. */
  static String crash(Trace trace, Set<String> expected) {
    return errors(trace)
        .filter(error -> error.status() == 0 && !expected.contains(error.type()))
        .findFirst()
        .map(
            error ->
                " "
                    + (error.origin() == null ? "It" : error.origin())
                    + " threw "
                    + error.briefly()
                    + ".")
        .orElse("");
  }

  static Stream<Thrown> errors(Trace trace) {
    return trace.spans().stream().map(Facts::error).filter(Objects::nonNull);
  }
}
