package dev.reqtrace.app.events;

/**
 * Which part of an app something belongs to.
 *
 * @param subApp the prefixes that lead to its sub-app, with spaces between; empty in the outer app
 * @param blueprint the dotted name of its blueprint; empty outside any
 */
public record Address(String subApp, String blueprint) {
  /** The outer app itself. */
  public static final Address TOP = new Address("", "");

  /** The sub-app that is mounted here under this name. */
  public Address intoSubApp(String name) {
    return new Address(subApp.isEmpty() ? name : subApp + " " + name, "");
  }

  /** The blueprint of this name that is registered here. */
  public Address intoBlueprint(String name) {
    return new Address(subApp, blueprint.isEmpty() ? name : blueprint + "." + name);
  }

  /** In words: {@code the blueprint shop.cart} or {@code the app at /blog}. */
  @Override
  public String toString() {
    String app = subApp.isEmpty() ? "the outer app" : "the app at " + subApp;
    return blueprint.isEmpty()
        ? app
        : "the blueprint " + blueprint + (subApp.isEmpty() ? "" : " of " + app);
  }
}
