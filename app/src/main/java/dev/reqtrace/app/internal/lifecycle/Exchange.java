package dev.reqtrace.app.internal.lifecycle;

import static dev.reqtrace.app.internal.http.Internals.INTERNALS;
import static java.util.Objects.requireNonNull;

import dev.reqtrace.app.Gateway;
import dev.reqtrace.app.HttpError;
import dev.reqtrace.app.Middleware;
import dev.reqtrace.app.Request;
import dev.reqtrace.app.Response;
import dev.reqtrace.app.Wire;
import dev.reqtrace.app.events.Listener;
import dev.reqtrace.app.internal.http.Codec;
import dev.reqtrace.app.internal.http.CookieSpec;
import dev.reqtrace.app.internal.http.Errors;
import dev.reqtrace.app.internal.http.Http;
import dev.reqtrace.app.internal.report.Skip;
import dev.reqtrace.app.internal.report.Steps;
import dev.reqtrace.app.internal.setup.Hook;
import dev.reqtrace.app.internal.setup.HookKind;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * What a server does with a request: it hands it to the app's middleware, and sends what comes
 * back. Middleware may pass the request to no app, to another app, or to one app twice; each time
 * it reaches one, a {@link Lifecycle} begins.
 */
public final class Exchange {

  private static final AtomicLong IDS = new AtomicLong();
  private static final ThreadLocal<@Nullable Exchange> CURRENT = new ThreadLocal<>();

  public final StepRunner steps;
  private final long id = IDS.incrementAndGet();
  private final Sender sender;
  private @Nullable Application innermost;

  /**
   * The exchange that was running on this thread when this one began, as when a handler uses a
   * Client.
   */
  private final @Nullable Exchange outer = CURRENT.get();

  public Exchange(Listener listener) {
    steps = new StepRunner(listener);
    sender = new Sender(steps);
  }

  /**
   * The exchange on this thread that received this request, or the request that it is a copy of.
   */
  public static @Nullable Exchange of(Request request) {
    Exchange exchange = CURRENT.get();
    while (exchange != null && exchange.id != INTERNALS.id(request)) {
      exchange = exchange.outer;
    }
    return exchange;
  }

  /**
   * Encodes a cookie for the app that runs on this thread, since a Response does not know its app.
   */
  public static String writeCookie(CookieSpec cookie, Codec byDefault) {
    Exchange exchange = CURRENT.get();
    Application app = exchange == null ? null : exchange.innermost;
    RequestContext request = Contexts.ofThisThread().innermostRequest();
    return app == null
        ? byDefault.write(cookie, "", Instant.now())
        : app.dialect()
            .codec()
            .write(cookie, request == null ? "" : request.location.homepath(), app.setup().now());
  }

  /** Outside any exchange, nobody hears of these steps. */
  public static StepRunner stepsOnThisThread() {
    Exchange exchange = CURRENT.get();
    return exchange == null ? new StepRunner(Listener.NONE) : exchange.steps;
  }

  /** Whatever the app throws becomes a response. */
  public void serve(Gateway app, Request request, Wire wire) {
    CURRENT.set(this);
    try {
      sender.send(request.method(), answer(app, request), wire);
    } finally {
      CURRENT.set(outer);
    }
  }

  private Response answer(Gateway app, Request request) {
    try {
      if (request.body().remaining() > Http.MAX_BODY_BYTES) {
        steps.narrator.notReached(Steps.TEARDOWN, Skip.TOO_LARGE);
        return Errors.page(413);
      }
      return app.handle(INTERNALS.withId(request, id));
    } catch (HttpError error) {
      return Errors.page(error);
    } catch (Throwable error) {
      return Errors.page(500);
    }
  }

  /** A learner's own framework may let an error out, so the trace gets a row that shows it. */
  public Response handleWith(Gateway framework, Request request) throws Exception {
    try {
      return requireNonNull(framework.handle(request), "handle returned null, not a response");
    } catch (Exception | Error error) {
      return steps.get(
          Steps.SERVER_ERROR,
          () -> {
            throw error;
          });
    }
  }

  /** Runs an app's middleware, the first that was added outermost, around its lifecycle. */
  public Response handle(Application app, Request request) throws Exception {
    app.setup().close();
    innermost = app;
    List<Hook<Middleware>> layers = app.setup().hooks(HookKind.MIDDLEWARE);
    return (Response)
        requireNonNull(
            steps.dueNested(
                Hook.steps(layers, Steps.CLEANUP), () -> through(layers, app, request)));
  }

  private Response through(List<Hook<Middleware>> layers, Application app, Request given)
      throws Exception {
    Request request =
        INTERNALS.readWith(
            given,
            app.dialect().codec(),
            app.front().config().get("MAX_CONTENT_LENGTH", Integer.MAX_VALUE));
    if (layers.isEmpty()) {
      return new Lifecycle(new RequestContext(app, request, steps, sender)).run();
    }
    Hook<Middleware> layer = layers.get(0);
    // Middleware may pass on a request of its own making, which must join the same trace.
    Gateway next =
        inner ->
            through(
                layers.subList(1, layers.size()),
                app,
                INTERNALS.id(inner) == id ? inner : INTERNALS.withId(inner, id));
    Object answer =
        steps.isOn(layer)
            ? steps.call(layer.step, () -> layer.function.handle(request, next))
            : next.handle(request);
    if (answer == null) {
      throw new IllegalStateException(layer.step.name() + " returned null instead of a response");
    }
    return Response.of(answer);
  }
}
