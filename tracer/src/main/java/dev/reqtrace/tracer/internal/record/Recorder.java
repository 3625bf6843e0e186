package dev.reqtrace.tracer.internal.record;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.reqtrace.app.Request;
import dev.reqtrace.app.Wire;
import dev.reqtrace.app.events.Kind;
import dev.reqtrace.app.events.Listener;
import dev.reqtrace.app.events.Source;
import dev.reqtrace.app.events.Step;
import dev.reqtrace.app.internal.report.Fact;
import dev.reqtrace.app.internal.report.Notes;
import dev.reqtrace.app.internal.report.Thrown;
import dev.reqtrace.app.internal.report.Verdict;
import dev.reqtrace.tracer.internal.facts.Evidence;
import dev.reqtrace.tracer.internal.facts.Pauses;
import dev.reqtrace.tracer.internal.facts.TracerCode;
import dev.reqtrace.tracer.internal.json.TraceJson;
import dev.reqtrace.tracer.internal.mask.Masking;
import dev.reqtrace.tracer.internal.mask.Secrets;
import dev.reqtrace.tracer.internal.request.DroppedCookies;
import dev.reqtrace.tracer.trace.Excerpt;
import dev.reqtrace.tracer.trace.Outcome;
import dev.reqtrace.tracer.trace.Span;
import dev.reqtrace.tracer.trace.Trace;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** Listens to one request and turns what it hears into a {@link Trace}. */
public final class Recorder implements Observer {
  /** Past these, only stages and the app's hooks are still kept, and the trace says so. */
  private static final int MAX_SPANS = 50_000;

  private static final int MAX_CHANGES = 100_000;
  private static final int MAX_ALL_TEXT = 12_000_000;

  private static final int MAX_TEXT = 2000;
  private static final int MAX_WORD = 20;
  private static final int MAX_ORIGINS = 100;

  /** The app never sees a larger body. */
  private static final int MAX_READ_BODY = 16 << 20;

  private final TracedApp app;

  private final Request request;
  private final String id;
  private final Instant startedAt = Instant.now();

  private final Set<Source> sources = new LinkedHashSet<>(8);
  private final Set<Source> origins = new LinkedHashSet<>(0);
  private final List<Integer> ranBeforeEachSkip = new ArrayList<>();
  private final Secrets secrets = new Secrets();
  private @Nullable Source lastSource;
  private OpenSpan open;
  private OpenSpan lastKept;
  private long zero;

  /** The time by the app's own clock, or -1 for an app that goes by ours. */
  private long toldTime = -1;

  private int status = 200;
  private int line;
  private int spans;
  private int changes;
  private long text;
  private long dropped;

  public Recorder(TracedApp app, Request request) {
    this.app = app;
    this.request = request;

    Random random = ThreadLocalRandom.current();
    id =
        HexFormat.of().toHexDigits(random.nextLong())
            + HexFormat.of().toHexDigits(random.nextLong());
    open =
        new OpenSpan(
            new Step(Kind.REQUEST, clean(request.method() + " " + request.target()), null, null),
            null,
            0,
            true);
    lastKept = open;
    List<Evidence.Function> functions = app.functions();
    open.evidence = functions.isEmpty() ? null : new Evidence(List.of(), List.of(), functions);
    String runtime = app.runtime();
    if (runtime != null) {
      open.note(TraceJson.RUNTIME, runtime);
    }
  }

  public TracedApp app() {
    return app;
  }

  public Request request() {
    return request;
  }

  public String id() {
    return id;
  }

  /** Runs the request through the app and returns its trace. */
  public Trace record(Wire wire) {
    return record(wire, this);
  }

  /** The same, through a listener that passes all it hears on to this recorder. */
  public Trace record(Wire wire, Listener through) {
    RecordingWire copy = new RecordingWire(wire, this::headIsSent);
    zero = System.nanoTime();
    app.serve(request, copy, through);
    while (open.parent != null) {
      exit(open.step, null);
    }
    if (dropped > 0) {
      tell(TracerCode.LEFT_OUT.of(dropped));
    }
    noteUnkeptSecrets();
    return trace(open.close(open.step, Outcome.OK, now()), copy.answered(app::hideSecretKeys));
  }

  private void headIsSent(int sent, List<String> cookies) {
    statusIs(sent, "assigned");
    DroppedCookies.among(cookies, request).forEach(this::tell);
  }

