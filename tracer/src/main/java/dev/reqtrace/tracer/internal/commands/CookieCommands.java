package dev.reqtrace.tracer.internal.commands;

import dev.reqtrace.tracer.internal.io.UserError;
import dev.reqtrace.tracer.internal.request.FlaskCookie;
import dev.reqtrace.tracer.internal.text.Text;
import dev.reqtrace.tracer.internal.words.Phrases;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The commands that look into the cookie jar and meddle with it, as any visitor could. */
final class CookieCommands {
  private final ReplState repl;

  CookieCommands(ReplState repl) {
    this.repl = repl;
  }

  List<Command> commands() {
    return List.of(
        new Command(
            "cookies [clear|NAME VALUE]",
            "Shows the cookie jar with a session cookie decoded, empties it, or sets a cookie.",
            "cookies clear",
            () -> List.of("clear"),
            this::cookies),
        new Command(
            "visitor [NAME]",
            "Sends the next requests as this visitor, who has a separate cookie jar. With no name, it lists the visitors.",
            "visitor bob",
            repl.visitors::keySet,
            this::visitor),
        new Command(
            "tamper KEY VALUE",
            "Edits the data in the session cookie and keeps its old signature, as an attacker would.",
            "tamper user admin",
            this::tamper));
  }

  private void visitor(String name) {
    if (!name.matches("[\\p{L}\\p{N}_-]{0,40}")) {
      throw new UserError("a visitor's name is one word, such as bob");
    }
    repl.jar(); // The one who is leaving stays on the list.
    repl.visitor = name.isEmpty() ? repl.visitor : name;
    repl.out.say(
        "Requests come from "
            + repl.visitor
            + ", with "
            + Phrases.count(repl.jar().asMap().size(), "cookie")
            + "."
            + (name.isEmpty()
                ? " Visitors: " + String.join(", ", repl.visitors.keySet()) + "."
                : ""));
  }

  private void cookies(String rest) {
    Text.Split split = Text.firstWord(rest);
    if (rest.equals("clear")) {
      repl.jar().clear();
    } else if (!rest.isEmpty()) {
      if (!split.word().matches("[-!#$%&'*+.^`|~\\w]+") || !split.rest().matches("[!-~&&[^;]]+")) {
        throw new UserError(
            "write cookies, cookies clear, or cookies NAME VALUE with no space or ; in the value");
      }
      repl.jar().put(split.word(), split.rest());
    }
    List<List<String>> rows = new ArrayList<>();
    repl.jar()
        .asMap()
        .forEach(
            (name, value) -> {
              rows.add(List.of(name, value));
              String data = FlaskCookie.decoded(value);
              if (data != null) {
                rows.add(List.of("  decoded", data));
              }
            });
    if (rows.isEmpty()) {
      repl.out.say("The cookie jar is empty.");
    } else {
      repl.out.table(rows);
    }
  }

  private void tamper(String rest) {
    Text.Split split = Text.firstWord(rest);
    for (Map.Entry<String, String> cookie : repl.jar().asMap().entrySet()) {
      String spoiled = FlaskCookie.tampered(cookie.getValue(), split.word(), split.rest());
      if (spoiled != null) {
        repl.jar().put(cookie.getKey(), spoiled);
        cookies("");
        return;
      }
    }
    throw new UserError("the jar has no signed session cookie to edit; log in first");
  }
}
