package dev.reqtrace.tracer.internal.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.reqtrace.tracer.internal.io.UserError;
import dev.reqtrace.tracer.trace.Trace;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** Appends traces to a file, one line each. Lines that are already there are never touched. */
public final class Recording implements AutoCloseable {
  static final String LINE_START = "{\"format\":\"" + TraceWriter.FORMAT + "\"";

  private final Path path;

  /** Not a FileChannel, which closes itself when a thread that uses it is interrupted. */
  private final RandomAccessFile file;

  public Recording(Path path) {
    this.path = path;
    try {
      Files.newOutputStream(path, StandardOpenOption.CREATE, StandardOpenOption.APPEND).close();
      file = new RandomAccessFile(path.toFile(), "rw");
    } catch (IOException e) {
      throw UserError.of("record to", path, e);
    }
    try {
      prepare();
    } catch (IOException e) {
      close();
      throw UserError.of("record to", path, e);
    }
  }

  private void prepare() throws IOException {
    byte[] start = new byte[(int) Math.min(file.length(), LINE_START.length())];
    file.readFully(start);
    if (!LINE_START.startsWith(new String(start, UTF_8))) {
      throw new IOException(
          "it holds something other than a recording in UTF-8; choose a new file");
    }
    // The lock lies past any data, so that readers are not kept out where locks are mandatory.
    if (Files.isRegularFile(path)
        && file.getChannel().tryLock(Long.MAX_VALUE - 1, 1, false) == null) {
      throw new IOException("another reqtrace is recording to it");
    }
    if (file.length() > 0) {
      file.seek(file.length() - 1);
      if (file.read() != '\n') { // The last run was killed in mid-line.
        file.write('\n');
      }
    }
  }

  /** Appends the trace, or leaves the file as it was and throws. */
  public void append(Trace trace) {
    byte[] line = TraceWriter.line(trace).getBytes(UTF_8);
    synchronized (this) {
      try {
        long end = file.getFilePointer();
        try {
          file.write(line);
        } catch (IOException full) {
          if (file.length() > end) {
            file.setLength(end);
          }
          throw full;
        }
      } catch (IOException e) {
        throw UserError.of("record to", path, e);
      }
    }
  }

  @Override
  public synchronized void close() {
    try {
      file.close();
    } catch (IOException e) {
      throw UserError.of("finish", path, e);
    }
  }
}
