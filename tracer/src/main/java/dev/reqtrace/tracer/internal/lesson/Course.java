package dev.reqtrace.tracer.internal.lesson;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.reqtrace.tracer.internal.io.Disk;
import dev.reqtrace.tracer.internal.io.Spelling;
import dev.reqtrace.tracer.internal.io.UserError;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The lessons and exercises that ship in the jar. */
public final class Course {
  private static final String ROOT = "dev/reqtrace/tutorials/course/";

  private Course() {}

  /** In the order to take them: each exercise follows the lesson that it practises. */
  public static List<String> ids() {
    return requireNonNullElse(Disk.resource(ROOT + "index.txt"), "").lines().toList();
  }

  public static boolean isExercise(String id) {
    return id.startsWith("fix-") || isBuildStep(id);
  }

  /** An exercise in which the learner's own framework grows. */
  public static boolean isBuildStep(String id) {
    return id.startsWith("build-");
  }

  /** Such as {@code Lesson 7} or {@code Exercise fix-login-loop}. */
  public static String label(String id) {
    return isExercise(id) ? "Exercise " + id : "Lesson " + Integer.parseInt(id.substring(0, 2));
  }

  /** A teacher's .md file, or a bundled lesson by its id, its number, or its name alone. */
  public static Lesson find(String name, Path folder) {
    if (name.contains(".") || name.contains("/")) {
      return Lesson.fromFile(Disk.path(folder, name));
    }
    // A lesson keeps its name, such as hooks, though an exercise ends in the same word.
    for (String id : ids().stream().sorted(Comparator.comparing(Course::isExercise)).toList()) {
      String[] halves = id.split("-", 2);
      if (id.equals(name)
          || halves[1].equals(name)
          || halves[0].equals(name)
          || halves[0].equals("0" + name)) {
        return Lesson.parse(
            id, id + ".md", folder, requireNonNull(Disk.resource(ROOT + id + ".md")));
      }
    }
    List<String> names =
        ids().stream().map(id -> isExercise(id) ? id : id.split("-", 2)[1]).toList();
    throw new UserError(
        Spelling.unknown("lesson", name, names) + " (`reqtrace tutorials` lists them)");
  }

  /**
   * The same, or for a folder its .md files in the order of their names, except a README. An
   * exercise may be in a subfolder, with its app.
   */
  public static List<Lesson> findAll(String name, Path folder) {
    Path named = Disk.path(folder, name);
    if (!Files.isDirectory(named) || ids().contains(name)) {
      return List.of(find(name, folder));
    }
    try (Stream<Path> files = Files.walk(named, 2)) {
      List<Lesson> lessons =
          files
              .filter(
                  file ->
                      String.valueOf(file.getFileName()).matches("(?i)(?!readme\\.|\\.).*\\.md"))
              .filter(file -> named.equals(file.getParent()) || isAnExercise(file))
              .sorted(Comparator.comparing(file -> padded(named.relativize(file))))
              .map(Lesson::fromFile)
              .toList();
      if (lessons.isEmpty()) {
        throw new UserError(named + " has no .md file in it");
      }
      return lessons;
    } catch (IOException e) {
      throw UserError.of("read", named, e);
    } catch (UncheckedIOException e) {
      throw UserError.of("read", named, requireNonNull(e.getCause()));
    }
  }

  private static boolean isAnExercise(Path file) {
    try {
      return Exercise.isOne(Lesson.fromFile(file));
    } catch (UserError e) {
      return false; // Any other Markdown in a subfolder is left alone.
    }
  }

  /** So that week2 comes before week10. */
  private static String padded(Path file) {
    return Pattern.compile("\\d{1,9}")
        .matcher(file.toString())
        .replaceAll(number -> "0".repeat(9 - number.group().length()) + number.group());
  }
}
