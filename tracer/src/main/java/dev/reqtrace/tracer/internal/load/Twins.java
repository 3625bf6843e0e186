package dev.reqtrace.tracer.internal.load;

import static java.util.Objects.requireNonNull;

import dev.reqtrace.tracer.internal.io.Disk;
import dev.reqtrace.tracer.internal.io.UserError;
import dev.reqtrace.tracer.internal.python.LoadFailure;
import dev.reqtrace.tracer.internal.python.Python;
import dev.reqtrace.tracer.internal.python.PythonApp;
import dev.reqtrace.tracer.internal.record.TracedApp;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The bundled Python apps, which the lessons run on the real frameworks. The twin of {@code
 * sub-apps} is called {@code sub-apps-py}, and is the file {@code sub_apps.py}.
 */
public final class Twins {
  private static final String ENDING = "-py";

  private Twins() {}

  /** The app's source, or null if the name is not a twin's. */
  public static @Nullable String source(String name) {
    return name.matches("[a-z-]+" + ENDING)
        ? Disk.resource("dev/reqtrace/tutorials/python/" + fileOf(name))
        : null;
  }

  private static String original(String name) {
    return name.substring(0, name.length() - ENDING.length());
  }

  private static String fileOf(String name) {
    return original(name).replace('-', '_') + ".py";
  }

  /** Unless a Python was named, the first that has the twin's framework runs it. */
  static TracedApp load(String name, Path folder, Python python, Consumer<String> tell) {
    Bundled.all().stream()
        .filter(app -> app.name().equals(original(name)))
        .forEach(Bundled::checkNeeds);
    String file = onDisk(name).toString();
    try {
      return new PythonApp(file, folder, python, tell);
    } catch (LoadFailure first) {
      for (Python other : first.isNotInstalled() ? python.others() : List.<Python>of()) {
        try {
          return new PythonApp(file, folder, other, tell);
        } catch (LoadFailure next) {
          first.addSuppressed(next);
        }
      }
      throw first;
    }
  }

  private static Path onDisk(String name) {
    try {
      Path folder = Files.createTempDirectory("reqtrace");
      Path file = Files.writeString(folder.resolve(fileOf(name)), requireNonNull(source(name)));
      folder.toFile().deleteOnExit();
      file.toFile().deleteOnExit();
      return file;
    } catch (IOException e) {
      throw UserError.of("write", "a temporary copy of " + name, e);
    }
  }
}
