package dev.reqtrace.app.events;

import org.jspecify.annotations.Nullable;

/**
 * Hears what the framework does with one request. Every method is called on the request's thread,
 * so a listener that blocks suspends the request.
 */
public interface Listener {
  /** Hears nothing. The framework does not even put its explanations into words for this one. */
  Listener NONE = new Listener() {};

  /** A step is about to run. Steps nest. */
  default void enter(Step step) {}

  /** The step is over, and so is anything still open inside it. */
  default void exit(Step step, @Nullable Throwable thrown) {}

  /** A step will not run. {@code cause} names the function to blame, if there is one. */
  default void skip(Step step, String reason, @Nullable String cause) {}

  /** A fact about the open step, such as its {@code result} or a one-line {@code summary}. */
  default void note(String key, String text) {}

  /** State changed: {@code g.db}, {@code session.user} and so on. Null means absent. */
  default void change(String key, @Nullable String before, @Nullable String after) {}

  /** The open step weighed a route or an error handler. */
  default void consider(Candidate candidate) {}

  /**
   * Asked as each of the app's functions is entered. Return a value to use in place of running it,
   * or throw in its place; null lets it run.
   */
  default @Nullable Object intervene(Step call) throws Exception {
    return null;
  }

  /** True ends the request at the app's next function, span, log or chunk. Teardown still runs. */
  default boolean wantsAbort() {
    return false;
  }
}
