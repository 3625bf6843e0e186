package dev.reqtrace.tracer.internal.request;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jsoup.nodes.Element;

/**
 * One thing in a form that can add a field to it. Each option of a select is one, like a checkbox.
 *
 * @param type an input's type, or textarea, select or "multiple select"
 * @param label the words on an option or a button
 * @param isOn whether it is sent if the user changes nothing
 */
public record Control(
    Element element,
    String name,
    String type,
    String value,
    String label,
    boolean isOn,
    boolean isDisabled) {
  private static final String TYPES =
      "hidden|search|tel|url|email|password|date|month|week|time|datetime-local|number|range|color"
          + "|checkbox|radio|file|submit|image|reset|button";
  private static final String NUMBER = "-?(\\d+|\\d*\\.\\d+)([eE][-+]?\\d{1,3})?";
  private static final String DATE = "\\d{4,}-\\d\\d-\\d\\d";
  private static final String TIME = "\\d\\d:\\d\\d(:\\d\\d(\\.\\d{1,3})?)?";

  public boolean isButton() {
    return type.matches("submit|image");
  }

  public boolean isChoice() {
    return type.matches("checkbox|radio|.*select");
  }

  /** Whether choosing it undoes the choice of another. */
  boolean isExclusive() {
    return type.matches("radio|select");
  }

  public boolean isRequired() {
    return element.hasAttr("required") && !type.equals("hidden") && !isButton();
  }

  static List<Control> of(Element element) {
    if (element.nameIs("select")) {
      return options(element);
    }
    String given = element.attr("type").toLowerCase(Locale.ROOT);
    String type =
        switch (element.normalName()) {
          case "textarea" -> "textarea";
          case "button" -> given.matches("reset|button") ? given : "submit";
          default -> given.matches(TYPES) ? given : "text";
        };
    String value = value(element, type);
    String label =
        element.nameIs("button")
            ? element.text()
            : type.equals("image") ? element.attr("alt") : value;
    boolean isOn =
        type.matches("checkbox|radio") ? element.hasAttr("checked") : !type.matches("submit|image");
    return type.matches("reset|button")
        ? List.of()
        : List.of(
            new Control(
                element, element.attr("name"), type, value, label, isOn, isDisabled(element)));
  }

  private static List<Control> options(Element select) {
    boolean multiple = select.hasAttr("multiple");
    List<Element> options = select.select("option");
    Element shown = select.select("option[selected]").last();
    if (shown == null && !select.attr("size").matches("0*([2-9]|[1-9]\\d+)")) {
      shown =
          options.stream()
              .filter(o -> !o.is("[disabled], optgroup[disabled] *"))
              .findFirst()
              .orElse(null);
    }
    List<Control> controls = new ArrayList<>();
    for (Element option : options) {
      String text = option.wholeText().replaceAll("[ \t\n\f]+", " ").trim();
      controls.add(
          new Control(
              select,
              select.attr("name"),
              multiple ? "multiple select" : "select",
              option.hasAttr("value") ? option.attr("value") : text,
              text,
              multiple ? option.hasAttr("selected") : option.equals(shown),
              isDisabled(select) || option.is("[disabled], optgroup[disabled] *")));
    }
    return controls.stream().distinct().toList(); // A list may repeat its likeliest options.
  }

  /** A disabled fieldset disables all in it, except what is in its first legend. */
  private static boolean isDisabled(Element element) {
    Element child = element;
    for (Element parent : element.parents()) {
      if (parent.is("fieldset[disabled]") && !child.is("legend:first-of-type")) {
        return true;
      }
      child = parent;
    }
    return element.hasAttr("disabled");
  }

  /** A browser drops or mends a value in the page that does not fit the type. */
  private static String value(Element element, String type) {
    String value = element.attr("value");
    boolean isMissing = !element.hasAttr("value");
    return switch (type) {
      case "textarea" -> element.wholeText();
      case "hidden" -> value;
      case "file", "image" -> "";
      case "checkbox", "radio" -> isMissing ? "on" : value;
      case "submit" -> isMissing && element.nameIs("input") ? "Submit" : value;
      case "email", "url" -> value.replace("\n", "").trim();
      case "number" -> value.matches(NUMBER) ? value : "";
      case "date" -> value.matches(DATE) ? value : "";
      case "time" -> value.matches(TIME) ? value : "";
      case "datetime-local" ->
          value.matches(DATE + "[T ]" + TIME)
              ? value.replace(' ', 'T').replaceFirst("(?<=:\\d\\d):00$", "")
              : "";
      case "color" -> value.matches("#\\p{XDigit}{6}") ? value.toLowerCase(Locale.ROOT) : "#000000";
      case "range" -> onSlider(element);
      default -> value.replace("\n", "");
    };
  }

  /** A slider always has a value: the middle, unless it is given one, moved to the nearest step. */
  private static String onSlider(Element range) {
    BigDecimal min = number(range, "min", BigDecimal.ZERO);
    BigDecimal max = number(range, "max", BigDecimal.valueOf(100)).max(min);
    BigDecimal step = number(range, "step", BigDecimal.ONE);
    BigDecimal value =
        number(range, "value", min.add(max).divide(BigDecimal.valueOf(2))).max(min).min(max);
    if (step.signum() > 0 && !range.attr("step").equalsIgnoreCase("any")) {
      BigDecimal base = number(range, "min", number(range, "value", min));
      value = base.add(value.subtract(base).divide(step, 0, RoundingMode.HALF_UP).multiply(step));
      value = value.compareTo(max) > 0 ? value.subtract(step) : value;
    }
    return value.stripTrailingZeros().toPlainString();
  }

  private static BigDecimal number(Element element, String attribute, BigDecimal otherwise) {
    String text = element.attr(attribute);
    return text.matches(NUMBER) ? new BigDecimal(text) : otherwise;
  }
}
