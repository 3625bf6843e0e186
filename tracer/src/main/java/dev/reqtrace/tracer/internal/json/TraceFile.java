package dev.reqtrace.tracer.internal.json;

import static java.util.Objects.requireNonNull;

import dev.reqtrace.tracer.internal.io.Doc;
import dev.reqtrace.tracer.internal.io.LineSource;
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
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A saved trace, or a recording with one trace on each line. A recording is never held whole. */
public final class TraceFile {
  private static final int MAX_TRACE_BYTES = 64 << 20;

  /** What a listing says of one trace. Traces are numbered from 1. */
  public record Entry(int number, String id, String request, long status, long nanos) {}

  private interface Visitor {
    /** Returns false to stop. */
    boolean visit(Entry entry, Supplier<Trace> trace);
  }

  private final Path file;
  private final Consumer<String> warn;

  /** {@code warn} is told of each line of a recording that had to be passed over. */
  public TraceFile(Path file, Consumer<String> warn) {
    this.file = file;
    this.warn = warn;
  }

  /** Lists the traces, unless there is just one, which is then returned. */
  public @Nullable Trace onlyOrList(Consumer<Entry> listing) {
    List<Entry> first = new ArrayList<>();
    List<Supplier<Trace>> only = new ArrayList<>();
    scan(
        (entry, trace) -> {
          if (entry.number == 1) {
            first.add(entry);
            only.add(trace);
            return true;
          }
          if (entry.number == 2) {
            only.clear();
            listing.accept(first.get(0));
          }
          listing.accept(entry);
          return true;
        });
    return only.isEmpty() ? null : only.get(0).get();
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
    AtomicReference<Supplier<Trace>> found = new AtomicReference<>();
    int count =
        scan(
            (entry, trace) -> {
              boolean hit =
                  which.equals(Integer.toString(entry.number))
                      || (which.length() >= 8 && entry.id.startsWith(which));
              if (hit || which.equals("last")) {
                found.set(trace);
              }
              return !hit;
            });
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

  /** Gathers lines as one document, until one of them turns out to be a line of a recording. */
  private int scan(Visitor visitor) {
    try (InputStream in = Files.newInputStream(file)) {
      LineSource lines = new LineSource(in, MAX_TRACE_BYTES);
      List<UserError> problems = new ArrayList<>();
      StringBuilder all = new StringBuilder();
      boolean first = true;
      for (String line; (line = nextReadable(lines, problems)) != null; first &= line.isBlank()) {
        boolean wholeObject = first && line.strip().startsWith("{") && line.strip().endsWith("}");
        if (wholeObject || line.startsWith(Recording.LINE_START)) {
          if (!first) {
            problems.add(
                new UserError(file + ":" + (lines.number() - 1) + ": this is no whole trace"));
          }
          return scanRecording(lines, line, problems, visitor);
        }
        if (all.append(line).append('\n').length() > MAX_TRACE_BYTES) {
          throw new UserError(file + " is larger than the limit of 64 MiB for one trace");
        }
      }
      if (!problems.isEmpty()) {
        throw problems.get(0);
      }
      Doc doc = Doc.parse(all.toString().stripTrailing(), file.toString());
      visitor.visit(entry(1, doc), () -> TraceReader.read(doc));
      return 1;
    } catch (IOException e) {
      throw UserError.of("read", file, e);
    }
  }

  /** Problems are held back until it is clear that there is a trace to show despite them. */
  private int scanRecording(
      LineSource lines, String first, List<UserError> problems, Visitor visitor)
      throws IOException {
    int count = 0;
    for (String line = first; line != null; line = nextReadable(lines, problems)) {
      String text = line;
      int number = lines.number();
      Doc outline = null;
      try {
        outline = text.isBlank() ? null : Doc.parse(text, file.toString(), number, 2);
      } catch (UserError e) {
        remember(problems, e);
      }
      if (outline != null
          && !visitor.visit(
              entry(++count, outline),
              () ->
                  TraceReader.read(Doc.parse(text, file.toString(), number, Integer.MAX_VALUE)))) {
        break;
      }
    }
    if (count == 0) {
      throw problems.get(0);
    }
    problems.forEach(problem -> warn.accept(problem.getMessage() + "; that line was passed over"));
    return count;
  }

  private @Nullable String nextReadable(LineSource lines, List<UserError> problems)
      throws IOException {
    try {
      return lines.next();
    } catch (LineSource.BadLine e) {
      remember(problems, new UserError(file + ":" + lines.number() + ": " + e.getMessage()));
      return "";
    }
  }

  private void remember(List<UserError> problems, UserError problem) {
    problems.add(problem);
    if (problems.size() > 1000) {
      throw new UserError(
          problems.get(0).getMessage() + " (and over 1000 more lines are unreadable)");
    }
  }

  private static Entry entry(int number, Doc doc) {
    TraceReader.checkFormat(doc);
    Doc request = doc.get("request");
    return new Entry(
        number,
        doc.get("id").text(),
        request.get("method").text() + " " + request.get("target").text(),
        doc.get("response").get("status").number(),
        doc.get("root").get("durationNanos").number());
  }
}
