package dev.reqtrace.tracer.internal.json;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import dev.reqtrace.tracer.internal.io.JsonErrors;
import dev.reqtrace.tracer.internal.io.JsonInput;
import dev.reqtrace.tracer.internal.io.JsonValue;
import dev.reqtrace.tracer.internal.io.UserError;
import dev.reqtrace.tracer.trace.Trace;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A saved trace, or a recording: traces one after another, or in a list, laid out in any way. A
 * recording is never held whole, and neither is the text of a trace.
 */
public final class TraceFile {
  private static final int MAX_PROBLEMS = 1000;
  private static final int NEIGHBOURS = 10;

  /** What a listing says of one trace. Traces are numbered from 1. An old one has no kind. */
  public record Entry(
      int number,
      String id,
      String method,
      String target,
      long status,
      long nanos,
      @Nullable String fileKind) {}

  private interface Visitor {
    /** Returns false to stop. The trace is null unless it was wanted whole. */
    boolean visit(Entry entry, @Nullable Supplier<Trace> trace);
  }

  private final Path file;
  private final Consumer<String> warn;

  /** {@code warn} is told of each part of a recording that had to be passed over. */
  public TraceFile(Path file, Consumer<String> warn) {
    this.file = file;
    this.warn = warn;
  }

  /** Lists the traces, unless there is just one, which is then returned. */
  public @Nullable Trace onlyOrList(Consumer<Entry> listing) {
    List<Entry> unlisted = new ArrayList<>();
    AtomicReference<@Nullable Supplier<Trace>> only = new AtomicReference<>();
    new Scan(
            number -> number == 1,
            (entry, trace) -> {
              only.set(trace);
              unlisted.add(entry);
              if (entry.number > 1) {
                unlisted.forEach(listing);
                unlisted.clear();
              }
              return true;
            })
        .run();
    Supplier<Trace> trace = only.get();
    return trace == null ? null : trace.get();
  }

  public Trace only() {
    return requireNonNull(
        onlyOrList(
            entry -> {
              throw new UserError(file + " holds several traces; pick one as " + file + "#NUMBER");
            }));
  }

  /** The trace with this number, or the {@code last}, or the one whose id begins so. */
  public Trace pick(String which) {
    AtomicReference<@Nullable Supplier<Trace>> found = new AtomicReference<>();
    boolean byNumber = which.matches("[0-9]{1,7}");
    int count =
        new Scan(
                number -> !byNumber || which.equals(Integer.toString(number)),
                (entry, trace) -> {
                  boolean hit =
                      which.equals(Integer.toString(entry.number))
                          || (which.length() >= 8 && entry.id.startsWith(which));
                  if (hit || which.equals("last")) {
                    found.set(trace);
                  }
                  return !hit;
                })
            .run();
    Supplier<Trace> trace = found.get();
    if (trace == null) {
      throw new UserError(
          file
              + " has no trace '"
              + which
              + "'; give a number from 1 to "
              + count
              + ", an id, or last");
    }
    return trace.get();
  }

  /**
   * A few traces on either side of this one, for its pictures. None, if they cannot be read or
   * held.
   */
  public List<Trace> around(String id) {
    List<Trace> near = new ArrayList<>();
    try {
      int own = new Scan(number -> false, (entry, trace) -> !entry.id.equals(id)).run();
      IntPredicate wanted = number -> number != own && Math.abs(number - own) <= NEIGHBOURS;
      new Scan(
              wanted,
              (entry, trace) -> {
                if (trace != null) {
                  near.add(trace.get());
                }
                return entry.number < own + NEIGHBOURS;
              })
          .run();
      return near;
    } catch (UserError | OutOfMemoryError e) {
      return List.of();
    }
  }

  /** The file's trace, if it holds one whole trace and nothing else. */
  public static @Nullable Entry onlyEntry(Path file) {
    List<String> problems = new ArrayList<>();
    List<Entry> entries = new ArrayList<>();
    Visitor firstTwo = (entry, trace) -> entries.add(entry) && entry.number < 2;
    try {
      new TraceFile(file, problems::add).new Scan(number -> false, firstTwo).run();
      return entries.size() == 1 && problems.isEmpty() ? entries.get(0) : null;
    } catch (UserError none) {
      return null;
    }
  }

  /** One pass over the file. Problems are held back until there is a trace to show despite them. */
  private final class Scan {
    private final IntPredicate wantedWhole;
    private final Visitor visitor;
    private final List<UserError> problems = new ArrayList<>();
    private int count;
    private boolean stopped;

    /** Of a trace that is not wanted whole, only the outline that a listing needs is kept. */
    Scan(IntPredicate wantedWhole, Visitor visitor) {
      this.wantedWhole = wantedWhole;
      this.visitor = visitor;
    }

    int run() {
      try (InputStream in = Files.newInputStream(file)) {
        TraceSplitter pieces = new TraceSplitter(in, file.toString());
        while (!stopped && pieces.advance()) {
          read(pieces);
        }
      } catch (IOException e) {
        throw UserError.of("read", file, e);
      }
      if (count == 0) {
        throw problems.isEmpty() ? new UserError(file + " is empty") : problems.get(0);
      }
      problems.forEach(problem -> warn.accept(problem.getMessage() + "; that part was skipped"));
      return count;
    }

    private void read(TraceSplitter piece) throws IOException {
      try (JsonParser parser = JsonInput.STRICT.createParser(piece)) {
        for (JsonToken token; !stopped && (token = parser.nextToken()) != null; ) {
          boolean outerList =
              (token == JsonToken.START_ARRAY && parser.getParsingContext().getParent().inRoot())
                  || token == JsonToken.END_ARRAY;
          if (!outerList) {
            JsonInput input = new JsonInput(parser, file.toString(), piece.firstLine(), 2);
            Supplier<Trace> trace =
                wantedWhole.test(count + 1) ? input.bind(Documents.MAPPER, Trace.class) : null;
            JsonValue outline = input.outline();
            stopped = !visitor.visit(entry(++count, outline), trace);
            piece.startCount();
          }
        }
      } catch (JsonProcessingException e) {
        remember(JsonErrors.explain(e, file.toString(), piece.firstLine(), piece.length()));
      } catch (TraceSplitter.Unreadable e) {
        remember(new UserError(String.valueOf(e.getMessage())));
      }
    }

    private void remember(UserError problem) {
      problems.add(problem);
      if (problems.size() > MAX_PROBLEMS) {
        throw new UserError(
            problems.get(0).getMessage()
                + " (and over "
                + MAX_PROBLEMS
                + " more parts are unreadable)");
      }
    }
  }

  private static Entry entry(int number, JsonValue json) {
    String format = json.isObject() && json.has("format") ? json.get("format").word() : "";
    if (!format.equals(TraceJson.FORMAT)) {
      throw json.error(
          format.startsWith("reqtrace/")
              ? "this is " + format + ", from a newer reqtrace; this one reads " + TraceJson.FORMAT
              : "this is not a trace: it does not have \"format\": \"" + TraceJson.FORMAT + "\"");
    }
    JsonValue request = json.get("request");
    return new Entry(
        number,
        json.get("id").text(),
        request.get("method").text(),
        request.get("target").text(),
        json.get("response").get("status").number(),
        json.get("root").get("durationNanos").number(),
        json.has("fileKind") ? json.get("fileKind").word() : null);
  }
}
