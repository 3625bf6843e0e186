package dev.reqtrace.app;

import dev.reqtrace.app.events.Address;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What an {@link App} and a {@link Blueprint} have in common: routes and hooks can be added to
 * them. A name is optional everywhere; without one, the trace shows the source line.
 */
public abstract sealed class Scope permits App, Blueprint {
  final List<Blueprint> blueprints = new ArrayList<>();

  /** One immutable list for each kind, replaced whole, so requests read them without a lock. */
  private volatile EnumMap<HookKind, List<Hook>> hooks = new EnumMap<>(HookKind.class);

  Scope() {}

  /** Adds a route for GET. Use {@link Route#methods} for other or several methods. */
  public Route get(String path, @Nullable String name, Handler handler) {
    return route(path, name, new Route.Plain(handler), "GET");
  }

  /** The same, named after its source line. */
  public Route get(String path, Handler handler) {
    return get(path, null, handler);
  }

  /** Adds a route for POST. */
  public Route post(String path, @Nullable String name, Handler handler) {
    return route(path, name, new Route.Plain(handler), "POST");
  }

  /** The same, named after its source line. */
  public Route post(String path, Handler handler) {
    return post(path, null, handler);
  }

  /** Adds a route for PUT. */
  public Route put(String path, @Nullable String name, Handler handler) {
    return route(path, name, new Route.Plain(handler), "PUT");
  }

  /** The same, named after its source line. */
  public Route put(String path, Handler handler) {
    return put(path, null, handler);
  }

  /** Adds a route for PATCH. */
  public Route patch(String path, @Nullable String name, Handler handler) {
    return route(path, name, new Route.Plain(handler), "PATCH");
  }

  /** The same, named after its source line. */
  public Route patch(String path, Handler handler) {
    return patch(path, null, handler);
  }

  /** Adds a route for DELETE. */
  public Route delete(String path, @Nullable String name, Handler handler) {
    return route(path, name, new Route.Plain(handler), "DELETE");
  }

  /** The same, named after its source line. */
  public Route delete(String path, Handler handler) {
    return delete(path, null, handler);
  }

  /** Adds a class with methods such as {@code GET(Ctx)}, as a route named after the class. */
  public Route route(String path, Class<?> handlerClass) {
    HandlerClass type = new HandlerClass(handlerClass);
    return route(
        path,
        handlerClass.getSimpleName(),
        new Route.OfClass(type),
        type.methods().toArray(String[]::new));
  }

  /** Adds a hook that may change {@code ctx.args()} before any before hook sees them. */
  public void urlValuePreprocessor(@Nullable String name, Action hook) {
    add(HookKind.URL_VALUE_PREPROCESSOR, name, null, Hook.Body.of(hook));
  }

  /** The same, named after its source line. */
  public void urlValuePreprocessor(Action hook) {
    urlValuePreprocessor(null, hook);
  }

  /** Adds a hook that runs before the handler. A result other than null answers the request. */
  public void beforeRequest(@Nullable String name, Handler hook) {
    add(HookKind.BEFORE_REQUEST, name, null, Hook.Body.of(hook));
  }

  /** The same, named after its source line. */
  public void beforeRequest(Handler hook) {
    beforeRequest(null, hook);
  }

  /** Adds a hook that sees the response. The last added runs first. */
  public void afterRequest(@Nullable String name, AfterHook hook) {
    add(HookKind.AFTER_REQUEST, name, null, Hook.Body.of(hook));
  }

  /** The same, named after its source line. */
  public void afterRequest(AfterHook hook) {
    afterRequest(null, hook);
  }

  /** Adds a hook that runs at the end of every request. The last added runs first. */
  public void teardownRequest(@Nullable String name, TeardownHook hook) {
    add(HookKind.TEARDOWN_REQUEST, name, null, Hook.Body.of(hook));
  }

  /** The same, named after its source line. */
  public void teardownRequest(TeardownHook hook) {
    teardownRequest(null, hook);
  }

  /** Adds a function that returns a map of values for every template. */
  public void contextProcessor(@Nullable String name, Handler hook) {
    add(HookKind.CONTEXT_PROCESSOR, name, null, Hook.Body.of(hook));
  }

  /** The same, named after its source line. */
  public void contextProcessor(Handler hook) {
    contextProcessor(null, hook);
  }

  /** Adds a handler for an error status. */
  public void errorHandler(int status, @Nullable String name, ErrorHandler<HttpError> handler) {
    if (status < 400 || status > 599) {
      throw new SetupError("an error handler is for a status from 400 to 599, not " + status);
    }
    add(HookKind.ERROR_HANDLER, name, status, Hook.Body.of(HttpError.class, handler));
  }

  /** The same, named after its source line. */
  public void errorHandler(int status, ErrorHandler<HttpError> handler) {
    errorHandler(status, null, handler);
  }

  /** Adds a handler for a class of exception and its subclasses. */
  public <E extends Exception> void errorHandler(
      Class<E> type, @Nullable String name, ErrorHandler<E> handler) {
    add(HookKind.ERROR_HANDLER, name, type, Hook.Body.of(type, handler));
  }

  /** The same, named after its source line. */
  public <E extends Exception> void errorHandler(Class<E> type, ErrorHandler<E> handler) {
    errorHandler(type, null, handler);
  }

  /** Adds a finished blueprint. Nothing can be added to it afterwards. */
  public void register(Blueprint blueprint) {
    checkOpen();
    if (blueprint.registered
        || blueprint.equals(this)
        || blueprints.stream().anyMatch(b -> b.name.equals(blueprint.name))) {
      throw new SetupError("a blueprint called " + blueprint.name + " is already registered");
    }
    blueprint.registered = true;
    blueprints.add(blueprint);
    changed();
  }

  final Route route(String path, @Nullable String name, Route.Target target, String... methods) {
    Route route = new Route(this, path, name, target).methods(methods);
    add(route);
    return route;
  }

  abstract void add(Route route);

  final synchronized void add(
      HookKind kind, @Nullable String name, @Nullable Object key, Hook.Body body) {
    checkOpen();
    EnumMap<HookKind, List<Hook>> all = new EnumMap<>(hooks);
    Stream<Hook> added = Stream.of(new Hook(kind, name, key, body));
    all.put(kind.list(), Stream.concat(hooks(kind.list()).stream(), added).toList());
    hooks = all;
    changed();
  }

  final List<Hook> hooks(HookKind kind) {
    return hooks.getOrDefault(kind, List.of());
  }

  /** Throws a SetupError if set-up time is over. */
  abstract void checkOpen();

  void closeSetUp() {}

  void changed() {}

  /** Calls the visitor with this scope and each one nested in it, with their addresses. */
  void visit(Address here, BiConsumer<Address, Scope> visitor) {
    visitor.accept(here, this);
    blueprints.forEach(child -> child.visit(here.intoBlueprint(child.name), visitor));
  }
}
