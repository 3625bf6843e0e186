package dev.reqtrace.app;

import dev.reqtrace.app.events.Listener;
import dev.reqtrace.app.events.Source;
import dev.reqtrace.app.events.Step;
import dev.reqtrace.app.internal.Failures;
import dev.reqtrace.app.internal.Reporter;

/** An app context outside any request, or nested inside one. Close it with try-with-resources. */
public final class AppContext implements AutoCloseable {
  private static final Step PUSH = Step.of("push app context");
  private static final Step POP = Step.of("pop app context");

  private final Ctx ctx;

  AppContext(App app) {
    Ctx request = Contexts.ofThisThread().top(true);
    Reporter reporter = request == null ? new Reporter(Listener.NONE) : request.reporter;
    ctx = new Ctx(app, null, reporter);
    Source at = Source.caller();
    try {
      reporter.step(
          PUSH,
          () -> {
            Contexts.pushApp(ctx, at);
            return ctx;
          });
    } catch (Exception e) {
      close();
      throw Failures.unchecked(e);
    }
  }

  /** This context's own {@code g}, empty to begin with. */
  public Values g() {
    return ctx.g();
  }

  /** Runs the app-context teardown hooks and pops the context. */
  @Override
  public void close() {
    if (!ctx.inApp) {
      return;
    }
    ctx.reporter.run(
        POP,
        () -> {
          ctx.hooks.teardownAppContext(null);
          Contexts.popApp(ctx);
          ctx.reporter.summary("app");
        });
    Throwable failure = ctx.hooks.teardownFailure();
    if (failure != null) {
      throw Failures.unchecked(failure);
    }
  }
}
