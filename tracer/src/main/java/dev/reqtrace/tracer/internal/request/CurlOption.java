package dev.reqtrace.tracer.internal.request;

import dev.reqtrace.tracer.internal.io.Spelling;
import dev.reqtrace.tracer.internal.io.UserError;
import dev.reqtrace.tracer.internal.request.RequestSpec.Switch;
import dev.reqtrace.tracer.internal.text.Text;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/** The options of curl that a request may have, in the REPL and after {@code trace} alike. */
@SuppressWarnings("ImmutableEnumChecker") // The actions hold no state.
public enum CurlOption {
  REQUEST("-X --request", "METHOD", "The method.", RequestSpec::method),
  HEADER("-H --header", "'NAME: VALUE'", "A request header.", (to, text) -> to.headers().add(text)),
  DATA(
      "-d --data",
      "DATA",
      "Form data, or @FILE. Implies POST.",
      (to, text) -> to.data().form(text)),
  DATA_ASCII("--data-ascii", "DATA", "", (to, text) -> to.data().form(text)),
  DATA_BINARY(
      "--data-binary",
      "DATA",
      "Like -d, but a file keeps its line breaks.",
      (to, text) -> to.data().binary(text)),
  DATA_RAW(
      "--data-raw",
      "DATA",
      "Like -d, but @ is only a character.",
      (to, text) -> to.data().raw(text)),
  DATA_URLENCODE(
      "--data-urlencode",
      "DATA",
      "Like -d, but the value is encoded for you.",
      (to, text) -> to.data().encoded(text)),
  JSON(
      "--json", "JSON", "A JSON body, or @FILE. Implies POST.", (to, text) -> to.data().json(text)),
  FORM(
      "-F --form",
      "NAME=VALUE",
      "A multipart field. NAME=@FILE uploads a file.",
      (to, text) -> to.parts().add(text)),
  FORM_STRING(
      "--form-string",
      "NAME=VALUE",
      "Like -F, but the value is only text.",
      (to, text) -> to.parts().addLiteral(text)),
  COOKIE("-b --cookie", "NAME=VALUE", "A cookie.", (to, text) -> to.headers().cookies(text)),
  USER_AGENT(
      "-A --user-agent",
      "NAME",
      "The User-Agent header.",
      (to, text) -> to.headers().imply("User-Agent", text)),
  REFERER("-e --referer", "URL", "The Referer header.", (to, text) -> to.headers().referer(text)),
  USER(
      "-u --user", "NAME:PASSWORD", "Basic authentication.", (to, text) -> to.headers().user(text)),
  URL("--url", "URL", "Another way to give the target.", RequestSpec::word),
  LOCATION(
      "-L --location",
      "Follow redirects. Trees on the screen show every request. Other output shows only the last one.",
      Switch.FOLLOW),
  HEAD("-I --head", "Send HEAD.", Switch.HEAD),
  GET("-G --get", "Put the data in the query, and send GET.", Switch.DATA_IN_QUERY),
  GLOBOFF(
      "-g --globoff",
      "After curl: [ ] and { } in the URL are only characters.",
      Switch.NO_GLOBBING),
  PATH_AS_IS("--path-as-is", "After curl: keep /../ in the path.", Switch.PATH_AS_IS),
  COMPRESSED(
      "--compressed",
      "",
      "Send an Accept-Encoding header.",
      (to, none) -> to.headers().imply("Accept-Encoding", "deflate, gzip, br, zstd")),
  /** These are about the network or curl's screen, which make no difference here. */
  IGNORED(
      "-s --silent -S --show-error -k --insecure -i --include -v --verbose -f --fail -N --no-buffer --http1.1 --http2",
      "",
      "",
      (to, none) -> {});

  public final List<String> names;

  /** What stands for the value in the help; empty if the option takes none. */
  public final String label;

  /** Empty if the help leaves it out. */
  public final String help;

  private final BiConsumer<RequestSpec, String> action;

  CurlOption(String names, String label, String help, BiConsumer<RequestSpec, String> action) {
    this.names = Text.words(names);
    this.label = label;
    this.help = help;
    this.action = action;
  }

  CurlOption(String names, String help, Switch which) {
    this(names, "", help, (to, none) -> to.turnOn(which));
  }

  public boolean takesValue() {
    return !label.isEmpty();
  }

  public void apply(RequestSpec to, String value) {
    action.accept(to, value);
  }

  /** Any other option is refused by its name. */
  static CurlOption named(String name) {
    return Stream.of(values())
        .filter(option -> option.names.contains(name))
        .findFirst()
        .orElseThrow(() -> unknown(name));
  }

  private static UserError unknown(String name) {
    String nearest = name.startsWith("--") ? Spelling.nearest(name, allNames()) : null;
    return new UserError(
        "the option '"
            + name
            + "' is unknown or not supported"
            + (nearest == null ? "" : "; did you mean '" + nearest + "'?"));
  }

  static List<String> allNames() {
    return Stream.of(values()).flatMap(option -> option.names.stream()).sorted().toList();
  }
}
