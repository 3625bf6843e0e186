package dev.reqtrace.tracer.internal.export;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.reqtrace.app.internal.Http;
import dev.reqtrace.app.internal.Json;
import dev.reqtrace.app.internal.Urls;
import dev.reqtrace.tracer.trace.Change;
import dev.reqtrace.tracer.trace.Span;
import dev.reqtrace.tracer.trace.Trace;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds the secrets in a trace: credentials, cookie values and password-like fields. */
final class Secrets {
  static final String MASK = "***";

  /** A cookie such as consent=true must not take every true out of the page. */
  private static final Set<String> EVERYDAY = Set.of(MASK, "true", "false", "null", "none", "yes");

  private static final Pattern SECRET_NAME =
      Pattern.compile(
          "(?i)pass(?:word|wd|phrase|code)|secret|token|api[-_]?key|private[-_]?key|credential"
              + "|authorization|(?<![a-z])(?:pass|pwd?|pin)(?![a-z])");

  /** A name and its value, in a query, a form, JSON, a printed map or a multipart body. */
  private static final List<Pattern> FIELDS =
      List.of(
          Pattern.compile(
              "name=\"(?<name>[^\"\r\n]{1,100})\"\r?\n(?:[^\r\n]++\r?\n){0,5}\r?\n(?<value>[^\r\n]*+)"),
          Pattern.compile(
              "\"(?<name>[^\"\\\\]{1,100})\"\\s*+:\\s*+\"(?<value>(?:[^\"\\\\]++|\\\\.)*+)"),
          Pattern.compile(
              "\"(?<name>[^\"\\\\]{1,100})\"\\s*+:\\s*+(?<value>-?[0-9][0-9.]*+|\\[[^]\\[{]*+])"),
          Pattern.compile(
              "(?<![\\w%.\\[\\]-])(?<name>[\\w%.\\[\\]-]{1,100}+)=\"?(?<value>[^&\\s\"<>]++)"));

  private final Set<String> values = new HashSet<>();

  Secrets(Trace trace) {
    inFields(trace.request().target());
    inFields(trace.request().body().text());
    inFields(trace.response().body().text());
    trace.request().headers().forEach(header -> inHeader(header.name(), header.value()));
    trace.response().headers().forEach(header -> inHeader(header.name(), header.value()));
    for (Span span : trace.spans()) {
      for (Change change : span.changes()) {
        String value = requireNonNullElse(change.after(), "");
        if (change.key().startsWith("header.")) {
          value.lines().forEach(line -> inHeader(change.key().substring("header.".length()), line));
        } else if (isSecretName(change.key())) {
          add(value.replaceAll("^\"|[…\"]$", ""));
        }
      }
    }
  }

  static boolean isSecretName(String name) {
    return SECRET_NAME.matcher(name).find();
  }

  /** Every spelling of every secret, longest first. */
  List<String> values() {
    return values.stream().sorted(Comparator.comparing(String::length).reversed()).toList();
  }

  private void inHeader(String name, String value) {
    header(
        name,
        value,
        secret -> {
          add(secret);
          return secret;
        });
    if (isSecretName(name) && value.regionMatches(true, 0, "Basic ", 0, 6)) {
      try {
        String pair = new String(Base64.getDecoder().decode(value.substring(6).strip()), UTF_8);
        add(pair.substring(pair.indexOf(':') + 1));
      } catch (IllegalArgumentException e) {
        return; // Not Base64, so there is no password in it to look for elsewhere.
      }
    }
  }

  private void inFields(String text) {
    fields(
        text,
        secret -> {
          add(secret);
          return secret;
        });
  }

  private void add(String secret) {
    List<String> plain =
        new ArrayList<>(List.of(secret, Urls.decodePath(secret.replace('+', ' '))));
    if (secret.contains("\\")) {
      try {
        plain.add(String.valueOf(Json.parse(('"' + secret + '"').getBytes(UTF_8))));
      } catch (IllegalArgumentException e) {
        plain.add(secret.replace("\\", ""));
      }
    }
    for (String text : plain) {
      String json = Json.write(text, false);
      Stream.of(
              text,
              Http.escapeHtml(text),
              Urls.encodeQueryPart(text),
              Urls.encodePath(text),
              json.substring(1, json.length() - 1))
          .filter(spelling -> spelling.length() >= 3 && !EVERYDAY.contains(spelling))
          .forEach(values::add);
    }
  }

  /** A header's value with its secret parts replaced. */
  static String header(String name, String value, UnaryOperator<String> replace) {
    boolean sent = name.equalsIgnoreCase("Cookie");
    if (sent || name.equalsIgnoreCase("Set-Cookie")) {
      String[] parts = value.split(";", -1);
      for (int i = 0; i < (sent ? parts.length : 1); i++) {
        int start = parts[i].indexOf('=') + 1;
        String secret = parts[i].substring(start).replace("\"", "");
        parts[i] =
            secret.isEmpty() ? parts[i] : parts[i].substring(0, start) + replace.apply(secret);
      }
      return String.join(";", parts);
    }
    if (!isSecretName(name) || value.isEmpty()) {
      return fields(value, replace);
    }
    int start = value.matches("(?i)(Basic|Bearer|Digest|Token) .+") ? value.indexOf(' ') + 1 : 0;
    return value.substring(0, start) + replace.apply(value.substring(start));
  }

  /** A text with the value of each password-like field replaced. */
  static String fields(String text, UnaryOperator<String> replace) {
    if (text.indexOf('=') < 0 && text.indexOf(':') < 0) {
      return text;
    }
    for (Pattern field : FIELDS) {
      Matcher found = field.matcher(text);
      StringBuilder out = new StringBuilder();
      int done = 0;
      for (int from = 0; from < text.length() && found.find(from); ) {
        boolean secret =
            !found.group("value").isEmpty() && isSecretName(Urls.decodePath(found.group("name")));
        if (secret) {
          out.append(text, done, found.start("value")).append(replace.apply(found.group("value")));
          done = found.end("value");
        }
        // A harmless value can hold a field of its own, as in next=/login?token=abc.
        from =
            secret
                ? found.end()
                : found.start("value")
                    + (found.group("value").length() > 500 ? found.group("value").length() : 0);
      }
      text = out.append(text, done, text.length()).toString();
    }
    return text;
  }
}
