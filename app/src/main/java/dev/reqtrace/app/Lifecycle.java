package dev.reqtrace.app;

import dev.reqtrace.app.events.Stage;
import dev.reqtrace.app.events.Step;
import dev.reqtrace.app.internal.Aborted;
import dev.reqtrace.app.internal.Reporter;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The life of one request. With only Flask's hooks in the app this is Flask's order, and with only
 * processors it is web.py's. Where the two disagree, the {@link Dialect} is asked.
 */
final class Lifecycle {
  private static final Step PUSH = Step.of("push contexts");
  private static final Step POP = Step.of("pop contexts");

  private final Ctx ctx;
  private final Exchange exchange;
  private final Dialect dialect;
  private final Reporter reporter;
  private final HookRunner hooks;

  Lifecycle(App app, Request request) {
    dialect = app.dialect;
    exchange = new Exchange(app, request);
    ctx = new Ctx(app, exchange, request.trip().reporter);
    reporter = ctx.reporter;
    hooks = ctx.hooks;
  }

  /**
   * The whole request. Middleware stands around this method, and {@link Trip} sends what it
   * returns.
   */
  Response run() {
    cleanup();
    Response response;
    try {
      load();
      Object result = processors(ctx.app); // with match and delegate at their centre
      response = makeResponse(result);
    } catch (Throwable error) {
      response = recover(error);
    }
    if (dialect.keepsContextForBody(ctx, response)) {
      exchange.request.trip().afterBody(this::teardown);
      return response;
    }
    return teardown(null) ? response : Response.error(500, null);
  }

  /** Threads are reused, so first drop whatever an earlier request left on this one. */
  private void cleanup() {
    reporter.certainly(
        Stage.CLEANUP,
        () -> {
          List<String> dropped = Contexts.dropLeftovers();
          reporter.summary(
              dropped.isEmpty()
                  ? "nothing left on this thread"
                  : "dropped " + String.join("; ", dropped));
        });
  }

  /** Makes this request the current one on its thread, and opens its session. */
  private void load() throws Exception {
    reporter.stage(
        Stage.LOAD,
        () -> {
          if (reporter.on()) {
            reporter.watch(new StateWatch(ctx, exchange));
          }
          reporter.step(PUSH, () -> Contexts.push(ctx));
          dialect.load(ctx);
          return ctx;
        });
  }

  /** Runs an app's processors, each wrapped around the next like the layers of an onion. */
  private @Nullable Object processors(App app) throws Exception {
    Onion onion = new Onion(ctx, app, () -> centre(app));
    return reporter.stage(Stage.PROCESSORS, () -> dialect.runApp(ctx, app, onion::run));
  }

  private @Nullable Object centre(App app) throws Exception {
    Match match = match(app);
    Object earlyAnswer = hooks.before(app, match);
    return earlyAnswer != null ? earlyAnswer : delegate(match);
  }

  /** Finds the route. A miss is only kept for later, so the before hooks run even for a 404. */
  private Match match(App app) throws Exception {
    return reporter.stage(
        Stage.MATCH,
        () -> {
          Match match = app.router.match(ctx);
          exchange.follow(match);
          if (reporter.on()) {
            match.explain(reporter);
          }
          return match;
        });
  }

  /** Throws the kept miss, or calls the handler, or enters a sub-app. */
  private @Nullable Object delegate(Match match) throws Exception {
    return reporter.stage(
        Stage.DELEGATE,
        () -> {
          if (match instanceof Match.Miss miss) {
            throw miss.error();
          }
          if (match instanceof Match.SubApp sub) {
            exchange.enterSubApp(sub.route().pattern, sub.app());
            return processors(sub.app());
          }
          if (match instanceof Match.Automatic automatic) {
            reporter.summary("the framework answers OPTIONS itself");
            return automatic.response();
          }
          Match.Found found = (Match.Found) match;
          return found.route().call(ctx, found.handler());
        });
  }

  /** Turns what was returned into a response, then lets the after hooks have their say. */
  private Response makeResponse(@Nullable Object result) throws Exception {
    return reporter.stage(
        Stage.MAKE_RESPONSE,
        () -> {
          exchange.response = dialect.toResponse(ctx, result);
          process();
          hooks.signal(Signal.REQUEST_FINISHED, exchange.response);
          return exchange.response;
        });
  }

  private Response process() throws Exception {
    hooks.after();
    dialect.saveSession(ctx);
    return exchange.response;
  }

  /** The way out for an error that nothing has answered. It too ends in a response. */
  private Response recover(Throwable error) {
    reporter.skipUnreached(Stage.DELEGATE, reporter.thrower() + " threw first", reporter.thrower());
    exchange.error = error;
    if (error instanceof Aborted || !ctx.inRequest) {
      String reason = error instanceof Aborted ? "the request was aborted" : "load failed";
      reporter.skipUnreached(Stage.MAKE_RESPONSE, reason, null);
      return Response.error(500, null);
    }
    try {
      return reporter.stage(
          Stage.MAKE_RESPONSE,
          () -> {
            Response response = dialect.lastResort(ctx, error);
            exchange.response = response;
            try {
              response = process();
              hooks.signal(Signal.REQUEST_FINISHED, response);
            } catch (Exception again) {
              reporter.trap("a second error is ignored, or the first could never be answered");
            }
            return response;
          });
    } catch (Throwable escaped) {
      return Response.error(500, null); // A real framework leaves this one to the server.
    }
  }

  /** Always runs, whatever went wrong. Returns false if one of its hooks threw. */
  private boolean teardown(@Nullable Throwable streamError) {
    Throwable error = exchange.error != null ? exchange.error : streamError;
    reporter.certainly(
        Stage.TEARDOWN,
        () -> {
          hooks.teardownRequest(error);
          Contexts.popRequest(ctx);
          hooks.teardownAppContext(error);
          reporter.run(POP, () -> Contexts.popApp(ctx));
          exchange.over = true;
        });
    return hooks.teardownFailure() == null;
  }
}
