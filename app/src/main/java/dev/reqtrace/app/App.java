package dev.reqtrace.app;

import dev.reqtrace.app.events.Address;
import dev.reqtrace.app.events.Listener;
import dev.reqtrace.app.internal.routing.Converter;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A web application. Make one with {@link #flask()} or {@link #webpy()}, add routes and hooks, then
 * give it to a {@link Client} or a {@link Server}. Every kind of hook works in both dialects.
 *
 * <p>Folders called {@code templates} and {@code static} beside the class that made the app are
 * used by {@link Ctx#render} and served at {@code /static/}.
 */
public final class App extends Scope implements Gateway, Service {
  final Dialect dialect;
  final Router router;
  final List<Scope> alone = List.of(this);
  final Lock warmUp = new ReentrantLock();
  volatile boolean warmedUp;

  private volatile boolean started;
  private final Config config = new Config();
  private final Map<String, HandlerClass> handlerClasses = new HashMap<>();
  private final Inspector inspector = new Inspector(this);
  private final Folders folders;
  private @Nullable Templates templates;

  private App(Dialect dialect, Class<?> maker) {
    this.dialect = dialect;
    router = dialect.newRouter();
    folders = new Folders(maker);
    if (folders.has("static")) {
      get(router.staticPattern(), "static", new StaticFiles(folders));
    }
  }

  /** A new app that behaves as Flask 3.1. */
  public static App flask() {
    return new App(new FlaskDialect(), Folders.STACK.getCallerClass());
  }

  /** A new app that behaves as web.py 0.62. */
  public static App webpy() {
    return new App(new WebpyDialect(), Folders.STACK.getCallerClass());
  }

  /** The settings. */
  public Config config() {
    return config;
  }

  /** Sets the key that signs a flask app's session cookies. It cannot be read back. */
  public void secretKey(String key) {
    config.set("SECRET_KEY", key);
  }

  /** Keeps sessions in a store. This is a processor, so add it before those that need it. */
  public void sessions(SessionStore store) {
    add(HookKind.SESSIONS, "sessions", null, Hook.Body.of(new StoredSessions(store)));
  }

  /** Wraps the whole app. The first added is outermost. */
  public void middleware(@Nullable String name, Middleware middleware) {
    add(HookKind.MIDDLEWARE, name, middleware, (ctx, unused) -> null);
  }

  /** The same, named after its source line. */
  public void middleware(Middleware middleware) {
    middleware(null, middleware);
  }

  /** Adds a layer to the onion. The first added is outermost. */
  public void processor(@Nullable String name, Processor processor) {
    add(HookKind.PROCESSOR, name, null, Hook.Body.of(processor));
  }

  /** The same, named after its source line. */
  public void processor(Processor processor) {
    processor(null, processor);
  }

  /** Adds a layer that runs on the way in. Its result is ignored: it must throw to stop. */
  public void loadHook(@Nullable String name, Handler hook) {
    add(HookKind.LOAD_HOOK, name, null, Hook.Body.of(hook));
  }

  /** The same, named after its source line. */
  public void loadHook(Handler hook) {
    loadHook(null, hook);
  }

  /** Adds a layer that runs on the way out, even after an error, and after a stream's end. */
  public void unloadHook(@Nullable String name, Action hook) {
    add(HookKind.UNLOAD_HOOK, name, null, Hook.Body.of(hook));
  }

  /** The same, named after its source line. */
  public void unloadHook(Action hook) {
    unloadHook(null, hook);
  }

  /** Adds a hook that runs once, ahead of the first request's before hooks. */
  public void beforeFirstRequest(@Nullable String name, Action hook) {
    add(HookKind.BEFORE_FIRST_REQUEST, name, null, Hook.Body.of(hook));
  }

  /** The same, named after its source line. */
  public void beforeFirstRequest(Action hook) {
    beforeFirstRequest(null, hook);
  }

  /** Adds a hook for the end of an app context, with or without a request. */
  public void teardownAppContext(@Nullable String name, TeardownHook hook) {
    add(HookKind.TEARDOWN_APPCONTEXT, name, null, Hook.Body.of(hook));
  }

  /** The same, named after its source line. */
  public void teardownAppContext(TeardownHook hook) {
    teardownAppContext(null, hook);
  }

  /** Sets the page for 404. Sub-apps without one inherit it. */
  public void notFound(@Nullable String name, Handler page) {
    add(HookKind.NOT_FOUND, name, 404, Hook.Body.of(page));
  }

  /** The same, named after its source line. */
  public void notFound(Handler page) {
    notFound(null, page);
  }

  /** Sets the page for 500. Sub-apps without one inherit it. */
  public void internalError(@Nullable String name, Handler page) {
    add(HookKind.INTERNAL_ERROR, name, 500, Hook.Body.of(page));
  }

  /** The same, named after its source line. */
  public void internalError(Handler page) {
    internalError(null, page);
  }

  /** Adds a receiver for a signal. */
  public void on(Signal signal, @Nullable String name, Signal.Receiver receiver) {
    add(HookKind.SIGNAL, name, signal, Hook.Body.of(receiver));
  }

  /** The same, named after its source line. */
  public void on(Signal signal, Signal.Receiver receiver) {
    on(signal, null, receiver);
  }

  /**
   * Adds a webpy route that names its handler class, or says {@code redirect URL}. In either,
   * {@code \\1} stands for the pattern's first group.
   */
  public Route route(String pattern, String target) {
    return route(pattern, target, new Route.Named(target, handlerClasses));
  }

  /** Lists the classes that {@link #route(String, String)} may name, by their simple names. */
  public void handlerClasses(Class<?>... types) {
    checkOpen();
    for (Class<?> type : types) {
      handlerClasses.put(type.getSimpleName(), new HandlerClass(type));
    }
  }

  /** Hands every path that starts with the prefix to another webpy app, less the prefix. */
  public void mount(String prefix, App subApp) {
    subApp.visit(
        Address.TOP,
        (address, scope) -> {
          if (scope.equals(this)) {
            throw new SetupError("an app cannot be mounted inside itself");
          }
        });
    if (!subApp.dialect.name().equals(dialect.name())) {
      throw new SetupError("apps of two dialects can be joined only with Middleware.dispatcher");
    }
    long earlier =
        router.routes.stream()
            .filter(route -> route.target instanceof Route.Mount && route.pattern.equals(prefix))
            .count();
    String name = (prefix.isEmpty() ? "*" : prefix) + (earlier == 0 ? "" : "#" + (earlier + 1));
    route(prefix, name, new Route.Mount(subApp));
  }

  /**
   * Adds a type for a flask rule's variables, to use as {@code <name:x>}. {@code parse} may refuse
   * a text with IllegalArgumentException, which makes a 404; {@code format} serves {@code urlFor}.
   */
  public void converter(
      String name, String regex, Function<String, ?> parse, Function<Object, String> format) {
    checkOpen();
    router.addConverter(name, Converter.custom(name, regex, parse, format));
  }

  @Override
  public void register(Blueprint blueprint) {
    super.register(blueprint);
    blueprint.routesUnder(this).forEach(this::add);
  }

  /** The path of a flask route. Values that its rule has no place for become the query. */
  public String urlFor(String endpoint, Map<String, ?> values) {
    return router.urlFor(endpoint, values);
  }

  /** Pushes an app context on this thread, for work that needs {@code g} but has no request. */
  public AppContext pushContext() {
    return new AppContext(this);
  }

  /** A look inside the app, for tools. */
  public Inspector inspector() {
    return inspector;
  }

  /** Runs the middleware and the lifecycle. For middleware that passes a request to this app. */
  @Override
  public Response handle(Request request) throws Exception {
    if (!request.hasTrip()) {
      return new Client(this).send(request);
    }
    if (!started) {
      visit(Address.TOP, (address, scope) -> scope.closeSetUp());
    }
    return new MiddlewareChain(this).from(0, request);
  }

  @Override
  public void serve(Request request, Wire wire) {
    serve(request, wire, Listener.NONE);
  }

  /** Answers a request while a listener watches. Whatever the app throws becomes a response. */
  public void serve(Request request, Wire wire, Listener listener) {
    new Trip(listener).run(this, request, wire);
  }

  @Override
  void add(Route route) {
    router.add(route);
    changed();
  }

  @Override
  void checkOpen() {
    if (started && !inspector.isEditing()) {
      throw new SetupError(
          "the app has already handled a request; add routes and hooks before that");
    }
  }

  @Override
  void closeSetUp() {
    started = true;
  }

  @Override
  void changed() {
    inspector.forget();
  }

  @Override
  void visit(Address here, BiConsumer<Address, Scope> visitor) {
    super.visit(here, visitor);
    for (Route route : router.routes) {
      if (route.target instanceof Route.Mount mount) {
        mount.app().visit(here.intoSubApp(route.endpoint), visitor);
      }
    }
    for (Hook hook : hooks(HookKind.MIDDLEWARE)) {
      if (hook.key instanceof Dispatcher dispatcher) {
        dispatcher.apps().forEach((prefix, app) -> app.visit(here.intoSubApp(prefix), visitor));
      }
    }
  }

  synchronized Templates templates() {
    if (templates == null) {
      templates = new Templates(folders);
    }
    return templates;
  }
}
