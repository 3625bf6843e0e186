package dev.reqtrace.tracer.internal.mask;

import static java.util.stream.Collectors.joining;

import dev.reqtrace.app.Headers;
import dev.reqtrace.app.events.Candidate;
import dev.reqtrace.app.events.Registration;
import dev.reqtrace.app.events.Step;
import dev.reqtrace.app.internal.http.Urls;
import dev.reqtrace.app.internal.report.Fact;
import dev.reqtrace.app.internal.report.Notes;
import dev.reqtrace.app.internal.report.Thrown;
import dev.reqtrace.tracer.internal.facts.Evidence;
import dev.reqtrace.tracer.internal.facts.Facts;
import dev.reqtrace.tracer.internal.facts.Spans;
import dev.reqtrace.tracer.trace.Body;
import dev.reqtrace.tracer.trace.Change;
import dev.reqtrace.tracer.trace.Excerpt;
import dev.reqtrace.tracer.trace.Span;
import dev.reqtrace.tracer.trace.Trace;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Makes a trace fit to hand out: one pass over it gathers the secrets, and a second masks them. */
public final class Masking {
  /** The root's attribute for secrets whose names the trace has not kept, as a form. */
  public static final String UNKEPT = "unkeptFields";

  private static final int MAX_UNKEPT_LENGTH = 1 << 16;
  private static final Set<String> PLAIN_HEADERS =
      Set.of("content-length", "content-type", "date", "allow", "vary", "host", "cache-control");

  /** One way of taking a text apart. */
  interface Reading {
    void read(Structures structures, TextSlice text);
  }

  /** All passes go through the same motions, but only the last keeps masked copies. */
  private enum Pass {
    /** While recording: gathers the echoes of secrets whose names the trace does not have. */
    ECHOES,
    /** Gathers the secrets that the trace names. */
    NAMES,
    MASKING
  }

  private final Set<String> gathered = new TreeSet<>();
  private final SecretCopies copies;
  private final Pass pass;

  private Masking(SecretCopies copies, Pass pass) {
    this.copies = copies;
    this.pass = pass;
  }

  static Set<String> secretsOf(Trace trace) {
    Masking first = new Masking(new SecretCopies(List.of(), List.of()), Pass.NAMES);
    first.trace(trace);
    return first.gathered;
  }

  static Trace withNoteOf(SecretCopies known, Trace trace) {
    Masking search = new Masking(known, Pass.ECHOES);
    search.trace(trace);
    if (search.gathered.isEmpty()) {
      return trace;
    }
    Span root = trace.root();
    Notes notes = Facts.of(root);
    Map<String, String> attributes = new HashMap<>(notes.values);
    attributes.merge(
        UNKEPT,
        search.gathered.stream()
            .map(echo -> "secret=" + Urls.encode(echo, ""))
            .collect(joining("&")),
        (earlier, more) -> earlier + "&" + more);
    return Spans.withRoot(
        trace, Spans.with(root, notes.withValues(attributes), root.changes(), root.children()));
  }

  public static Trace apply(Trace trace) {
    Set<String> secrets = secretsOf(trace);
    Set<String> routeWords = new HashSet<>();
    for (Registration route : secrets.isEmpty() ? List.<Registration>of() : trace.registered()) {
      routeWords.addAll(
          List.of((route.address().subApp() + "/" + route.detail()).split("[/ ]", -1)));
    }
    return new Masking(new SecretCopies(secrets, routeWords), Pass.MASKING).trace(trace);
  }

  /** A URL, or a message that may hold one, outside any trace. */
  public static String of(String text) {
    return named(text, Structures::value).masked();
  }

  /** The secrets that the text itself names, when no others are known. */
  static SecretPlaces named(String text, Reading reading) {
    SecretPlaces found = new SecretPlaces(text, value -> false);
    reading.read(new Structures(found), found.whole());
    return found;
  }

  /** The secrets of a whole body as a form, so that they are known though the body is not kept. */
  public static String secretsIn(String body, String contentType) {
    SecretPlaces found = named(body, (structures, whole) -> structures.body(whole, contentType));
    Set<String> fields = new LinkedHashSet<>();
    int length = 0;
    for (SecretPlaces.Secret secret : found.secrets()) {
      String value = secret.value().substring(0, Math.min(secret.value().length(), 2000));
      String field =
          (Names.isSecret(secret.name()) ? Urls.encode(secret.name(), "") : "secret")
              + "="
              + Urls.encode(value, "");
      if (length < MAX_UNKEPT_LENGTH && fields.add(field)) {
        length += field.length();
      }
    }
    return String.join("&", fields);
  }

  private String masked(String text, SecretCopies.Wording wording, Reading reading) {
    SecretPlaces found = new SecretPlaces(text, copies::isSecret);
    if (pass != Pass.ECHOES) {
      reading.read(new Structures(found), found.whole());
    }
    copies.find(found.whole(), wording, found);
    return finish(text, found, found::masked);
  }

