package dev.reqtrace.app;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Flask's ten announcements. A receiver can watch the request but not answer it. */
public enum Signal {
  /** An app context was pushed. */
  APPCONTEXT_PUSHED,
  /** The before hooks are about to run. */
  REQUEST_STARTED,
  /** A template is about to be filled in. The payload is its name. */
  BEFORE_RENDER_TEMPLATE,
  /** A template was filled in. The payload is its name. */
  TEMPLATE_RENDERED,
  /** The payload is the {@link Flash}. */
  MESSAGE_FLASHED,
  /** No handler took an exception, which is the payload. */
  GOT_REQUEST_EXCEPTION,
  /** The after hooks have run. The payload is the {@link Response}. */
  REQUEST_FINISHED,
  /** The request's teardown hooks have run. The payload is the unhandled error, or null. */
  REQUEST_TEARING_DOWN,
  /** The app context's teardown hooks have run. The payload is the unhandled error, or null. */
  APPCONTEXT_TEARING_DOWN,
  /** The app context is gone. */
  APPCONTEXT_POPPED;

  /** A function that listens for a signal. */
  @FunctionalInterface
  public interface Receiver {
    /** Takes note of the signal. */
    void receive(Ctx ctx, @Nullable Object payload) throws Exception;
  }

  /** Flask's name for the signal. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
