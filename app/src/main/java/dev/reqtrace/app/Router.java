package dev.reqtrace.app;

import dev.reqtrace.app.events.Candidate;
import dev.reqtrace.app.internal.routing.Converter;
import dev.reqtrace.app.internal.routing.Verdict;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;

/** An app's routes, and the dialect's way of choosing among them. */
abstract sealed class Router permits RuleRouter, RegexRouter {
  /** How many routes one match explains. The winner is always among them. */
  private static final int MAX_CANDIDATES = 200;

  final List<Route> routes = new CopyOnWriteArrayList<>();

  /** Takes a route, or throws a SetupError at its line. */
  abstract void add(Route route);

  /** The pattern of the route for static files, with a variable called filename. */
  abstract String staticPattern();

  abstract Match choose(Ctx ctx);

  /** Why a route won or lost, given what was chosen. */
  abstract Verdict why(Route route, Match match, Ctx ctx);

  abstract String urlFor(String endpoint, Map<String, ?> values);

  abstract void addConverter(String name, Converter converter);

  /** Chooses, and reports each route with the reason it won or lost. */
  final Match match(Ctx ctx) {
    Match match = choose(ctx);
    int losers = 0;
    for (Route route : ctx.reporter.on() ? routes : List.<Route>of()) {
      boolean won = route.equals(match.route());
      if (won || losers++ < MAX_CANDIDATES) {
        Verdict verdict = judge(route, match, ctx);
        ctx.reporter.consider(
            new Candidate(
                route.step.name(),
                route.pattern,
                route.source,
                won,
                verdict.near(),
                verdict.reason()));
      }
    }
    return match;
  }

  /** Explaining tries patterns that matching never came to, and must not fail the request. */
  private Verdict judge(Route route, Match match, Ctx ctx) {
    try {
      return route.enabled ? why(route, match, ctx) : Verdict.near("disabled");
    } catch (IllegalStateException | StackOverflowError e) {
      return Verdict.far("it was not needed, and is too slow to try on this path");
    }
  }
}
