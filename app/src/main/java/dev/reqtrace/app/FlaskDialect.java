package dev.reqtrace.app;

import dev.reqtrace.app.events.Step;
import dev.reqtrace.app.internal.Describe;
import dev.reqtrace.app.internal.Http;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/** What Flask 3.1 does. */
final class FlaskDialect implements Dialect {
  private static final Step SERVER_ERROR = Step.of("server error");

  @Override
  public String name() {
    return "flask";
  }

  @Override
  public Router newRouter() {
    return new RuleRouter();
  }

  @Override
  public String method(Request request) {
    return request.method().toUpperCase(Locale.ROOT);
  }

  @Override
  public String path(Request request) {
    String path = request.path();
    return path.startsWith("//") ? path.replaceFirst("^/+", "/") : path;
  }

  @Override
  public String pick(List<String> values) {
    return values.get(0);
  }

  @Override
  public void load(Ctx ctx) {
    CookieSessions.open(ctx);
  }

  /** Flask offers an error to the handlers once, wherever in the request it was thrown. */
  @Override
  public @Nullable Object runApp(Ctx ctx, App app, Callable<@Nullable Object> onion)
      throws Exception {
    try {
      return onion.call();
    } catch (Exception error) {
      Exchange exchange = ctx.exchange();
      if (exchange.isPastHandlers(error)) {
        throw error;
      }
      exchange.pendingStatus = 0;
      return ctx.reporter.step(ErrorHandlers.HANDLE, () -> handle(ctx, error));
    }
  }

  private static @Nullable Object handle(Ctx ctx, Exception error) throws Exception {
    if (error instanceof HttpError http && http.fromRouter) {
      ctx.reporter.summary("the router's redirects are never offered to handlers");
      return page(http);
    }
    Hook handler = ErrorHandlers.find(ctx, error, ctx.exchange().scopes);
    if (handler != null) {
      return answer(ctx, handler, error);
    }
    if (error instanceof HttpError http) {
      ctx.reporter.summary("no handler for " + http.status() + ": the default page");
      return page(http);
    }
    ctx.reporter.summary("no handler for " + Describe.typeName(error));
    throw error;
  }

  private static @Nullable Object answer(Ctx ctx, Hook handler, Exception error) throws Exception {
    Object answer = ErrorHandlers.run(ctx, handler, error);
    if (handler.kind != HookKind.ERROR_HANDLER && error instanceof HttpError http) {
      ctx.status(http.status());
      return answer == null ? page(http) : answer;
    }
    return answer;
  }

  private static Response page(HttpError error) {
    Response page = Response.error(error.status(), error.text());
    page.headers().addAll(error.headers());
    return page;
  }

  @Override
  public @Nullable Object runLayer(Ctx ctx, App app, Callable<@Nullable Object> layer)
      throws Exception {
    return layer.call();
  }

  @Override
  public Response toResponse(Ctx ctx, @Nullable Object result) {
    if (result == null) {
      throw new IllegalStateException("the function returned null, which is not a response");
    }
    Response response = ctx.exchange().withPending(Response.of(result));
    if (ctx.reporter.on()) {
      ctx.reporter.summary(response.madeFrom(result));
    }
    return response;
  }

  /** Only a handler for 500, or a very wide one, gets a look: the error comes wrapped in a 500. */
  @Override
  public Response lastResort(Ctx ctx, Throwable error) throws Exception {
    ctx.exchange().startResponseAfresh();
    Object answer =
        ctx.reporter.step(
            SERVER_ERROR,
            () -> {
              ctx.hooks.signal(Signal.GOT_REQUEST_EXCEPTION, error);
              HttpError wrapper = HttpError.wrapping(error);
              Hook handler = ErrorHandlers.find(ctx, wrapper, ctx.exchange().scopes);
              if (handler == null) {
                ctx.reporter.summary("no handler for 500: the default page");
                return page(wrapper);
              }
              return answer(ctx, handler, wrapper);
            });
    Response response = toResponse(ctx, answer);
    ctx.reporter.summary("unhandled error → " + response.status());
    return response;
  }

  @Override
  public void saveSession(Ctx ctx) {
    CookieSessions.save(ctx);
  }

  @Override
  public boolean keepsContextForBody(Ctx ctx, Response response) {
    Chunks chunks = response.chunks();
    if (chunks != null && Http.isBodiless(ctx.exchange().method, response.status())) {
      chunks.abandon();
      return false;
    }
    return chunks != null && chunks.keepsContext;
  }

  @Override
  public Response redirect(Ctx ctx, String url) {
    return Response.redirect(url);
  }
}
