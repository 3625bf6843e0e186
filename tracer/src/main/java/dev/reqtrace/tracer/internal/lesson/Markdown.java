package dev.reqtrace.tracer.internal.lesson;

import static java.util.stream.Collectors.joining;

import dev.reqtrace.tracer.internal.text.Out;
import dev.reqtrace.tracer.internal.text.Style;
import dev.reqtrace.tracer.internal.text.Style.Ink;
import dev.reqtrace.tracer.internal.text.Text;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.commonmark.ext.gfm.tables.TableBlock;
import org.commonmark.ext.gfm.tables.TableRow;
import org.commonmark.node.BlockQuote;
import org.commonmark.node.Code;
import org.commonmark.node.Emphasis;
import org.commonmark.node.FencedCodeBlock;
import org.commonmark.node.HardLineBreak;
import org.commonmark.node.Heading;
import org.commonmark.node.HtmlInline;
import org.commonmark.node.IndentedCodeBlock;
import org.commonmark.node.ListBlock;
import org.commonmark.node.Node;
import org.commonmark.node.OrderedList;
import org.commonmark.node.Paragraph;
import org.commonmark.node.SoftLineBreak;
import org.commonmark.node.StrongEmphasis;

/** Lays out a block of Markdown for the terminal. */
public final class Markdown {
  private static final int COMFORTABLE_WIDTH = 88;

  private Markdown() {}

  static List<String> lines(Node block, Style style) {
    int width = Math.min(style.width(), COMFORTABLE_WIDTH);
    if (block instanceof Heading heading) {
      List<String> lines = new ArrayList<>(style.hang("", Ink.PLAIN, plain(block), Ink.BOLD));
      if (heading.getLevel() == 1) {
        lines.add(style.safe("─".repeat(Math.min(width, Text.width(plain(block))))));
      }
      return lines;
    }
    if (block instanceof Paragraph) {
      return paragraph(block, style, width);
    }
    if (block instanceof FencedCodeBlock code) {
      return Lesson.isCommands(code) ? List.of() : code(code.getLiteral(), style);
    }
    if (block instanceof IndentedCodeBlock code) {
      return code(code.getLiteral(), style);
    }
    if (block instanceof TableBlock) {
      return table(block, style);
    }
    List<String> lines = new ArrayList<>();
    int number = 0;
    for (Node child : children(block)) {
      String mark =
          block instanceof OrderedList
              ? ++number + ". "
              : block instanceof ListBlock
                  ? style.safe("• ")
                  : block instanceof BlockQuote ? "  " : "";
      int first = lines.size();
      for (String line : lines(child, style.sized(width - mark.length(), style.height()))) {
        lines.add((lines.size() == first ? mark : " ".repeat(mark.length())) + line);
      }
    }
    return lines;
  }

  private static List<String> code(String literal, Style style) {
    List<String> lines = new ArrayList<>();
    for (String line : literal.replace("\t", "  ").lines().toList()) {
      Text.wrap(style.safe(line), style.width() - 2)
          .forEach(part -> lines.add("  " + style.paint(Ink.CYAN, part)));
    }
    return lines;
  }

  private static List<String> table(Node table, Style style) {
    List<List<String>> rows =
        descendants(table).stream()
            .filter(TableRow.class::isInstance)
            .map(row -> children(row).stream().map(Markdown::plain).toList())
            .toList();
    List<String> lines = new ArrayList<>();
    new Out(() -> style, lines::addAll).table(rows);
    return lines;
  }

  /** Wraps the bare text first and colours it afterwards, so that colour codes take no room. */
  private static List<String> paragraph(Node block, Style style, int width) {
    StringBuilder text = new StringBuilder();
    StringBuilder glued = new StringBuilder(); // The same, but a short command is one word.
    List<Ink> inks = new ArrayList<>();
    for (Node node : descendants(block)) {
      String piece =
          style.safe(
              node instanceof Code code && !style.colour()
                  ? "`" + code.getLiteral() + "`"
                  : literal(node));
      boolean stressed =
          node.getParent() instanceof StrongEmphasis || node.getParent() instanceof Emphasis;
      text.append(piece);
      glued.append(
          node instanceof Code && piece.length() <= width / 2 ? piece.replace(' ', '_') : piece);
      inks.addAll(
          Collections.nCopies(
              piece.length(), node instanceof Code ? Ink.CYAN : stressed ? Ink.BOLD : Ink.PLAIN));
    }
    List<String> lines = new ArrayList<>();
    int at = 0;
    for (String line : Text.wrap(glued.toString(), width)) {
      at = glued.indexOf(line, at);
      StringBuilder painted = new StringBuilder();
      for (int end = at + line.length(); at < end; ) {
        int start = at;
        while (at < end && inks.get(at) == inks.get(start)) {
          at++;
        }
        painted.append(style.paint(inks.get(start), text.substring(start, at)));
      }
      lines.add(painted.toString());
    }
    return lines;
  }

  public static String plain(Node node) {
    return descendants(node).stream().map(Markdown::literal).collect(joining());
  }

  private static String literal(Node node) {
    if (node instanceof org.commonmark.node.Text text) {
      return text.getLiteral();
    }
    if (node instanceof Code code) {
      return code.getLiteral();
    }
    if (node instanceof HtmlInline html) {
      return html.getLiteral();
    }
    return node instanceof SoftLineBreak || node instanceof HardLineBreak ? " " : "";
  }

  /** The node and all below it, in reading order. */
  public static List<Node> descendants(Node root) {
    List<Node> all = new ArrayList<>();
    Deque<Node> waiting = new ArrayDeque<>(List.of(root));
    while (!waiting.isEmpty()) {
      Node node = waiting.pop();
      all.add(node);
      for (Node child = node.getLastChild(); child != null; child = child.getPrevious()) {
        waiting.push(child);
      }
    }
    return all;
  }

  private static List<Node> children(Node parent) {
    return Stream.iterate(parent.getFirstChild(), Objects::nonNull, Node::getNext).toList();
  }
}
