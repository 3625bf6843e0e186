package dev.reqtrace.app;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.reqtrace.app.events.Step;
import dev.reqtrace.app.internal.Describe;
import dev.reqtrace.app.internal.Failures;
import dev.reqtrace.app.internal.Reporter;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A streamed body. The app's code that produces it runs only when a chunk is asked for. */
final class Chunks implements Iterator<byte[]> {
  private record Ending(Onion.Unload work, @Nullable Step hook) {}

  private final Iterator<?> source;
  private final @Nullable Stream<?> resource;
  private final Deque<Ending> endings = new ArrayDeque<>();
  private byte @Nullable [] ahead;
  private boolean ended;
  private boolean abandoned;
  boolean keepsContext;

  private Chunks(Iterator<?> source, @Nullable Stream<?> resource) {
    this.source = source;
    this.resource = resource;
  }

  /** The chunks of a stream, an iterator or a streamed response; null for any other value. */
  static @Nullable Chunks of(@Nullable Object value) {
    if (value instanceof Chunks chunks) {
      return chunks;
    }
    if (value instanceof Response response) {
      return response.chunks();
    }
    if (value instanceof Stream<?> stream) {
      return new Chunks(stream.iterator(), stream);
    }
    return value instanceof Iterator<?> iterator ? new Chunks(iterator, null) : null;
  }

  static byte[] encode(@Nullable Object chunk) {
    return chunk instanceof byte[] bytes ? bytes : String.valueOf(chunk).getBytes(UTF_8);
  }

  /** Adds work for when the stream runs out or fails: an unload hook that had to wait. */
  void atEnd(Onion.Unload work, @Nullable Step hook) {
    endings.add(new Ending(work, hook));
  }

  /** Produces the next chunk, unless it is ready, and says what came of it. */
  boolean prepare(Reporter reporter) {
    reporter.stopIfAborted();
    boolean early = ahead != null;
    boolean more = hasNext();
    if (reporter.on()) {
      String text =
          ahead == null
              ? "none left"
              : Describe.value(new String(ahead, 0, Math.min(ahead.length, 500), UTF_8));
      reporter.summary(early ? text + ", made earlier" : text);
    }
    return more;
  }

  @Override
  public boolean hasNext() {
    if (ahead == null && !ended) {
      try {
        ahead = source.hasNext() ? encode(source.next()) : null;
      } finally {
        if (ahead == null) {
          ended = true;
          runEndings();
        }
      }
    }
    return ahead != null;
  }

  @Override
  public byte[] next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    byte[] chunk = requireNonNull(ahead);
    ahead = null;
    return chunk;
  }

  private void runEndings() {
    Throwable failure = null;
    while (!endings.isEmpty()) {
      try {
        endings.remove().work.run();
      } catch (Throwable thrown) {
        failure = thrown;
      }
    }
    if (failure != null) {
      throw Failures.unchecked(failure);
    }
  }

  /** Makes sure that the stream never runs, as for HEAD in Flask. */
  void abandon() {
    abandoned = true;
    ended = true;
  }

  boolean isAbandoned() {
    return abandoned;
  }

  /** As in web.py, unload hooks that wait for a stream which nobody finishes never run. */
  void close(Reporter reporter) {
    ended = true;
    for (Ending ending : endings) {
      if (ending.hook != null) {
        reporter.skip(ending.hook, "it waited for a stream that was never read to its end", null);
      }
    }
    endings.clear();
    if (resource != null) {
      resource.close();
    }
  }
}
