package dev.reqtrace.app.events;

import org.jspecify.annotations.Nullable;

/**
 * A piece of work that can appear in a trace.
 *
 * @param kind whose work it is
 * @param name the stage's name, the function's registered name or the logged text
 * @param role for a call, what it was registered as: {@code route}, {@code before_request} …
 * @param source where the app registered or began it
 */
public record Step(Kind kind, String name, @Nullable String role, @Nullable Source source) {
  /** Work of the framework that is not a stage. */
  public static Step of(String name) {
    return new Step(Kind.STEP, name, null, null);
  }
}
