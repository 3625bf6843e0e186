package dev.reqtrace.tracer.internal.cli;

import static java.util.Comparator.comparing;

import dev.reqtrace.app.CookieJar;
import dev.reqtrace.tracer.internal.debug.Runner;
import dev.reqtrace.tracer.internal.io.UserError;
import dev.reqtrace.tracer.internal.load.LiveApp;
import dev.reqtrace.tracer.internal.request.CurlOption;
import dev.reqtrace.tracer.internal.request.Redirects;
import dev.reqtrace.tracer.internal.request.RequestLine;
import dev.reqtrace.tracer.internal.request.RequestSpec;
import dev.reqtrace.tracer.internal.text.Style;
import dev.reqtrace.tracer.trace.Trace;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import picocli.CommandLine.Command;
import picocli.CommandLine.MissingParameterException;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = "Sends one request to an app, and shows what ran. It takes curl's usual options.",
    footer = {
      "  reqtrace trace GET /",
      "  reqtrace trace POST /login -d user=ann -L",
      "  reqtrace trace --app app.py /items/7 -o item.html",
      "  reqtrace trace curl -X PUT -u ann:secret http://localhost/items/7"
    })
final class TraceCommand extends WritingCommand {
  @Parameters(
      arity = "1..*",
      paramLabel = "[METHOD] TARGET",
      hideParamSyntax = true,
      description =
          "A path or a full URL, or a whole curl command. It always goes to the app, never to the network.")
  List<String> words = new ArrayList<>();

  @Mixin AppOptions app = new AppOptions();

  @Option(
      names = "--timeout",
      paramLabel = "SECONDS",
      description = "Stop a request that takes longer. Default: 60.")
  int timeout = 60;

  /** In the order given, which is the order of a body's parts. */
  private final List<Map.Entry<CurlOption, String>> curlOptions = new ArrayList<>();

  @Override
  void addOptions(CommandSpec model) {
    for (CurlOption option : CurlOption.values()) {
      model.addOption(
          OptionSpec.builder(option.names.toArray(String[]::new))
              .arity(option.takesValue() ? "1" : "0")
              .type(option.takesValue() ? String.class : boolean.class)
              .paramLabel(option.label)
              .description(option.help)
              .hidden(option.help.isEmpty())
              .parameterConsumer(
                  (following, spec, command) -> {
                    if (option.takesValue() && following.isEmpty()) {
                      throw new MissingParameterException(command.commandLine(), spec, "");
                    }
                    curlOptions.add(Map.entry(option, option.takesValue() ? following.pop() : ""));
                  })
              .build());
    }
  }

  @Override
  int run(Console console) {
    boolean everyHop = drawsOnScreen(console);
    if (timeout < 1) {
      throw new UserError("--timeout is a number of seconds from 1 up");
    }
    RequestSpec spec = spec(console);

    CookieJar jar = new CookieJar();
    List<Trace> hops = new ArrayList<>();
    Consumer<String> tell = message -> console.err().say(message);
    LiveApp live = new LiveApp(app.option, console.folder, app.python(console), console.err());
    try (live;
        Runner runner = new Runner(Duration.ofSeconds(timeout), tell)) {
      Redirects.follow(
          spec,
          hop -> {
            hops.add(runner.trace(live.current(), hop, jar));
            return spec.follows() ? hops.get(hops.size() - 1) : null;
          },
          tell);
    }
    List<Path> inputs = new ArrayList<>(spec.files());
    inputs.addAll(live.inputs());
    Set<String> shown = new HashSet<>();
    hops.subList(everyHop ? 0 : hops.size() - 1, hops.size()).stream()
        .filter(trace -> shown.add(Redirects.hop(trace)))
        .forEach(trace -> write(trace, hops, inputs, console));
    return 0;
  }

  private RequestSpec spec(Console console) {
    boolean isQuotedCurl = words.get(0).matches("(?s)curl(\\.exe)?\\s.*");
    RequestSpec spec =
        isQuotedCurl
            ? RequestLine.parse(words.remove(0), console.folder)
            : new RequestSpec(console.folder);
    words.forEach(spec::word);
    if (words.size() > 1 && words.get(0).matches("(?i).+\\.(py|java|json)")) {
      console
          .err()
          .verbatim(
              Style.Ink.YELLOW,
              words.get(0)
                  + " was read as the request's method. To load it as an app, write --app "
                  + words.get(0));
    }
    if (words.stream().noneMatch(RequestLine::isCurl)) {
      // Scripts rely on trace putting --json after -d, wherever it stands.
      curlOptions.sort(comparing(given -> given.getKey() == CurlOption.JSON));
    }
    curlOptions.forEach(given -> given.getKey().apply(spec, given.getValue()));
    spec.readWords();
    return spec;
  }
}
