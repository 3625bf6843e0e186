package dev.reqtrace.app;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.reqtrace.app.events.Step;
import dev.reqtrace.app.internal.Aborted;
import dev.reqtrace.app.internal.Http;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/** What web.py 0.62 does. */
final class WebpyDialect implements Dialect {
  private static final Step FIRST_CHUNK = Step.of("first chunk");
  private static final Step LEAVE = Step.of("leave sub-app");

  @Override
  public String name() {
    return "webpy";
  }

  @Override
  public Router newRouter() {
    return new RegexRouter();
  }

  @Override
  public String method(Request request) {
    return request.method();
  }

  @Override
  public String path(Request request) {
    return request.path();
  }

  @Override
  public String pick(List<String> values) {
    return values.get(values.size() - 1);
  }

  /** Handlers are found by the method's name, so {@code toString /} must never get that far. */
  @Override
  public void load(Ctx ctx) {
    String method = ctx.method();
    if (!method.equals(method.toUpperCase(Locale.ROOT))) {
      ctx.reporter.summary("the method `" + method + "` is not in upper case");
      throw HttpError.quiet(405).header("Allow", String.join(", ", RegexRouter.USUAL_METHODS));
    }
  }

  /** Every web.py app begins with two layers of its own, which keep the stack of apps. */
  @Override
  public @Nullable Object runApp(Ctx ctx, App app, Callable<@Nullable Object> onion)
      throws Exception {
    ctx.exchange().appStack.add(app);
    Callable<@Nullable Object> unloading =
        () -> Onion.thenUnload(ctx, onion, null, () -> leave(ctx));
    return runLayer(ctx, app, () -> runLayer(ctx, app, unloading));
  }

  private static void leave(Ctx ctx) {
    Exchange exchange = ctx.exchange();
    exchange.appStack.remove(exchange.appStack.size() - 1);
    if (!exchange.appStack.isEmpty()) {
      ctx.reporter.run(
          LEAVE,
          () -> {
            if (!exchange.restorePath()) {
              ctx.reporter.trap("web.py remembers one old path only, so this one is not restored");
            }
          });
    }
  }

  /** An error becomes a response in the layer that threw it, then travels on as an HttpError. */
  @Override
  public @Nullable Object runLayer(Ctx ctx, App app, Callable<@Nullable Object> layer)
      throws Exception {
    Exchange exchange = ctx.exchange();
    try {
      try {
        return layer.call();
      } catch (HttpError error) {
        if (exchange.isPastHandlers(error)) {
          throw error;
        }
        List<App> apps = exchange.appStack.isEmpty() ? List.of(app) : exchange.appStack;
        return ctx.reporter.step(ErrorHandlers.HANDLE, () -> answer(ctx, error, apps));
      }
    } catch (HttpError error) {
      throw exchange.isPastHandlers(error) ? error : settle(exchange, error, null);
    } catch (Aborted aborted) {
      throw aborted;
    } catch (Throwable error) {
      return ctx.reporter.step(ErrorHandlers.HANDLE, () -> answerCrash(ctx, app, error));
    }
  }

  private static @Nullable Object answerCrash(Ctx ctx, App app, Throwable error) throws Exception {
    List<App> stack = ctx.exchange().appStack;
    List<App> apps = stack.contains(app) ? stack.subList(0, stack.indexOf(app) + 1) : List.of(app);
    if (error instanceof Exception exception && ErrorHandlers.exists(exception, apps)) {
      Hook handler = requireNonNull(ErrorHandlers.find(ctx, exception, apps));
      return ErrorHandlers.run(ctx, handler, exception);
    }
    ctx.exchange().error = error;
    ctx.hooks.signal(Signal.GOT_REQUEST_EXCEPTION, error);
    return answer(ctx, HttpError.wrapping(error), apps);
  }

  private static @Nullable Object answer(Ctx ctx, HttpError error, List<App> apps)
      throws Exception {
    boolean redirect = error.status() < 400;
    Hook handler = redirect ? null : ErrorHandlers.find(ctx, error, apps);
    Object page = null;
    if (handler != null && handler.kind == HookKind.ERROR_HANDLER) {
      return ErrorHandlers.run(ctx, handler, error);
    } else if (handler != null && error.text() == null) {
      page = ErrorHandlers.run(ctx, handler, error);
    } else {
      String body = error.text() == null ? "the default page" : "its own text";
      ctx.reporter.summary(
          redirect ? "a redirect, thrown to skip the rest" : error.status() + " → " + body);
    }
    throw settle(ctx.exchange(), error, page);
  }

  /** Writes an error's status, headers and page into the one response that web.py builds up. */
  private static HttpError settle(Exchange exchange, HttpError error, @Nullable Object page) {
    exchange.pendingStatus = error.status();
    exchange.response.headers().set("Content-Type", Http.HTML).addAll(error.headers());
    String byDefault = error.status() < 400 ? "" : Http.errorPage(error.status(), null);
    exchange.errorPage = page != null ? page : requireNonNullElse(error.text(), byDefault);
    exchange.pastHandlers = error;
    return error;
  }

  @Override
  public Response toResponse(Ctx ctx, @Nullable Object result) throws Exception {
    Response response;
    if (result instanceof Response made) {
      response = made;
    } else {
      Object body = result;
      if (result == null) {
        ctx.reporter.trap("nothing was returned, and web.py sends that as the text None");
        body = "None";
      } else if (!Response.isRawBody(result)) {
        ctx.reporter.trap("web.py prints any value as text; for JSON return Response.json(…)");
        body = result.toString();
      }
      response = Response.raw(requireNonNull(body));
    }
    if (ctx.reporter.on()) {
      ctx.reporter.summary(response.madeFrom(requireNonNullElse(result, "")));
    }
    Chunks chunks = response.chunks();
    if (chunks != null) { // Headers that a stream sets before its first chunk still count.
      ctx.reporter.step(FIRST_CHUNK, () -> chunks.prepare(ctx.reporter));
    }
    return ctx.exchange().withPending(response);
  }

  @Override
  public Response lastResort(Ctx ctx, Throwable error) throws Exception {
    Exchange exchange = ctx.exchange();
    if (error instanceof HttpError http) {
      exchange.error = http.getCause();
      try { // One from a stream's first chunk has been through no layer yet.
        return toResponse(
            ctx,
            runLayer(
                ctx,
                ctx.app,
                () -> {
                  throw http;
                }));
      } catch (HttpError settled) {
        Response response = toResponse(ctx, exchange.errorPage);
        ctx.reporter.summary("the thrown " + response.status() + " → response");
        return response;
      }
    }
    exchange.startResponseAfresh();
    ctx.reporter.summary("the error escaped every layer: a plain 500");
    return Response.error(500, null);
  }

  /** Nothing to do here: a stored session is saved by its processor. */
  @Override
  public void saveSession(Ctx ctx) {}

  @Override
  public boolean keepsContextForBody(Ctx ctx, Response response) {
    return response.chunks() != null;
  }

  @Override
  public Response redirect(Ctx ctx, String url) {
    throw new HttpError(303).header("Location", RegexRouter.absolute(ctx, url));
  }
}
