package dev.reqtrace.tracer.internal.facts;

import static dev.reqtrace.app.internal.report.Wording.miss;
import static dev.reqtrace.app.internal.report.Wording.missing;
import static dev.reqtrace.app.internal.report.Wording.remark;
import static dev.reqtrace.app.internal.report.Wording.skip;
import static dev.reqtrace.app.internal.report.Wording.summary;
import static dev.reqtrace.app.internal.report.Wording.trap;

import dev.reqtrace.app.internal.report.FactCode;
import dev.reqtrace.app.internal.report.Slot;
import dev.reqtrace.app.internal.report.Wording;

/** The facts that the recorder and the debugger add. */
@SuppressWarnings("ImmutableEnumChecker") // A wording is not changed once it is made.
public enum TracerCode implements FactCode {
  /** {@code how} is returned, thrown or assigned. */
  STATUS_SET(remark("{by} set the status to {status}", "status", "by", "how")),
  COOKIE_DROPPED(trap("a browser drops the cookie `{name}`, as {why}", "name", "why")),
  MISSED(summary("{miss}", "miss")),
  REPEATED(summary("like those above: {steps}", "steps")),
  LEFT_OUT(
      new Wording(Slot.CUT, "{count} spans and changes past the limit were left out", "count")),
  VALUE_SET(new Wording(Slot.INTERVENTION, "set {key}", "key")),
  VALUE_REFUSED(new Wording(Slot.INTERVENTION, "set {key} failed: {why}", "key", "why")),
  CALL_REPLACED(new Wording(Slot.INTERVENTION, "{order}, in place of running it", "order")),

  // For the sentences of older files that no explanation needs to understand.
  OLD_SUMMARY(summary("{text}", "text")),
  OLD_TRAP(trap("{text}", "text")),
  OLD_SESSION_TRAP(trap("{text}", "text")),
  OLD_MISS(miss("{text}", "text")),
  OLD_MISSING(missing("{text}", "text")),
  OLD_SKIP(skip("{text}", "text")),
  OLD_VERDICT(new Wording(Slot.VERDICT, "{text}", "text")),
  OLD_INTERVENTION(new Wording(Slot.INTERVENTION, "{text}", "text")),
  OLD_CUT(new Wording(Slot.CUT, "{text}", "text"));

  private final Wording wording;

  TracerCode(Wording wording) {
    this.wording = wording;
  }

  @Override
  public Wording wording() {
    return wording;
  }
}
