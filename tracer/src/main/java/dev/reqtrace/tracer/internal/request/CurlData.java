package dev.reqtrace.tracer.internal.request;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.reqtrace.app.internal.http.Json;
import dev.reqtrace.tracer.internal.io.Typography;
import dev.reqtrace.tracer.internal.io.UserError;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;

/** The body that {@code -d}, its relatives and {@code --json} add up to. */
final class CurlData {
  private final Attachments attachments;
  private final List<byte[]> pieces = new ArrayList<>();
  private boolean isJson;

  CurlData(Attachments attachments) {
    this.attachments = attachments;
  }

  /** For {@code -d}: the text as it is, or the content of {@code @file} without its line breaks. */
  void form(String data) {
    byte[] bytes = textOrFile(data);
    int kept = 0;
    for (byte b : bytes) {
      if (!data.startsWith("@") || (b != '\r' && b != '\n' && b != 0)) {
        bytes[kept++] = b;
      }
    }
    addField(kept == bytes.length ? bytes : Arrays.copyOf(bytes, kept));
  }

  void binary(String data) {
    addField(textOrFile(data));
  }

  void raw(String data) {
    addField(ShellWords.bytes(data));
  }

  /** Takes {@code text}, {@code =text}, {@code name=text}, {@code @file} or {@code name@file}. */
  void encoded(String data) {
    int mark = data.contains("=") ? data.indexOf('=') : data.indexOf('@');
    boolean fromFile = mark >= 0 && data.charAt(mark) == '@';
    String rest = data.substring(mark + 1);
    byte[] value = fromFile ? attachments.read(rest) : ShellWords.bytes(rest);
    ByteArrayOutputStream field = new ByteArrayOutputStream();
    if (mark > 0 && !(fromFile && value.length == 0)) {
      field.writeBytes(ShellWords.bytes(data.substring(0, mark) + "="));
    }
    for (byte b : value) {
      boolean plain = b > 0 && (Character.isLetterOrDigit(b) || "-._~".indexOf(b) >= 0);
      field.writeBytes(
          (plain
                  ? Character.toString(b)
                  : b == ' ' ? "+" : "%" + HexFormat.of().withUpperCase().toHexDigits(b))
              .getBytes(UTF_8));
      if (field.size() > Attachments.MAX_BYTES) {
        throw new UserError(
            "when it is encoded, this makes the request larger than the limit of 32 MiB");
      }
    }
    addField(field.toByteArray());
  }

  void json(String json) {
    String straight = Typography.straightened(json);
    if (!straight.equals(json) && !isValid(json) && isValid(straight)) {
      throw Typography.curlyQuote('“');
    }
    pieces.add(textOrFile(json));
    isJson = true;
  }

  private static boolean isValid(String json) {
    try {
      Json.parse(json.getBytes(UTF_8));
      return true;
    } catch (IllegalArgumentException e) {
      return false;
    }
  }

  boolean isEmpty() {
    return pieces.isEmpty();
  }

  boolean isJson() {
    return isJson;
  }

  byte[] bytes() {
    return join(pieces);
  }

  static byte[] join(List<byte[]> pieces) {
    if (pieces.size() == 1) {
      return pieces.get(0);
    }
    ByteBuffer whole = ByteBuffer.allocate(pieces.stream().mapToInt(piece -> piece.length).sum());
    pieces.forEach(whole::put);
    return whole.array();
  }

  private void addField(byte[] field) {
    if (!pieces.isEmpty()) {
      pieces.add(new byte[] {'&'});
    }
    pieces.add(field);
  }

  private byte[] textOrFile(String data) {
    return data.startsWith("@") ? attachments.read(data.substring(1)) : ShellWords.bytes(data);
  }
}