  private String finish(String text, SecretPlaces found, Supplier<String> masked) {
    if (pass != Pass.MASKING) {
      found.secrets().forEach(secret -> gathered.add(secret.value()));
    }
    return pass == Pass.MASKING ? masked.get() : text;
  }

  private Trace trace(Trace trace) {
    Trace.Asked request = trace.request();
    Trace.Answered response = trace.response();
    List<Registration> registered =
        pass == Pass.MASKING
            ? trace.registered().stream().map(Masking::registration).toList()
            : List.of();
    List<Excerpt> excerpts = trace.excerpts().stream().map(this::excerpt).toList();
    return new Trace(
        trace.id(),
        trace.app(),
        trace.dialect(),
        trace.startedAt(),
        new Trace.Asked(
            request.method(),
            target(request.target()),
            headers(request.headers()),
            body(request.body(), request.headers())),
        new Trace.Answered(
            response.status(),
            headers(response.headers()),
            body(response.body(), response.headers())),
        span(trace.root()),
        registered,
        excerpts);
  }

  private static Registration registration(Registration r) {
    return new Registration(
        name(r.name()), r.role(), r.address(), r.detail(), r.source(), r.enabled());
  }

  private String target(String target) {
    return masked(target, SecretCopies.Wording.THEIRS, Structures::url);
  }

  /** A redirect route of web.py is named by its URL. */
  private static String name(String name) {
    return name.contains(" ") ? of(name) : name;
  }

  private List<Headers.Header> headers(List<Headers.Header> headers) {
    return headers.stream()
        .map(h -> new Headers.Header(h.name(), header(h.name(), h.value())))
        .toList();
  }

  private String header(String name, String value) {
    boolean plain = PLAIN_HEADERS.contains(name.toLowerCase(Locale.ROOT)) || Names.isCookie(name);
    return masked(
        value,
        plain ? SecretCopies.Wording.OURS : SecretCopies.Wording.THEIRS,
        (structures, text) -> structures.header(name, text));
  }

  private Body body(Body body, List<Headers.Header> headers) {
    String type =
        headers.stream()
            .filter(header -> header.name().equalsIgnoreCase("Content-Type"))
            .map(Headers.Header::value)
            .collect(joining());
    // Marked as any other text is where it was cut, since that may be in the middle of a secret.
    String text =
        masked(
            body.text() + (body.cut() ? "…" : ""),
            SecretCopies.Wording.THEIRS,
            (structures, whole) -> structures.body(whole, type));
    return new Body(
        body.cut() && text.endsWith("…") ? text.substring(0, text.length() - 1) : text,
        body.size(),
        body.binary(),
        body.cut());
  }

  private Span span(Span span) {
    Step step = span.step();
    String name =
        switch (span.kind()) {
          case LOG, SPAN -> text(step.name(), SecretCopies.Wording.THEIRS);
          case REQUEST ->
              step.name().substring(0, step.name().indexOf(' ') + 1)
                  + target(step.name().substring(step.name().indexOf(' ') + 1));
          default -> name(step.name());
        };
    Notes attributes = notes(step, Facts.of(span));
    List<Change> changes = new ArrayList<>();
    for (Change c : span.changes()) {
      changes.add(
          new Change(
              text(c.key(), SecretCopies.Wording.OURS),
              state(c.key(), c.before()),
              state(c.key(), c.after()),
              c.afterChildren()));
    }
    List<Candidate> candidates = new ArrayList<>();
    for (Candidate c : span.candidates()) {
      candidates.add(
          new Candidate(
              name(c.name()),
              c.label(),
              c.source(),
              c.won(),
              c.near(),
              text(c.reason(), SecretCopies.Wording.OURS)));
    }
    List<Span> children = new ArrayList<>();
    for (Span child : span.children()) {
      children.add(span(child));
    }
    String reason = span.reason() == null ? null : text(span.reason(), SecretCopies.Wording.OURS);
    Span masked =
        new Span(
            new Step(step.kind(), name, step.role(), step.source()),
            span.outcome(),
            reason,
            span.startNanos(),
            span.durationNanos(),
            attributes,
            changes,
            candidates,
            children);
    // Most spans hold no secret, and a second copy of them all would double the memory.
    boolean same =
        name.equals(step.name())
            && isSame(attributes, Facts.of(span))
            && Objects.equals(reason, span.reason())
            && changes.isEmpty()
            && candidates.isEmpty()
            && children.isEmpty();
    return same || pass != Pass.MASKING ? span : masked;
  }

