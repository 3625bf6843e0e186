package dev.reqtrace.tracer.internal.load;

import static java.util.Objects.requireNonNullElse;

import dev.reqtrace.app.App;
import dev.reqtrace.app.Gateway;
import dev.reqtrace.app.SetupError;
import dev.reqtrace.app.events.Source;
import dev.reqtrace.app.internal.report.Describe;
import dev.reqtrace.tracer.internal.io.Disk;
import dev.reqtrace.tracer.internal.io.UserError;
import dev.reqtrace.tracer.internal.record.TracedApp;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.net.MalformedURLException;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An app in a Java file with a method {@code public static App app()}, and the files beside it. On
 * a learner's own framework, the method returns any other {@link Gateway}.
 */
final class JavaApp {
  private static final Pattern ENTRY =
      Pattern.compile("\\bstatic\\s+(App|Gateway)\\s+app\\s*\\(\\s*\\)");

  private JavaApp() {}

  /** The file in a folder that has the method, or null if the folder is no Java app. */
  static @Nullable Path entryIn(Path folder) {
    List<Path> found =
        JavaFolder.sources(folder).stream()
            .filter(file -> ENTRY.matcher(Disk.readText(file)).find())
            .toList();
    if (found.size() > 1) {
      throw new UserError(
          folder + " has " + found.size() + " apps; name one, such as " + found.get(0));
    }
    return found.isEmpty() ? null : found.get(0);
  }

  static TracedApp load(String text, Path file) {
    String name = String.valueOf(file.getFileName());
    Compilation compiled = compile(text, file);
    Map<String, byte[]> classes = compiled.classes();
    ClassLoader loader = new Loader(classes, file, JavaFolder.packageOf(text));
    for (String className : classes.keySet()) {
      try {
        Class<?> type = loader.loadClass(className);
        if (!className.contains("$")
            && Stream.of(type.getDeclaredMethods()).anyMatch(JavaApp::isEntry)) {
          Gateway app = start(type);
          Function<String, @Nullable String> texts = source -> textOf(source, compiled.sources());
          List<Path> files = List.copyOf(compiled.sources().keySet());
          return app instanceof App ours
              ? new ModelApp(name, ours, texts, files)
              : new OwnFrameworkApp(name, app, texts, files);
        }
      } catch (ClassNotFoundException | SecurityException e) {
        throw new UserError(file + ": " + e.getMessage(), e);
      }
    }
    throw new UserError(
        file + " has no method `public static App app()`; `reqtrace new` writes an example");
  }

  static Compilation compile(String text, Path file) {
    if (ModuleLayer.boot().findModule("jdk.compiler").isEmpty()) {
      throw new UserError(
          "cannot compile "
              + file.getFileName()
              + ": this Java has no compiler. Install a full JDK; bundled apps and sketches run without one.");
    }
    Compilation compiled = Compilation.cached(text, file);
    if (compiled == null) {
      compiled = MemoryCompiler.compile(text, file);
      compiled.keep(file);
    }
    return compiled;
  }

  private static @Nullable String textOf(String source, Map<Path, String> files) {
    return files.entrySet().stream()
        .filter(file -> ("/" + source).endsWith("/" + file.getKey().getFileName()))
        .map(Map.Entry::getValue)
        .findFirst()
        .orElse(null);
  }

  private static boolean isEntry(Method method) {
    return method.getName().equals("app")
        && method.getParameterCount() == 0
        && Modifier.isStatic(method.getModifiers());
  }

  /** Calls the class's {@code app()}. An error in there is reported with its line. */
  static Gateway start(Class<?> type) {
    try {
      Method entry = type.getDeclaredMethod("app");
      entry.setAccessible(true);
      if (entry.invoke(null) instanceof Gateway app) {
        return app;
      }
      throw new UserError(
          type.getSimpleName() + ".app() must return an App, or a Gateway of your own");
    } catch (ReflectiveOperationException | ExceptionInInitializerError e) {
      Throwable cause = requireNonNullElse(e.getCause(), e);
      if (cause instanceof SetupError) {
        throw new UserError(String.valueOf(cause.getMessage()), cause);
      }
      String place =
          Stream.of(cause.getStackTrace())
              .filter(frame -> frame.getClassName().startsWith(type.getName()) || isCompiled(frame))
              .findFirst()
              .map(frame -> Source.of(frame).toString())
              .orElse(type.getSimpleName());
      throw new UserError(place + ": setting up the app threw " + Describe.error(cause), cause);
    }
  }

  /** Only our {@link Loader} has neither a name nor a module. */
  private static boolean isCompiled(StackTraceElement frame) {
    return frame.getClassLoaderName() == null && frame.getModuleName() == null;
  }

  /** Holds one compilation, and finds templates and other resources beside its files. */
  private static final class Loader extends ClassLoader {
    private final Map<String, byte[]> classes;
    private final Path main;
    private final String mainPackage;

    Loader(Map<String, byte[]> classes, Path main, String mainPackage) {
      super(App.class.getClassLoader());
      this.classes = classes;
      this.main = main;
      this.mainPackage = mainPackage;
    }

    /** The file's own classes come first, even if the jar has some of the same name. */
    @Override
    protected synchronized Class<?> loadClass(String name, boolean resolve)
        throws ClassNotFoundException {
      byte[] bytes = classes.get(name);
      if (bytes == null) {
        return super.loadClass(name, resolve);
      }
      Class<?> loaded = findLoadedClass(name);
      return loaded != null ? loaded : defineClass(name, bytes, 0, bytes.length);
    }

    @Override
    public @Nullable URL getResource(String name) {
      try {
        Path file = JavaFolder.place(main, mainPackage, name);
        if (Files.exists(file)) {
          return file.toUri().toURL();
        }
      } catch (MalformedURLException | InvalidPathException e) {
        return null;
      }
      // A copy of a bundled app must not be given the original's files.
      return name.matches("(?s)(.*/)?(templates|static)(/.*)?") ? null : super.getResource(name);
    }
  }
}
