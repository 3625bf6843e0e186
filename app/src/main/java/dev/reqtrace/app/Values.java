package dev.reqtrace.app;

import dev.reqtrace.app.internal.Describe;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Named values: {@code g}, a route's variables or a session. Each change shows in the trace. */
public sealed class Values permits Session {
  private static final int MAX_DESCRIBED = 200;

  private final String prefix;
  private final Map<String, @Nullable Object> values = new LinkedHashMap<>(4);
  private long version = 1;
  private boolean holdsMutable;

  Values(String prefix) {
    this.prefix = prefix;
  }

  /** The value, or null if there is none. */
  public @Nullable Object get(String key) {
    return values.get(key);
  }

  /** The value as a given type. It is an error if it is missing or of another type. */
  public <T> T get(String key, Class<T> type) {
    Object value = values.get(key);
    if (!type.isInstance(value)) {
      String found =
          value == null
              ? "not set"
              : "a " + Describe.typeName(value) + ", not a " + type.getSimpleName();
      throw new IllegalStateException(prefix + key + " is " + found);
    }
    return type.cast(value);
  }

  /** Whether there is a value under this key. */
  public boolean has(String key) {
    return values.get(key) != null;
  }

  /** Sets a value. */
  public void put(String key, @Nullable Object value) {
    beforeChange();
    fill(key, value);
  }

  /** Takes a value out and returns it, or null if there was none. */
  public @Nullable Object remove(String key) {
    if (!values.containsKey(key)) {
      return null;
    }
    beforeChange();
    version++;
    return values.remove(key);
  }

  /** Takes all values out. */
  public void clear() {
    beforeChange();
    version++;
    values.clear();
  }

  /** A read-only view, in the order the keys were first set. */
  public Map<String, @Nullable Object> asMap() {
    return Collections.unmodifiableMap(values);
  }

  void beforeChange() {}

  final void fill(String key, @Nullable Object value) {
    version++;
    values.put(key, value);
    holdsMutable |=
        !(value == null
            || value instanceof String
            || value instanceof Integer
            || value instanceof Long
            || value instanceof Double
            || value instanceof Boolean);
  }

  final long version() {
    return holdsMutable ? StateWatch.UNKNOWN : version;
  }

  /** Asked after every change, so it stops at a limit and says how much is left out. */
  final Map<String, String> describe() {

    Map<String, String> state = new LinkedHashMap<>(4);
    for (Map.Entry<String, @Nullable Object> entry : values.entrySet()) {
      if (state.size() == MAX_DESCRIBED) {
        state.put(prefix + "…", values.size() - MAX_DESCRIBED + " more keys are not followed");
        break;
      }
      if (entry.getValue() != null) {
        state.put(prefix + entry.getKey(), Describe.value(entry.getValue()));
      }
    }
    return state;
  }
}
