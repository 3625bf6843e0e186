package dev.reqtrace.tracer.internal.facts;

import dev.reqtrace.app.Request;
import dev.reqtrace.app.internal.http.BrowserCookie;
import dev.reqtrace.tracer.trace.Trace;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * What one request did to the browser's cookies. Their values are for comparing, and never shown.
 *
 * @param sent by name
 * @param set from the response
 */
public record RoundTrip(Trace trace, Map<String, String> sent, List<SetCookie> set) {
  private static final int MAX_VISITS = 4;

  /** What a browser does on a Set-Cookie header. */
  public enum Effect {
    KEEPS,
    DELETES,
    DROPS
  }

  public record SetCookie(BrowserCookie cookie, Effect effect) {}

  static RoundTrip of(Trace trace) {
    Request request = RequestState.request(trace);
    Map<String, String> sent = new LinkedHashMap<>();
    for (String pair : String.join(";", request.headers().all("Cookie")).split(";", -1)) {
      String[] halves = pair.strip().split("=", 2);
      if (halves.length == 2) {
        sent.putIfAbsent(halves[0], halves[1]);
      }
    }
    List<String> dropped =
        trace.spans().stream()
            .flatMap(span -> Facts.of(span).facts.stream())
            .filter(fact -> fact.is(TracerCode.COOKIE_DROPPED))
            .map(fact -> fact.text("name"))
            .toList();
    List<SetCookie> set = new ArrayList<>();
    for (String header : trace.response().header("Set-Cookie")) {
      BrowserCookie cookie = BrowserCookie.parse(header, request);
      if (cookie != null) {
        boolean deletes =
            !cookie.expires().isAfter(trace.startedAt())
                || header.matches("(?is).*;\\s*max-age=[-0].*");
        set.add(
            new SetCookie(
                cookie,
                dropped.contains(cookie.name())
                    ? Effect.DROPS
                    : deletes ? Effect.DELETES : Effect.KEEPS));
      }
    }
    return new RoundTrip(trace, sent, set);
  }

  /**
   * The last few requests of the same browser, ending with this one. A trace does not say whose it
   * is, so one request counts as leading to another if it left just the cookies that the other
   * sent.
   */
  public static List<RoundTrip> leadingTo(Trace trace, List<Trace> others) {
    List<RoundTrip> visits = new ArrayList<>(List.of(of(trace)));
    List<Trace> latestFirst =
        others.stream()
            .filter(other -> WallClock.ended(other) <= WallClock.began(trace))
            .filter(other -> !PageFiles.isOne(other))
            .sorted(Comparator.comparing(Trace::startedAt).reversed())
            .toList();
    for (int i = 0; i < latestFirst.size() && visits.size() < MAX_VISITS; i++) {
      RoundTrip earlier = of(latestFirst.get(i));
      if (earlier.leftFor(visits.get(0).trace).equals(visits.get(0).sent)) {
        visits.add(0, earlier);
      }
    }
    return visits;
  }

  private Map<String, String> leftFor(Trace next) {
    Map<String, String> jar = new HashMap<>(sent);
    applyTo(jar);
    set.stream()
        .filter(one -> !next.request().target().startsWith(one.cookie.path()))
        .forEach(one -> jar.remove(one.cookie.name()));
    return jar;
  }

  public void applyTo(Map<String, String> jar) {
    for (SetCookie one : set) {
      if (one.effect == Effect.KEEPS) {
        jar.put(one.cookie.name(), one.cookie.value());
      } else if (one.effect == Effect.DELETES) {
        jar.remove(one.cookie.name());
      }
    }
  }
}
