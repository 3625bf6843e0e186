package dev.reqtrace.tracer.trace;

import org.jspecify.annotations.Nullable;

/**
 * A change of state, with the values described as they were then.
 *
 * @param key such as {@code g.db}, {@code session.user} or {@code header.Location}
 * @param before null if the key was added
 * @param after null if the key was removed
 * @param afterChildren how many of its span's children came before it
 */
public record Change(
    String key, @Nullable String before, @Nullable String after, int afterChildren) {}
