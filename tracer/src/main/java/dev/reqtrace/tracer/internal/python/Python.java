package dev.reqtrace.tracer.internal.python;

import static java.util.Objects.requireNonNullElse;

import dev.reqtrace.tracer.internal.io.Disk;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Which Python runs an app, and how.
 *
 * @param given what {@code --python} said, or null
 * @param environment the variables of this process
 * @param asMain whether the app starts as under {@code python FILE}, not {@code flask run}
 * @param debug whether {@code --debug} was given
 */
public record Python(
    @Nullable String given, Map<String, String> environment, boolean asMain, boolean debug) {
  public static final Python DEFAULT = new Python(null, Map.of());

  private static final List<String> IN_A_VIRTUAL_ENV = List.of("bin/python", "Scripts/python.exe");
  private static final boolean ON_WINDOWS = File.separatorChar == '\\';

  /** On Windows, python3 is often only a link to the Microsoft Store. */
  private static final List<String> USUAL_NAMES =
      ON_WINDOWS ? List.of("py", "python", "python3") : List.of("python3", "python", "py");

  /** All that it takes to start one app's process. */
  record Start(String program, Python python, String spec, Path folder) {
    /**
     * Java does not escape quotes on Windows, so everything else goes through the channel. -B is
     * there since a .pyc file would hide a second save within the same second.
     */
    ProcessBuilder process() {
      ProcessBuilder builder =
          new ProcessBuilder(program, "-B", "-c", "exec(input())")
              .directory(folder.toAbsolutePath().toFile());
      builder.environment().putAll(python.environment);
      if (python.debug) {
        builder.environment().put("FLASK_DEBUG", "1"); // That is all that flask --debug does.
      }
      return builder;
    }

    /** What the probe finds in sys.argv. */
    List<String> arguments() {
      return List.of(python.asMain ? "main" : "import", spec);
    }
  }

  public Python(@Nullable String given, Map<String, String> environment) {
    this(given, environment, false, false);
  }

  /** For a file that is written to be imported. */
  public Python withoutMain() {
    return new Python(given, environment, false, debug);
  }

  /** The Python of this app, also for a copy of it that has no virtual environment beside it. */
  public Python of(String spec, Path folder) {
    return new Python(command(folder, spec), environment, asMain, debug);
  }

  Start start(String spec, Path folder) {
    String where = where(spec);
    Path file = Disk.path(folder, where); // Python would not know what ~ stands for.
    boolean isElsewhere = Files.exists(file) && !Files.exists(folder.resolve(where));
    String plain = isElsewhere ? file.toAbsolutePath() + spec.substring(where.length()) : spec;
    return new Start(command(folder, spec), this, plain, folder);
  }

  /** Whether the spec is FILE.py, a folder, a module in the folder, or has a :NAME after it. */
  public static boolean surelyNames(String spec, Path folder) {
    String where = where(spec);
    String module = where.split("\\.", 2)[0];
    return where.toLowerCase(Locale.ROOT).endsWith(".py")
        || Files.isDirectory(Disk.path(folder, where))
        || Files.exists(Disk.path(folder, where + ".py"))
        || Files.exists(Disk.path(folder, where.replaceAll("(?<=\\w)\\.(?=[\\w.]+$)", "/") + ".py"))
        || (isModuleName(where)
            && (!where.equals(spec) || Files.isDirectory(folder.resolve(module))));
  }

  public static boolean isModuleName(String spec) {
    return spec.matches("[A-Za-z_]\\w*(\\.[A-Za-z_]\\w*)*");
  }

  /** The spec without its :NAME. */
  static String where(String spec) {
    return spec.split(":(?![\\\\/])", 2)[0];
  }

  /**
   * The program to start. A link is not followed, since that would leave its virtual environment.
   */
  private String command(Path folder, String spec) {
    if (given != null) {
      Path path = Disk.path(folder, given);
      String inside = inVirtualEnv(path);
      return inside != null
          ? inside
          : given.matches("[^/\\\\]*") ? given : path.toAbsolutePath().toString();
    }
    List<Path> places = new ArrayList<>();
    String active = environment.getOrDefault("VIRTUAL_ENV", "");
    if (!active.isEmpty()) {
      places.add(Disk.path(folder, active));
    }
    for (Path near : besideTheApp(folder, spec)) {
      places.addAll(List.of(near.resolve(".venv"), near.resolve("venv")));
    }
    return places.stream()
        .map(Python::inVirtualEnv)
        .filter(Objects::nonNull)
        .findFirst()
        .or(() -> USUAL_NAMES.stream().filter(name -> !onThePath(name).isEmpty()).findFirst())
        .orElse("python3");
  }

  /** Names the virtual environments beside the app that were not tried, to end a message with. */
  static String adviceOnOthers(String tried, Path folder, String spec) {
    Path here = folder.toAbsolutePath().normalize();
    List<String> options =
        besideTheApp(here, spec).stream()
            .distinct()
            .flatMap(
                near ->
                    Stream.of(requireNonNullElse(near.toFile().listFiles(), new File[0])).sorted())
            .map(File::toPath)
            .filter(
                place ->
                    Files.exists(place.resolve("pyvenv.cfg"))
                        || Files.exists(place.resolve("conda-meta")))
            .filter(
                place ->
                    inVirtualEnv(place) != null
                        && !Path.of(tried).toAbsolutePath().normalize().startsWith(place))
            .map(place -> place.startsWith(here) ? "./" + here.relativize(place) : place.toString())
            .map(place -> "--python " + (place.contains(" ") ? "'" + place + "'" : place))
            .toList();
    return options.isEmpty()
        ? ""
        : ". There is a virtual environment beside the app: try " + String.join(" or ", options);
  }

  /** Each Python on the PATH, or none if a Python was named. */
  public List<Python> others() {
    return given != null
        ? List.of()
        : USUAL_NAMES.stream()
            .flatMap(name -> onThePath(name).stream())
            .map(program -> new Python(program.toString(), environment, asMain, debug))
            .toList();
  }

  /** Every program of this name on the PATH, in its order. */
  public static List<Path> onThePath(String name) {
    return Stream.of(requireNonNullElse(System.getenv("PATH"), "").split(File.pathSeparator, -1))
        .map(folder -> new File(folder, ON_WINDOWS ? name + ".exe" : name))
        .filter(file -> file.isAbsolute() && file.isFile() && file.canExecute())
        .map(File::toPath)
        .distinct()
        .toList();
  }

  /** The app's own folder, those around it up to its package's parent, and the working folder. */
  private static List<Path> besideTheApp(Path folder, String spec) {
    Path app = Disk.path(folder, where(spec)).toAbsolutePath().normalize();
    List<Path> folders = new ArrayList<>();
    for (Path near = Files.isDirectory(app) ? app : app.getParent();
        near != null;
        near = Files.exists(near.resolve("__init__.py")) ? near.getParent() : null) {
      folders.add(near);
    }
    folders.add(folder);
    return folders;
  }

  private static @Nullable String inVirtualEnv(Path folder) {
    return IN_A_VIRTUAL_ENV.stream()
        .map(folder::resolve)
        .filter(Files::isRegularFile)
        .map(path -> path.toAbsolutePath().toString())
        .findFirst()
        .orElse(null);
  }
}
