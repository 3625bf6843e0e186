package dev.reqtrace.app;

import dev.reqtrace.app.internal.Reporter;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What is remembered about one visitor. It holds text, numbers, booleans, lists and maps. */
public final class Session extends Values {
  private static final String PERMANENT = "_permanent";

  private final @Nullable String refusal;
  boolean accessed;
  boolean modified;
  boolean inStore;
  boolean killed;

  /** Whether the session has been saved, so that any change now is lost. */
  boolean saved;

  private final Reporter reporter;

  /** A session with a refusal reads as empty and cannot be changed. */
  Session(Map<String, @Nullable Object> stored, @Nullable String refusal, Reporter reporter) {
    super("session.");
    this.refusal = refusal;
    this.reporter = reporter;
    stored.forEach(this::fill);
  }

  /** Asks for the cookie to be rewritten. Needed after changing a list or map in place. */
  public void markModified() {
    beforeChange();
  }

  /** Whether the cookie outlives the browser's window. */
  public boolean isPermanent() {
    return Objects.equals(get(PERMANENT), true);
  }

  /** Makes a cookie session last for {@code PERMANENT_SESSION_LIFETIME}. */
  public void setPermanent(boolean permanent) {
    put(PERMANENT, permanent);
  }

  /** Ends the session: its data is forgotten and its cookie deleted. */
  public void kill() {
    if (inStore) {
      killed = true; // As in web.py, this request can still read it.
    } else {
      clear();
    }
  }

  boolean isUsable() {
    return refusal == null;
  }

  @Override
  void beforeChange() {
    if (refusal != null) {
      throw new IllegalStateException(refusal);
    }
    if (saved && reporter.onRequestThread()) {
      reporter.trap("the session was already saved, so this change is lost");
    }
    modified = true;
  }
}
