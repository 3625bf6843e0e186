package dev.reqtrace.tracer.internal.request;

import dev.reqtrace.app.Request;
import dev.reqtrace.app.internal.http.Urls;
import dev.reqtrace.tracer.internal.io.Spelling;
import dev.reqtrace.tracer.internal.io.UserError;
import dev.reqtrace.tracer.internal.mask.Masking;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A form with what the user typed, ticked and pressed, and the request that a browser makes of it.
 */
public final class FilledForm {
  private final Form form;

  /** What each control sends. One that is not here sends nothing. */
  private final Map<Control, List<String>> values = new HashMap<>();

  private final Set<Control> given = new HashSet<>();
  private @Nullable Control button;

  /** Each word is {@code name=value}, the name of a checkbox, or a button. */
  public FilledForm(Form form, List<String> words) {
    this.form = form;
    form.controls().stream()
        .filter(control -> form.startsOn(control) && !control.isDisabled())
        .forEach(control -> values.put(control, List.of(control.value())));
    words.forEach(this::take);
    button = button == null ? form.defaultButton() : button;
    if (button != null) {
      values.put(button, List.of(button.value()));
    }
  }

  /** Whether the word is about something in this form, whatever value it gives. */
  public static boolean fits(Form form, String word) {
    return form.names().contains(word.split("=", 2)[0]) || buttonFor(form, word) != null;
  }

  private static @Nullable Control buttonFor(Form form, String word) {
    return form.buttons().stream()
        .filter(
            button ->
                word.equalsIgnoreCase(form.wordFor(button))
                    || (!button.name().isEmpty()
                        && (word.equals(button.name())
                            || word.equals(button.name() + "=" + button.value()))))
        .findFirst()
        .orElse(null);
  }

  private void take(String word) {
    Control pressed = buttonFor(form, word);
    if (pressed != null) {
      if (button != null) {
        throw new UserError("only one button can be pressed; leave out '" + word + "'");
      }
      button = pressed;
      return;
    }
    String[] pair = word.split("=", 2);
    List<Control> named = called(pair[0], pair.length == 2);
    if (pair.length == 1 && !named.get(0).type().equals("checkbox")) {
      throw new UserError(word + " needs a value, as in " + word + "=VALUE");
    }
    String value = pair.length == 1 ? "on" : pair[1];
    List<Control> choices = named.stream().filter(Control::isChoice).toList();
    List<Control> boxes = named.stream().filter(c -> !c.isChoice() && !c.isButton()).toList();
    if (choose(choices, value)) {
      return;
    }
    if (boxes.isEmpty()) {
      throw new UserError(
          pair[0]
              + ": "
              + Spelling.unknown("choice", value, named.stream().map(Control::value).toList()));
    }
    type(boxes, value);
  }

  private List<Control> called(String name, boolean hasValue) {
    List<Control> all =
        form.controls().stream().filter(c -> !name.isEmpty() && c.name().equals(name)).toList();
    if (all.isEmpty() && hasValue) {
      throw new UserError(Spelling.unknown("field", name, form.names()));
    }
    if (all.isEmpty()) {
      List<String> known = new ArrayList<>(form.names());
      form.buttons().forEach(one -> known.add(form.wordFor(one)));
      throw new UserError(
          "a value with spaces needs quotes, as in title='My day'; "
              + Spelling.unknown("field or button", name, known));
    }
    List<Control> usable = all.stream().filter(control -> !control.isDisabled()).toList();
    if (usable.isEmpty()) {
      throw new UserError(name + " is disabled, so a browser would not send it");
    }
    // A hidden field often stands beside a checkbox of the same name, to say "not ticked".
    List<Control> seen = usable.stream().filter(c -> !c.type().equals("hidden")).toList();
    return seen.isEmpty() ? usable : seen;
  }

  /** What the user chooses under a name replaces what the page chose. */
  private boolean choose(List<Control> choices, String value) {
    List<Control> free =
        choices.stream()
            .filter(
                c -> !given.contains(c) && given.stream().noneMatch(other -> excludes(other, c)))
            .toList();
    boolean isOneBox = choices.size() == 1 && choices.get(0).type().equals("checkbox");
    Control chosen =
        Stream.concat(
                free.stream().filter(c -> c.value().equals(value)),
                free.stream()
                    .filter(c -> c.label().equals(value) || (isOneBox && value.equals("on"))))
            .findFirst()
            .orElse(null);
    if (chosen == null && choices.stream().anyMatch(c -> c.value().equals(value))) {
      throw tooMany(choices.get(0));
    }
    boolean clears = value.matches("|off") && choices.stream().anyMatch(c -> !c.isExclusive());
    if (chosen == null && !clears) {
      return false;
    }
    choices.stream()
        .filter(
            c ->
                !given.contains(c) && (!c.isExclusive() || (chosen != null && excludes(chosen, c))))
        .forEach(values::remove);
    if (chosen != null) {
      given.add(chosen);
      values.put(chosen, List.of(chosen.value()));
    }
    return true;
  }

