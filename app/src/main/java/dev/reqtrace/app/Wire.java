package dev.reqtrace.app;

import java.io.IOException;
import java.nio.ByteBuffer;

/** The way back to the client: a socket, or memory. */
public interface Wire {
  /** The status and headers, once, before any of the body. */
  void head(int status, Headers headers) throws IOException;

  /** The next piece of the body. Throws if the client has gone. */
  void write(ByteBuffer bytes, boolean last) throws IOException;

  /** The body broke off after it had begun: all that can be done is to hang up. */
  void abort(Throwable cause);
}
