package dev.reqtrace.app.internal.report;

import static java.util.stream.Collectors.joining;

import java.util.Collection;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * Something that happened, as a code and its arguments. Words are made from it, and never read
 * back.
 *
 * @param line the line that the innermost of the app's own functions was on, or 0 if that is not
 *     known
 */
public record Fact(FactCode code, List<Object> arguments, int line) {
  public Fact(FactCode code, List<Object> arguments) {
    this(code, arguments, 0);
  }

  public Fact {
    if (arguments.size() != code.wording().arguments.size()) {
      throw new IllegalArgumentException(code.name() + " takes " + code.wording().arguments);
    }
    arguments = each(arguments, Fact::plain);
  }

  /** Without a stream, and without a copy if nothing changes: every request makes many facts. */
  @SuppressWarnings("ReferenceEquality")
  private static List<Object> each(List<Object> arguments, UnaryOperator<Object> change) {
    Object[] changed = null;
    for (int i = 0; i < arguments.size(); i++) {
      Object now = change.apply(arguments.get(i));
      if (now != arguments.get(i)) {
        changed = changed == null ? arguments.toArray() : changed;
        changed[i] = now;
      }
    }
    return changed == null ? List.copyOf(arguments) : List.of(changed);
  }

  private static Object plain(Object argument) {
    if (argument instanceof String || argument instanceof Long) {
      return argument;
    }
    if (argument instanceof Collection<?> items) {
      return items.stream().map(String::valueOf).toList();
    }
    if (argument instanceof Number number) {
      return number.longValue();
    }
    return argument instanceof Fact ? argument : argument.toString();
  }

  public boolean is(FactCode... any) {
    return List.of(any).contains(code);
  }

  public Object get(String name) {
    return arguments.get(code.wording().arguments.indexOf(name));
  }

  public String text(String name) {
    Object value = get(name);
    if (value instanceof List<?> items) {
      return items.stream().map(String::valueOf).collect(joining(", "));
    }
    return value instanceof Fact inner ? inner.words() : value.toString();
  }

  /** 0 if a file had something else there. */
  long number(String name) {
    return get(name) instanceof Long number ? number : 0;
  }

  /** Its main sentence. */
  public String words() {
    return words(code.wording().mainSlot());
  }

  /** What is worth saying of it when one asks why. */
  public String remark() {
    return words(
        Stream.of(Slot.TRAP, Slot.MISSING, Slot.REMARK)
            .filter(code.wording()::has)
            .findFirst()
            .orElse(code.wording().mainSlot()));
  }

  /** Empty if it has no sentence for that place. */
  public String words(Slot slot) {
    return code.wording().fill(slot, this);
  }

  /** A copy with each text changed, as for masking. */
  public Fact map(UnaryOperator<String> change) {
    List<Object> changed = each(arguments, one -> map(one, change));
    return changed.equals(arguments) ? this : new Fact(code, changed, line);
  }

  private static Object map(Object argument, UnaryOperator<String> change) {
    if (argument instanceof List<?> items) {
      return items.stream().map(item -> map(item, change)).toList();
    }
    if (argument instanceof Fact inner) {
      return inner.map(change);
    }
    return argument instanceof String text ? change.apply(text) : argument;
  }
}