  private static boolean excludes(Control one, Control other) {
    return one.isExclusive()
        && one.name().equals(other.name())
        && one.type().equals(other.type())
        && (one.type().equals("radio") || one.element().equals(other.element()));
  }

  /** Values with one name fill the fields of that name in their order. */
  private void type(List<Control> boxes, String value) {
    Control last = boxes.get(boxes.size() - 1);
    Control box = boxes.stream().filter(c -> !given.contains(c)).findFirst().orElse(last);
    if (box.type().equals("file") && !value.matches("(?s)|@.+")) {
      throw new UserError(box.name() + " takes a file; write " + box.name() + "=@FILE");
    }
    if (given.add(box)) {
      values.put(box, List.of(value));
    } else if (box.type().equals("file") && box.element().hasAttr("multiple")) {
      values.merge(
          box,
          List.of(value),
          (some, more) -> Stream.concat(some.stream(), more.stream()).toList());
    } else {
      throw tooMany(box);
    }
  }

  private static UserError tooMany(Control control) {
    return new UserError(control.name() + " is given more often than this form can send it");
  }

  /** The required fields that are empty, which a browser would ask for before it sends anything. */
  public List<String> missing() {
    if (form.element().hasAttr("novalidate")
        || (button != null && button.element().hasAttr("formnovalidate"))) {
      return List.of();
    }
    return form.controls().stream()
        .filter(c -> c.isRequired() && !c.isDisabled() && !c.name().isEmpty())
        .map(Control::name)
        .distinct()
        .filter(
            name ->
                values.entrySet().stream()
                    .noneMatch(
                        sent ->
                            sent.getKey().name().equals(name) && !sent.getValue().get(0).isEmpty()))
        .toList();
  }

  /** The folder is where {@code @file} is looked for. */
  public RequestSpec request(Path folder) {
    String method = form.method(button);
    if (method.equals("DIALOG")) {
      throw new UserError("this form only closes a dialog, so a browser would send no request");
    }
    String action = form.url(button);
    Url url = action.matches("(?is)https?://.*") ? Url.of(action).withoutDotSegments() : null;
    String host = Url.of(form.origin()).host();
    if (url == null || host == null || !host.equalsIgnoreCase(url.host())) {
      throw new UserError(
          "this form goes to "
              + Masking.of(action)
              + ", and its page is on "
              + host
              + ". Nothing was sent: no request goes to the network");
    }
    RequestSpec spec = new RequestSpec(folder);
    FormEncoding fields = fields(spec);
    String target = url.target();
    Request request =
        method.equals("GET")
            ? Request.of(method, Urls.encodeUrl(target.split("\\?", 2)[0]) + "?" + fields.query())
            : fields.asBodyOf(Request.of(method, Urls.encodeUrl(target)), form.encoding(button));
    spec.submits(withHeaders(request.withScheme(url.scheme()).withHeader("Host", host)));
    return spec;
  }

  private FormEncoding fields(RequestSpec spec) {
    FormEncoding fields = new FormEncoding(spec.parts());
    for (Control control : form.controls()) {
      String name = control.name();
      for (String value : values.getOrDefault(control, List.of())) {
        if (control.type().equals("image")) { // Where it was clicked.
          fields.text(name.isEmpty() ? "x" : name + ".x", "0");
          fields.text(name.isEmpty() ? "y" : name + ".y", "0");
        } else if (!name.isEmpty() && control.type().equals("file")) {
          String path = value.replaceFirst("^@", "");
          fields.file(
              name,
              path.substring(path.lastIndexOf('/') + 1),
              path.isEmpty() ? new byte[0] : spec.attachments().read(path));
        } else if (!name.isEmpty()) {
          fields.text(name, value);
        }
      }
    }
    return fields;
  }

  private Request withHeaders(Request request) {
    Request page = form.page().request;
    request
        .headers()
        .set("Accept", "text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8")
        .set("Referer", page.url());
    if (request.method().equals("POST")) {
      request.headers().set("Origin", form.origin());
    }
    for (String same : List.of("User-Agent", "Accept-Language", "Authorization")) {
      page.headers().all(same).forEach(value -> request.headers().add(same, value));
    }
    return request;
  }
}
