package dev.reqtrace.app;

import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/** Everything that Flask and web.py really disagree on, and nothing else. */
sealed interface Dialect permits FlaskDialect, WebpyDialect {
  String name();

  /** Rules where the most specific wins, or regexes where the first wins. */
  Router newRouter();

  /** The method and the path as the app will see them. */
  String method(Request request);

  String path(Request request);

  /** Which value counts when a query or form gives a name more than once. */
  String pick(List<String> values);

  /** The dialect's share of the load stage. */
  void load(Ctx ctx) throws Exception;

  /** Runs the whole onion of an app or sub-app. */
  @Nullable Object runApp(Ctx ctx, App app, Callable<@Nullable Object> onion) throws Exception;

  /** Runs one layer of an onion, or its centre. */
  @Nullable Object runLayer(Ctx ctx, App app, Callable<@Nullable Object> layer) throws Exception;

  Response toResponse(Ctx ctx, @Nullable Object result) throws Exception;

  /** The response to an error that came out of the outermost layer, or out of make_response. */
  Response lastResort(Ctx ctx, Throwable error) throws Exception;

  void saveSession(Ctx ctx) throws Exception;

  /** Whether teardown waits until the body has been sent. */
  boolean keepsContextForBody(Ctx ctx, Response response);

  /** Returns a redirect, or throws one. */
  Response redirect(Ctx ctx, String url);
}
