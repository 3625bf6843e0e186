package dev.reqtrace.tracer.internal.debug;

import static java.util.Objects.requireNonNull;

import dev.reqtrace.app.Request;
import dev.reqtrace.tracer.internal.facts.Timeline;
import dev.reqtrace.tracer.internal.io.UserError;
import dev.reqtrace.tracer.trace.Span;
import dev.reqtrace.tracer.trace.Trace;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A position in one request. Behind the furthest point reached it moves through what was recorded;
 * at that point it lets the real request go on.
 */
public final class Stepper {
  private final Runner runner;
  private final Breakpoints breakpoints;
  private final @Nullable LiveRun run;
  private Timeline timeline;
  private boolean live;
  private int position;
  private int previous;

  /** At the last stop of a run that is paused, or at the end of one that is finished. */
  Stepper(Runner runner, Breakpoints breakpoints, @Nullable LiveRun run, Trace trace) {
    this.runner = runner;
    this.breakpoints = breakpoints;
    this.run = run;
    timeline = new Timeline(trace);
    live = trace.status() == 0 && run != null;
    position = furthest();
    previous = position - 1;
  }

  public Timeline timeline() {
    return timeline;
  }

  public int position() {
    return position;
  }

  /** The position before the latest move. */
  public int previous() {
    return previous;
  }

  /** Whether the request is suspended, with more to come. */
  public boolean isLive() {
    return live;
  }

  public boolean isAtEnd() {
    return position == timeline.end();
  }

  public int furthest() {
    return live ? timeline.end() - 1 : timeline.end();
  }

  /** The request as it was sent, or null for a trace from a file. */
  public @Nullable Request request() {
    return run == null ? null : run.request();
  }

  /** The breakpoint at this position, or null. */
  public @Nullable String breakpoint() {
    return isAtEnd() ? null : breakpoints.hit(Moment.of(timeline, position));
  }

  public void step(int count) {
    int target = position + count;
    advance(moment -> moment.stop() >= target);
  }

  /** Runs the next span whole, with all that is inside it. */
  public void next() {
    int depth = timeline.depth(position);
    advance(moment -> moment.depth() <= depth);
  }

  /** Finishes the span that the next one lies in. */
  public void out() {
    int depth = timeline.depth(position);
    advance(moment -> moment.depth() < depth);
  }

  public void resume() {
    advance(moment -> false);
  }

  /** Moves to a stop, whatever breakpoints lie between. */
  public void goTo(int stop) {
    int from = position;
    while (live && stop > furthest()) {
      position = furthest();
      step(stop - position);
    }
    position = Math.max(1, Math.min(stop, furthest()));
    previous = from;
  }

  private void advance(Predicate<Moment> until) {
    previous = position;
    while (position < furthest()) {
      position++;
      if (isAtEnd() || until.test(Moment.of(timeline, position)) || breakpoint() != null) {
        return;
      }
    }
    if (live) {
      catchUp(liveRun -> liveRun.resume(until));
    }
  }

  public void abort() {
    catchUp(LiveRun::abort);
  }

  /** Sets g.NAME or session.NAME. Returns false if that has to wait until it is open. */
  public boolean set(String key, String value) {
    present().interventions().set(key, value);
    previous = position;
    catchUp(LiveRun::assignNow);
    return !requireNonNull(run).interventions().isWaiting(key);
  }

  /** The value of an expression in the paused frame. */
  public String evaluate(String expression) {
    Interventions pending = present().interventions();
    pending.ask(expression);
    catchUp(LiveRun::assignNow);
    return pending.answer();
  }

  /** Makes the marked step, or else the next registered function, do this in place of running. */
  public void replace(String words, Callable<Object> instead, boolean marked) {
    present().interventions().replaceNextCall(words, instead, marked);
  }

  /** The step that is about to run. Only a request that is paused here has one. */
  public Span marked() {
    present();
    return timeline.span(position);
  }

  /** The orders that a finished request never came to. */
  public List<String> unusedOrders() {
    return run == null || live ? List.of() : run.interventions().waiting();
  }

  private LiveRun present() {
    if (!live) {
      throw new UserError("only a paused request can be changed; start one with debug or restart");
    }
    if (position != furthest()) {
      throw new UserError(
          "an earlier step cannot be changed: goto "
              + furthest()
              + " to return to the paused step, or restart");
    }
    return requireNonNull(run);
  }

  private void catchUp(Consumer<LiveRun> order) {
    live = false; // In case the run never comes back.
    order.accept(requireNonNull(run));
    timeline = new Timeline(runner.await(run));
    live = !run.isFinished();
    position = furthest();
  }
}
