package dev.reqtrace.tracer.internal.mask;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.reqtrace.app.internal.http.Urls;
import java.net.URL;
import java.util.Base64;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds secrets by taking a text apart: a URL, a form, JSON, a multipart body or a header. */
final class Structures {
  private static final int MAX_NESTING = 12;
  private static final Pattern URL = Pattern.compile("(?:[A-Za-z][\\w+.-]*+:/)?/\\S*+");
  private static final Pattern FIELDS = Pattern.compile("[\\w.%\\[\\]-]++=[^\n]*+");
  private static final Pattern SCHEME =
      Pattern.compile("(?i)(?:Basic|Bearer|Digest|Token|Negotiate|NTLM|ApiKey|OAuth) +(?=\\S)");
  private static final Pattern PART_NAME =
      Pattern.compile("(?i)[; ]name=(?:\"([^\"\r\n]*+)|([^;\\s]++))");

  /** A text in quotes, with the colon after it if it is a key; or a value without quotes. */
  private static final Pattern PART_OF_A_VALUE =
      Pattern.compile("\"([^\"]*+)\"?(:)?|(?<![(\\w])[\\w.~+/$-]++(?![=\\[])");

  private final SecretPlaces found;
  private final FreeText prose;
  private int nesting;

  Structures(SecretPlaces found) {
    this.found = found;
    prose = new FreeText(found, this);
  }

  /** A body. Its look counts for more than its type, since {@code -d} sends JSON as a form too. */
  void body(TextSlice body, String contentType) {
    if (contentType.toLowerCase(Locale.ROOT).contains("x-www-form-urlencoded")
        && !looksLikeJson(body.text)
        && !body.text.startsWith("--")) {
      form(body);
    } else {
      value(body);
    }
  }

  /** The whole value of a field, which may have a structure of its own. */
  void value(TextSlice value) {
    String text = value.text;
    if (nesting == MAX_NESTING || (text.indexOf('=') < 0 && text.indexOf(':') < 0)) {
      prose.read(value);
      return;
    }
    nesting++;
    if (looksLikeJson(text)) {
      prose.read(value.from(new JsonSecrets(found, this).read(value)));
    } else if (text.startsWith("--")
        && text.regionMatches(true, text.indexOf('\n') + 1, "Content-", 0, 8)) {
      multipart(value);
    } else if (URL.matcher(text).matches()) {
      url(value);
    } else if (text.indexOf('&') > 0 && FIELDS.matcher(text).matches()) {
      form(value);
    } else {
      prose.read(value);
    }
    nesting--;
  }

  private static boolean looksLikeJson(String text) {
    String start = text.stripLeading();
    return start.startsWith("{") || start.startsWith("[");
  }

  /** A value as a trace describes it: text is in quotes, and nothing in it is escaped. */
  void described(TextSlice value) {
    value(unquoted(value));
  }

  /** A described value that is a secret as a whole, whatever is in it. */
  void secretValue(String name, TextSlice value) {
    found.hide(value);
    if (looksLikeJson(value.text)) {
      prose.collection(value, name, 0);
    } else if (!value.text.startsWith("(")) { // (Token) is all that is said of some objects.
      credentials(name, unquoted(value));
    }
  }

  /** A described value, which may be a secret by where it came from. */
  void valueFrom(Origin origin, TextSlice value) {
    TextSlice text = unquoted(value);
    if (!text.equals(value)) {
      if (origin.makesSecret(text.text)) {
        credentials("secret", text);
        return;
      }
    } else if (origin == Origin.SECRET_NUMBER && value.text.matches("\\d+")) {
      found.secret("secret", value);
    } else if (origin != Origin.PLAIN) {
      // In a list or an object, a user's name may stand beside the secret. It may be shown
      // elsewhere.
      for (Matcher part = PART_OF_A_VALUE.matcher(value.text); part.find(); ) {
        int group = part.start(1) < 0 ? 0 : 1;
        TextSlice inner = value.slice(part.start(group), part.end(group));
        if (part.start(2) < 0 && CommonValues.looksLikeAKey(inner.text)) {
          found.secret("secret", inner);
        } else if (part.start(2) < 0 && group == 1 && origin.makesSecret(inner.text)) {
          found.hide(inner);
        }
      }
    }
    value(text);
  }

  /** A command, as it is typed at the prompt. */
  void typed(TextSlice line) {
    prose.read(line);
    TypedLines.assignments(line, found, this);
    TypedLines.fields(line, found);
  }

  private static TextSlice unquoted(TextSlice value) {
    String text = value.text;
    boolean closed = text.length() > 1 && text.endsWith("\"");
    return text.startsWith("\"") && (closed || text.endsWith("…"))
        ? value.slice(1, text.length() - (closed ? 1 : 0))
        : value;
  }

