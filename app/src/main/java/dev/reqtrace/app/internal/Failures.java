package dev.reqtrace.app.internal;

/** For the places where the app's code runs under a method that may throw nothing checked. */
public final class Failures {
  private Failures() {}

  public static RuntimeException unchecked(Throwable thrown) {
    if (thrown instanceof Error error) {
      throw error;
    }
    return thrown instanceof RuntimeException unchecked
        ? unchecked
        : new IllegalStateException(Describe.error(thrown), thrown);
  }
}
