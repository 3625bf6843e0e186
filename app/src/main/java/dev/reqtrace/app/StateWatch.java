package dev.reqtrace.app;

import dev.reqtrace.app.events.Listener;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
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

  private final Part args = new Part();
  private final Part g = new Part();
  private final Part session = new Part();
  private final Part answer = new Part();

  // As last reported.
  private int stackVersion = -1;
  private @Nullable String contexts;
  private @Nullable String path;
  private @Nullable String homepath;
  private @Nullable String endpoint;

  StateWatch(Ctx ctx, Exchange exchange) {
    this.ctx = ctx;
    this.exchange = exchange;
  }

  /** Tells the listener of every change since the last call. */
  @Override
  public void accept(Listener listener) {
    if (stack.version() != stackVersion) {
      stackVersion = stack.version();
      contexts = tell("contexts", contexts, stack.describe(), listener);
    }
    path = tell("request.path", path, exchange.path, listener);
    homepath =
        tell(
            "request.homepath",
            homepath,
            exchange.homepath.isEmpty() ? null : exchange.homepath,
            listener);
    endpoint =
        tell(
            "request.endpoint",
            endpoint,
            exchange.route == null ? null : exchange.route.endpoint,
            listener);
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

  private static @Nullable String tell(
      String key, @Nullable String before, @Nullable String now, Listener listener) {
    if (!Objects.equals(before, now)) {
      listener.change(key, before, now);
    }
    return now;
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
      int kept = 0;
      for (Map.Entry<String, String> entry : now.entrySet()) {
        String before = reported.get(entry.getKey());
        kept += before == null ? 0 : 1;
        tell(entry.getKey(), before, entry.getValue(), listener);
      }
      if (kept < reported.size()) {
        reported.forEach(
            (key, before) -> tell(key, before, now.containsKey(key) ? before : null, listener));
      }
      reported = now;
    }
  }
}
