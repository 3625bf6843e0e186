package dev.reqtrace.tracer.internal.lesson;

import dev.reqtrace.tracer.internal.io.CheckFailed;
import dev.reqtrace.tracer.internal.io.UserError;
import dev.reqtrace.tracer.trace.Trace;
import org.jspecify.annotations.Nullable;

/**
 * Why an exercise is not solved yet.
 *
 * @param words what is wrong
 * @param trace the request that shows it; null if the app did not get that far
 * @param comparison that request beside the same one on the mini framework, if it was compared
 */
public record Failure(String words, @Nullable Trace trace, @Nullable Comparison comparison) {
  static Failure of(UserError error, @Nullable Trace last) {
    return error instanceof CheckFailed failed && last != null
        ? new Failure(request(last) + ": " + failed.detail, last, null)
        : new Failure(String.valueOf(error.getMessage()), null, null);
  }

  static String request(Trace trace) {
    return trace.request().method() + " " + trace.request().target();
  }
}
