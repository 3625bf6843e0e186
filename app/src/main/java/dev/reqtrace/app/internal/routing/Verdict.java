package dev.reqtrace.app.internal.routing;

/** Why a route won or lost, and whether it came near enough to be worth showing unasked. */
public record Verdict(String reason, boolean near) {
  public static Verdict near(String reason) {
    return new Verdict(reason, true);
  }

  public static Verdict far(String reason) {
    return new Verdict(reason, false);
  }
}
