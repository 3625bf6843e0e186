package dev.reqtrace.tracer.internal.request;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.reqtrace.app.Headers;
import dev.reqtrace.app.internal.http.TextFiles;
import dev.reqtrace.tracer.internal.io.UserError;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** A request's headers. Those given with {@code -H} replace any that another option implies. */
final class RequestHeaders {
  private final Attachments attachments;
  private final List<Headers.Header> given = new ArrayList<>();
  private final Set<String> displaced = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
  private final Map<String, String> implied = new LinkedHashMap<>();

  RequestHeaders(Attachments attachments) {
    this.attachments = attachments;
  }

  /**
   * Takes {@code Name: value}, {@code Name;} for an empty one, {@code Name:} for none, or
   * {@code @file}.
   */
  void add(String header) {
    if (!header.startsWith("@")) {
      addLine(new String(ShellWords.bytes(header), UTF_8));
      return;
    }
    try {
      String name = header.substring(1);
      TextFiles.decode(attachments.read(name), name)
          .lines()
          .filter(line -> !line.isBlank())
          .limit(1000)
          .forEach(this::addLine);
    } catch (IOException e) {
      throw new UserError(String.valueOf(e.getMessage()), e);
    }
  }

  private void addLine(String line) {
    int colon = line.indexOf(':');
    if (colon < 1 && !line.endsWith(";")) {
      throw new UserError("write a header as 'Name: value', not '" + line + "'");
    }
    String name = line.substring(0, colon < 1 ? line.length() - 1 : colon).strip();
    String value = colon < 1 ? "" : line.substring(colon + 1).strip();
    displaced.add(name);
    if (colon < 1 || !value.isEmpty()) {
      given.add(new Headers.Header(name, value));
    }
  }

  /** An empty value means that there is to be no such header. */
  void imply(String name, String value) {
    implied.put(name, new String(ShellWords.bytes(value), UTF_8));
  }

  void cookies(String pairs) {
    if (pairs.contains("=")) {
      imply("Cookie", implied.containsKey("Cookie") ? implied.get("Cookie") + ";" + pairs : pairs);
    } else if (!pairs.isEmpty()) {
      throw new UserError(
          "-b with a cookie file is not supported; write -b name=value. Cookies that the app sets are kept anyway");
    }
  }

  void referer(String url) {
    if (url.contains(";auto")) {
      throw new UserError("-e with ;auto is not supported");
    }
    imply("Referer", url);
  }

  void user(String nameAndPassword) {
    if (!nameAndPassword.contains(":")) {
      throw new UserError(
          "-u without a password is not supported, since curl would ask for it; write -u name:password");
    }
    imply("Authorization", basic(nameAndPassword));
  }

  static String basic(String nameAndPassword) {
    return "Basic " + Base64.getEncoder().encodeToString(ShellWords.bytes(nameAndPassword));
  }

  /** What {@code -H} gave under this name first, or null. */
  @Nullable String given(String name) {
    return given.stream()
        .filter(h -> h.name().equalsIgnoreCase(name))
        .map(Headers.Header::value)
        .findFirst()
        .orElse(null);
  }

  /** Adds them to the request. They replace any of its headers with the same name. */
  void addTo(Headers headers) {
    implied.forEach(
        (name, value) -> {
          headers.remove(name);
          if (!value.isEmpty()) {
            headers.add(name, value);
          }
        });
    displaced.forEach(headers::remove);
    given.forEach(header -> headers.add(header.name(), header.value()));
  }
}
