package dev.reqtrace.app;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A part of a flask app: routes under one prefix, with hooks that run for those routes only. */
public final class Blueprint extends Scope {
  final String name;
  final @Nullable String prefix;
  final List<Route> routes = new ArrayList<>();
  boolean registered;

  /** The name leads its routes' endpoints, as in {@code admin.user}. The prefix may be null. */
  public Blueprint(String name, @Nullable String prefix) {
    if (name.isEmpty() || name.contains(".")) {
      throw new SetupError("a blueprint needs a name without dots, not '" + name + "'");
    }
    this.name = name;
    this.prefix = prefix;
  }

  @Override
  void add(Route route) {
    if (route.hasOwnName && route.step.name().contains(".")) {
      throw new SetupError(route.source, "a route in a blueprint needs a name without dots");
    }
    routes.add(route);
  }

  @Override
  void checkOpen() {
    if (registered) {
      throw new SetupError(
          "the blueprint " + name + " is already registered, so this would have no effect");
    }
  }

  /** Its own routes and then those of its blueprints, all as seen from the parent. */
  List<Route> routesUnder(Scope parent) {
    List<Route> all = new ArrayList<>(routes);
    blueprints.forEach(child -> all.addAll(child.routesUnder(this)));
    all.forEach(route -> route.placeUnder(parent, this));
    return all;
  }
}
