package dev.reqtrace.app;

import dev.reqtrace.app.events.Address;
import dev.reqtrace.app.events.Listener;
import dev.reqtrace.app.internal.files.Folders;
import dev.reqtrace.app.internal.files.StaticFiles;
import dev.reqtrace.app.internal.files.Templates;
import dev.reqtrace.app.internal.flask.Flask;
import dev.reqtrace.app.internal.lifecycle.Application;
import dev.reqtrace.app.internal.lifecycle.Context;
import dev.reqtrace.app.internal.lifecycle.Dialect;
import dev.reqtrace.app.internal.lifecycle.Dispatcher;
import dev.reqtrace.app.internal.lifecycle.Exchange;
import dev.reqtrace.app.internal.setup.AppSetup;
import dev.reqtrace.app.internal.setup.BlueprintSetup;
import dev.reqtrace.app.internal.setup.HandlerClass;
import dev.reqtrace.app.internal.setup.Hook;
import dev.reqtrace.app.internal.setup.HookKind;
import dev.reqtrace.app.internal.setup.Layer;
import dev.reqtrace.app.internal.setup.RegisteredErrorHandler;
import dev.reqtrace.app.internal.setup.RouteSetup;
import dev.reqtrace.app.internal.setup.Router;
import dev.reqtrace.app.internal.webpy.StoredSessions;
import dev.reqtrace.app.internal.webpy.Webpy;
import java.util.Map;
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
  private final AppSetup setup;
  private final Application application;
  private final Config config;
  private final Inspector inspector;
  private final Folders folders;
  private @Nullable Templates templates;

  private App(Dialect dialect, Class<?> maker) {
    super(new AppSetup(dialect.newRouter()));
    setup = (AppSetup) scope;
    application = new Application(setup, dialect, this, Ctx::new);
    config = new Config(setup);
    inspector = new Inspector(dialect.name(), setup.registry);
    folders = new Folders(maker);
    if (folders.has("static")) {
      get(setup.router.staticPattern(), "static", new StaticFiles(folders));
    }
  }

  /** A new app that behaves as Flask 3.1. */
  public static App flask() {
    return new App(new Flask(), Folders.STACK.getCallerClass());
  }

  /** A new app that behaves as web.py 0.62. */
  public static App webpy() {
    return new App(new Webpy(), Folders.STACK.getCallerClass());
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
    StoredSessions sessions = new StoredSessions(store);
    layer(
        "sessions",
        "sessions",
        new Layer.BuiltIn((ctx, next) -> sessions.around(ctx.context.request(), next)));
  }

  /** For a flask app: the session is opened from a store in load, and saved in make_response. */
  public void serverSessions(SessionStore store) {
    setup.aboutToChange();
    application.dialect().storeSessions(store);
  }

  @Override
  public void register(Blueprint blueprint) {
    super.register(blueprint);
    blueprint.scope.visit(
        Address.TOP,
        (address, one) -> ((BlueprintSetup) one).appWide.forEach(step -> step.accept(this)));
  }

  /** Wraps the whole app. The first added is outermost. */
  public void middleware(@Nullable String name, Middleware middleware) {
    setup.add(HookKind.MIDDLEWARE, name, middleware);
    if (middleware instanceof Dispatcher dispatcher) {
      dispatcher
          .apps()
          .forEach((prefix, app) -> setup.dispatchedTo.add(Map.entry(prefix, app.setup)));
    }
  }

  /** The same, named after its source line. */
  public void middleware(Middleware middleware) {
    middleware(null, middleware);
  }

  /** Adds a layer to the onion. The first added is outermost. */
  public void processor(@Nullable String name, Processor processor) {
    layer("processor", name, new Layer.Around(processor));
  }

  /** The same, named after its source line. */
  public void processor(Processor processor) {
    processor(null, processor);
  }

  /** Adds a layer that runs on the way in. Its result is ignored: it must throw to stop. */
  public void loadHook(@Nullable String name, Handler hook) {
    layer("load_hook", name, new Layer.OnLoad(hook));
  }

  /** The same, named after its source line. */
  public void loadHook(Handler hook) {
    loadHook(null, hook);
  }

  /** Adds a layer that runs on the way out, even after an error, and after a stream's end. */
  public void unloadHook(@Nullable String name, Action hook) {
    layer("unload_hook", name, new Layer.OnUnload(hook));
  }

  /** The same, named after its source line. */
  public void unloadHook(Action hook) {
    unloadHook(null, hook);
  }

  /** Adds a hook that runs once, ahead of the first request's before hooks. */
  public void beforeFirstRequest(@Nullable String name, Action hook) {
    setup.add(HookKind.BEFORE_FIRST_REQUEST, name, hook);
  }

  /** The same, named after its source line. */
  public void beforeFirstRequest(Action hook) {
    beforeFirstRequest(null, hook);
  }

  /** Adds a hook for the end of an app context, with or without a request. */
  public void teardownAppContext(@Nullable String name, TeardownHook hook) {
    setup.add(HookKind.TEARDOWN_APPCONTEXT, name, hook);
  }

  /** The same, named after its source line. */
  public void teardownAppContext(TeardownHook hook) {
    teardownAppContext(null, hook);
  }

  /** Sets the page for 404. Sub-apps without one inherit it. */
  public void notFound(@Nullable String name, Handler page) {
    catcher("not_found", name, "404", new RegisteredErrorHandler.Page(404, page));
  }

  /** The same, named after its source line. */
  public void notFound(Handler page) {
    notFound(null, page);
  }

  /** Sets the page for 500. Sub-apps without one inherit it. */
  public void internalError(@Nullable String name, Handler page) {
    catcher("internal_error", name, "500", new RegisteredErrorHandler.Page(500, page));
  }

  /** The same, named after its source line. */
  public void internalError(Handler page) {
    internalError(null, page);
  }

  /** Adds a receiver for a signal. */
  public void on(Signal signal, @Nullable String name, Signal.Receiver receiver) {
    setup.add(
        HookKind.SIGNAL,
        new Hook<>("signal", name, signal.toString(), new Hook.Subscription(signal, receiver)));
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
    return new Route(
        new RouteSetup(setup, pattern, target, new RouteSetup.Named(target, setup.handlerClasses)));
  }

  /** Lists the classes that {@link #route(String, String)} may name, by their simple names. */
  public void handlerClasses(Class<?>... types) {
    setup.aboutToChange();
    for (Class<?> type : types) {
      setup.handlerClasses.put(type.getSimpleName(), new HandlerClass(type));
    }
  }

  /** Hands every path that starts with the prefix to another webpy app, less the prefix. */
  public void mount(String prefix, App subApp) {
    setup.mount(prefix, subApp.setup);
  }

  /**
   * Adds a type for a flask rule's variables, to use as {@code <name:x>}. {@code parse} may refuse
   * a text with IllegalArgumentException, which makes a 404; {@code format} serves {@code urlFor}.
   */
  public void converter(
      String name, String regex, Function<String, ?> parse, Function<Object, String> format) {
    setup.aboutToChange();
    setup.router.addConverter(name, regex, parse, format);
  }

  /**
   * The path of a flask route, under {@code APPLICATION_ROOT}. In a request, use {@link
   * Ctx#urlFor(String, Map)}.
   */
  public String urlFor(String endpoint, Map<String, ?> values) {
    return setup.router.urlFor(
        endpoint,
        values,
        new Router.Site(null, config.get("APPLICATION_ROOT", "").replaceFirst("/+$", "")));
  }

  /** Pushes an app context on this thread, for work that needs {@code g} but has no request. */
  public AppContext pushContext() {
    return new AppContext(Context.push(application));
  }

  /** A look inside the app, for tools. */
  public Inspector inspector() {
    return inspector;
  }

  /** Runs the middleware and the lifecycle. For middleware that passes a request to this app. */
  @Override
  public Response handle(Request request) throws Exception {
    Exchange exchange = Exchange.of(request);
    return exchange == null
        ? new Client(this).send(request)
        : exchange.handle(application, request);
  }

  @Override
  public void serve(Request request, Wire wire) {
    serve(request, wire, Listener.NONE);
  }

  /** Answers a request while a listener watches. Whatever the app throws becomes a response. */
  public void serve(Request request, Wire wire, Listener listener) {
    Exchange exchange = new Exchange(listener);
    exchange.serve(given -> exchange.handle(application, given), request, wire);
  }

  private void layer(String role, @Nullable String name, Layer layer) {
    setup.add(HookKind.PROCESSOR, new Hook<>(role, name, "", layer));
  }

  synchronized Templates templates() {
    if (templates == null) {
      templates = new Templates(folders);
    }
    return templates;
  }
}