  /** A password beside an upload, or far into a body, must be known for its echoes to be masked. */
  private void noteUnkeptSecrets() {
    String type = requireNonNullElse(request.header("Content-Type"), "");
    int size = request.body().remaining();
    boolean hasFields = type.contains("form") || type.contains("json");
    if (hasFields && size <= MAX_READ_BODY && !RecordingWire.keepsWhole(request)) {
      String fields = Masking.secretsIn(request.text(), type);
      if (!fields.isEmpty()) {
        open.note(Masking.UNKEPT, fields);
      }
    }
  }

  /** The trace up to now. Its last span is the one about to run, or to be skipped. */
  public Trace soFar(Span next) {
    remember(next.step().source());
    Span span = next;
    for (OpenSpan outer = lastKept; outer != null; outer = outer.parent) {
      span = outer.soFar(span, now());
    }
    return trace(span, new Trace.Answered(0, List.of(), RecordingWire.NO_BODY));
  }

  private Trace trace(Span root, Trace.Answered response) {
    List<Excerpt> excerpts = new ArrayList<>(sources.size());
    for (Source source : sources) {
      Excerpt excerpt = app.source().excerpt(source);
      if (!excerpt.lines().isEmpty()) {
        excerpts.add(excerpt);
      }
    }
    origins.stream()
        .filter(line -> !sources.contains(line))
        .map(app.source()::around)
        .filter(code -> !code.lines().isEmpty())
        .forEach(excerpts::add);
    Trace.Asked asked = RecordingWire.asked(request, app::hideSecretKeys);
    return secrets.notedIn(
        new Trace(
            id,
            app.name(),
            app.dialect(),
            startedAt,
            asked,
            response,
            root,
            app.registrations(),
            excerpts));
  }

  /** Leaves a pause before the next span out of every duration, and notes it on the root. */
  public void discount(long nanos) {
    zero += nanos;
    OpenSpan root = open;
    while (root.parent != null) {
      root = root.parent;
    }
    root.note(Pauses.KEY, Pauses.plus(root.attribute(Pauses.KEY), spans + 1, nanos));
  }

  /** How deep the next span will be, the root's children being 1. */
  public int nextDepth() {
    return lastKept.depth + 1;
  }

  /** Whether the step would become a span, or is past the limit. */
  public boolean wouldKeep(Step step) {
    boolean essential =
        step.kind() == Kind.STAGE || (step.kind() == Kind.CALL && spans < MAX_SPANS + 1000);
    return (spans < MAX_SPANS && text < MAX_ALL_TEXT) || essential;
  }

  /** A span that has no duration, because it is skipped or has yet to begin. */
  public Span instant(Step step, @Nullable Fact skipped) {
    Fact why = skipped == null ? null : clean(skipped);
    Notes notes = why == null ? Notes.NONE : new Notes(Map.of(), List.of(why), null, List.of());
    Outcome outcome = why == null ? Outcome.OK : Outcome.SKIPPED;
    return new Span(
        clean(step),
        outcome,
        why == null ? null : why.words(),
        now(),
        0,
        notes,
        List.of(),
        List.of(),
        List.of());
  }

  @Override
  public void timeIs(long nanos) {
    toldTime = nanos;
  }

  @Override
  public void valueFrom(String origin, String text, boolean isUsed) {
    // The app's secret key is removed as it comes, by rules that spare a short one such as "dev".
    if (text.length() > MAX_WORD || !app.hideSecretKeys('"' + text + '"').equals("\"***\"")) {
      secrets.addText(origin, text, isUsed);
    }
  }

  @Override
  public void lineIs(int number) {
    line = number;
  }

  @Override
  public void evidence(Evidence evidence) {
    if (open.kept && text < MAX_ALL_TEXT) {
      text += size(evidence) - (open.evidence == null ? 0 : size(open.evidence));
      open.evidence =
          new Evidence(
                  evidence.values().stream().map(this::withSkippedRows).toList(),
                  evidence.gaps(),
                  evidence.functions())
              .map(app::hideSecretKeys, (origins, value) -> app.hideSecretKeys(value));
    }
  }

  /** The probe counts only the rows that ran. */
  private Evidence.Value withSkippedRows(Evidence.Value value) {
    Integer ran = value.rowsBefore();
    return ran == null
        ? value
        : value.withRowsBefore(
            ran + (int) ranBeforeEachSkip.stream().filter(rows -> rows < ran).count());
  }

  private static long size(Evidence evidence) {
    return 150L * evidence.values().stream().mapToInt(value -> 1 + value.parts().size()).sum();
  }

  @Override
  public void leftOut(long count) {
    dropped += count;
  }

