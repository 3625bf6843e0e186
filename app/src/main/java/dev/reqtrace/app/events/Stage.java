package dev.reqtrace.app.events;

import java.util.Locale;

/** The seven stages of every request, in the order in which they begin. */
public enum Stage {
  /** Drops what an earlier request left on the thread. */
  CLEANUP,
  /** Pushes the contexts and opens a cookie session. */
  LOAD,
  /** Runs the onion, with the next two stages at its centre. */
  PROCESSORS,
  /** Finds the route. */
  MATCH,
  /** Calls the handler, enters a sub-app, or throws the 404 or 405. */
  DELEGATE,
  /** Turns the result into a response and runs the after hooks. */
  MAKE_RESPONSE,
  /** Runs the teardown hooks and pops the contexts. */
  TEARDOWN;

  /** The stage's name in a trace. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
