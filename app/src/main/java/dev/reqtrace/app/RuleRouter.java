package dev.reqtrace.app;

import static java.util.Objects.requireNonNull;

import dev.reqtrace.app.internal.Urls;
import dev.reqtrace.app.internal.routing.Converter;
import dev.reqtrace.app.internal.routing.Rule;
import dev.reqtrace.app.internal.routing.RuleTree;
import dev.reqtrace.app.internal.routing.Verdict;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Flask's routing: rules with typed variables, where the most specific wins. */
final class RuleRouter extends Router {
  private record Leaf(Route route, Rule rule) implements RuleTree.Leaf {
    @Override
    public Set<String> methods() {
      return route.enabled ? route.methodsWithFreeOnes : Set.of();
    }

    @Override
    public boolean strictSlashes() {
      return route.strictSlashes;
    }
  }

  private final RuleTree<Leaf> tree = new RuleTree<>();
  private final Map<String, Leaf> byEndpoint = new HashMap<>();
  private final Map<Route, Rule> rules = new HashMap<>();
  private final Map<String, Converter> converters = new HashMap<>();

  @Override
  void addConverter(String name, Converter converter) {
    converters.put(name, converter);
  }

  @Override
  void add(Route route) {
    if (route.target instanceof Route.Mount) {
      throw new SetupError(
          route.source,
          "a flask app nests with blueprints or Middleware.dispatcher, not with mount");
    }
    if (route.target instanceof Route.Named) {
      throw new SetupError(
          route.source, "only a webpy app takes a handler's name or a redirect as text");
    }
    Leaf leaf;
    try {
      leaf = new Leaf(route, new Rule(route.pattern, converters));
    } catch (IllegalArgumentException e) {
      throw new SetupError(route.source, "bad rule " + route.pattern + ": " + e.getMessage());
    }
    Leaf earlier = byEndpoint.putIfAbsent(route.endpoint, leaf);
    // One function may have several URLs, and routes made in a loop share their default name.
    if (earlier != null && route.hasOwnName && !earlier.route.target.equals(route.target)) {
      throw new SetupError(
          route.source,
          "the endpoint " + route.endpoint + " is already taken, at " + earlier.route.source);
    }
    tree.add(leaf.rule, leaf);
    rules.put(route, leaf.rule);
    routes.add(route);
  }

  @Override
  String staticPattern() {
    return "/static/<path:filename>";
  }

  @Override
  Match choose(Ctx ctx) {
    String path = ctx.path();
    Set<String> allowed = new TreeSet<>();
    RuleTree.Hit<Leaf> hit = tree.find(path, ctx.method(), allowed);
    if (hit == null && path.contains("//")) {
      path = path.replaceAll("/{2,}", "/");
      hit = tree.find(path, ctx.method(), allowed);
    }
    if (hit == null) {
      return miss(allowed, "no rule fits");
    }
    if (hit.needsSlash() || !path.equals(ctx.path())) {
      return redirect(ctx, hit.needsSlash() ? path + "/" : path);
    }
    Route route = hit.leaf().route;
    Map<String, @Nullable Object> args;
    try {
      args = hit.leaf().rule.convert(hit.values());
    } catch (IllegalArgumentException refused) {
      return miss(allowed, String.valueOf(refused.getMessage())); // Flask tries no other rule.
    }
    if (ctx.method().equals("OPTIONS") && !route.methods.contains("OPTIONS")) {
      Set<String> all = new TreeSet<>();
      tree.find(path, "", all);
      tree.find(path.replaceAll("/{2,}", "/"), "", all);
      return new Match.Automatic(
          route, args, Response.of("").header("Allow", String.join(", ", all)));
    }
    return new Match.Found(route, args, route.handlerFor(ctx.method()));
  }

  private static Match miss(Set<String> allowed, String why) {
    if (allowed.isEmpty()) {
      return new Match.Miss(null, HttpError.quiet(404), why + ": 404");
    }
    HttpError error = HttpError.quiet(405).header("Allow", String.join(", ", allowed));
    return new Match.Miss(null, error, "a path fits, the method does not: 405");
  }

  private static Match redirect(Ctx ctx, String path) {
    String query = ctx.request().query();
    String url = ctx.request().origin() + Urls.encodePath(ctx.homepath() + path);
    HttpError error =
        HttpError.quiet(308)
            .header("Location", Urls.encodeUrl(query.isEmpty() ? url : url + "?" + query));
    error.fromRouter = true;
    return new Match.Miss(null, error, "the rule is spelled " + path + ": 308");
  }

  @Override
  Verdict why(Route route, Match match, Ctx ctx) {
    Route winner = match.route();
    if (route.equals(winner)) {
      return Verdict.near("the most specific rule that fits path and method");
    }
    Rule rule = requireNonNull(rules.get(route));
    String path = ctx.path();
    Verdict mismatch = rule.mismatch(path);
    if (mismatch != null && (route.strictSlashes || rule.mismatch(toggleSlash(path)) != null)) {
      return mismatch;
    }
    String but;
    if (!route.methodsWithFreeOnes.contains(ctx.method())) {
      but = "only " + String.join(", ", route.methods);
    } else if (winner == null) {
      but = ((Match.Miss) match).why();
    } else if (winner.pattern.equals(route.pattern)) {
      but = winner.endpoint + " has the same rule and came first";
    } else {
      but = winner.pattern + " ranks higher";
    }
    return Verdict.near("path fits, but " + but);
  }

  private static String toggleSlash(String path) {
    return path.endsWith("/") ? path.substring(0, path.length() - 1) : path + "/";
  }

  @Override
  String urlFor(String endpoint, Map<String, ?> values) {
    IllegalArgumentException failure = null;
    for (Route route : routes) {
      try {
        if (route.endpoint.equals(endpoint)) {
          return requireNonNull(rules.get(route)).build(values);
        }
      } catch (IllegalArgumentException e) {
        failure = e;
      }
    }
    String why =
        failure != null
            ? failure.getMessage()
            : "there is no such endpoint among " + new TreeSet<>(byEndpoint.keySet());
    throw new IllegalStateException("cannot build a URL for " + endpoint + ": " + why, failure);
  }
}
