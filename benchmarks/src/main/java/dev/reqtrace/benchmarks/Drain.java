package dev.reqtrace.benchmarks;

import dev.reqtrace.app.Headers;
import dev.reqtrace.app.Wire;
import java.nio.ByteBuffer;

/** A wire that keeps only the status. */
final class Drain implements Wire {
  int status;

  @Override
  public void head(int status, Headers headers) {
    this.status = status;
  }

  @Override
  public void write(ByteBuffer bytes, boolean last) {}

  @Override
  public void abort(Throwable cause) {
    throw new IllegalStateException(cause);
  }
}
