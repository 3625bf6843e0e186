package dev.reqtrace.app.events;

import java.util.Locale;

/** The seven stages of every request, in the order in which they begin. */
public enum Stage {
  CLEANUP,
  LOAD,
  PROCESSORS,
  MATCH,
  DELEGATE,
  MAKE_RESPONSE,
  TEARDOWN;

  /** The stage's name in a trace. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