  private Notes notes(Step step, Notes notes) {
    Map<String, String> values = new HashMap<>(notes.values);
    values.replaceAll(
        (key, value) -> key.equals("result") ? result(step, value) : attribute(key, value));
    return new Notes(
        values,
        notes.facts.stream().map(this::fact).toList(),
        notes.error == null ? null : error(notes.error),
        notes.verdicts.stream().map(this::fact).toList(),
        notes.details instanceof Evidence evidence
            ? evidence.map(this::code, this::valueFromAny)
            : null);
  }

  /**
   * A value that has several names, such as the two sides of an assignment, goes by the most
   * secret.
   */
  private String valueFromAny(List<String> origins, String described) {
    return value(
        origins.stream()
            .map(Origin::of)
            .min(
                Comparator.<Origin, Boolean>comparing(origin -> origin != Origin.SECRET_NUMBER)
                    .thenComparing(Comparator.naturalOrder()))
            .orElse(Origin.PLAIN),
        described);
  }

  private static boolean isSame(Notes a, Notes b) {
    return a.values.equals(b.values)
        && a.facts.equals(b.facts)
        && Objects.equals(a.error, b.error)
        && Objects.equals(a.details, b.details);
  }

  private Fact fact(Fact fact) {
    return fact.map(argument -> attribute("", argument));
  }

  /** With its type, which may be what says that the message is a secret. */
  private Thrown error(Thrown error) {
    String[] masked = attribute("error", error.words()).split(": ", 2);
    return new Thrown(
        error.kind(),
        masked[0],
        masked.length > 1 ? masked[1] : "",
        error.status(),
        error.origin());
  }

  private String attribute(String key, String value) {
    if (key.equals(UNKEPT)) {
      return masked(value, SecretCopies.Wording.OURS, Structures::form);
    }
    // A chunk's summary is the app's own text, in quotes.
    return text(
        value,
        key.equals("error") || key.startsWith("frame.") || value.startsWith("\"")
            ? SecretCopies.Wording.THEIRS
            : SecretCopies.Wording.OURS);
  }

  /** What a view or a hook returns is an answer, whatever the function is called. */
  private String result(Step step, String described) {
    if (step.role() == null) {
      return value(Origin.of(step.name()), described);
    }
    boolean mayBeAKey = described.startsWith("\"") && Origin.of(step.name()) != Origin.PLAIN;
    return value(mayBeAKey ? Origin.NEAR_A_SECRET : Origin.PLAIN, described);
  }

  /** For every described value that has an origin: a function, a variable or an expression. */
  private String value(Origin origin, String described) {
    return masked(
        described,
        SecretCopies.Wording.THEIRS,
        (structures, text) -> structures.valueFrom(origin, text));
  }

  /** For any other text. */
  private String text(String text, SecretCopies.Wording wording) {
    return masked(text, wording, Structures::described);
  }

  private @Nullable String state(String key, @Nullable String value) {
    if (value == null) {
      return null;
    }
    if (key.startsWith("header.")) {
      StringJoiner lines = new StringJoiner("\n");
      for (String line : value.split("\n", -1)) {
        lines.add(header(key.substring("header.".length()), line));
      }
      return lines.toString();
    }
    if (Names.isSecret(key.substring(key.indexOf('.') + 1))
        && !value.equals("true")
        && !value.equals("false")) {
      return masked(
          value,
          SecretCopies.Wording.OURS,
          (structures, text) -> structures.secretValue(key, text));
    }
    return text(
        value,
        key.equals("contexts") || key.equals("response.status") || key.equals("request.endpoint")
            ? SecretCopies.Wording.OURS
            : SecretCopies.Wording.THEIRS);
  }

  private String code(String source) {
    SecretPlaces found = new SecretPlaces(source, copies::isSecret);
    List<TextSlice> texts =
        pass == Pass.ECHOES
            ? List.of(found.whole())
            : new SourceSecrets(found, new Structures(found)).read(found.whole());
    for (TextSlice text : texts) {
      copies.find(text, SecretCopies.Wording.THEIRS, found);
    }
    return finish(source, found, found::maskedKeepingLines);
  }

  private Excerpt excerpt(Excerpt excerpt) {
    StringJoiner lines = new StringJoiner("\n");
    excerpt.lines().forEach(line -> lines.add(line.text().replace('\n', ' ')));
    String source = lines.toString();
    String masked = code(source);
    if (masked.equals(source)) {
      return excerpt;
    }
    String[] maskedLines = masked.split("\n", -1);
    return new Excerpt(
        excerpt.source(),
        IntStream.range(0, maskedLines.length)
            .mapToObj(i -> new Excerpt.Line(excerpt.lines().get(i).number(), maskedLines[i]))
            .toList());
  }

  /** What to do to a trace before it is shown. */
  public static UnaryOperator<Trace> unless(boolean reveal) {
    return reveal ? trace -> trace : Masking::apply;
  }
}
