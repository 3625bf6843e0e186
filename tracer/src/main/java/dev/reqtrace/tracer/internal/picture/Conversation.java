package dev.reqtrace.tracer.internal.picture;

import static java.util.stream.Collectors.joining;

import dev.reqtrace.app.events.Kind;
import dev.reqtrace.app.internal.report.Code;
import dev.reqtrace.tracer.internal.facts.Facts;
import dev.reqtrace.tracer.internal.facts.RoundTrip;
import dev.reqtrace.tracer.internal.facts.Timeline;
import dev.reqtrace.tracer.internal.request.FlaskCookie;
import dev.reqtrace.tracer.internal.words.Phrases;
import dev.reqtrace.tracer.trace.Trace;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Browser, server and session store over several requests, with time running downward. */
final class Conversation implements Scene {
  private static final int BROWSER = 14;
  private static final int STORE = Picture.WIDTH - 14;
  private static final int ROW = 15;
  private static final int MAX_LINES = 3;

  private final Timeline timeline;
  private final List<RoundTrip> visits;

  /** One for each visit, as it may be shown. */
  private final List<Timeline> timelines;

  /** Each cookie's values in order of appearance. A picture tells them apart by number. */
  private final Map<String, List<String>> versions = new HashMap<>();

  private final boolean hasStore;
  private final int server;
  private final int opened;
  private final int saved;
  private final int sent;

  Conversation(Timeline timeline, List<RoundTrip> visits, UnaryOperator<Trace> shown) {
    this.timeline = timeline;
    this.visits = visits;
    timelines =
        Stream.concat(
                visits.stream()
                    .limit(visits.size() - 1)
                    .map(visit -> new Timeline(shown.apply(visit.trace()))),
                Stream.of(timeline))
            .toList();
    for (RoundTrip visit : visits) {
      visit.sent().forEach(this::numbered);
      visit.set().stream()
          .filter(one -> one.effect() != RoundTrip.Effect.DELETES)
          .forEach(one -> numbered(one.cookie().name(), one.cookie().value()));
    }
    hasStore =
        timelines.stream().anyMatch(one -> !loading(one).isEmpty() || !saving(one).isEmpty());
    server = hasStore ? 232 : STORE;
    opened = after(timeline, "open session");
    saved = after(timeline, "save session");
    sent = stopOf(timeline, "send");
  }

  private String numbered(String name, String value) {
    List<String> values = versions.computeIfAbsent(name, unused -> new ArrayList<>());
    if (!values.contains(value)) {
      values.add(value);
    }
    return name + " #" + (values.indexOf(value) + 1);
  }

  private static int stopOf(Timeline timeline, String step) {
    return IntStream.range(1, timeline.end())
        .filter(
            stop ->
                timeline.span(stop).kind() == Kind.STEP && timeline.span(stop).name().equals(step))
        .findFirst()
        .orElse(timeline.end());
  }

  private static int after(Timeline timeline, String step) {
    int stop = stopOf(timeline, step);
    return stop == timeline.end() ? stop : timeline.after(stop);
  }

  private static boolean says(Timeline timeline, String step, Code code) {
    int stop = stopOf(timeline, step);
    return stop < timeline.end() && Facts.of(timeline.span(stop)).has(code);
  }

  private static String loading(Timeline timeline) {
    return says(timeline, "open session", Code.SESSION_FOUND)
        ? "the data"
        : says(timeline, "open session", Code.SESSION_ID_UNKNOWN) ? "no such id" : "";
  }

  private static String saving(Timeline timeline) {
    return says(timeline, "save session", Code.SESSION_STORED)
        ? "save"
        : says(timeline, "save session", Code.SESSION_KILLED) ? "remove" : "";
  }

  @Override
  public SortedSet<Integer> moments() {
    return new TreeSet<>(List.of(1, opened, saved, sent, timeline.end()));
  }

