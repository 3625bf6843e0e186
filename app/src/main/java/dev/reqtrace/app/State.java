package dev.reqtrace.app;

import dev.reqtrace.app.internal.StateWatch;
import dev.reqtrace.app.internal.StateWatch.Part;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The state of a request as a listener is told it: flat keys such as {@code session.user}. */
record State(Ctx ctx, Exchange exchange) implements StateWatch.Subject {
  @Override
  public List<Part> parts() {
    return List.of(
        new Place(),
        part(() -> exchange.args),
        part(() -> ctx.inApp ? ctx.g : null),
        part(() -> exchange.session),
        new Answer());
  }

  private static Part part(Supplier<@Nullable Values> current) {
    return new Part() {
      @Override
      public long version() {
        Values values = current.get();
        return values == null ? 0 : values.version();
      }

      @Override
      public void describeInto(Map<String, String> state) {
        Values values = current.get();
        if (values != null) {
          values.describeInto(state);
        }
      }
    };
  }

  private final class Place implements Part {
    private final Contexts stack = Contexts.ofThisThread();

    @Override
    public long version() {
      long version = stack.version() * 2L + (exchange.route == null ? 0 : 1);
      return (version << 24) + exchange.homepath.length();
    }

    @Override
    public void describeInto(Map<String, String> state) {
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
    }
  }

  private final class Answer implements Part {
    private Response seen = exchange.response;
    private long replaced;

    private int status() {
      return exchange.response.isDraft ? exchange.pendingStatus : exchange.response.status();
    }

    @Override
    public long version() {
      if (!seen.equals(exchange.response)) {
        seen = exchange.response;
        replaced++;
      }
      return (replaced << 44) + ((long) seen.headers().version() << 10) + status();
    }

    @Override
    public void describeInto(Map<String, String> state) {
      if (status() != 0) {
        state.put("response.status", Integer.toString(status()));
      }
      for (Headers.Header header : exchange.response.headers()) {
        state.merge("header." + header.name(), header.value(), (a, b) -> a + "\n" + b);
      }
    }
  }
}
