package dev.reqtrace.tracer.internal.picture;

import dev.reqtrace.app.events.Kind;
import dev.reqtrace.tracer.internal.facts.Timeline;
import dev.reqtrace.tracer.internal.words.Phrases;
import dev.reqtrace.tracer.trace.Outcome;
import dev.reqtrace.tracer.trace.Span;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * The layers as boxes in boxes. The request goes down on the left, and the answer up on the right.
 */
final class OnionScene implements Scene {
  private static final int ROW = 17;
  private static final int MIDDLE = Picture.WIDTH / 2;

  /**
   * A point of the way, which is reached at a stop.
   *
   * @param failing whether an exception is under way from here on
   */
  private record Point(int x, int y, int stop, boolean failing, String caption) {}

  /** A name beside the way. */
  private record Station(int x, int y, int stop) {}

  private final Timeline timeline;
  private final Layers layers;
  private final int inset;
  private final int left;
  private final int right;
  private final List<Integer> tops = new ArrayList<>();
  private final List<Station> stations = new ArrayList<>();
  private final List<Point> way = new ArrayList<>();

  /** The last stop on the way in that ran. */
  private final int deepest;

  private int turnY;
  private int centreY;

  OnionScene(Timeline timeline) {
    this.timeline = timeline;
    layers = new Layers(timeline);
    inset = Math.min(7, 36 / layers.all.size());
    left = layers.all.size() * inset + 8;
    right = Picture.WIDTH - left;
    deepest =
        Stream.concat(
                layers.all.stream()
                    .flatMap(layer -> Stream.concat(Stream.of(layer.stop()), layer.in().stream())),
                Stream.of(layers.centre))
            .filter(this::ran)
            .max(Integer::compare)
            .orElse(0);
    layOut();
    goIn();
    comeOut();
  }

  private boolean ran(int stop) {
    return stop < timeline.end()
        && layers.all.stream()
            .filter(layer -> layer.stop() == stop)
            .map(Layers.Layer::span)
            .findFirst()
            .orElse(timeline.span(stop))
            .ran();
  }

  private boolean threw(int stop) {
    return stop > 0 && timeline.span(stop).outcome() == Outcome.THREW;
  }

  /** In the layer where the request turns round, what it never reached goes below the turn. */
  private void layOut() {
    int y = 0;
    for (Layers.Layer layer : layers.all) {
      tops.add(y);
      y += 11;
      List<Integer> reached = layer.in().stream().filter(stop -> stop <= deepest).toList();
      int rows = Math.max(reached.size(), layer.out().size());
      for (int i = 0; i < reached.size(); i++) {
        stations.add(new Station(left, y + (i + 1) * ROW, reached.get(i)));
      }
      for (int i = 0; i < layer.out().size(); i++) {
        stations.add(new Station(right, y + (rows - i) * ROW, layer.out().get(i)));
      }
      y += rows * ROW;
      if (layer.stop() == deepest || layer.in().contains(deepest)) {
        y += ROW - 3;
        turnY = y;
      }
      for (int stop : layer.in().subList(reached.size(), layer.in().size())) {
        y += ROW;
        stations.add(new Station(left, y, stop));
      }
      y += 11;
    }
    centreY = y + 14;
    turnY = deepest == layers.centre ? centreY : turnY;
  }

  private String name(int stop) {
    return layers.all.stream()
        .filter(layer -> layer.stop() == stop)
        .map(Layers.Layer::name)
        .findFirst()
        .orElse(stop == layers.centre ? layers.handler() : timeline.span(stop).name());
  }

  private void goIn() {
    way.add(new Point(left, -14, 0, false, ""));
    for (int i = 1; i < layers.all.size(); i++) {
      Layers.Layer layer = layers.all.get(i);
      if (layer.stop() <= deepest && layer.span().ran()) {
        way.add(
            new Point(
                left,
                tops.get(i) + 11,
                layer.stop(),
                false,
                "The request enters " + layer.name() + "."));
      }
    }
    stations.stream()
        .filter(station -> station.x == left && ran(station.stop))
        .forEach(
            station ->
                way.add(
                    new Point(
                        left,
                        station.y,
                        station.stop,
                        false,
                        "On the way in: " + name(station.stop) + ".")));
    way.sort(Comparator.comparingInt(Point::stop));
    boolean failing = threw(deepest);
    int after =
        stations.stream()
            .filter(station -> station.x == right)
            .mapToInt(Station::stop)
            .reduce(deepest == 0 ? 1 : timeline.after(deepest), Math::min);
    String caption;
    if (deepest == layers.centre) {
      way.add(new Point(left, turnY, deepest, false, ""));
      way.add(
          new Point(
              MIDDLE - 72, turnY, deepest, false, "At the centre: " + layers.handler() + "."));
      caption =
          failing
              ? "An exception begins at the centre, and moves outward."
              : "The answer starts on its way out.";
    } else {
      way.add(new Point(left, turnY, after, failing, ""));
      caption =
          name(deepest)
              + (failing
                  ? " threw"
                  : timeline.span(deepest).kind() == Kind.CALL
                      ? " answered"
                      : " was the last to run")
              + ", so the request turns back, and never reaches the centre.";
    }
    way.add(new Point(MIDDLE + 72, turnY, after, failing, ""));
    way.add(new Point(right, turnY, after, failing, caption));
  }

