package dev.reqtrace.tracer.internal.lesson;

import static com.fasterxml.jackson.annotation.JsonInclude.Include.NON_EMPTY;
import static com.fasterxml.jackson.annotation.Nulls.AS_EMPTY;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonSetter;
import dev.reqtrace.tracer.internal.io.Disk;
import dev.reqtrace.tracer.internal.io.JsonValue;
import dev.reqtrace.tracer.internal.io.UserError;
import dev.reqtrace.tracer.internal.json.Documents;
import dev.reqtrace.tracer.internal.text.Out;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** How far the learner has come, kept in one small file. A file it cannot read is left alone. */
public final class Progress {
  private static final String FORMAT = "reqtrace-progress/1";

  /**
   * {@code part} is where to resume; 0 for a lesson not begun, or finished. The score may be empty.
   */
  public record Bookmark(
      int part, boolean done, @JsonInclude(NON_EMPTY) @JsonSetter(nulls = AS_EMPTY) String score) {}

  record Saved(String format, @Nullable String current, Map<String, Bookmark> lessons) {}

  private final Path file;
  private final Out err;
  private final Map<String, Bookmark> marks = new TreeMap<>();
  private @Nullable String current;
  private boolean usable = true;

  public Progress(Path stateFolder, Out err) {
    this.err = err;
    file = stateFolder.resolve("progress.json");
    read();
  }

  private void read() {
    try {
      if (usable && Files.exists(file)) {
        String text = Disk.readText(file);
        JsonValue json = JsonValue.parse(text, file.toString());
        if (!FORMAT.equals(json.textOrNull("format"))) {
          throw json.error("this is not " + FORMAT + "; perhaps a newer reqtrace wrote it");
        }
        Saved saved = Documents.read(text, file.toString(), Saved.class);
        current = saved.current;
        marks.putAll(saved.lessons);
      }
    } catch (UserError e) {
      giveUp(e);
    }
  }

  public Bookmark of(String id) {
    return marks.getOrDefault(id, new Bookmark(0, false, ""));
  }

  /** The lesson that was left unfinished, or else the first that is not done, or null. */
  public @Nullable String next() {
    boolean stillThere =
        current != null && (Course.ids().contains(current) || Files.exists(Path.of(current)));
    if (current != null && stillThere && (!of(current).done || of(current).part > 0)) {
      return current;
    }
    return after(requireNonNullElse(current, ""));
  }

  /**
   * The first other lesson that is not done, searching from this one to the end and then from the
   * start.
   */
  public @Nullable String after(String lesson) {
    List<String> ids = new ArrayList<>(Course.ids());
    Collections.rotate(ids, -Math.max(0, ids.indexOf(lesson)));
    return ids.stream().filter(id -> !id.equals(lesson) && !of(id).done).findFirst().orElse(null);
  }

  public synchronized void reached(String id, int part) {
    read(); // Another terminal may have moved on in another lesson.
    save(id, new Bookmark(part, of(id).done, of(id).score));
  }

  synchronized void finished(String id, String score) {
    read();
    save(id, new Bookmark(0, true, score.isEmpty() ? of(id).score : score));
  }

  private void save(String id, Bookmark mark) {
    marks.put(id, mark);
    current = id;
    try {
      if (usable) {
        Disk.makeFolder(requireNonNull(file.getParent()));
        Disk.write(file, Documents.pretty(new Saved(FORMAT, current, marks)));
      }
    } catch (UserError e) {
      giveUp(e);
    }
  }

  private void giveUp(UserError why) {
    usable = false;
    err.complain(why.getMessage() + ". Progress will not be saved until that is fixed.");
  }
}
