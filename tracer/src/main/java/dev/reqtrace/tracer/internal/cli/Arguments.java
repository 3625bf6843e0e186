package dev.reqtrace.tracer.internal.cli;

import static java.util.Objects.requireNonNull;

import dev.reqtrace.tracer.internal.io.Spelling;
import dev.reqtrace.tracer.internal.io.UserError;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.cli.CommandLine;
import org.apache.commons.cli.DefaultParser;
import org.apache.commons.cli.MissingArgumentException;
import org.apache.commons.cli.Option;
import org.apache.commons.cli.Options;
import org.apache.commons.cli.ParseException;
import org.apache.commons.cli.UnrecognizedOptionException;

/**
 * Reads a command's arguments into its settings. Commons CLI does the parsing, since it adds next
 * to nothing to the start-up time.
 */
final class Arguments {
  private final Options options = new Options();
  private final Map<String, Setting> byName = new LinkedHashMap<>();
  private final List<Setting> settings;

  Arguments(List<Setting> settings) {
    this.settings = settings;
    for (Setting setting : settings) {
      if (!setting.isOperand()) {
        options.addOption(
            setting.shortName.isEmpty() ? null : setting.shortName.substring(1),
            setting.longName.substring(2),
            !setting.label.isEmpty(),
            setting.help);
        byName.put(setting.longName, setting);
      }
    }
  }

  /** Takes the options, and returns the other words. */
  List<String> readOptions(List<String> words) {
    try {
      CommandLine line =
          DefaultParser.builder()
              .setAllowPartialMatching(false)
              .setStripLeadingAndTrailingQuotes(false)
              .get()
              .parse(options, spelledOut(words));
      for (Option option : line.getOptions()) {
        requireNonNull(byName.get("--" + option.getLongOpt())).values.add(option.getValue(""));
      }
      return line.getArgList();
    } catch (UnrecognizedOptionException e) {
      throw new UserError(
          Spelling.unknown("option", e.getOption().split("=", 2)[0], byName.keySet()), e);
    } catch (MissingArgumentException e) {
      Setting setting = requireNonNull(byName.get("--" + e.getOption().getLongOpt()));
      throw new UserError(setting.longName + " needs " + setting.label + " after it", e);
    } catch (ParseException e) {
      throw new UserError(String.valueOf(e.getMessage()), e);
    }
  }

  /**
   * Two spellings that the library lacks: {@code -Lduser=ann}, as curl has it, and {@code
   * --quiet=false}.
   */
  private String[] spelledOut(List<String> words) {
    List<String> plain = new ArrayList<>();
    for (String word : words) {
      if (word.length() <= 2 || word.charAt(0) != '-' || plain.contains("--")) {
        plain.add(word);
      } else if (word.charAt(1) != '-') {
        addCluster(word, plain);
      } else {
        addSwitch(word, plain);
      }
    }
    return plain.toArray(new String[0]);
  }

  private void addCluster(String word, List<String> plain) {
    int at = 1;
    while (at < word.length() - 1
        && isSwitch(word.substring(at, at + 1))
        && options.hasShortOption(word.substring(at + 1, at + 2))) {
      plain.add("-" + word.charAt(at++));
    }
    String name = word.substring(at, at + 1);
    String rest = word.substring(at + 1);
    boolean isValue =
        options.hasShortOption(name) && !isSwitch(name) && !rest.isEmpty() && !rest.startsWith("=");
    addSwitch("-" + name + (isValue ? "=" : "") + rest, plain);
  }

  private void addSwitch(String word, List<String> plain) {
    String[] halves = word.split("=", 2);
    String value = halves.length == 2 && isSwitch(halves[0]) ? halves[1] : "";
    if (!value.equalsIgnoreCase("false")) {
      plain.add(value.equalsIgnoreCase("true") ? halves[0] : word);
    }
  }

  private boolean isSwitch(String name) {
    return options.hasOption(name) && !options.getOption(name).hasArg();
  }

  /**
   * Hands the other words to the operands, and checks that each setting has as many as it takes.
   */
  void readOperands(List<String> words) {
    Iterator<String> left = words.iterator();
    for (Setting setting : settings) {
      while (setting.isOperand() && left.hasNext() && setting.values.size() < setting.most) {
        setting.values.add(left.next());
      }
      if (setting.values.size() < setting.least) {
        throw new UserError((setting.longName + " " + setting.label).strip() + " is missing");
      }
      if (setting.values.size() > setting.most) {
        throw new UserError(setting.longName + " is given more than once");
      }
    }
    if (left.hasNext()) {
      throw new UserError("'" + left.next() + "' is one argument too many");
    }
  }
}
