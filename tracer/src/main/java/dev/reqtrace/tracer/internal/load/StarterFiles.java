package dev.reqtrace.tracer.internal.load;

import static java.util.Objects.requireNonNull;

import dev.reqtrace.tracer.internal.io.Content;
import dev.reqtrace.tracer.internal.io.Disk;
import dev.reqtrace.tracer.internal.io.UserError;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** Writes a copy of a bundled app for a learner to change. It never overwrites. */
public final class StarterFiles {
  private StarterFiles() {}

  /** Writes the Java file and the files beside it, and returns them. */
  public static List<Path> write(Bundled app, Path file) {
    String name = String.valueOf(file.getFileName());
    String className = name.replaceFirst("\\.java$", "");
    if (!name.endsWith(".java") || !className.matches("\\p{Lu}[\\p{L}\\p{N}_]*")) {
      throw new UserError("name the file like a Java class, such as Shop.java, not " + name);
    }
    String source = app.sourceAs(className);
    String code = app.sourceAs("_").replaceAll("\"[^\"\n]*\"|/\\*.*|//.*", "");
    if (Pattern.compile("\\b" + className + "\\b").matcher(code).find()) {
      throw new UserError("the app already uses a class called " + className + "; try My" + name);
    }
    Map<Path, String> files = new LinkedHashMap<>();
    files.put(file, source);
    app.neighbours().forEach((relative, text) -> files.put(file.resolveSibling(relative), text));
    return writeNew(files);
  }

  /** One of the files that a learner or a teacher starts from. */
  public static String text(String name) {
    return requireNonNull(Disk.resource("dev/reqtrace/tutorials/starters/" + name));
  }

  public static List<Path> writePython(String source, Path file) {
    if (file.endsWith("flask.py") || file.endsWith("web.py")) {
      throw new UserError(
          "a file called "
              + file.getFileName()
              + " would be imported in place of the framework; try app.py");
    }
    return writeNew(Map.of(file, source));
  }

  /** Writes nothing if one of the files is there already. */
  public static List<Path> writeNew(Map<Path, String> files) {
    for (Path target : files.keySet()) {
      if (Files.exists(target, java.nio.file.LinkOption.NOFOLLOW_LINKS)) {
        throw new UserError(target + " already exists, so nothing was written");
      }
    }
    files.forEach(
        (target, text) -> {
          Disk.makeFolder(requireNonNull(target.toAbsolutePath().getParent()));
          Disk.write(target, Content.of(text));
        });
    return List.copyOf(files.keySet());
  }
}
