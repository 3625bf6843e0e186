package dev.reqtrace.tracer.internal.commands;

import static java.util.stream.Collectors.joining;

import dev.reqtrace.tracer.internal.io.Spelling;
import dev.reqtrace.tracer.internal.io.UserError;
import dev.reqtrace.tracer.internal.request.Control;
import dev.reqtrace.tracer.internal.request.FilledForm;
import dev.reqtrace.tracer.internal.request.Form;
import dev.reqtrace.tracer.internal.request.Pages;
import dev.reqtrace.tracer.internal.request.RequestSpec;
import dev.reqtrace.tracer.internal.request.ShellWords;
import dev.reqtrace.tracer.internal.text.Style.Ink;
import dev.reqtrace.tracer.internal.words.Phrases;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Shows the forms of the visitor's last page, and fills one in. */
final class FormCommands {
  private static final int MAX_CHOICES = 12;

  private final ReplState repl;

  FormCommands(ReplState repl) {
    this.repl = repl;
  }

  private Pages.Page page() {
    Pages.Page page = repl.pages.lastOf(repl.jar());
    if (page == null) {
      throw new UserError(
          "there is no page yet; first ask for one that has a form, as in GET /login");
    }
    return page;
  }

  private String noForm() {
    return "last page, " + page().name() + ", has no form";
  }

  void list() {
    List<Form> forms = Form.allOf(page());
    if (forms.isEmpty()) {
      repl.out.say("The " + noForm() + ".");
      return;
    }
    for (int i = 0; i < forms.size(); i++) {
      Form form = forms.get(i);
      String encoding = form.encoding(form.defaultButton());
      repl.out.say(
          Ink.BOLD,
          "Form "
              + (i + 1)
              + ": "
              + form.headline(form.defaultButton())
              + (encoding.endsWith("urlencoded") ? "" : " as " + encoding));
      repl.out.table(rows(form));
    }
    repl.out.say(
        Ink.DIM, "To send one: submit " + (forms.size() > 1 ? "NUMBER " : "") + "name=value …");
  }

  private List<List<String>> rows(Form form) {
    Map<Object, List<Control>> fields = new LinkedHashMap<>();
    for (Control control : form.controls()) {
      if (!control.isButton() && !control.name().isEmpty()) {
        Object field =
            control.type().matches("checkbox|radio")
                ? control.type() + control.name()
                : control.element();
        fields.computeIfAbsent(field, unused -> new ArrayList<>()).add(control);
      }
    }
    List<List<String>> rows = new ArrayList<>();
    for (List<Control> field : fields.values()) {
      Control first = field.get(0);
      String state =
          field.stream().allMatch(Control::isDisabled)
              ? ", disabled"
              : first.isRequired() ? ", required" : "";
      String value =
          first.isChoice()
              ? choices(form, field)
              : first.value().isEmpty()
                  ? ""
                  : shown(first.value(), first.type().equals("hidden") ? 16 : 40);
      rows.add(List.of(first.name(), first.type() + state, value));
    }
    for (Control button : form.buttons()) {
      List<String> effects = new ArrayList<>();
      if (!button.name().isEmpty()) {
        effects.add(button.name() + "=" + shown(button.value(), 40));
      }
      if (!form.headline(button).equals(form.headline(form.defaultButton()))) {
        effects.add(form.headline(button));
      }
      rows.add(
          List.of(
              quoted(form.wordFor(button)),
              button.equals(form.defaultButton()) ? "button, default" : "button",
              String.join(", ", effects)));
    }
    return rows;
  }

