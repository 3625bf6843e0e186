package dev.reqtrace.app;

import dev.reqtrace.app.events.Kind;
import dev.reqtrace.app.events.Source;
import dev.reqtrace.app.events.Stage;
import dev.reqtrace.app.events.Step;
import dev.reqtrace.app.internal.lifecycle.Exchange;
import dev.reqtrace.app.internal.lifecycle.StepRunner;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/**
 * Puts the work of a framework of your own into the trace. Each method runs the work at once, as
 * one row of the tree, and lets any exception through. Outside a request it only runs the work.
 */
public final class Tracing {
  private Tracing() {}

  /** Runs one of the seven stages, and returns the result of the work. */
  public static <T> T stage(Stage stage, Callable<T> work) throws Exception {
    StepRunner steps = Exchange.stepsOnThisThread();
    Step step = new Step(Kind.STAGE, stage.toString(), null, Source.caller());
    return stage == Stage.TEARDOWN
        ? steps.shielded(() -> steps.get(step, work))
        : steps.get(step, work);
  }

  /** The same for work that returns nothing: a Task is a lambda without a result. */
  public static void stage(Stage stage, Ctx.Task<Exception> work) throws Exception {
    stage(stage, withoutResult(work));
  }

  /** Runs a function of the app under its name, and returns its result. */
  @SuppressWarnings({"unchecked", "NullAway"}) // It is the work's own result.
  public static <T> T call(String name, Callable<T> work) throws Exception {
    Step step = new Step(Kind.CALL, name, "function", Source.caller());
    return (T) Exchange.stepsOnThisThread().call(step, work::call);
  }

  /** The same for a function that returns nothing. */
  public static void call(String name, Ctx.Task<Exception> work) throws Exception {
    call(name, withoutResult(work));
  }

  private static Callable<@Nullable Object> withoutResult(Ctx.Task<Exception> work) {
    return () -> {
      work.run();
      return null;
    };
  }
}
