package dev.reqtrace.tracer.internal.site;

/** The pieces that every page of the site is made of. */
final class Html {
  /** Near the top of every file of a site. No file without it is replaced. */
  static final String SIGNATURE = "reqtrace course";

  static final String GENERATOR = "<meta name=\"generator\" content=\"" + SIGNATURE + "\">\n";

  private Html() {}

  /** For between tags, or inside an attribute's double quotes. */
  static String text(String raw) {
    return raw.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }

  static String link(String page, String label) {
    return "<a href=\"" + page + ".html\">" + text(label) + "</a>";
  }

  static String pre(String look, String content) {
    return "<pre class=\"" + look + "\" tabindex=\"0\">" + text(content) + "</pre>\n";
  }

  static String details(String look, String summary, boolean open, String html) {
    return "<details class=\""
        + look
        + "\""
        + (open ? " open" : "")
        + "><summary>"
        + text(summary)
        + "</summary>\n"
        + html
        + "</details>\n";
  }

  static String page(String name, String title, String main, String footer) {
    return """
        <!doctype html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        %s<meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'self'; script-src 'self'; frame-src 'self'; img-src data:">
        <title>%s</title>
        <link rel="icon" href="data:,">
        <link rel="stylesheet" href="course.css">
        </head>
        <body data-page="%s">
        <header><a href="index.html">req<b>trace</b>: all lessons</a></header>
        <main>
        %s</main>
        <footer>%s</footer>
        <script src="course.js"></script>
        </body>
        </html>
        """
        .formatted(GENERATOR, text(title), name, main, footer);
  }
}
