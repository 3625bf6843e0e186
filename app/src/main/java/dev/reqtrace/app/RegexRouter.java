package dev.reqtrace.app;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.reqtrace.app.internal.Urls;
import dev.reqtrace.app.internal.routing.Converter;
import dev.reqtrace.app.internal.routing.PythonRegex;
import dev.reqtrace.app.internal.routing.Verdict;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** web.py's routing: regexes tried in order, where the first wins even if it lacks the method. */
final class RegexRouter extends Router {
  /** The only methods that web.py ever names in an Allow header. */
  static final List<String> USUAL_METHODS = List.of("GET", "HEAD", "POST", "PUT", "DELETE");

  private static final String REDIRECT = "redirect ";

  private final Map<Route, PythonRegex> regexes = new HashMap<>();

  @Override
  void add(Route route) {
    if (route.scopes.size() > 1) {
      throw new SetupError("a webpy app nests with mount(prefix, app), not with blueprints");
    }
    if (!(route.target instanceof Route.Mount)) {
      try {
        PythonRegex regex = new PythonRegex(route.pattern);
        if (route.target instanceof Route.Named named) {
          regex.checkReferences(named.text());
        }
        regexes.put(route, regex);
      } catch (IllegalArgumentException e) {
        throw new SetupError(route.source, "bad pattern " + route.pattern + ": " + e.getMessage());
      }
    }
    routes.add(route);
  }

  @Override
  String staticPattern() {
    return "/static/(?P<filename>.+)";
  }

  @Override
  Match choose(Ctx ctx) {
    for (Route route : routes) {
      if (route.enabled && route.target instanceof Route.Mount mount) {
        if (ctx.path().startsWith(route.pattern)) {
          return new Match.SubApp(route, mount.app());
        }
      } else if (route.enabled) {
        Map<String, @Nullable Object> groups = requireNonNull(regexes.get(route)).match(ctx.path());
        if (groups != null) {
          return resolve(ctx, route, groups);
        }
      }
    }
    return new Match.Miss(null, HttpError.quiet(404), "no pattern fits: 404");
  }

  private static Match resolve(Ctx ctx, Route route, Map<String, @Nullable Object> groups) {
    if (!(route.target instanceof Route.Named named)) {
      return byMethod(ctx, route, groups, route.methods, route::handlerFor);
    }
    String text = PythonRegex.substitute(named.text(), groups);
    if (text.startsWith(REDIRECT)) {
      String query = ctx.method().equals("GET") ? ctx.request().query() : "";
      String url =
          absolute(ctx, text.substring(REDIRECT.length()) + (query.isEmpty() ? "" : "?" + query));
      return new Match.Miss(
          route,
          HttpError.quiet(301).header("Location", url),
          route.pattern + " is a redirect: 301");
    }
    HandlerClass type = named.classes().get(text);
    if (type == null) {
      String why = "no handler class is called " + text;
      return new Match.Miss(
          route, new IllegalStateException(why + "; add it with app.handlerClasses(…)"), why);
    }
    return byMethod(ctx, route, groups, type.methods(), type::handlerFor);
  }

  private static Match byMethod(
      Ctx ctx,
      Route route,
      Map<String, @Nullable Object> groups,
      Set<String> methods,
      Function<String, Handler> handlers) {
    String method = ctx.method();
    if (methods.contains(method) || (method.equals("HEAD") && methods.contains("GET"))) {
      return new Match.Found(route, groups, handlers.apply(method));
    }
    String allow = USUAL_METHODS.stream().filter(methods::contains).collect(joining(", "));
    String why = route.pattern + " fits, but only " + String.join(", ", methods) + ": 405";
    return new Match.Miss(route, HttpError.quiet(405).header("Allow", allow), why);
  }

  /** web.py's redirects are absolute, and a path starts at the current sub-app, not the site. */
  static String absolute(Ctx ctx, String url) {
    String joined = Urls.join(ctx.path(), url);
    return joined.startsWith("/") ? ctx.request().origin() + ctx.homepath() + joined : joined;
  }

  @Override
  Verdict why(Route route, Match match, Ctx ctx) {
    String path = ctx.path();
    boolean mount = route.target instanceof Route.Mount;
    Route winner = match.route();
    if (route.equals(winner)) {
      return Verdict.near(
          mount ? "the path starts with this prefix" : "the first pattern that fits");
    }
    if (winner != null
        && (mount
            ? path.startsWith(route.pattern)
            : requireNonNull(regexes.get(route)).match(path) != null)) {
      return Verdict.near("it fits, but an earlier pattern won: " + winner.pattern);
    }
    return Verdict.far(
        mount
            ? "the path does not start with this prefix"
            : "the pattern does not match the whole path");
  }

  @Override
  String urlFor(String endpoint, Map<String, ?> values) {
    throw new IllegalStateException(
        "a regex cannot be run backwards: in webpy, write ctx.homepath() + \"/path\"");
  }

  @Override
  void addConverter(String name, Converter converter) {
    throw new SetupError("a webpy app matches by regex and has no converters");
  }
}
