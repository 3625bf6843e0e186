package dev.reqtrace.app.internal;

import dev.reqtrace.app.events.Listener;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Finds what changed between two steps by comparing descriptions of the state. Descriptions are
 * text, so what a trace says of an object stays true when the object is mutated later.
 */
public final class StateWatch {
  /** One part of the state, such as {@code g} or the session. */
  public interface Part {
    /** A number that differs after every change, or {@link #UNKNOWN}. */
    long version();

    void describeInto(Map<String, String> state);
  }

  /** The owner of the state. */
  public interface Subject {
    List<Part> parts();
  }

  /** The version of a part that holds objects which can change without its knowing. */
  public static final long UNKNOWN = -1;

  private static final class Seen {
    long version = UNKNOWN;
    Map<String, String> values = Map.of();
  }

  private final List<Seen> seen = new ArrayList<>();
  private List<Part> parts = List.of();

  /** Follows a new subject, whose parts take the places of the last one's. */
  void watch(Subject subject) {
    parts = subject.parts();
    while (seen.size() < parts.size()) {
      seen.add(new Seen());
    }
    seen.forEach(part -> part.version = UNKNOWN);
  }

  void report(Listener listener) {
    for (int i = 0; i < parts.size(); i++) {
      long version = parts.get(i).version();
      Seen last = seen.get(i);
      if (version == UNKNOWN || version != last.version) {
        Map<String, String> now = new LinkedHashMap<>();
        parts.get(i).describeInto(now);
        compare(last.values, now, listener);
        last.version = version;
        last.values = now;
      }
    }
  }

  private static void compare(Map<String, String> was, Map<String, String> now, Listener listener) {
    for (Map.Entry<String, String> entry : now.entrySet()) {
      String before = was.get(entry.getKey());
      if (!entry.getValue().equals(before)) {
        listener.change(entry.getKey(), before, entry.getValue());
      }
    }
    for (Map.Entry<String, String> entry : was.entrySet()) {
      if (!now.containsKey(entry.getKey())) {
        listener.change(entry.getKey(), entry.getValue(), null);
      }
    }
  }
}
