package dev.reqtrace.tracer.release;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reqtrace.tracer.internal.lesson.Course;
import dev.reqtrace.tracer.testing.Cli;
import dev.reqtrace.tracer.testing.Jar;
import dev.reqtrace.tracer.testing.Sweep;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What was written against a release keeps working. The files under released/ are never edited. */
class ReleaseTest {
  private static final Path RELEASED = Path.of("src/test/resources/released").toAbsolutePath();

  /** The releases, which are the commits e696916 and e54938b, and how many lessons each had. */
  private static final Map<String, Integer> LESSONS_IN = Map.of("0.1.0", 20, "0.2.0", 24);

  @TempDir Path folder;

  @Test
  void everyReleasedMemberCommandFlagAndRouteIsStillThere() throws Exception {
    Set<String> today = Surface.today(new Cli(folder));
    for (String version : LESSONS_IN.keySet()) {
      List<String> released = Files.readAllLines(RELEASED.resolve(version + "/surface.txt"));
      assertThat(released).hasSizeGreaterThan(500);
      List<String> gone = new ArrayList<>(released);
      gone.removeAll(today);
      assertThat(gone).as("released in " + version + ", and now gone or changed").isEmpty();
    }
  }

  static List<Path> lessons() throws IOException {
    List<Path> all = new ArrayList<>();
    for (Map.Entry<String, Integer> release : new TreeMap<>(LESSONS_IN).entrySet()) {
      try (Stream<Path> files = Files.list(RELEASED.resolve(release.getKey() + "/lessons"))) {
        List<Path> lessons = files.sorted().toList();
        assertThat(lessons).hasSize(release.getValue());
        all.addAll(lessons);
      }
    }
    return all;
  }

  @ParameterizedTest
  @MethodSource("lessons")
  void aReleasedLessonStillReplaysAndKeepsItsNumber(Path lesson) throws IOException {
    Cli cli = new Cli(folder);
    String name = lesson.getFileName().toString();
    cli.write(name, Files.readString(lesson));
    Cli.Result result =
        !Sweep.runsPythonOf(name)
            ? cli.run(Sweep.withPythonIfFull("replay", name))
            : Jar.toolsAreRequired() ? cli.run("replay", name, "--real") : cli.run("replay", name);
    assertThat(result.err()).isEmpty();
    assertThat(result.words()).containsPattern("[1-9]\\d* expectations held|parts? skipped");
    assertThat(Course.find(name.substring(0, 2), folder).id() + ".md").isEqualTo(name);
  }

  public interface Before {
    List<String> run(int times);
  }

  public interface WithADefault {
    List<String> run(int times);

    default void more() {}
  }

  public interface WithMoreToImplement {
    List<String> run(int times);

    void more();
  }

  public interface WithAnotherResult {
    List<Object> run(int times);
  }

  public interface WithACheckedException {
    List<String> run(int times) throws IOException;
  }

  private static List<String> facts(Class<?> type) {
    return Surface.of(type).stream().map(fact -> fact.split(" ", 2)[1]).toList();
  }

  @Test
  void theListingTellsABreakFromAnAddition() {
    assertThat(facts(WithADefault.class)).containsAll(facts(Before.class));
    assertThat(
            List.of(
                WithMoreToImplement.class, WithAnotherResult.class, WithACheckedException.class))
        .noneMatch(broken -> facts(broken).containsAll(facts(Before.class)));
  }
}
