package dev.reqtrace.app;

import dev.reqtrace.app.events.Candidate;
import dev.reqtrace.app.internal.Reporter;
import dev.reqtrace.app.internal.routing.Converter;
import dev.reqtrace.app.internal.routing.Verdict;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** An app's routes, and the dialect's way of choosing among them. */
abstract sealed class Router permits RuleRouter, RegexRouter {
  /** How many routes one match explains. The winner is always among them. */
  private static final int MAX_CANDIDATES = 200;

  final List<Route> routes = new CopyOnWriteArrayList<>();

  /** Takes a route, or throws a SetupError at its line. */
  abstract void add(Route route);

  /** The pattern of the route for static files, with a variable called filename. */
  abstract String staticPattern();

  abstract Match match(Ctx ctx);

  abstract String urlFor(String endpoint, Map<String, ?> values);

  abstract void addConverter(String name, Converter converter);

  /** Reports each route with the reason it won or lost. */
  final void report(Reporter reporter, @Nullable Route winner, Function<Route, Verdict> why) {
    int count = 0;
    for (Route route : routes) {
      boolean won = route.equals(winner);
      if (won || count++ < MAX_CANDIDATES) {
        Verdict verdict = judge(route, why);
        reporter.consider(
            new Candidate(
                route.step.name(),
                route.pattern,
                route.source,
                won,
                verdict.near(),
                verdict.reason()));
      }
    }
  }

  /** Explaining tries patterns that matching never came to, and must not fail the request. */
  private static Verdict judge(Route route, Function<Route, Verdict> why) {
    try {
      return route.enabled ? why.apply(route) : Verdict.near("disabled");
    } catch (IllegalStateException | StackOverflowError e) {
      return Verdict.far("it was not needed, and is too slow to try on this path");
    }
  }
}