  @Override
  public void enter(Step step) {
    boolean keep = wouldKeep(step);
    // A span that is left out still has a place on the stack, so that its exit finds it.
    open = new OpenSpan(step, open, keep ? now() : 0, keep);
    if (keep) {
      spans++;
      text += Math.min(MAX_TEXT, String.valueOf(step.name()).length());
      lastKept = open;
      remember(step.source());
    } else {
      dropped++;
    }
  }

  @Override
  @SuppressWarnings("ReferenceEquality")
  public void exit(Step step, @Nullable Throwable thrown) {
    // Normally one turn. After a stack overflow, inner spans may never have had their exit.
    for (OpenSpan closing = null;
        open.parent != null && (closing == null || closing.step != step); ) {
      closing = open;
      open = open.parent;
      if (closing.kept) {
        lastKept = nearestKept(open);
        lastKept.add(
            closing.close(clean(closing.step), thrown == null ? Outcome.OK : Outcome.THREW, now()));
      }
    }
  }

  private static OpenSpan nearestKept(OpenSpan span) {
    return span.kept ? span : nearestKept(requireNonNull(span.parent));
  }

  @Override
  public void skip(Step step, Fact why) {
    if (wouldKeep(step)) {
      ranBeforeEachSkip.add(spans++ - ranBeforeEachSkip.size());
      remember(step.source());
      lastKept.add(instant(step, why));
    }
  }

  @Override
  public void note(String key, String words) {
    String cleaned = clean(words);
    text += open.kept ? cleaned.length() : 0;
    open.note(key, cleaned);
  }

  @Override
  public void tell(Fact fact) {
    Fact cleaned = clean(line == 0 ? fact : new Fact(fact.code(), fact.arguments(), line));
    if (open.tell(cleaned) && open.kept) {
      for (Object argument : cleaned.arguments()) {
        text +=
            argument instanceof String words ? 2L * words.length() : 0; // It is in a sentence too.
      }
    }
  }

  @Override
  public void threw(Thrown error) {
    open.error = error.withMessage(clean(error.message()));
    text += open.kept ? 2L * length(error.message()) : 0;
    if (error.origin() != null && origins.size() < MAX_ORIGINS) {
      origins.add(error.origin());
    }
    if (error.status() != 0) {
      statusIs(error.status(), "thrown");
    }
  }

  @Override
  public void statusIs(int given) {
    statusIs(given, "returned");
  }

  private void statusIs(int given, String how) {
    if (given != status) {
      status = given;
      lastKept.tell(TracerCode.STATUS_SET.of(given, clean(lastKept.step).name(), how));
    }
  }

  @Override
  public void change(String key, @Nullable String before, @Nullable String after) {
    if (after != null
        && key.equals("response.status")
        && after.chars().allMatch(Character::isDigit)
        && after.length() == 3) {
      statusIs(Integer.parseInt(after), "assigned");
    }
    if (changes++ < MAX_CHANGES && text < MAX_ALL_TEXT) {
      text += key.length() + length(before) + length(after);
      lastKept.change(
          clean(key), before == null ? null : clean(before), after == null ? null : clean(after));
    } else {
      dropped++;
    }
  }

  @Override
  public void weigh(Step step, String label, boolean won, Fact verdict) {
    Fact cleaned = clean(verdict);
    open.consider(Verdict.candidate(step, label, won, cleaned), cleaned);
  }

  @SuppressWarnings("ReferenceEquality")
  private void remember(@Nullable Source source) {
    if (source != null && source != lastSource) {
      lastSource = source;
      sources.add(source);
    }
  }

  private Fact clean(Fact fact) {
    return fact.arguments().isEmpty() ? fact : fact.map(this::clean);
  }

  private Step clean(Step step) {
    if (step.kind() != Kind.LOG && step.kind() != Kind.SPAN) {
      return step;
    }
    String name = clean(String.valueOf(step.name()));
    return name.equals(step.name())
        ? step
        : new Step(step.kind(), name, step.role(), step.source());
  }

  private static int length(@Nullable String value) {
    return value == null ? 0 : Math.min(MAX_TEXT, value.length());
  }

  private String clean(String words) {
    String hidden = app.hideSecretKeys(words);
    return hidden.length() <= MAX_TEXT
        ? hidden
        : hidden.substring(0, hidden.offsetByCodePoints(MAX_TEXT, -1)) + "…";
  }

  private long now() {
    return toldTime >= 0 ? toldTime : System.nanoTime() - zero;
  }
}
