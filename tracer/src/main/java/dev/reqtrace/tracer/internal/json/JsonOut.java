package dev.reqtrace.tracer.internal.json;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.Separators;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.HexFormat;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Writes JSON with Jackson's generator, which starts far faster than its ObjectMapper. */
public final class JsonOut {
  private static final JsonFactory FACTORY = new JsonFactory();

  private final JsonGenerator generator;

  private interface Write {
    void to(JsonGenerator generator) throws IOException;
  }

  private JsonOut(JsonGenerator generator) {
    this.generator = generator;
  }

  /** One JSON object, with the fields that {@code fields} writes. */
  public static String object(boolean pretty, Consumer<JsonOut> fields) {
    StringWriter text = new StringWriter();
    try (JsonGenerator generator = FACTORY.createGenerator(text)) {
      if (pretty) {
        Separators separators =
            Separators.createDefaultInstance()
                .withObjectFieldValueSpacing(Separators.Spacing.AFTER)
                .withArrayEmptySeparator("")
                .withObjectEmptySeparator("");
        generator.setPrettyPrinter(
            new DefaultPrettyPrinter(separators)
                .withObjectIndenter(new DefaultIndenter("  ", "\n")));
      }
      JsonOut out = new JsonOut(generator);
      out.braces(() -> fields.accept(out));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return withoutControls(text.toString()) + "\n";
  }

  /**
   * JSON allows these raw, but a terminal may obey them, and half a surrogate pair is not UTF-8.
   */
  private static String withoutControls(String json) {
    StringBuilder out = null;
    for (int i = 0; i < json.length(); i++) {
      char c = json.charAt(i);
      if ((c >= 0x7f && c <= 0x9f) || Character.isSurrogate(c)) {
        out = out == null ? new StringBuilder(json.substring(0, i)) : out;
        out.append("\\u").append(HexFormat.of().toHexDigits(c));
      } else if (out != null) {
        out.append(c);
      }
    }
    return out == null ? json : out.toString();
  }

  /** A field whose value is text, a number, a boolean or null. */
  public void put(String name, @Nullable Object value) {
    write(to -> to.writeObjectField(name, value));
  }

  public void object(String name, Runnable fields) {
    write(to -> to.writeFieldName(name));
    braces(fields);
  }

  /** A list with one object for each item. */
  public <T> void objects(String name, Iterable<T> items, Consumer<T> fields) {
    array(name, () -> items.forEach(item -> braces(() -> fields.accept(item))));
  }

  public void array(String name, Runnable items) {
    write(to -> to.writeArrayFieldStart(name));
    items.run();
    write(JsonGenerator::writeEndArray);
  }

  /** An item of the open list: a list of two. */
  public void pair(Object first, Object second) {
    write(
        to -> {
          to.writeStartArray();
          to.writeObject(first);
          to.writeObject(second);
          to.writeEndArray();
        });
  }

  public void braces(Runnable fields) {
    write(JsonGenerator::writeStartObject);
    fields.run();
    write(JsonGenerator::writeEndObject);
  }

  private void write(Write write) {
    try {
      write.to(generator);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
