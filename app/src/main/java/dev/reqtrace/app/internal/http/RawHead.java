package dev.reqtrace.app.internal.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Details of a request's or response's head that the mini framework does not need: ports, the
 * status phrase and the headers' exact bytes. They matter only to a real Python app.
 */
public final class RawHead {
  public String protocol = "HTTP/1.1";

  /** Both are 0 without a socket. */
  public int clientPort;

  public int serverPort;

  /** What follows the status, or null for the usual words. */
  public @Nullable String phrase;

  private Set<String> inLatin1 = Set.of();

  /** A header's text, from one character for each byte. It is UTF-8 if it can be. */
  public String decode(String bytes) {
    if (isAscii(bytes)) {
      return bytes;
    }
    String text = new String(bytes.getBytes(ISO_8859_1), UTF_8);
    if (encode(text).equals(bytes)) {
      return text;
    }
    inLatin1 = new HashSet<>(inLatin1);
    inLatin1.add(bytes);
    return bytes;
  }

  /** Gives back the bytes that the text came from, and UTF-8 for any other text. */
  public String encode(String text) {
    return isAscii(text) || inLatin1.contains(text)
        ? text
        : new String(text.getBytes(UTF_8), ISO_8859_1);
  }

  private static boolean isAscii(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) > 127) {
        return false;
      }
    }
    return true;
  }
}
