package dev.reqtrace.app;

import dev.reqtrace.app.internal.Reporter;
import java.util.Map;

/** Several apps behind one server. A prefix must match whole segments, and the longest wins. */
record Dispatcher(Map<String, App> apps) implements Middleware {
  Dispatcher {
    for (String prefix : apps.keySet()) {
      if (!prefix.startsWith("/") || prefix.endsWith("/")) {
        throw new SetupError(
            "a prefix starts with a slash and does not end with one, unlike '" + prefix + "'");
      }
    }
  }

  @Override
  public Response handle(Request request, Gateway next) throws Exception {
    Reporter reporter = request.trip().reporter;
    String path = request.path();
    for (int end = path.length(); end > 0; end = path.lastIndexOf('/', end - 1)) {
      String prefix = path.substring(0, end);
      App app = apps.get(prefix);
      if (app != null) {
        reporter.summary("to the app at " + prefix);
        reporter.note("dispatched", prefix);
        return app.handle(request.below(prefix));
      }
    }
    reporter.summary("no prefix fits: to the main app");
    return next.handle(request);
  }
}
