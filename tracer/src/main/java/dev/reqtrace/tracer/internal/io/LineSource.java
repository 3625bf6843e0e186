package dev.reqtrace.tracer.internal.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.reqtrace.app.internal.TextFiles;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The lines of a script or recording, read as they are needed, in the encodings that {@link
 * TextFiles} knows. A line with broken bytes fails alone, and the next can still be read.
 */
public final class LineSource {
  /** One line is unreadable. The message says why, without the place. */
  public static final class BadLine extends UserError {
    private static final long serialVersionUID = 1;

    BadLine(String why) {
      super(why);
    }
  }

  private final InputStream in;
  private final int maxBytes;
  private final byte[] buffer = new byte[1 << 16];
  private int position;
  private int limit;
  private @Nullable Charset charset;
  private int number;

  public LineSource(InputStream in, int maxBytes) {
    this.in = in;
    this.maxBytes = maxBytes;
  }

  /** The number of the line last read. */
  public int number() {
    return number;
  }

  /** The next line without its ending, or null at the end of the input. */
  public @Nullable String next() throws IOException {
    if (!fill()) {
      return null;
    }
    if (charset == null) {
      charset = TextFiles.charsetOf(Arrays.copyOf(buffer, Math.min(limit, 2)));
    }
    number++;
    byte[] newline = "\n".getBytes(charset);
    ByteArrayOutputStream line = new ByteArrayOutputStream();
    boolean ended = false;
    while (!ended && fill()) {
      int start = position;
      while (!ended && position < limit) {
        ended =
            buffer[position] == newline[0]
                && buffer[position + newline.length - 1] == newline[newline.length - 1];
        position += newline.length;
      }
      line.write(buffer, start, position - start - (ended ? newline.length : 0));
      if (line.size() > maxBytes) {
        throw new IOException(
            "line " + number + " is longer than the limit of " + (maxBytes >> 20) + " MiB");
      }
    }
    return decode(line.toByteArray(), charset);
  }

  private static String decode(byte[] bytes, Charset charset) {
    String text = new String(bytes, charset);
    if (text.indexOf('\uFFFD') >= 0 && !Arrays.equals(text.getBytes(charset), bytes)) {
      throw new BadLine("this is not " + charset + " text; save the file as UTF-8");
    }
    return text.substring(
        text.startsWith("\uFEFF") ? 1 : 0, text.length() - (text.endsWith("\r") ? 1 : 0));
  }

  /** Keeps the count of bytes even where they come in pairs. */
  private boolean fill() throws IOException {
    if (position >= limit) {
      position = 0;
      limit = Math.max(0, in.read(buffer, 0, buffer.length - 2));
      boolean paired =
          charset == null ? !TextFiles.charsetOf(buffer).equals(UTF_8) : !charset.equals(UTF_8);
      if (limit % 2 == 1 && paired) {
        buffer[limit++] = (byte) Math.max(0, in.read());
      }
    }
    return position < limit;
  }
}
