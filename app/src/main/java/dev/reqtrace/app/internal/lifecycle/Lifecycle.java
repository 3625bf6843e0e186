package dev.reqtrace.app.internal.lifecycle;

import dev.reqtrace.app.Response;
import dev.reqtrace.app.Signal;
import dev.reqtrace.app.internal.http.Aborted;
import dev.reqtrace.app.internal.http.Errors;
import dev.reqtrace.app.internal.report.Code;
import dev.reqtrace.app.internal.report.Narrator;
import dev.reqtrace.app.internal.report.NotModelled;
import dev.reqtrace.app.internal.report.Skip;
import dev.reqtrace.app.internal.report.Steps;
import dev.reqtrace.app.internal.setup.AppSetup;
import dev.reqtrace.app.internal.setup.Match;
import dev.reqtrace.app.internal.setup.RouteSetup;
import org.jspecify.annotations.Nullable;

/**
 * The life of one request, in seven stages. With only Flask's hooks in the app this is Flask's
 * order, and with only processors it is web.py's. Where the two disagree, the dialect is asked.
 *
 * <p>{@code steps.run(X, work)} just runs the work, as a row of the trace called X, and {@code
 * steps.get} also returns its result. You can read past them, and past every line that mentions the
 * {@code narrator}.
 */
final class Lifecycle {
  private final RequestContext context;
  private final Dialect.PerRequest dialect;
  private final Hooks hooks;
  private final StepRunner steps;
  private final Narrator narrator;

  Lifecycle(RequestContext context) {
    this.context = context;
    dialect = context.dialect;
    hooks = context.hooks;
    steps = context.steps;
    narrator = context.narrator;
  }

  /** The whole request. Middleware runs around this method, and a {@link Sender} after it. */
  Response run() {
    steps.always(Steps.CLEANUP, this::cleanup);
    Response response;
    try {
      steps.run(Steps.LOAD, this::load);
      Object result = steps.get(Steps.PROCESSORS, () -> processors(context.app));
      response = steps.get(Steps.MAKE_RESPONSE, () -> makeResponse(result));
    } catch (Throwable error) {
      response = recover(error);
    }
    if (dialect.keepsContextForBody(response)) {
      context.sender.afterBody(this::end);
      return response;
    }
    return end(null) ? response : Errors.page(500);
  }

  /** Threads are reused, so first drop whatever an earlier request left on this one. */
  private void cleanup() {
    narrator.dropped(Contexts.ofThisThread().dropLeftovers());
  }

  /** Makes this request the current one on its thread, and opens its session. */
  private void load() throws Exception {
    narrator.watch(() -> new WatchedState(context));
    narrator.ignored(() -> NotModelled.among(context.app.settings.keySet()));
    steps.run(Steps.PUSH_CONTEXTS, () -> Contexts.ofThisThread().pushRequest(context));
    dialect.load();
  }

  /** Runs an app's processors, each wrapped around the next like the layers of an onion. */
  private @Nullable Object processors(AppSetup app) throws Exception {
    Onion onion = new Onion(context, app, () -> centre(app));
    return dialect.runApp(app, onion::run);
  }

  /** Inside the last processor. Without processors, as in Flask, this is all there is. */
  private @Nullable Object centre(AppSetup app) throws Exception {
    Match match = steps.get(Steps.MATCH, () -> match(app));
    RouteSetup route = match.route(); // Without a route, no blueprint's hooks apply.
    Object earlyAnswer = hooks.before(app, route == null ? app.onlyTheApp : route.scopes);
    return earlyAnswer != null ? earlyAnswer : steps.get(Steps.DELEGATE, () -> delegate(match));
  }

  /** Finds the route. A failure is only kept for later, so the before hooks run even for a 404. */
  private Match match(AppSetup app) {
    Match match = app.router.match(context.location);
    context.follow(match);
    app.router.explain(match, context.location, narrator);
    return match;
  }

  /** Calls the handler, or enters a sub-app, or throws the 404 or 405 that match kept. */
  private @Nullable Object delegate(Match match) throws Exception {
    if (match instanceof Match.Found found) {
      return Onion.decorated(context, found.route(), found.handler());
    }
    if (match instanceof Match.SubApp sub) {
      dialect.enterSubApp(sub.route().pattern, sub.app());
      return steps.get(Steps.PROCESSORS, () -> processors(sub.app()));
    }
    if (match instanceof Match.Options options) {
      narrator.tell(Code.AUTOMATIC_OPTIONS);
      return options.response();
    }
    throw ((Match.Failure) match).error();
  }

  /** Turns what was returned into a response, then runs the after hooks on it. */
  private Response makeResponse(@Nullable Object result) throws Exception {
    context.response.set(dialect.toResponse(result));
    hooks.after();
    dialect.saveSession();
    hooks.signal(Signal.REQUEST_FINISHED, context.response.get());
    return context.response.get();
  }

  /** Makes a response for an error that no handler has answered. */
  private Response recover(Throwable error) {
    narrator.errorWentUnanswered();
    context.error = error;
    if (error instanceof Aborted || !context.isInRequest()) {
      narrator.notReached(
          Steps.MAKE_RESPONSE, error instanceof Aborted ? Skip.ABORTED : Skip.LOAD_FAILED);
      return Errors.page(500);
    }
    try {
      return steps.get(Steps.MAKE_RESPONSE, () -> makeErrorResponse(error));
    } catch (Throwable escaped) {
      return Errors.page(500); // A real framework leaves this error to the server.
    }
  }

  /** As makeResponse, but if an after hook throws now, the error page goes out without it. */
  private Response makeErrorResponse(Throwable error) throws Exception {
    Response response = dialect.lastResort(error);
    context.response.set(response);
    try {
      hooks.after();
      dialect.saveSession();
      response = context.response.get();
      hooks.signal(Signal.REQUEST_FINISHED, response);
    } catch (Exception again) {
      narrator.tell(Code.SECOND_ERROR);
    }
    return response;
  }

  /** Returns false if a teardown hook threw. */
  private boolean end(@Nullable Throwable streamError) {
    steps.always(
        Steps.TEARDOWN, () -> teardown(context.error != null ? context.error : streamError));
    return hooks.teardownFailure() == null;
  }

  /**
   * Always runs, even after an error, and undoes load: the request's context first, then the app's.
   */
  private void teardown(@Nullable Throwable error) {
    Contexts contexts = Contexts.ofThisThread();
    hooks.teardownRequest(error);
    contexts.popRequest(context);
    hooks.teardownAppContext(error);
    steps.run(Steps.POP_CONTEXTS, () -> contexts.popApp(context));
    context.phase = Context.Phase.OVER;
  }
}