  private String choices(Form form, List<Control> field) {
    List<Control> usable = field.stream().filter(control -> !control.isDisabled()).toList();
    List<String> listed = new ArrayList<>();
    for (int i = 0; i < usable.size(); i++) {
      Control choice = usable.get(i);
      if (i < MAX_CHOICES || form.startsOn(choice)) {
        boolean saysMore =
            !choice.label().isEmpty() && !choice.label().equalsIgnoreCase(choice.value());
        listed.add(
            (form.startsOn(choice) ? "[x]\u00A0" : "[\u00A0]\u00A0")
                + shown(choice.value(), 40)
                + (saysMore ? " (" + choice.label() + ")" : ""));
      }
    }
    int more = usable.size() - listed.size();
    return String.join("  ", listed) + (more > 0 ? "  and " + more + " more" : "");
  }

  private String shown(String value, int columns) {
    return quoted(repl.out.style().fit(repl.app().hideSecretKeys(value), columns));
  }

  /** As it would have to be typed. */
  private static String quoted(String word) {
    return word.matches("[^\\s'\"\\\\]+") ? word : ShellWords.inQuotes(word);
  }

  /** The request for what follows {@code submit}. */
  RequestSpec fill(String line) {
    List<String> words = ShellWords.split(line);
    List<Form> forms = Form.allOf(page());
    if (forms.isEmpty()) {
      throw new UserError("the " + noForm() + "; first ask for a page that has one");
    }
    boolean isNumbered = !words.isEmpty() && words.get(0).matches("[0-9]{1,9}");
    int number = isNumbered ? Integer.parseInt(words.get(0)) : numberOfOnlyFit(forms, words);
    if (number < 1 || number > forms.size()) {
      throw new UserError(
          "there is no form "
              + number
              + "; the last page has "
              + Phrases.count(forms.size(), "form"));
    }
    FilledForm filled =
        new FilledForm(forms.get(number - 1), words.subList(isNumbered ? 1 : 0, words.size()));
    RequestSpec request = filled.request(repl.folder);
    if (!filled.missing().isEmpty()) {
      repl.out.say(
          Ink.YELLOW,
          "A browser would first ask for "
              + String.join(", ", filled.missing())
              + ". The form is sent anyway.");
    }
    return request;
  }

  /** If no form has all the names, the one with most of them can say which name is wrong. */
  private static int numberOfOnlyFit(List<Form> forms, List<String> words) {
    List<Long> scores =
        forms.stream()
            .map(form -> words.stream().filter(word -> FilledForm.fits(form, word)).count())
            .toList();
    long best = Collections.max(scores);
    List<Integer> fitting =
        IntStream.range(0, forms.size()).filter(i -> scores.get(i) == best).boxed().toList();
    if (fitting.size() == 1) {
      return fitting.get(0) + 1;
    }
    for (String word : words) {
      if (forms.stream().noneMatch(form -> FilledForm.fits(form, word))) {
        throw new UserError(Spelling.unknown("field", word.split("=", 2)[0], names(forms)));
      }
    }
    throw new UserError(
        "which form? Write its number after submit: "
            + fitting.stream()
                .limit(MAX_CHOICES)
                .map(i -> (i + 1) + " for " + forms.get(i).headline(forms.get(i).defaultButton()))
                .collect(joining(", "))
            + (fitting.size() > MAX_CHOICES ? "; `forms` lists them all" : ""));
  }

  private static List<String> names(List<Form> forms) {
    return forms.stream().flatMap(form -> form.names().stream()).distinct().toList();
  }

  /** The fields that could follow these words. Hidden ones are filled in already. */
  List<String> completions(List<String> before) {
    List<Form> forms = Form.allOf(page());
    String first = before.isEmpty() ? "" : before.get(0);
    return IntStream.range(0, forms.size())
        .filter(i -> !first.matches("[0-9]+") || first.equals(Integer.toString(i + 1)))
        .mapToObj(forms::get)
        .flatMap(form -> form.controls().stream())
        .filter(
            c ->
                !c.isDisabled()
                    && !c.isButton()
                    && !c.name().isEmpty()
                    && !c.type().equals("hidden"))
        .map(control -> control.name() + "=")
        .distinct()
        .toList();
  }
}
