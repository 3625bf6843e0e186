package dev.reqtrace.tracer.internal.picture;

import java.util.SortedSet;

/** Something that can draw itself as it is at any stop. */
interface Scene {
  /** The stops, from 1, at which it may look different from the stop before. */
  SortedSet<Integer> moments();

  void draw(int stop, Canvas canvas);
}
