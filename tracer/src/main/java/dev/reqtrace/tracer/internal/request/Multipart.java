package dev.reqtrace.tracer.internal.request;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.reqtrace.tracer.internal.io.UserError;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/** The body that {@code -F} builds: {@code name=text}, {@code name=@file} or {@code name=<file}. */
final class Multipart {
  /** curl knows no other endings, so a .json file goes as application/octet-stream. */
  private static final Map<String, String> TYPES =
      Map.of(
          "gif",
          "image/gif",
          "jpg",
          "image/jpeg",
          "jpeg",
          "image/jpeg",
          "png",
          "image/png",
          "svg",
          "image/svg+xml",
          "txt",
          "text/plain",
          "htm",
          "text/html",
          "html",
          "text/html",
          "pdf",
          "application/pdf",
          "xml",
          "application/xml");

  private static final Pattern QUOTED =
      Pattern.compile("\\s*+\"((?:[^\"\\\\]++|\\\\.)*+)\"", Pattern.DOTALL);
  private static final Pattern SETTING =
      Pattern.compile("(?i);\\s*+(type|filename|headers|encoder)=");

  @SuppressWarnings("ArrayRecordComponent") // Parts are never compared.
  private record Part(
      String name, @Nullable String fileName, @Nullable String type, byte[] content) {}

  private final Attachments attachments;
  private final List<Part> parts = new ArrayList<>();

  Multipart(Attachments attachments) {
    this.attachments = attachments;
  }

  boolean isEmpty() {
    return parts.isEmpty();
  }

  /** For {@code --form-string}: nothing in the value has a meaning. */
  void addLiteral(String field) {
    String[] pair = pair(field);
    parts.add(new Part(pair[0], null, null, ShellWords.bytes(pair[1])));
  }

  void add(String name, @Nullable String fileName, @Nullable String type, byte[] content) {
    parts.add(new Part(name, fileName, type, content));
  }

  void add(String field) {
    String[] pair = pair(field);
    if (pair[1].startsWith("(") || field.equals("=)")) {
      throw new UserError(
          "nested parts, which begin with -F name=(, are not supported; --form-string sends a ( as it is");
    }
    boolean upload = pair[1].startsWith("@");
    boolean fromFile = upload || pair[1].startsWith("<");
    Cursor rest = new Cursor(pair[1].substring(fromFile ? 1 : 0), upload);
    String value = rest.word();
    String fileName = upload ? value.substring(value.lastIndexOf('/') + 1) : null;
    String type = null;
    for (String setting; (setting = rest.setting()) != null; ) {
      switch (setting) {
        case "type" -> type = rest.type();
        case "filename" -> {
          String given = rest.word();
          fileName = fromFile && !upload ? null : given;
        }
        default -> throw new UserError("-F with ;" + setting + "= is not supported");
      }
    }
    type = type != null ? type : guessType(fileName, fromFile ? value : null);
    parts.add(
        new Part(
            pair[0], fileName, type, fromFile ? attachments.read(value) : ShellWords.bytes(value)));
  }

  private static String[] pair(String field) {
    String[] pair = field.split("=", 2);
    if (pair.length < 2) {
      throw new UserError("write -F name=value or -F name=@file");
    }
    return pair;
  }

  private static @Nullable String guessType(@Nullable String fileName, @Nullable String path) {
    String type =
        Stream.of(fileName, path)
            .filter(name -> name != null && name.contains("."))
            .map(
                name ->
                    TYPES.get(name.substring(name.lastIndexOf('.') + 1).toLowerCase(Locale.ROOT)))
            .filter(Objects::nonNull)
            .findFirst()
            .orElse(fileName != null && path != null ? "application/octet-stream" : null);
    return fileName == null && "text/plain".equals(type) ? null : type;
  }

  /** Chosen by the content, so that it cannot occur there and yet equal requests stay equal. */
  String boundary() {
    CRC32 checksum = new CRC32();
    parts.forEach(part -> checksum.update(part.content));
    return "reqtrace-7d1f0c9b" + HexFormat.of().toHexDigits((int) checksum.getValue());
  }

  byte[] bytes(boolean isForm) {
    String boundary = boundary();
    List<byte[]> pieces = new ArrayList<>();
    for (Part part : parts) {
      String head =
          "--"
              + boundary
              + "\r\nContent-Disposition: "
              + (isForm ? "form-data" : "attachment")
              + (part.name.isEmpty() ? "" : "; name=" + quoted(part.name))
              + (part.fileName == null ? "" : "; filename=" + quoted(part.fileName))
              + (part.type == null ? "" : "\r\nContent-Type: " + part.type);
      pieces.addAll(
          List.of(ShellWords.bytes(head + "\r\n\r\n"), part.content, "\r\n".getBytes(UTF_8)));
    }
    pieces.add(("--" + boundary + "--\r\n").getBytes(UTF_8));
    return CurlData.join(pieces);
  }

  private static String quoted(String name) {
    return '"' + name.replace("\"", "%22").replace("\r", "%0D").replace("\n", "%0A") + '"';
  }

  /** What is left to read of {@code value;type=…;filename=…}. */
  private static final class Cursor {
    private final boolean upload;
    private String rest;

    Cursor(String text, boolean upload) {
      rest = text;
      this.upload = upload;
    }

    String word() {
      Matcher quoted = QUOTED.matcher(rest);
      if (quoted.lookingAt()) {
        rest = rest.substring(quoted.end());
        takeUpTo(rest.indexOf(';'));
        return quoted.group(1).replaceAll("\\\\([\\\\\"])", "$1");
      }
      return takeUpTo(rest.indexOf(';'));
    }

    /** A type takes its own parameters along, as in {@code text/plain; charset=utf-8}. */
    String type() {
      Matcher next = SETTING.matcher(rest);
      String type = takeUpTo(next.find() ? next.start() : -1);
      if (!type.matches("[^/\\s]+/[^\r\n]+")) {
        throw new UserError("-F needs a ;type= like image/png, not '" + type + "'");
      }
      return type;
    }

    /** The name of the next setting, or null. Like curl, it drops any other text after a ;. */
    @Nullable String setting() {
      Matcher next = SETTING.matcher(rest);
      if (!next.find()) {
        return null;
      }
      rest = rest.substring(next.end());
      return next.group(1).toLowerCase(Locale.ROOT);
    }

    private String takeUpTo(int end) {
      String taken = end < 0 ? rest : rest.substring(0, end);
      rest = rest.substring(taken.length());
      if (upload && taken.contains(",")) {
        throw new UserError(
            "several files in one -F, as in name=@a,b, are not supported; give each its own -F, or put a name with a comma in double quotes");
      }
      return taken.strip();
    }
  }
}
