package dev.reqtrace.tracer.internal.lesson;

import dev.reqtrace.tracer.internal.commands.ReplState;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The files that a learner edits in an exercise, and the way to check them. */
sealed interface Work permits Repair, OwnFramework {
  /** Where learners' files are kept, inside the folder in which they run the course. */
  String FOLDER = "reqtrace-exercises";

  Duration TIME_LIMIT = Duration.ofSeconds(10);

  /** The file to edit. */
  Path file();

  /** Saving any of these starts a check. */
  default List<Path> sources() {
    return List.of(file());
  }

  /** Makes the learner's work the app at the prompt. */
  void loadInto(ReplState repl);

  /** Null if all is right. */
  @Nullable Failure check();
}
