package dev.reqtrace.tracer.internal.io;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A JSON value that knows where it stands, so that a complaint about it can name the place. */
public final class Doc {
  private static final JsonFactory JSON =
      JsonFactory.builder()
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .streamReadConstraints(StreamReadConstraints.builder().maxNestingDepth(700).build())
          .build();

  private final String file;
  private final @Nullable Doc parent;
  private final String key;
  private final int line;
  private @Nullable Object scalar;
  private @Nullable Map<String, Doc> fields;
  private @Nullable List<Doc> items;

  private Doc(String file, @Nullable Doc parent, String key, int line) {
    this.file = file;
    this.parent = parent;
    this.key = key;
    this.line = line;
  }

  public static Doc parse(String text, String file) {
    return parse(text, file, 1, Integer.MAX_VALUE);
  }

  /**
   * Parses text that begins on the given line. Objects and lists below the depth are left empty.
   */
  public static Doc parse(String text, String file, int firstLine, int depth) {
    try (JsonParser parser = JSON.createParser(text)) {
      if (parser.nextToken() == null) {
        throw new UserError(file + " is empty");
      }
      Doc doc = new Doc(file, null, "", firstLine - 1 + parser.currentTokenLocation().getLineNr());
      doc.read(parser, firstLine - 1, depth);
      if (parser.nextToken() != null) {
        throw new UserError(
            file
                + ":"
                + (firstLine - 1 + parser.currentTokenLocation().getLineNr())
                + ": more text follows the JSON");
      }
      return doc;
    } catch (StreamConstraintsException e) {
      throw new UserError(file + ": the JSON nests too deeply, or a value in it is too long", e);
    } catch (JsonProcessingException e) {
      JsonLocation at = e.getLocation();
      String why =
          e.getOriginalMessage()
              .replaceAll(
                  "(?s) ?(\\(code \\d+[^)]*\\)|\\((for|start marker|not recog).*|\n.*)", "");
      boolean cut =
          why.contains("end-of-input") || at.getCharOffset() >= text.stripTrailing().length();
      String place = file + ":" + (firstLine - 1 + at.getLineNr()) + ":" + at.getColumnNr();
      throw new UserError(
          place + (cut ? ": the JSON is cut off here" : ": not valid JSON: " + why), e);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void read(JsonParser parser, int offset, int depth) throws IOException {
    JsonToken token = parser.currentToken();
    if (token.isScalarValue()) {
      scalar =
          token == JsonToken.VALUE_STRING
              ? parser.getText()
              : token.isNumeric()
                  ? parser.getNumberValue()
                  : token.isBoolean() ? parser.getBooleanValue() : null;
      return;
    }
    Map<String, Doc> named = new LinkedHashMap<>();
    List<Doc> listed = new ArrayList<>();
    fields = token == JsonToken.START_OBJECT ? named : null;
    items = token == JsonToken.START_ARRAY ? listed : null;
    if (depth == 0) {
      parser.skipChildren();
      return;
    }
    while (!parser.nextValue().isStructEnd()) {
      String name = fields != null ? parser.currentName() : "[" + listed.size() + "]";
      Doc child = new Doc(file, this, name, offset + parser.currentTokenLocation().getLineNr());
      child.read(parser, offset, depth - 1);
      if (fields != null) {
        named.put(name, child);
      } else {
        listed.add(child);
      }
    }
  }

  public int line() {
    return line;
  }

  public boolean isObject() {
    return fields != null;
  }

  public Map<String, Doc> fields() {
    return as(fields, "an object { … }");
  }

  public List<Doc> items() {
    return as(items, "a list [ … ]");
  }

  public String text() {
    return as(scalar instanceof String text ? text : null, "text in quotes");
  }

  public long number() {
    return as(
            scalar instanceof Integer || scalar instanceof Long ? (Number) scalar : null,
            "a whole number")
        .longValue();
  }

  public boolean flag() {
    return as(scalar instanceof Boolean flag ? flag : null, "true or false");
  }

  /** Text, a number or a boolean as text. */
  public String word() {
    return as(scalar, "text or a number").toString();
  }

  /** Whether the field is there and not null. */
  public boolean has(String name) {
    Doc field = fields().get(name);
    return field != null && (field.scalar != null || field.fields != null || field.items != null);
  }

  public Doc get(String name) {
    if (!has(name)) {
      throw error("\"" + name + "\" is missing");
    }
    return requireNonNull(fields().get(name));
  }

  public @Nullable String textOrNull(String name) {
    return has(name) ? get(name).text() : null;
  }

  public boolean flag(String name, boolean otherwise) {
    return has(name) ? get(name).flag() : otherwise;
  }

  /** The items of a list that may be left out. */
  public List<Doc> list(String name) {
    return has(name) ? get(name).items() : List.of();
  }

  public void allowOnly(String... names) {
    fields()
        .forEach(
            (name, field) -> {
              if (!List.of(names).contains(name)) {
                throw field.error(Spelling.unknown("key", name, List.of(names)));
              }
            });
  }

  /** The one of the choices whose {@code toString} is this text. */
  public <T> T oneOf(String what, List<T> choices) {
    for (T choice : choices) {
      if (choice.toString().equals(text())) {
        return choice;
      }
    }
    throw error(Spelling.unknown(what, text(), choices.stream().map(Object::toString).toList()));
  }

  public UserError error(String problem) {
    return new UserError(
        file + ":" + line + ": " + (parent == null ? "" : path() + ": ") + problem);
  }

  private String path() {
    String outer = parent == null ? "" : parent.path();
    return outer.isEmpty() || key.startsWith("[") ? outer + key : outer + "." + key;
  }

  private <T> T as(@Nullable T value, String wanted) {
    if (value == null) {
      throw error("expected " + wanted);
    }
    return value;
  }
}
