package dev.reqtrace.tracer.internal.request;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.reqtrace.app.CookieJar;
import dev.reqtrace.app.Headers;
import dev.reqtrace.app.Request;
import dev.reqtrace.app.Wire;
import dev.reqtrace.app.internal.http.Redirect;
import dev.reqtrace.tracer.internal.io.UserError;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Collections;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;

/** The page that each visitor's browser would be showing. It is kept whole, unlike a trace's. */
public final class Pages {
  /** A visitor is known by their jar, and their page goes when that does. */
  private final Map<CookieJar, Page> last = Collections.synchronizedMap(new WeakHashMap<>());

  public @Nullable Page lastOf(CookieJar visitor) {
    return last.get(visitor);
  }

  /** A wire that passes the response on, and keeps it if it is a page. */
  public Wire watch(CookieJar visitor, Request request, Wire wire) {
    return new Wire() {
      private @Nullable Page page;

      @Override
      public void head(int status, Headers headers) throws IOException {
        boolean replacesPage =
            !request.method().matches("HEAD|OPTIONS")
                && !Redirect.isOne(status)
                && !Set.of(204, 205, 304).contains(status);
        page = replacesPage ? new Page(request, headers) : null;
        wire.head(status, headers);
      }

      @Override
      public void write(ByteBuffer bytes, boolean isLast) throws IOException {
        if (page != null && page.add(bytes)) {
          last.put(visitor, page);
        }
        wire.write(bytes, isLast);
      }

      @Override
      public void abort(Throwable cause) {
        wire.abort(cause);
      }
    };
  }

  /** An HTML response, with the request that it answers. */
  public static final class Page {
    /** Without a Content-Type, which web.py does not add, a browser goes by the first tag. */
    private static final Pattern LOOKS_LIKE_HTML = Pattern.compile("\\s*<[!a-zA-Z]");

    final Request request;
    private final Headers headers;
    private final ByteArrayOutputStream body = new ByteArrayOutputStream();
    private boolean isHtml;

    private Page(Request request, Headers headers) {
      this.request = request;
      this.headers = headers;
      isHtml = header("Content-Type").matches("(text/html|application/xhtml\\+xml)\\b.*");
    }

    /** Returns whether the response is HTML. */
    private boolean add(ByteBuffer bytes) {
      boolean sniffs = !isHtml && header("Content-Type").isEmpty() && body.size() < 512;
      if ((isHtml || sniffs) && body.size() <= Attachments.MAX_BYTES) {
        byte[] copy = new byte[bytes.remaining()];
        bytes.get(bytes.position(), copy);
        body.writeBytes(copy);
        isHtml = isHtml || LOOKS_LIKE_HTML.matcher(body.toString(UTF_8)).lookingAt();
      }
      return isHtml;
    }

    /** In lower case, and empty if there is none. */
    private String header(String name) {
      return String.join(",", headers.all(name)).toLowerCase(Locale.ROOT);
    }

    String text() {
      String packing = header("Content-Encoding");
      InputStream sent = new ByteArrayInputStream(body.toByteArray());
      try (InputStream in = packing.equals("gzip") ? new GZIPInputStream(sent) : sent) {
        byte[] bytes = in.readNBytes(Attachments.MAX_BYTES + 1);
        if (!packing.matches("|identity|gzip")) {
          throw new IOException("it is compressed with " + packing);
        } else if (bytes.length > Attachments.MAX_BYTES) {
          throw new IOException("it is larger than the limit of 32 MiB");
        }
        return new String(bytes, UTF_8);
      } catch (IOException e) {
        throw new UserError("cannot read the last page, " + name() + ": " + e.getMessage(), e);
      }
    }

    public String name() {
      return request.method() + " " + request.path();
    }
  }
}
