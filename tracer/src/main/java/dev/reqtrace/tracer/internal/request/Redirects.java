package dev.reqtrace.tracer.internal.request;

import dev.reqtrace.app.Request;
import dev.reqtrace.app.internal.http.Redirect;
import dev.reqtrace.tracer.internal.mask.Masking;
import dev.reqtrace.tracer.internal.words.Phrases;
import dev.reqtrace.tracer.trace.Trace;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Follows redirects as a browser does, but only within the loaded app. */
public final class Redirects {
  private Redirects() {}

  /** Sends the request and each one that it leads to. {@code send} returns null to stop. */
  public static void follow(
      RequestSpec first, Function<Request, @Nullable Trace> send, Consumer<String> tell) {
    Request request = first.build();
    Set<String> visited = new LinkedHashSet<>();
    for (int hop = 0; hop < Redirect.MAX_HOPS; hop++) {
      Trace trace = send.apply(request);
      List<String> locations = trace == null ? List.of() : trace.response().header("Location");
      if (trace == null || locations.isEmpty() || !Redirect.isOne(trace.status())) {
        return;
      }
      visited.add(request.path());
      String url = locations.get(locations.size() - 1);
      Request next = Redirect.next(request, trace.status(), url, first.fixedMethod());
      if (next == null) {
        tell.accept("Not followed: " + Masking.of(url) + " is outside this app.");
        return;
      }
      if (first.isForm() && next.method().equals("GET")) {
        next.headers().remove("Origin"); // A browser sends it only with a POST, and curl always.
      }
      request = next;
    }
    tell.accept(
        "Stopped after "
            + Redirect.MAX_HOPS
            + " redirects: this looks like a loop. It went "
            + String.join(" → ", visited)
            + " → "
            + request.path()
            + "; a path that repeats is shown once.");
  }

  /** A key that is equal for two hops if the second only repeats the first. */
  public static String hop(Trace trace) {
    return Phrases.headline(trace) + trace.response().header("Location");
  }
}
