package dev.reqtrace.app.internal;

import static java.util.Objects.requireNonNull;

import dev.reqtrace.app.events.Source;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Puts the app's values into a few words, without trusting their {@code toString}. */
public final class Describe {
  private static final int MAX_LENGTH = 400;
  private static final List<String> NOT_THE_APP =
      List.of("dev.reqtrace.app.", "dev.reqtrace.tracer.internal.", "java.", "jdk.", "sun.");

  private Describe() {}

  public static String value(@Nullable Object value) {
    if (value instanceof String text) {
      return '"' + cut(text) + '"';
    }
    if (value instanceof byte[] bytes) {
      return count(bytes.length, "byte");
    }
    if (value instanceof Stream<?> || value instanceof Iterator<?>) {
      return "a stream";
    }
    try {
      String text = String.valueOf(value);
      // The default toString ends in an address, which would make equal traces look different.
      boolean plain = value != null && text.startsWith(value.getClass().getName() + "@");
      return plain ? "(" + typeName(requireNonNull(value)) + ")" : cut(text);
    } catch (Throwable broken) {
      return "(" + typeName(requireNonNull(value)) + ", whose toString failed)";
    }
  }

  public static String error(Throwable error) {
    String message;
    try {
      message = error.getMessage();
    } catch (Throwable broken) {
      message = null;
    }
    return typeName(error) + (message == null ? "" : ": " + cut(message));
  }

  /** The innermost line of the app on the exception's stack. */
  static @Nullable Source origin(Throwable error) {
    for (StackTraceElement frame : error.getStackTrace()) {
      String type = frame.getClassName();
      if (type.equals("dev.reqtrace.app.internal.Reporter")) {
        return null; // Frames from here on belong to an outer step.
      }
      if (NOT_THE_APP.stream().noneMatch(type::startsWith) && !isLibrary(type)) {
        return Source.of(frame);
      }
    }
    return null;
  }

  private static boolean isLibrary(String type) {
    return Stream.of("org.eclipse.", "org.sqlite.", "com.fasterxml.", "io.pebbletemplates.")
        .anyMatch(type::startsWith);
  }

  public static String typeName(Object value) {
    Class<?> type = value.getClass();
    String name = type.isSynthetic() ? "lambda" : type.getSimpleName();
    return name.isEmpty() ? type.getSuperclass().getSimpleName() : name;
  }

  public static String count(long number, String noun) {
    return number + " " + noun + (number == 1 ? "" : "s");
  }

  private static String cut(String text) {
    if (text.length() <= MAX_LENGTH) {
      return text;
    }
    int end = Character.isHighSurrogate(text.charAt(MAX_LENGTH - 1)) ? MAX_LENGTH - 1 : MAX_LENGTH;
    return text.substring(0, end) + "…";
  }
}