  private void comeOut() {
    for (int i = layers.all.size() - 1; i >= 0; i--) {
      Layers.Layer layer = layers.all.get(i);
      stations.stream()
          .filter(
              station ->
                  layer.out().contains(station.stop) && ran(station.stop) && station.y < last().y)
          .forEach(this::pass);
      if (i > 0 && layer.stop() <= deepest && layer.span().ran()) {
        boolean failing =
            timeline.span(layer.stop()).name().equals("cleanup")
                ? last().failing && threwAround(layer)
                : threw(layer.stop());
        way.add(
            new Point(
                right,
                tops.get(i) + 11,
                Math.max(last().stop, layer.after()),
                failing,
                (failing ? "The exception leaves " : "The answer leaves ") + layer.name() + "."));
      }
    }
    way.add(
        new Point(
            right,
            -14,
            timeline.end(),
            false,
            "The answer, "
                + Phrases.status(timeline.trace().status())
                + ", has been sent."
                + turned()));
  }

  private boolean threwAround(Layers.Layer framework) {
    return timeline.stack(framework.stop()).stream()
        .anyMatch(span -> span.outcome() == Outcome.THREW);
  }

  private String turned() {
    return deepest == layers.centre ? "" : " The request turned back at " + name(deepest) + ".";
  }

  private Point last() {
    return way.get(way.size() - 1);
  }

  /** Only the framework turns an exception into an answer. A hook on the way lets it fly on. */
  private void pass(Station station) {
    Span span = timeline.span(station.stop);
    boolean answers =
        span.kind() != Kind.CALL
            && !span.name().equals("teardown")
            && timeline.stack(station.stop).stream()
                .noneMatch(outer -> outer.kind() == Kind.STAGE && outer.outcome() == Outcome.THREW);
    way.add(
        new Point(
            right,
            station.y,
            station.stop,
            threw(station.stop) || (last().failing && !answers),
            (last().failing ? "The exception moves outward, and has reached " : "On the way out: ")
                + span.name()
                + "."));
  }

  @Override
  public SortedSet<Integer> moments() {
    SortedSet<Integer> moments = new TreeSet<>(List.of(1, layers.centre));
    way.forEach(point -> moments.add(Math.max(1, point.stop)));
    return moments;
  }

  @Override
  public void draw(int stop, Canvas canvas) {
    for (int i = 0; i < layers.all.size(); i++) {
      Layers.Layer layer = layers.all.get(i);
      int bottom = centreY + 14 + (layers.all.size() - i) * Math.min(inset, 5);
      canvas.box(
          !layer.span().ran() ? "skipped" : i % 2 == 0 ? "layer" : "layer other",
          1 + i * inset,
          tops.get(i),
          Picture.WIDTH - 2 - 2 * i * inset,
          bottom - tops.get(i));
      canvas.text(
          layer.span().ran() ? "middle strong" : "middle quiet",
          MIDDLE,
          tops.get(i) + 11,
          right - left - 20,
          (layer.span().ran() ? "" : "⊘ ") + layer.name());
    }
    canvas.box(
        !ran(layers.centre) ? "skipped" : threw(layers.centre) ? "failing" : "marked",
        MIDDLE - 66,
        centreY - 12,
        132,
        24);
    label(canvas, "middle", MIDDLE, centreY, 128, layers.centre);
    for (Station station : stations) {
      label(
          canvas,
          station.x == left ? "" : "end",
          station.x + (station.x == left ? 10 : -10),
          station.y,
          MIDDLE - left - 12,
          station.stop);
      canvas.dot(
          !ran(station.stop) ? "skipped" : threw(station.stop) ? "failing" : "station",
          station.x,
          station.y,
          3);
    }
    canvas.text(
        "",
        left + 10,
        -12,
        MIDDLE - left,
        timeline.trace().request().method() + " " + timeline.trace().request().target());
    canvas.text(
        "end",
        right - 10,
        -12,
        MIDDLE - left - 24,
        stop < timeline.end() ? "" : Phrases.status(timeline.trace().status()));
    drawTheWay(stop, canvas);
  }

  private void label(Canvas canvas, String anchor, int x, int y, int room, int stop) {
    String look =
        !ran(stop)
            ? "quiet"
            : threw(stop) ? "failing" : timeline.span(stop).kind() == Kind.CALL ? "own" : "quiet";
    canvas.text(
        anchor + " " + look,
        x,
        y,
        room,
        (!ran(stop) ? "⊘ " : threw(stop) ? "✗ " : "") + name(stop));
  }

  private void drawTheWay(int stop, Canvas canvas) {
    Point here = way.get(0);
    boolean failing = false;
    for (int i = 1; i < way.size(); i++) {
      Point from = way.get(i - 1);
      Point to = way.get(i);
      String look = to.stop > stop ? "ahead" : from.failing ? "way failing" : "way";
      if (i == way.size() - 1) {
        canvas.arrow(look, from.x, from.y, to.x, to.y - 6);
      } else if (deepest != layers.centre || from.x != MIDDLE - 72) {
        canvas.line(look, from.x, from.y, to.x, to.y);
      }
      if (to.stop <= stop) {
        here = to;
        failing = from.failing;
      }
    }
    if (stop < timeline.end()) {
      canvas.dot(failing ? "here failing" : "here", here.x, here.y, 6);
    }
    canvas.caption(
        here.caption
            + (layers.leftOut() == 0
                ? ""
                : " (" + layers.leftOut() + " more are only in the tree.)"));
  }
}
