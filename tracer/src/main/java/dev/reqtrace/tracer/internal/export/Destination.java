package dev.reqtrace.tracer.internal.export;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.reqtrace.app.internal.http.TextFiles;
import dev.reqtrace.tracer.internal.io.Disk;
import dev.reqtrace.tracer.internal.io.UserError;
import dev.reqtrace.tracer.internal.json.FileKind;
import dev.reqtrace.tracer.internal.json.TraceFile;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Keeps an export from replacing a file that could not be had back. */
public final class Destination {
  private static final int LOOKED_AT_BYTES = 1 << 20;

  private static final Pattern EXPORT =
      Pattern.compile(
          "\\A(sequenceDiagram\n  participant C |\\{\\s*\"(displayTimeUnit|resourceSpans)\"|.*\n(├─|\\|-) )|<script type=\"application/json\" id=\"embedded\">");
  private static final Pattern TRACES = Pattern.compile("\"format\"\\s*:\\s*\"reqtrace/");
  private static final Pattern STATE = Pattern.compile("\"format\"\\s*:\\s*\"reqtrace-");
  private static final Pattern SKETCH = Pattern.compile("[\"'“](dialect|routes|hooks)[\"'”]\\s*:");
  private static final Pattern LESSON =
      Pattern.compile("(?im)^[ \\t>*+\\d.-]*+(```|~~~)[`~]*+ *+reqtrace\\b");
  private static final Pattern SOURCE =
      Pattern.compile("(?m)^[ \\t]*+(import dev\\.reqtrace\\.|(public )?static App app\\()");

  private Destination() {}

  /** Throws unless the file is new, or can be spared. {@code inputs} are what the command read. */
  static void check(Path file, Collection<Path> inputs) {
    refuse(file, real -> isSource(real) ? "it is an app's source" : null);
    checkUnused(file, inputs);
    refuse(file, Destination::loss);
  }

  /** Throws if the file is one of the inputs, by whatever name. */
  public static void checkUnused(Path file, Collection<Path> inputs) {
    refuse(file, real -> isAmong(real, inputs) ? "this command reads it" : null);
  }

  private interface Objection {
    @Nullable String to(Path file) throws IOException;
  }

  private static void refuse(Path file, Objection objection) {
    try {
      String loss =
          Disk.isStream(file) || !Files.isRegularFile(file)
              ? null
              : objection.to(file.toRealPath());
      if (loss != null) {
        throw new UserError("will not overwrite " + file + ": " + loss + ". Choose another name.");
      }
    } catch (IOException e) {
      throw UserError.of("write", file, e);
    }
  }

  private static boolean isAmong(Path file, Collection<Path> inputs) throws IOException {
    for (Path input : inputs) {
      if (Files.exists(input) && Files.isSameFile(input, file)) {
        return true;
      }
    }
    return false;
  }

  private static @Nullable String loss(Path file) throws IOException {
    String text = beginning(file);
    if (text.isBlank() || EXPORT.matcher(text).find()) {
      return null;
    }
    if (text.matches("(?s)[\\s\\x00]*+[\\[{].*") && TRACES.matcher(text).find()) {
      return isOneExport(file, text) ? null : "it is a recording";
    }
    if (text.indexOf(0) >= 0) {
      return "it is not text, so it is not an earlier export";
    }
    if (STATE.matcher(text).find()) {
      return "it holds saved progress or a session";
    }
    if (LESSON.matcher(text).find()) {
      return "it is a lesson";
    }
    if (SOURCE.matcher(text).find()) {
      return "it is an app's source";
    }
    if (SKETCH.matcher(text).find()) {
      return "it is a sketch";
    }
    return belongsToAnApp(file) ? "it is a template or static file of an app" : null;
  }

  private static boolean isSource(Path file) {
    return file.toString().matches("(?is).*\\.(java|py)");
  }

  private static String beginning(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      byte[] start = in.readNBytes(LOOKED_AT_BYTES);
      return new String(start, TextFiles.charsetOf(start))
          .replace("\uFEFF", "")
          .replace('\r', '\n')
          .replace("\n\n", "\n");
    }
  }

  private static boolean isOneExport(Path file, String beginning) throws IOException {
    TraceFile.Entry only = beginning.strip().startsWith("{") ? TraceFile.onlyEntry(file) : null;
    if (only == null) {
      return false;
    }
    // Up to 0.2.0 there was no such field: an export was indented, or its line ended in a space.
    return only.fileKind() == null
        ? beginning.startsWith("{\n") || endsWith(file, " \n")
        : only.fileKind().equals(FileKind.EXPORT.toString());
  }

  private static boolean endsWith(Path file, String end) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      in.skipNBytes(Files.size(file) - end.length());
      return end.equals(new String(in.readAllBytes(), UTF_8));
    }
  }

  private static boolean belongsToAnApp(Path file) throws IOException {
    for (Path folder = file.getParent(); folder != null; folder = folder.getParent()) {
      if (folder.endsWith("templates") || folder.endsWith("static")) {
        try (Stream<Path> beside = Files.list(requireNonNull(folder.getParent()))) {
          if (beside.anyMatch(Destination::isSource)) {
            return true;
          }
        }
      }
    }
    return false;
  }
}