  @Override
  public void draw(int stop, Canvas canvas) {
    int y = 0;
    for (int i = 0; i < visits.size(); i++) {
      y = exchange(canvas, i, y, i < visits.size() - 1 ? Integer.MAX_VALUE : stop);
    }
    canvas.text("strong", 1, -10, 80, "browser");
    canvas.line("life", BROWSER, 0, BROWSER, y);
    canvas.text(
        hasStore ? "middle strong" : "end strong",
        hasStore ? server : Picture.WIDTH - 1,
        -10,
        80,
        "server");
    canvas.line("life", server, 0, server, y);
    Map<String, String> jar = jarAt(stop);
    holder(canvas, 1, y, hasStore ? 170 : Picture.WIDTH - 2, "cookie jar", inTheJar(jar, stop));
    if (hasStore) {
      canvas.text("end strong", Picture.WIDTH - 1, -10, 80, "store");
      canvas.line("life", STORE, 0, STORE, y);
      holder(canvas, 178, y, Picture.WIDTH - 179, "under this id", inTheStore(stop));
    }
    canvas.caption(caption(stop, jar));
  }

  /** Returns the y below it. */
  private int exchange(Canvas canvas, int index, int top, int stop) {
    RoundTrip visit = visits.get(index);
    Timeline shown = timelines.get(index);
    Trace trace = shown.trace();
    boolean isPast = stop == Integer.MAX_VALUE;
    String done = isPast ? "past" : "way";
    int room = server - BROWSER - 16;
    String location = index == 0 ? "" : location(timelines.get(index - 1).trace());
    boolean isRedirected = !location.isEmpty() && location.endsWith(trace.request().target());
    int y = top + 12;
    canvas.text(
        isPast ? "quiet" : "strong",
        BROWSER + 8,
        y,
        room,
        (isRedirected ? "↳ " : "") + trace.request().method() + " " + trace.request().target());
    if (!visit.sent().isEmpty()) {
      y += ROW;
      canvas.text(
          "cookie",
          BROWSER + 8,
          y,
          room,
          "Cookie: "
              + visit.sent().entrySet().stream()
                  .map(one -> numbered(one.getKey(), one.getValue()))
                  .collect(joining(", ")));
    }
    y += 11;
    canvas.arrow(done, BROWSER, y, server, y);
    if (!loading(shown).isEmpty()) {
      canvas.text(
          "middle quiet",
          (server + STORE) / 2,
          y - 6,
          STORE - server,
          stop < opened ? "" : loading(shown));
      canvas.arrow(stop < opened ? "ahead" : done, STORE, y + 4, server, y + 4);
    }
    y += 13;
    boolean isAnswered = stop >= sent;
    canvas.text(
        isPast ? "end quiet" : "end strong",
        server - 8,
        y,
        room,
        !isAnswered
            ? ""
            : location(trace).isEmpty()
                ? Phrases.status(trace.status())
                : trace.status() + " to " + location(trace).replaceFirst("^https?://[^/]+", ""));
    for (RoundTrip.SetCookie one : visit.set().stream().limit(MAX_LINES).toList()) {
      y += ROW;
      canvas.text(
          one.effect() == RoundTrip.Effect.DROPS ? "end failing" : "end cookie",
          server - 8,
          y,
          room,
          isAnswered ? words(one) : "");
    }
    y += 11;
    canvas.arrow(isAnswered ? done : "ahead", server, y, BROWSER, y);
    if (!saving(shown).isEmpty()) {
      canvas.text(
          "middle quiet",
          (server + STORE) / 2,
          y - 14,
          STORE - server,
          stop < saved ? "" : saving(shown));
      canvas.arrow(stop < saved ? "ahead" : done, server, y - 4, STORE, y - 4);
    }
    return y + 8;
  }

  private static String location(Trace trace) {
    return trace.status() / 100 == 3
        ? trace.response().header("Location").stream().findFirst().orElse("")
        : "";
  }

