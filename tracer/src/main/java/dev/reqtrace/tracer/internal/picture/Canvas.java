package dev.reqtrace.tracer.internal.picture;

import dev.reqtrace.tracer.internal.text.Style;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** Collects the frames of a scene. A shape that stays from frame to frame is kept once. */
final class Canvas {
  /** The width of a character of the picture's monospaced font. */
  private static final double CHARACTER = 7.25;

  private static final List<String> BACK_TO_FRONT =
      List.of("rect", "polyline", "polygon", "circle", "text", "caption");
  private static final int MARGIN = 4;

  private record Mark(String tag, Map<String, String> attributes, String text) {
    /** A small box lies on a large one, and a large dot on a small one. */
    int depth() {
      return number("width") * number("height") - number("r");
    }

    private int number(String name) {
      return Integer.parseInt(attributes.getOrDefault(name, "0"));
    }
  }

  private record Seen(Mark mark, int from, int until) {}

  private final Set<Mark> frame = new LinkedHashSet<>();
  private int top;
  private int bottom;

  private Canvas() {}

  static Picture film(String title, Scene scene) {
    Canvas canvas = new Canvas();
    Map<Mark, Integer> since = new LinkedHashMap<>();
    List<Seen> all = new ArrayList<>();
    for (int stop : scene.moments()) {
      canvas.frame.clear();
      scene.draw(stop, canvas);
      since.forEach(
          (mark, from) -> {
            if (!canvas.frame.contains(mark)) {
              all.add(new Seen(mark, from, stop));
            }
          });
      since.keySet().retainAll(canvas.frame);
      canvas.frame.forEach(mark -> since.putIfAbsent(mark, stop));
    }
    since.forEach((mark, from) -> all.add(new Seen(mark, from, Integer.MAX_VALUE)));
    all.sort(
        Comparator.<Seen>comparingInt(seen -> BACK_TO_FRONT.indexOf(seen.mark.tag))
            .thenComparingInt(seen -> -seen.mark.depth()));
    return new Picture(
        title,
        canvas.top - MARGIN,
        canvas.bottom - canvas.top + 2 * MARGIN,
        all.stream()
            .map(
                seen ->
                    new Picture.Shape(
                        seen.mark.tag, seen.mark.attributes, seen.mark.text, seen.from, seen.until))
            .toList());
  }

  /** Each {@code look} is one or more classes of the style sheet. */
  void box(String look, int x, int y, int width, int height) {
    add(
        "rect",
        look,
        "",
        y,
        y + height,
        Map.of("x", x, "y", y, "width", width, "height", height, "rx", 7));
  }

  /** One line that is cut to fit the room, with its middle at y. */
  void text(String look, int x, int y, int room, String text) {
    if (!text.isEmpty()) {
      add(
          "text",
          look,
          Style.PLAIN.fit(text, (int) (room / CHARACTER)),
          y - 7,
          y + 7,
          Map.of("x", x, "y", y + 4));
    }
  }

  void line(String look, int x1, int y1, int x2, int y2) {
    add(
        "polyline",
        look,
        "",
        Math.min(y1, y2),
        Math.max(y1, y2),
        Map.of("points", x1 + "," + y1 + " " + x2 + "," + y2));
  }

  /** An upright or level line, with a head at its second end. */
  void arrow(String look, int x1, int y1, int x2, int y2) {
    int dx = Integer.signum(x2 - x1);
    int dy = Integer.signum(y2 - y1);
    int x = x2 - 8 * dx;
    int y = y2 - 8 * dy;
    line(look, x1, y1, x, y);
    add(
        "polygon",
        look,
        "",
        y2,
        y2,
        Map.of(
            "points",
            x2
                + ","
                + y2
                + " "
                + (x + 4 * dy)
                + ","
                + (y + 4 * dx)
                + " "
                + (x - 4 * dy)
                + ","
                + (y - 4 * dx)));
  }

  void dot(String look, int x, int y, int radius) {
    add("circle", look, "", y - radius, y + radius, Map.of("cx", x, "cy", y, "r", radius));
  }

  /** The picture in words, for every reader. */
  void caption(String sentence) {
    frame.add(new Mark("caption", Map.of(), Style.PLAIN.fit(sentence, 300)));
  }

  private void add(
      String tag, String look, String text, int from, int to, Map<String, Object> place) {
    Map<String, String> attributes = new TreeMap<>(Map.of("class", look.strip()));
    place.forEach((name, value) -> attributes.put(name, value.toString()));
    frame.add(new Mark(tag, attributes, text));
    top = Math.min(top, from);
    bottom = Math.max(bottom, to);
  }
}
