package dev.reqtrace.tracer.internal.lesson;

import dev.reqtrace.tracer.internal.commands.Prompter;
import dev.reqtrace.tracer.internal.text.Out;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Holds output back at the bottom of the screen, so that nothing scrolls away unread. */
public final class Pager implements Prompter {
  private final Out screen;
  private final Prompter prompter;
  private final Thread reader = Thread.currentThread();
  private int unread;
  private volatile boolean muted;

  public Pager(Out screen, Prompter prompter) {
    this.screen = screen;
    this.prompter = prompter;
  }

  public Out out() {
    return new Out(screen::style, this::print);
  }

  /** While muted nothing is shown or asked, as when catching up with a resumed lesson. */
  void mute(boolean mute) {
    muted = mute;
  }

  private void print(List<String> lines) {
    if (muted) {
      return;
    }
    if (!Thread.currentThread().equals(reader)) {
      screen.lines(lines); // A message from another thread must not wait for a key.
      return;
    }
    int page = screen.style().height() - 1;
    int[] rows = lines.stream().mapToInt(screen.style()::rows).toArray();
    int left = IntStream.of(rows).sum();
    for (int from = 0; from < lines.size(); ) {
      // What would fit on one screen is not split over two.
      boolean full = unread > 0 && unread + (left <= page ? left : rows[from]) > page;
      if (full && lines.subList(from, lines.size()).stream().anyMatch(line -> !line.isEmpty())) {
        prompter.more();
        unread = 0;
      } else if (full) {
        return;
      }
      int start = from;
      do {
        unread += rows[from];
        left -= rows[from++];
      } while (from < lines.size() && unread + rows[from] <= page);
      screen.lines(lines.subList(start, from));
    }
  }

  @Override
  public @Nullable String ask(String prompt) {
    unread = 0;
    return muted ? null : prompter.ask(prompt);
  }
}
