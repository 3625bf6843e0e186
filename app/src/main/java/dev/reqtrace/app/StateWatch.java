package dev.reqtrace.app;

import dev.reqtrace.app.events.Listener;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Finds what changed between two steps by comparing descriptions of the state, under flat keys such
 * as {@code session.user}. Descriptions are text, so what a trace says of an object stays true when
 * the object is mutated later. Each part has a version, and is described only when that has moved.
 */
final class StateWatch implements Consumer<Listener> {
  /** The version of a part that holds objects which can change without its knowing. */
  static final long UNKNOWN = -1;

  private final Ctx ctx;
  private final Exchange exchange;
  private final Contexts stack = Contexts.ofThisThread();
  private final Part place = new Part();
  private final Part args = new Part();
  private final Part g = new Part();
  private final Part session = new Part();
  private final Part answer = new Part();

  StateWatch(Ctx ctx, Exchange exchange) {
    this.ctx = ctx;
    this.exchange = exchange;
  }

  /** Tells the listener of every change since the last call. */
  @Override
  public void accept(Listener listener) {
    if (place.moved(exchange.route, ((long) stack.version() << 32) + exchange.homepath.length())) {
      place.update(describePlace(), listener);
    }
    check(args, exchange.args, listener);
    check(g, ctx.inApp ? ctx.g : null, listener);
    check(session, exchange.session, listener);
    Response response = exchange.response;
    int status = response.isDraft ? exchange.pendingStatus : response.status();
    if (answer.moved(response, ((long) response.headers().version() << 32) + status)) {
      answer.update(describe(status, response.headers()), listener);
    }
  }

  private static void check(Part part, @Nullable Values values, Listener listener) {
    if (part.moved(values, values == null ? 0 : values.version())) {
      part.update(values == null ? Map.of() : values.describe(), listener);
    }
  }

  private Map<String, String> describePlace() {
    Map<String, String> state = new LinkedHashMap<>(8);
    String contexts = stack.describe();
    if (!contexts.isEmpty()) {
      state.put("contexts", contexts);
    }
    state.put("request.path", exchange.path);
    if (!exchange.homepath.isEmpty()) {
      state.put("request.homepath", exchange.homepath);
    }
    if (exchange.route != null) {
      state.put("request.endpoint", exchange.route.endpoint);
    }
    return state;
  }

  private static Map<String, String> describe(int status, Headers headers) {
    Map<String, String> state = new LinkedHashMap<>(8);
    if (status != 0) {
      state.put("response.status", Integer.toString(status));
    }
    for (Headers.Header header : headers) {
      state.merge("header." + header.name(), header.value(), (a, b) -> a + "\n" + b);
    }
    return state;
  }

  /** One part of the state as it was last reported. */
  private static final class Part {
    private @Nullable Object owner;
    private long version = UNKNOWN;
    private Map<String, String> reported = Map.of();

    @SuppressWarnings("ReferenceEquality")
    boolean moved(@Nullable Object ownerNow, long versionNow) {
      if (ownerNow == owner && versionNow == version && versionNow != UNKNOWN) {
        return false;
      }
      owner = ownerNow;
      version = versionNow;
      return true;
    }

    void update(Map<String, String> now, Listener listener) {
      for (Map.Entry<String, String> entry : now.entrySet()) {
        String before = reported.get(entry.getKey());
        if (!entry.getValue().equals(before)) {
          listener.change(entry.getKey(), before, entry.getValue());
        }
      }
      for (Map.Entry<String, String> entry : reported.entrySet()) {
        if (!now.containsKey(entry.getKey())) {
          listener.change(entry.getKey(), entry.getValue(), null);
        }
      }
      reported = now;
    }
  }
}