  private String words(RoundTrip.SetCookie one) {
    return switch (one.effect()) {
      case KEEPS ->
          (hasStore ? "sets " : "Set-Cookie: ")
              + numbered(one.cookie().name(), one.cookie().value());
      case DROPS -> "✗ " + numbered(one.cookie().name(), one.cookie().value()) + " is dropped";
      case DELETES -> "deletes " + one.cookie().name();
    };
  }

  private Map<String, String> jarAt(int stop) {
    Map<String, String> jar = new TreeMap<>();
    for (int i = 0; i < visits.size(); i++) {
      jar.putAll(visits.get(i).sent());
      if (i < visits.size() - 1 || stop == timeline.end()) {
        visits.get(i).applyTo(jar);
      }
    }
    return jar;
  }

  /** A signed cookie holds the session itself, so its data is listed with it. */
  private List<String> inTheJar(Map<String, String> jar, int stop) {
    List<String> lines = new ArrayList<>();
    jar.forEach((name, value) -> lines.add(numbered(name, value)));
    List<RoundTrip.SetCookie> set = visits.get(visits.size() - 1).set();
    boolean isRewritten =
        stop == timeline.end()
            && set.stream()
                .anyMatch(
                    one ->
                        one.effect() != RoundTrip.Effect.DROPS
                            && FlaskCookie.decoded(one.cookie().value()) != null);
    if (jar.values().stream().anyMatch(value -> FlaskCookie.decoded(value) != null)) {
      session(isRewritten ? saved : opened).forEach(line -> lines.add("holds " + line));
    }
    return lines;
  }

  private List<String> inTheStore(int stop) {
    if (stop >= saved && !saving(timeline).isEmpty()) {
      return saving(timeline).equals("save") ? session(saved) : List.of();
    }
    return says(timeline, "open session", Code.SESSION_FOUND) ? session(opened) : List.of();
  }

  private List<String> session(int stop) {
    return StackedContext.under(timeline.state(stop), "session.").entrySet().stream()
        .map(one -> one.getKey().substring("session.".length()) + " = " + one.getValue())
        .toList();
  }

  private static void holder(
      Canvas canvas, int x, int y, int width, String title, List<String> lines) {
    canvas.box(
        "layer", x, y, width, (1 + Math.max(1, Math.min(MAX_LINES, lines.size()))) * ROW + 9);
    canvas.text("strong", x + 7, y + 12, width - 12, title);
    canvas.text("quiet", x + 7, y + 12 + ROW, width - 12, lines.isEmpty() ? "nothing" : "");
    for (int i = 0; i < Math.min(MAX_LINES, lines.size()); i++) {
      boolean standsForTheRest = i == MAX_LINES - 1 && lines.size() > MAX_LINES;
      canvas.text(
          "",
          x + 7,
          y + 12 + (i + 1) * ROW,
          width - 12,
          standsForTheRest ? "and " + (lines.size() - i) + " more" : lines.get(i));
    }
  }

  private String caption(int stop, Map<String, String> jar) {
    if (stop == timeline.end()) {
      return "The browser has its answer, and "
          + (jar.isEmpty()
              ? "no cookie."
              : Phrases.count(jar.size(), "cookie")
                  + " in its jar. A new number means a new value.")
          + (location(timeline.trace()).isEmpty()
              ? ""
              : " It will now ask for " + location(timeline.trace()) + ".");
    }
    if (stop >= sent) {
      return "The answer is on its way to the browser.";
    }
    if (stop >= saved && !saving(timeline).isEmpty()) {
      return "The server has told the store to " + saving(timeline) + " the session.";
    }
    if (stop >= opened && !loading(timeline).isEmpty()) {
      return "The server has asked the store for the cookie's id, and "
          + (says(timeline, "open session", Code.SESSION_FOUND)
              ? "got the session's data."
              : "the store has no such id.");
    }
    int brought = visits.get(visits.size() - 1).sent().size();
    return "The request came with "
        + (brought == 0 ? "no cookie" : Phrases.count(brought, "cookie"))
        + ". The browser waits.";
  }
}
