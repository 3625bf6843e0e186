package dev.reqtrace.tracer.internal.serve;

import dev.reqtrace.tracer.trace.Span;
import dev.reqtrace.tracer.trace.Trace;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;

/** The latest traces, numbered as they came. Older ones drop out, so memory stays bounded. */
public final class RecentTraces {
  private static final int CAPACITY = 200;

  /** A trace of many spans takes much room, so the spans of all are limited too. */
  private static final int MAX_SPANS = 200_000;

  /** A trace and its number, counted from 1. */
  public record Numbered(long number, Trace trace) {}

  private record Kept(Numbered numbered, int spans) {}

  private final Deque<Kept> kept = new ArrayDeque<>();
  private long count;
  private int spans;

  public void add(Trace trace) {
    int size = size(trace.root());
    synchronized (this) {
      kept.add(new Kept(new Numbered(++count, trace), size));
      spans += size;
      while (kept.size() > CAPACITY || (spans > MAX_SPANS && kept.size() > 2)) {
        spans -= kept.remove().spans;
      }
    }
  }

  private static int size(Span span) {
    int size = 1;
    for (int i = 0; i < span.children().size(); i++) {
      size += size(span.children().get(i));
    }
    return size;
  }

  /** Oldest first. */
  public synchronized List<Numbered> all() {
    return kept.stream().map(Kept::numbered).toList();
  }

  public Optional<Trace> byId(String id) {
    return all().stream().map(Numbered::trace).filter(trace -> trace.id().equals(id)).findFirst();
  }
}
