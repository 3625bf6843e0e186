package dev.reqtrace.app;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.reqtrace.app.events.Kind;
import dev.reqtrace.app.events.Source;
import dev.reqtrace.app.events.Step;
import dev.reqtrace.app.internal.Http;
import dev.reqtrace.app.internal.Reporter;
import dev.reqtrace.app.internal.Urls;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What every handler and hook is given: the request, its state, and ways to answer it. */
public final class Ctx {
  /** Work with a result, for {@link #span}. */
  @FunctionalInterface
  public interface Work<T, E extends Exception> {
    /** Does the work. */
    T run() throws E;
  }

  /** Work without a result, for {@link #span}. */
  @FunctionalInterface
  public interface Task<E extends Exception> {
    /** Does the work. */
    void run() throws E;
  }

  /** Walking the stack is slow, so it is done once for each lambda in the app's source. */
  private static final ClassValue<Source> SPAN_SOURCES =
      new ClassValue<>() {
        @Override
        protected Source computeValue(Class<?> lambda) {
          return Source.caller();
        }
      };

  final App app;
  final Reporter reporter;
  final HookRunner hooks;
  private final @Nullable Exchange exchange;
  Values g = new Values("g.");
  boolean inApp;
  boolean inRequest;
  boolean ownsAppContext;

  Ctx(App app, @Nullable Exchange exchange, Reporter reporter) {
    this.app = app;
    this.exchange = exchange;
    this.reporter = reporter;
    hooks = new HookRunner(this, reporter);
  }

  /** The app that took the request. */
  public App app() {
    return app;
  }

  /** The request as it came in: headers, cookies, body. */
  public Request request() {
    return exchange().request;
  }

  /** The method, such as {@code GET}. */
  public String method() {
    return exchange().method;
  }

  /** The decoded path, less the prefix of the sub-app that the request is in. */
  public String path() {
    return exchange().path;
  }

  /** The prefix that led to the current sub-app; empty at the top. */
  public String homepath() {
    return exchange().homepath;
  }

  /** The matched route's name with its blueprints, {@code admin.user}, or null after a miss. */
  public @Nullable String endpoint() {
    Route route = exchange().route;
    return route == null ? null : route.endpoint;
  }

  /** The variables of the matched route. A URL value preprocessor may change them. */
  public Values args() {
    return exchange().args;
  }

  /** A variable of the route, already converted; for a regex also {@code "1"}, {@code "2"} … */
  public @Nullable Object arg(String name) {
    return args().get(name);
  }

  /** A field of the query, or null. Of several, Flask takes the first and web.py the last. */
  public @Nullable String query(String name) {
    return pick(request().queryFields().get(name));
  }

  /** A field of a posted form, or null. */
  public @Nullable String form(String name) {
    return pick(request().formFields().get(name));
  }

  private @Nullable String pick(@Nullable List<String> values) {
    return values == null ? null : app.dialect.pick(values);
  }

  /** A scratchpad that lasts as long as the app context: normally, one request. */
  public Values g() {
    if (!inApp) {
      throw Contexts.outside("app");
    }
    return g;
  }

  /** What is remembered about this visitor from one request to the next. */
  public Session session() {
    Session session = exchange().session;
    if (session == null) {
      throw new IllegalStateException(
          "no session is open here: call app.sessions(store) before adding hooks that use it");
    }
    session.accessed = true;
    return session;
  }

  /** Keeps a message in the session until a later page asks for {@link #flashes}. */
  public void flash(String message) {
    flash(message, "message");
  }

  /** Flashes a message with a category, such as {@code error}. */
  public void flash(String message, String category) {
    new Flash(category, message).keep(this);
  }

  /** Takes the flashed messages out of the session. Within a request, asking again is harmless. */
  public List<Flash> flashes() {
    return Flash.take(this);
  }

  /** Sets the status of the response to come, or of the one already made. */
  public void status(int status) {
    exchange().pendingStatus = Http.checkStatus(status);
    exchange().response.status(status);
    warnIfSent();
  }

  private void warnIfSent() {
    if (request().trip().isSending() && reporter.onRequestThread()) {
      reporter.trap("the status and headers have already gone out, so this change is lost");
    }
  }

  /** Adds a header to the response to come, or to the one already made. */
  public void header(String name, String value) {
    exchange().response.header(name, value);
    warnIfSent();
  }

  /** Write {@code return ctx.redirect(url)}: flask returns a 302, webpy throws a 303. */
  public Response redirect(String url) {
    return app.dialect.redirect(this, url);
  }

  /** The URL of a route that has no variables. A leading dot means "in this blueprint". */
  public String urlFor(String endpoint) {
    return urlFor(endpoint, Map.of());
  }

  /** The URL of a route. Values that its rule has no place for become the query. */
  public String urlFor(String endpoint, Map<String, ?> values) {
    if (endpoint.startsWith(".")) {
      String current = requireNonNullElse(endpoint(), "");
      endpoint = current.substring(0, current.lastIndexOf('.') + 1) + endpoint.substring(1);
    }
    return (inRequest ? Urls.encodePath(homepath()) : "") + app.urlFor(endpoint, values);
  }

  /** Fills in a Pebble template from the templates folder, escaping the values. */
  public String render(String template, Map<String, ?> model) {
    return app.templates().render(this, template, model);
  }

  /** Marks a stream as needing the request, so that teardown waits for its last chunk. */
  public Iterator<?> keepContext(Stream<?> stream) {
    Chunks chunks = requireNonNull(Chunks.of(stream));
    chunks.keepsContext = true;
    return chunks;
  }

  /** Adds an after hook for this request alone. It runs before the app's own. */
  public void afterThisRequest(@Nullable String name, AfterHook hook) {
    exchange()
        .afterThisRequest
        .add(new Hook(HookKind.AFTER_THIS_REQUEST, name, null, Hook.Body.of(hook)));
  }

  /** The same, named after its source line. */
  public void afterThisRequest(AfterHook hook) {
    afterThisRequest(null, hook);
  }

  /** Puts a line of your own in the trace. */
  public void log(String text) {
    reporter.log(text);
  }

  /** Shows a piece of your own work in the trace, with its time, and returns its result. */
  public <T, E extends Exception> T span(String name, Work<T, E> work) throws E {
    return span(name, work, work.getClass());
  }

  /** Shows a piece of your own work in the trace, with its time. */
  public <E extends Exception> void span(String name, Task<E> task) throws E {
    span(
        name,
        () -> {
          task.run();
          return name;
        },
        task.getClass());
  }

  private <T, E extends Exception> T span(String name, Work<T, E> work, Class<?> lambda) throws E {
    if (!reporter.onRequestThread()) {
      return work.run();
    }
    Step step = new Step(Kind.SPAN, name, null, reporter.on() ? SPAN_SOURCES.get(lambda) : null);
    reporter.enter(step);
    T result;
    try {
      reporter.stopIfAborted();
      result = work.run();
    } catch (Throwable thrown) {
      reporter.exit(step, thrown);
      throw thrown;
    }
    reporter.exit(step, null);
    return result;
  }

  Exchange exchange() {
    if (exchange == null || !inRequest) {
      throw Contexts.outside("request");
    }
    return exchange;
  }

  @Nullable Exchange exchangeEvenIfOver() {
    return exchange;
  }

  List<Scope> scopes() {
    return exchange == null ? app.alone : exchange.scopes;
  }
}