  /** A fragment can hold fields too, as an OAuth token does. */
  void url(TextSlice url) {
    int fragment = (url.text + "#").indexOf('#');
    int query = Math.min(fragment, (url.text + "?").indexOf('?'));
    prose.read(url.slice(0, query));
    form(url.slice(Math.min(query + 1, fragment), fragment));
    form(url.from(Math.min(fragment + 1, url.text.length())));
  }

  void form(TextSlice form) {
    String text = form.text;
    for (int start = 0, end; start < text.length(); start = end + 1) {
      end = text.indexOf('&', start);
      end = end < 0 ? text.length() : end;
      TextSlice field = form.slice(start, end);
      int equals = field.text.indexOf('=');
      String name = Urls.decodePath(field.text.substring(0, Math.max(0, equals)));
      TextSlice value = field.from(equals + 1);
      if (equals >= 0 && Names.isSecret(name)) {
        found.secret(name, value.decoded(TextSlice.Encoding.FORM));
        found.remember(name, value.text);
      } else {
        prose.read(field.slice(0, Math.max(0, equals)));
        value(value.decoded(TextSlice.Encoding.FORM));
      }
    }
  }

  /** Split here and not by Jetty, which gives no places and refuses a body that was cut short. */
  private void multipart(TextSlice body) {
    String text = body.text;
    String boundary = "\n" + text.substring(0, text.indexOf('\n')).stripTrailing();
    for (int start = 0, end; start < text.length(); start = end + 1) {
      end = text.indexOf(boundary, start);
      end = end < 0 ? text.length() : end;
      TextSlice part =
          body.slice(start, end > start && text.charAt(end - 1) == '\r' ? end - 1 : end);
      int content = part.text.indexOf(part.text.contains("\r\n\r\n") ? "\r\n\r\n" : "\n\n");
      Matcher name = PART_NAME.matcher(part.text).region(0, Math.max(0, content));
      if (content >= 0) {
        TextSlice value = part.from(content + (part.text.charAt(content) == '\r' ? 4 : 2));
        String field = name.find() ? requireNonNullElse(name.group(1), name.group(2)) : "";
        if (Names.isSecret(field)) {
          found.secret(field, value);
        } else if (value.text.indexOf(0) < 0) {
          body(value, part.text.substring(0, content));
        }
      }
    }
  }

  void header(String name, TextSlice value) {
    if (Names.isCookie(name)) {
      cookies(value, name.equalsIgnoreCase("Cookie"));
    } else if (Names.isSecret(name)) {
      credentials(name, value);
    } else {
      value(value);
    }
  }

  /** The scheme stays, since it tells a learner how the app was asked. */
  void credentials(String name, TextSlice value) {
    Matcher scheme = SCHEME.matcher(value.text);
    TextSlice secret = value.from(scheme.lookingAt() ? scheme.end() : 0);
    found.secret(name, secret);
    if (name.equalsIgnoreCase("Authorization")) {
      found.remember(name, secret.text.substring(secret.text.lastIndexOf(' ') + 1));
    }
    if (value.text.regionMatches(true, 0, "Basic ", 0, 6)) {
      try {
        String pair = new String(Base64.getDecoder().decode(secret.text.strip()), UTF_8);
        found.remember(
            name,
            pair.endsWith(":")
                ? pair.substring(0, pair.length() - 1)
                : pair.substring(pair.indexOf(':') + 1));
      } catch (IllegalArgumentException notBase64) {
        return; // So there is no password in it to look for elsewhere.
      }
    }
  }

  /** In Set-Cookie only the first pair is a cookie; the others are its attributes. */
  void cookies(TextSlice header, boolean all) {
    String text = header.text;
    for (int start = 0, end; start < text.length() && (all || start == 0); start = end + 1) {
      end = text.indexOf(';', start);
      end = end < 0 ? text.length() : end;
      TextSlice pair = header.slice(start, end);
      int equals = pair.text.indexOf('=');
      cookie(pair.text.substring(0, Math.max(0, equals)).strip(), pair.from(equals + 1));
    }
  }

  void cookie(String name, TextSlice value) {
    String raw = value.text.strip().replace("\"", "");
    String plain = Urls.decodePath(raw);
    if (!raw.isEmpty()) {
      found.hide(value);
      boolean opensAnAccount =
          (Names.isSecret(name) || name.toLowerCase(Locale.ROOT).contains("sess"))
              && plain.length() >= 8;
      if (!CommonValues.is(plain) || opensAnAccount) {
        found.remember(name, raw);
        found.remember(name, plain);
        value(value.decoded(TextSlice.Encoding.PERCENT));
      }
    }
  }
}
