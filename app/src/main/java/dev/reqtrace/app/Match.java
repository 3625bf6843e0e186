package dev.reqtrace.app;

import dev.reqtrace.app.internal.Describe;
import dev.reqtrace.app.internal.Reporter;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What the match stage found. Nothing of the app runs because of it until delegate. */
sealed interface Match {
  /** The route that fits, which for a miss may be none. */
  @Nullable Route route();

  /** A handler to call. */
  record Found(Route route, Map<String, @Nullable Object> args, Handler handler) implements Match {}

  /** A sub-app to enter. */
  record SubApp(Route route, App app) implements Match {}

  /** The answer to an OPTIONS request that the route leaves to the framework. */
  record Automatic(Route route, Map<String, @Nullable Object> args, Response response)
      implements Match {}

  /** A 404, a 405 or a redirect, kept until delegate throws it. */
  record Miss(@Nullable Route route, RuntimeException error, String why) implements Match {}

  default void explain(Reporter reporter) {
    Route route = route();
    if (this instanceof Miss miss) {
      reporter.summary(miss.why + "; kept for later");
      reporter.note("miss", miss.why);
    } else if (route != null) {
      StringBuilder text = new StringBuilder(route.pattern).append(" → ");
      text.append(this instanceof SubApp ? "a sub-app" : route.endpoint);
      if (this instanceof Found found) {
        found.args.forEach(
            (name, value) ->
                text.append(", ").append(name).append('=').append(Describe.value(value)));
      }
      reporter.summary(text.toString());
      if (this instanceof SubApp) {
        reporter.note("mount", route.endpoint);
      } else if (!route.blueprint.isEmpty()) {
        reporter.note("blueprint", route.blueprint);
      }
    }
  }
}
