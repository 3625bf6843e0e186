package dev.reqtrace.tracer.internal.io;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonStreamContext;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.exc.InputCoercionException;
import com.fasterxml.jackson.core.io.ContentReference;
import com.fasterxml.jackson.core.util.JsonParserDelegate;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One JSON value as it streams past. Its upper levels are kept as an outline, and the whole can be
 * bound to a record on the way. It is refused before it can fill the heap.
 */
public final class JsonInput extends JsonParserDelegate {
  /** A third of the heap leaves room for a second trace, or a masked copy. */
  private static final long MAX_BYTES = Runtime.getRuntime().maxMemory() / 3;

  private static final int BYTES_IN_MAP = 160;
  private static final int BYTES_IN_RECORD = 36;
  private static final int MOST_FIELDS_OF_A_RECORD = 24;

  public static final JsonFactory STRICT =
      JsonFactory.builder()
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .streamReadConstraints(
              StreamReadConstraints.builder()
                  .maxNestingDepth(700)
                  // Jackson holds several copies of a text while it reads it.
                  .maxStringLength((int) Math.min(20_000_000, MAX_BYTES / 8))
                  .build())
          .build();

  /** Turns the input into a value. */
  public interface Reading<T> {
    T from(JsonInput input) throws IOException;
  }

  private final String file;
  private final int firstLine;
  private final int outlineDepth;
  private final JsonValue outline;
  private @Nullable JsonValue open;
  private JsonStreamContext around;
  private int depth;
  private boolean binding;
  private long bytes;

  /** The parser is at the value's first token, in a text that began on {@code firstLine}. */
  public JsonInput(JsonParser parser, String file, int firstLine, int outlineDepth)
      throws IOException {
    super(parser);
    this.file = file;
    this.firstLine = firstLine;
    this.outlineDepth = outlineDepth;
    around = parser.getParsingContext();
    outline = new JsonValue(file, line(), null, parser);
    open = outline;
    depth = parser.currentToken().isStructStart() ? 1 : 0;
  }

  /** Reads a text that holds one value and no more. */
  public static <T> T read(String text, String file, int outlineDepth, Reading<T> reading) {
    try (JsonParser parser = STRICT.createParser(text)) {
      if (parser.nextToken() == null) {
        throw new UserError(file + " is empty");
      }
      T value = reading.from(new JsonInput(parser, file, 1, outlineDepth));
      if (parser.nextToken() != null) {
        int line = parser.currentTokenLocation().getLineNr();
        throw new UserError(file + ":" + line + ": more text follows the JSON");
      }
      return value;
    } catch (JsonProcessingException e) {
      throw JsonErrors.explain(e, file, 1, text.stripTrailing().length());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * Reads to the value's end. If it does not fit the type, the error is thrown only when the
   * supplier is called.
   */
  public <T> Supplier<T> bind(ObjectMapper mapper, Class<T> type) throws IOException {
    binding = true;
    try {
      T value = mapper.readValue(this, type);
      return () -> value;
    } catch (JsonMappingException e) {
      // databind also wraps the parser's own errors.
      if (e.getCause() instanceof UserError limit) {
        throw limit;
      }
      if (e.getCause() instanceof IOException broken
          && !(broken instanceof InputCoercionException)) {
        throw broken;
      }
      UserError explainWrongShape = JsonErrors.explainWrongShape(e, file + ":" + line());
      binding = false;
      outline();
      return () -> {
        throw explainWrongShape;
      };
    }
  }

  /** Reads to the value's end. Objects and lists at the outline's depth are left empty. */
  public JsonValue outline() throws IOException {
    skipTo(0);
    return outline;
  }

  @Override
  public JsonParser skipChildren() throws IOException {
    skipTo(currentToken().isStructStart() ? depth - 1 : depth);
    return this;
  }

  private void skipTo(int outerDepth) throws IOException {
    while (depth > outerDepth) {
      nextToken();
    }
  }

  @Override
  public JsonToken nextToken() throws IOException {
    around = getParsingContext();
    JsonToken token = delegate.nextToken();
    if (token.isStructEnd()) {
      open = --depth <= outlineDepth ? requireNonNull(open).parent : open;
    } else if (token != JsonToken.FIELD_NAME) {
      if (depth <= outlineDepth) {
        count(BYTES_IN_MAP);
        JsonValue value = new JsonValue(file, line(), open, delegate);
        open = token.isStructStart() ? value : open;
      } else if (binding) {
        boolean isMap = around.inObject() && around.getEntryCount() > MOST_FIELDS_OF_A_RECORD;
        count(isMap ? BYTES_IN_MAP : BYTES_IN_RECORD);
      }
      depth += token.isStructStart() ? 1 : 0;
    }
    return token;
  }

  private void count(int overhead) throws IOException {
    String text = hasToken(JsonToken.VALUE_STRING) ? getText() : "";
    bytes += overhead + text.length() * (text.chars().anyMatch(c -> c > 0xFF) ? 2L : 1L);
    if (bytes > MAX_BYTES) {
      throw new UserError(
          file
              + " is over the limit of "
              + (MAX_BYTES >> 20)
              + " MiB in memory, which is a third of Java's heap; give Java more, as with REQTRACE_JAVA_OPTS=-Xmx2g");
    }
  }

  /** Where the value begins that the parser is at, or has just closed. */
  private int line() {
    JsonLocation at =
        currentToken().isStructEnd()
            ? around.startLocation(ContentReference.unknown())
            : currentTokenLocation();
    return firstLine - 1 + at.getLineNr();
  }
}
