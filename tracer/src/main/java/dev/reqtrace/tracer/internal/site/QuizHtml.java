package dev.reqtrace.tracer.internal.site;

import dev.reqtrace.tracer.internal.repl.Quiz;

/** A prediction as a form. course.js only picks among the verdicts that it carries. */
final class QuizHtml {
  private QuizHtml() {}

  static String of(Quiz quiz) {
    StringBuilder html = new StringBuilder("<form class=\"question\"");
    html.append(data("right", quiz.right()))
        .append(data("wrong", quiz.wrong()))
        .append(data("shown", quiz.shown()));
    html.append("><fieldset><legend><b>Predict:</b> ")
        .append(Html.text(quiz.text()))
        .append("</legend>\n");
    quiz.choices()
        .forEach(
            (guess, verdict) ->
                html.append(
                    "<button" + data("verdict", verdict) + ">" + Html.text(guess) + "</button>\n"));
    quiz.parts()
        .forEach(
            part ->
                html.append(
                    "<button type=\"button\" class=\"part\">" + Html.text(part) + "</button>\n"));
    if (quiz.choices().isEmpty()) {
      String how = Html.text(quiz.howToAnswer());
      html.append(
          "<input required autocomplete=\"off\" autocapitalize=\"off\" aria-label=\"Your guess\" placeholder=\""
              + how
              + "\" title=\""
              + how
              + "\" pattern=\""
              + Html.text(quiz.pattern())
              + "\">\n");
      quiz.accepted()
          .forEach(guess -> html.append("<data hidden value=\"" + Html.text(guess) + "\"></data>"));
      html.append("<button>Check</button>\n");
    }
    return html
        + "<button class=\"skip\" formnovalidate>Show me</button></fieldset>\n<p class=\"verdict\" role=\"status\" tabindex=\"-1\"></p></form>\n";
  }

  private static String data(String name, String value) {
    return " data-" + name + "=\"" + Html.text(value) + "\"";
  }
}
