package dev.reqtrace.tracer.internal.request;

import dev.reqtrace.app.internal.http.Urls;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;
import org.jsoup.nodes.Element;
import org.jsoup.nodes.FormElement;
import org.jspecify.annotations.Nullable;

/**
 * A form of a page, as the HTML standard reads it. jsoup only parses: its {@code formData} sends
 * every button, trims a textarea, and knows nothing of fieldsets, files or the form attribute.
 */
public record Form(Pages.Page page, Element element, List<Control> controls) {
  public static List<Form> allOf(Pages.Page page) {
    // jsoup keeps CRs, and a browser does not.
    Document document = Jsoup.parse(page.text().replaceAll("\r\n?", "\n"), page.request.url());
    document.select("template, noscript").remove();
    Map<Element, Element> owners = new HashMap<>();
    Map<Element, List<Control>> controls = new HashMap<>();
    for (FormElement form : document.forms()) {
      // Also those that the parser moved out of the form, as it does in a table.
      form.elements().forEach(control -> owners.put(control, form));
    }
    for (Element control : document.select("input, button, select, textarea")) {
      String id = control.attr("form");
      Element owner =
          !control.hasAttr("form")
              ? owners.getOrDefault(control, control.closest("form"))
              : id.isEmpty() ? null : document.getElementById(id);
      if (owner != null) {
        controls.computeIfAbsent(owner, unused -> new ArrayList<>()).addAll(Control.of(control));
      }
    }
    return document.forms().stream()
        .map(form -> new Form(page, form, controls.getOrDefault(form, List.of())))
        .toList();
  }

  /** Those that can be pressed. Enter presses the first. */
  public List<Control> buttons() {
    return controls.stream().filter(c -> c.isButton() && !c.isDisabled()).toList();
  }

  public @Nullable Control defaultButton() {
    return buttons().stream().findFirst().orElse(null);
  }

  /** The word that presses a button: its label, unless that could mean something else. */
  public String wordFor(Control button) {
    String label = button.label();
    boolean isClear =
        !label.matches("\\d*|.*=.*")
            && buttons().stream().filter(other -> other.label().equals(label)).count() == 1;
    return isClear ? label : "button" + (buttons().indexOf(button) + 1);
  }

  /** The names that can be given a value. */
  public List<String> names() {
    return controls.stream()
        .filter(control -> !control.isDisabled() && !control.name().isEmpty())
        .map(Control::name)
        .distinct()
        .toList();
  }

  /** Of the radio buttons with one name, only the last that is checked stays so. */
  public boolean startsOn(Control control) {
    return control.isOn()
        && (!control.type().equals("radio")
            || controls.subList(controls.indexOf(control) + 1, controls.size()).stream()
                .noneMatch(
                    c -> c.isOn() && c.type().equals("radio") && c.name().equals(control.name())));
  }

  public String method(@Nullable Control button) {
    String method = setting("method", button).toUpperCase(Locale.ROOT);
    return method.matches("POST|DIALOG") ? method : "GET";
  }

  public String encoding(@Nullable Control button) {
    String type = setting("enctype", button).toLowerCase(Locale.ROOT);
    return type.matches("multipart/form-data|text/plain") ? type : FormEncoding.USUAL;
  }

  /** The whole URL. An empty action means the page itself, whatever {@code <base>} says. */
  String url(@Nullable Control button) {
    String action = setting("action", button).trim().replaceAll("[\t\n]", "");
    if (action.isEmpty()) {
      return page.request.url();
    }
    String[] halves = action.split("(?=[?#])", 2);
    Element link =
        new Element("a")
            .attr("href", halves[0].replace('\\', '/') + (halves.length > 1 ? halves[1] : ""));
    link.setBaseUri(element.baseUri());
    return link.absUrl("href").isEmpty() ? action : link.absUrl("href");
  }

  /** The method and the URL, without the page's own host. */
  public String headline(@Nullable Control button) {
    return method(button)
        + " "
        + url(button).replaceFirst("^" + Pattern.quote(origin()) + "(?=/)", "");
  }

  String origin() {
    return Urls.origin(page.request.scheme(), page.request.header("Host"));
  }

  /** A button's formaction, formmethod or formenctype wins over the form's own. */
  private String setting(String name, @Nullable Control button) {
    return button != null && button.element().hasAttr("form" + name)
        ? button.element().attr("form" + name)
        : element.attr(name);
  }
}
