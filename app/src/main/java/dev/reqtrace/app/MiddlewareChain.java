package dev.reqtrace.app;

import static java.util.Objects.requireNonNull;

import dev.reqtrace.app.events.Stage;
import java.util.List;

/** The middleware of an app around its lifecycle. The first registered is the outermost. */
final class MiddlewareChain {
  private final App app;
  private final List<Hook> layers;
  private int reached;

  MiddlewareChain(App app) {
    this.app = app;
    layers = app.hooks(HookKind.MIDDLEWARE);
  }

  Response from(int index, Request request) throws Exception {
    reached = Math.max(reached, index);
    if (index == layers.size()) {
      return new Lifecycle(app, request).run();
    }
    Hook hook = layers.get(index);
    Trip trip = request.trip();
    // Middleware may pass on a request of its own making, which must join the same trace.
    Gateway next = inner -> from(index + 1, inner.hasTrip() ? inner : inner.on(trip));
    if (!hook.enabled) {
      trip.reporter.skip(hook.step, "disabled", null);
      return next.handle(request);
    }
    Middleware middleware = (Middleware) requireNonNull(hook.key);
    String reason = hook.name() + " threw first";
    try {
      Object answer = trip.reporter.call(hook.step, () -> middleware.handle(request, next));
      reason = hook.name() + " answered without calling next";
      if (answer == null) {
        throw new IllegalStateException(hook.name() + " returned null instead of a response");
      }
      return Response.of(answer);
    } finally {
      if (reached == index) {
        reached = layers.size();
        for (Hook inner : layers.subList(index + 1, layers.size())) {
          trip.reporter.skip(inner.step, reason, hook.name());
        }
        if (!trip.reporter.hasReached(Stage.CLEANUP)) {
          trip.reporter.skipUnreached(Stage.TEARDOWN, reason, hook.name());
        }
      }
    }
  }
}
