package dev.reqtrace.tracer.internal.serve;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.reqtrace.app.Headers;
import dev.reqtrace.app.Request;
import dev.reqtrace.app.Wire;
import dev.reqtrace.tracer.internal.text.Text;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Passes a page on to the browser as it is made, and keeps the response open so that a script can
 * follow its last byte. Any response that may not have one passes unchanged.
 */
final class PageWire implements Wire {
  /** Of a longer page, this much of each end is looked at. */
  private static final int LOOKED_AT = 256 << 10;

  private static final Pattern META_POLICY =
      Pattern.compile(
          "(?i)<meta\\b(?=[^>]*content-security-policy)[^>]*\\scontent\\s*=\\s*(\"[^\"]*|'[^']*|[^>]*)");

  /** After one of these, a browser runs no script until the matching end. */
  private static final Pattern OPENING =
      Pattern.compile(
          "(?i)<!--|<(textarea|script|style|title|plaintext|xmp|iframe|noscript|template|svg|math)\\b");

  private final Wire wire;

  /** One character for each byte, which is enough to find tags in any encoding that we accept. */
  private final StringBuilder page = new StringBuilder();

  private boolean isHeld;
  private boolean isComplete;

  PageWire(Wire wire) {
    this.wire = wire;
  }

  /** Only a browser sends this header, and only when it goes to a page. */
  static boolean isNavigation(Request request) {
    return "document".equals(request.header("Sec-Fetch-Dest")) && !request.method().equals("HEAD");
  }

  @Override
  public void head(int status, Headers headers) throws IOException {
    isHeld = isAPage(status, headers) && mayBeChanged(headers);
    wire.head(status, isHeld ? headers.remove("Content-Length") : headers);
  }

  private static boolean isAPage(int status, Headers headers) {
    return (status == 200 || status == 201 || status == 202 || status >= 400)
        && value(headers, "Content-Type").matches("text/html *(;.*)?")
        && !value(headers, "Content-Disposition").startsWith("attachment");
  }

  private static boolean mayBeChanged(Headers headers) {
    return value(headers, "Content-Encoding").matches("|identity")
        && !value(headers, "Content-Type").matches(".*(utf-?(16|32)|ucs|unicode|2022).*")
        && !value(headers, "Cache-Control").contains("no-transform")
        && Stream.of("Content-Digest", "Repr-Digest", "Digest", "Content-MD5")
            .allMatch(name -> headers.get(name) == null)
        && Stream.of("Content-Security-Policy", "Content-Security-Policy-Report-Only")
            .flatMap(name -> Stream.of(value(headers, name).split(",", -1)))
            .allMatch(PageWire::allowsInlineScripts);
  }

  private static String value(Headers headers, String name) {
    return String.join(",", headers.all(name)).strip().toLowerCase(Locale.ROOT);
  }

  /** The most specific directive decides, and a nonce or a hash in it cancels 'unsafe-inline'. */
  private static boolean allowsInlineScripts(String policy) {
    Map<String, String> directives = new HashMap<>();
    for (String directive : policy.split(";", -1)) {
      directives.putIfAbsent(Text.firstWord(directive).word(), Text.firstWord(directive).rest());
    }
    return !directives.containsKey("sandbox")
        && Stream.of("script-src-elem", "script-src", "default-src")
            .filter(directives::containsKey)
            .limit(1)
            .map(directives::get)
            .allMatch(
                sources ->
                    sources.contains("'unsafe-inline'")
                        && !sources.matches("(?s).*'(nonce-|sha\\d+-|strict-dynamic).*"));
  }

  @Override
  public void write(ByteBuffer bytes, boolean last) throws IOException {
    if (isHeld) {
      page.append(ISO_8859_1.decode(bytes.duplicate()));
      if (page.length() > 4 * LOOKED_AT) {
        page.delete(LOOKED_AT, page.length() - LOOKED_AT);
      }
    }
    wire.write(bytes, last && !isHeld);
    isComplete = last;
  }

  @Override
  public void abort(Throwable cause) {
    isHeld = false;
    wire.abort(cause);
  }

  /** Ends the response. The script, which must be ASCII, is made only if the page can take it. */
  void end(Supplier<String> script) {
    if (!isHeld) {
      return;
    }
    String ending = "";
    try {
      ending = isComplete && canRunAScript() ? "<script>" + script.get() + "</script>" : "";
    } finally {
      try {
        wire.write(ByteBuffer.wrap(ending.getBytes(US_ASCII)), true);
      } catch (IOException e) {
        wire.abort(e);
      }
    }
  }

  private boolean canRunAScript() {
    String text = page.toString().toLowerCase(Locale.ROOT);
    boolean isUtf16 = text.startsWith("ÿþ") || text.startsWith("þÿ");
    return !isUtf16
        && META_POLICY
            .matcher(text)
            .results()
            .allMatch(meta -> allowsInlineScripts(meta.group(1).replaceFirst("^[\"']", "")))
        && endsOutsideAnyTag(text);
  }

  /**
   * In a textarea that was never closed, the script would show as text and be sent with the form.
   */
  private static boolean endsOutsideAnyTag(String text) {
    Matcher opening = OPENING.matcher(text);
    for (int at = 0; opening.find(at); ) {
      at = text.indexOf(opening.group(1) == null ? "-->" : "</" + opening.group(1), opening.end());
      if (at < 0) {
        return false;
      }
    }
    return !text.substring(text.lastIndexOf('>') + 1).matches("(?s).*<[a-z/!?].*");
  }
}
