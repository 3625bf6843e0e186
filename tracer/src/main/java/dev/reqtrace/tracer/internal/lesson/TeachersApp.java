package dev.reqtrace.tracer.internal.lesson;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.reqtrace.tracer.internal.io.Disk;
import dev.reqtrace.tracer.internal.io.UserError;
import dev.reqtrace.tracer.internal.load.Bundled;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The app that lies beside a teacher's exercise.
 *
 * @param folder the exercise's folder
 * @param spec the app as {@code load} takes it, relative to that folder
 * @param exercise the name of the exercise's file, without its ending
 */
public record TeachersApp(Path folder, String spec, String exercise) {
  private static final long MAX_BYTES = 50 << 20;
  private static final Pattern SOURCE = Pattern.compile(".*\\.(java|py|html)");
  private static final Predicate<String> DATABASE =
      Pattern.compile(".*\\.(db|sqlite3?)(-\\w+)?").asMatchPredicate();

  /** Neither the learner's copy nor anyone else needs these. */
  private static final Pattern LEFT_OUT =
      Pattern.compile("\\.(?!env$|flaskenv$).*|.*\\.md|__pycache__|venv|" + Work.FOLDER);

  /**
   * The app that the exercise loads first; else the file with the exercise's own name; else the
   * only Java or Python file in the folder, or app.py. Null if there is none, or it is elsewhere.
   */
  public static @Nullable TeachersApp of(Lesson text) {
    if (Course.ids().contains(text.id())) {
      return null;
    }
    String name = stem(Path.of(text.id()));
    List<Path> apps =
        list(text.folder()).stream().filter(f -> f.toString().matches(".*\\.(java|py)")).toList();
    return Lesson.loadedBy(text.commands())
        .findFirst()
        .or(() -> pick(apps, file -> letters(stem(file)).equals(letters(name))))
        .or(() -> pick(apps, file -> apps.size() == 1 || file.endsWith("app.py")))
        .filter(spec -> !Bundled.names().contains(spec))
        .map(spec -> new TeachersApp(text.folder(), spec, name))
        .filter(app -> !new File(app.spec).isAbsolute())
        .filter(app -> app.main().startsWith(app.folder) && Files.exists(app.main()))
        .filter(app -> Files.isRegularFile(app.main()) || !app.sources().isEmpty())
        .orElse(null);
  }

  private static Optional<String> pick(List<Path> files, Predicate<Path> test) {
    return files.stream().filter(test).findFirst().map(file -> String.valueOf(file.getFileName()));
  }

  private static String stem(Path file) {
    return String.valueOf(file.getFileName()).replaceFirst("\\.[^.]*$", "");
  }

  /** So that fix-cart.md finds FixCart.java and fix_cart.py. */
  private static String letters(String name) {
    return name.toLowerCase(Locale.ROOT).replaceAll("[-_ ]", "");
  }

  /** The file or the package's folder, without what follows it in {@code app.py:create_app()}. */
  private Path main() {
    Path named = Disk.path(folder, spec.replaceFirst(":.*", "")).normalize();
    return Files.exists(named) ? named : Path.of(named + ".py");
  }

  /** The main file first. */
  public List<Path> sources() {
    Stream<Path> others =
        Stream.concat(files(main()), files(folder))
            .filter(file -> SOURCE.matcher(file.toString()).matches());
    return Stream.concat(Stream.of(main()).filter(Files::isRegularFile), others)
        .distinct()
        .toList();
  }

  /** Copies what is not there yet, so a learner's changes are kept. */
  TeachersApp copyInto(Path parent) {
    copy(folder, parent.resolve(exercise), file -> true);
    return new TeachersApp(parent.resolve(exercise), spec, exercise);
  }

  /**
   * Gives the work a temporary folder with the edited files, but with this app's own databases. So
   * no check depends on an earlier one, and none changes anything that is kept.
   */
  <T> T inFreshCopyOf(Path edited, Function<Path, T> work) {
    try {
      Path fresh = Files.createTempDirectory("reqtrace-check");
      try {
        copy(edited, fresh, DATABASE.negate());
        copy(folder, fresh, DATABASE);
        return work.apply(fresh);
      } finally {
        try (Stream<Path> made = Files.walk(fresh)) {
          made.sorted(Comparator.reverseOrder()).forEach(file -> file.toFile().delete());
        }
      }
    } catch (IOException e) {
      throw UserError.of("make", "a temporary folder for the check", e);
    }
  }

  private static void copy(Path from, Path to, Predicate<String> isWanted) {
    List<Path> files = files(from).filter(file -> isWanted.test(file.toString())).toList();
    if (files.stream().mapToLong(file -> file.toFile().length()).sum() > MAX_BYTES) {
      throw new UserError(
          from
              + " holds more than 50 MB, which is too much to copy for an exercise. Put the exercise and its app in a folder of their own");
    }
    for (Path file : files) {
      Path target = to.resolve(from.relativize(file));
      if (!Files.exists(target, LinkOption.NOFOLLOW_LINKS)) {
        Disk.makeFolder(requireNonNull(target.getParent()));
        try {
          Files.copy(file, target);
        } catch (IOException e) {
          throw UserError.of("copy", file, e);
        }
        target.toFile().setWritable(true); // The teacher's folder may be read-only.
      }
    }
  }

  private static Stream<Path> files(Path in) {
    return list(in).stream()
        .filter(path -> !LEFT_OUT.matcher(String.valueOf(path.getFileName())).matches())
        .flatMap(
            path ->
                Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS)
                    ? files(path)
                    : Stream.of(path).filter(Files::isRegularFile));
  }

  private static List<Path> list(Path folder) {
    String[] names = requireNonNullElse(folder.toAbsolutePath().toFile().list(), new String[0]);
    return Stream.of(names).sorted().map(folder::resolve).toList();
  }
}
