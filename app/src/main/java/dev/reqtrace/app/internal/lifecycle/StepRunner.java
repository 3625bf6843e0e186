package dev.reqtrace.app.internal.lifecycle;

import static dev.reqtrace.app.internal.http.Internals.INTERNALS;

import dev.reqtrace.app.Ctx;
import dev.reqtrace.app.Response;
import dev.reqtrace.app.events.Kind;
import dev.reqtrace.app.events.Listener;
import dev.reqtrace.app.events.Step;
import dev.reqtrace.app.internal.http.Aborted;
import dev.reqtrace.app.internal.report.ExpectedSteps;
import dev.reqtrace.app.internal.report.Narrator;
import dev.reqtrace.app.internal.report.Skip;
import dev.reqtrace.app.internal.setup.Hook;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/**
 * Runs a piece of work as a step: the narrator is told that it was entered, and that it returned or
 * threw. This is also where a debugger can abort a request, or replace the result of one of its
 * functions.
 */
public final class StepRunner {
  /** The limit holds with and without a listener, so that tracing never changes a response. */
  private static final int MAX_DEPTH = 300;

  public final Narrator narrator;
  private final Listener listener;
  private final Thread thread = Thread.currentThread();
  private int depth;
  private int shields;
  private boolean isInTheAppsCode;
  private boolean aborted;

  StepRunner(Listener listener) {
    this.listener = listener;
    narrator = new Narrator(listener, AppStackLines::account);
  }

  /** Runs the work and returns its result. */
  public <T> T get(Step step, Callable<T> work) throws Exception {
    return span(step, work::call);
  }

  /** The same for work without a result. */
  public <E extends Exception> void run(Step step, Ctx.Task<E> work) throws E {
    span(
        step,
        () -> {
          work.run();
          return step;
        });
  }

  /** The shared part of {@code get} and {@code run}. It throws only what the work throws. */
  public <T, E extends Exception> T span(Step step, Ctx.Work<T, E> work) throws E {
    if (depth >= MAX_DEPTH) {
      throw new IllegalStateException(
          "steps nest more than " + MAX_DEPTH + " deep: does something call itself for ever?");
    }
    narrator.entered(step);
    int outer = depth++;
    boolean calledByTheApp = isInTheAppsCode;
    isInTheAppsCode = step.kind() == Kind.CALL || step.kind() == Kind.SPAN;
    T result;
    try {
      if (calledByTheApp && step.kind() == Kind.STEP) {
        stopIfAborted(); // Throw, so that the app's function does not go on.
      }
      result = work.run();
    } catch (Throwable thrown) {
      depth = outer;
      aborted |= thrown instanceof Aborted;
      narrator.threw(step, thrown);
      throw thrown;
    } finally {
      isInTheAppsCode = calledByTheApp;
    }
    depth = outer;
    if (step.kind() == Kind.SPAN) {
      narrator.made(step, result);
    }
    narrator.returned(step);
    return result;
  }

  /** For work that closes things, which an abort must not cut short. */
  <E extends Exception> void always(Step step, Ctx.Task<E> work) throws E {
    shielded(
        () -> {
          run(step, work);
          return step;
        });
  }

  /** Runs work during which an abort has to wait. */
  public <T, E extends Exception> T shielded(Ctx.Work<T, E> work) throws E {
    shields++;
    try {
      return work.run();
    } finally {
      shields--;
    }
  }

  /** Runs one of the app's functions as a step, and reports its result. */
  public @Nullable Object call(Step step, Callable<@Nullable Object> function) throws Exception {
    return get(
        step,
        () -> {
          Object result = invoke(step, function);
          narrator.result(step, result);
          if (result instanceof Response answer && INTERNALS.hasOwnStatus(answer)) {
            narrator.statusIs(answer.status());
          }
          return result;
        });
  }

  /**
   * Runs the function whose step has just been entered, unless a debugger gives a result in its
   * place.
   */
  @Nullable Object invoke(Step step, Callable<@Nullable Object> function) throws Exception {
    stopIfAborted();
    Object instead = listener.intervene(step);
    return instead != null ? instead : function.call();
  }

  /**
   * Runs work that is expected to run these steps one after another. A result means that one of
   * them answered early.
   */
  @Nullable Object dueInTurn(List<Step> due, Callable<@Nullable Object> work) throws Exception {
    return expecting(ExpectedSteps.Order.IN_TURN, due, work);
  }

  /** Runs work that is expected to run each of these steps inside the one before. */
  @Nullable Object dueNested(List<Step> due, Callable<@Nullable Object> work) throws Exception {
    return expecting(ExpectedSteps.Order.NESTED, due, work);
  }

  private @Nullable Object expecting(
      ExpectedSteps.Order order, List<Step> due, Callable<@Nullable Object> work) throws Exception {
    if (!narrator.isHeard()) {
      return work.call();
    }
    ExpectedSteps list = narrator.due(order, due);
    ExpectedSteps.Ending ending = ExpectedSteps.Ending.THREW;
    try {
      Object answer = work.call();
      ending = answer == null ? ExpectedSteps.Ending.COMPLETE : ExpectedSteps.Ending.ANSWERED;
      return answer;
    } finally {
      narrator.settled(list, ending);
    }
  }

  /** Whether the hook is to run. A learner can switch any hook off to see what happens. */
  public boolean isOn(Hook<?> hook) {
    boolean on = hook.enabled;
    if (!on) {
      narrator.notRun(hook.step, Skip.DISABLED);
    }
    return on;
  }

  public void log(String text) {
    if (isOnRequestThread()) {
      run(new Step(Kind.LOG, text, null, null), this::stopIfAborted);
    }
  }

  public void stopIfAborted() {
    if (listener.wantsAbort() && shields == 0 && !aborted) {
      throw new Aborted();
    }
  }

  /** What other threads do with a request's context is not in its trace. */
  public boolean isOnRequestThread() {
    return Thread.currentThread().equals(thread);
  }
}
