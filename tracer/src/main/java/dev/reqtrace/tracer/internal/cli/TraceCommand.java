package dev.reqtrace.tracer.internal.cli;

import dev.reqtrace.app.CookieJar;
import dev.reqtrace.tracer.internal.debug.Runner;
import dev.reqtrace.tracer.internal.export.Format;
import dev.reqtrace.tracer.internal.io.UserError;
import dev.reqtrace.tracer.internal.load.Bundled;
import dev.reqtrace.tracer.internal.load.LiveApp;
import dev.reqtrace.tracer.internal.request.Redirects;
import dev.reqtrace.tracer.internal.request.RequestSpec;
import dev.reqtrace.tracer.trace.Trace;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = "Sends one request to an app, in this process, and shows what ran.",
    footer = {
      "",
      "Examples:",
      "  reqtrace trace GET /",
      "  reqtrace trace POST /login -d user=ann -L",
      "  reqtrace trace --app Shop.java /items/7 -o item.html"
    })
final class TraceCommand extends WritingCommand {
  @Option(names = "--app", paramLabel = "APP", description = APP_HELP)
  String app = Bundled.DEFAULT;

  @Mixin final LoadingOptions loading = new LoadingOptions();

  @Option(
      names = {"-H", "--header"},
      paramLabel = "'NAME: VALUE'",
      description = "A request header.")
  List<String> headers = new ArrayList<>();

  @Option(
      names = {"-d", "--data"},
      paramLabel = "DATA",
      description = "Form data, or @FILE. Implies POST.")
  List<String> data = new ArrayList<>();

  @Option(
      names = "--json",
      paramLabel = "JSON",
      description = "A JSON body, or @FILE. Implies POST.")
  @Nullable String json;

  @Option(
      names = {"-L", "--location"},
      description =
          "Follow redirects. Trees on the screen show every hop; any other output, the last.")
  boolean follow;

  @Option(
      names = "--timeout",
      paramLabel = "SECONDS",
      description = "Stop a request that takes longer. Default: 60.")
  int timeout = 60;

  @Parameters(
      arity = "1..2",
      paramLabel = "[METHOD] TARGET",
      hideParamSyntax = true,
      description = "A path or a full URL. It always goes to the app, never to the network.")
  List<String> words = new ArrayList<>();

  @Override
  boolean takePlain(List<String> plain) {
    words = new ArrayList<>(plain.size() <= 2 ? plain : List.of());
    return !words.isEmpty();
  }

  @Override
  int run(Console console) {
    boolean everyHop = format(console) == Format.TREE && toScreen();
    if (timeout < 1) {
      throw new UserError("--timeout is a number of seconds from 1 up");
    }
    RequestSpec spec = spec(console);

    CookieJar jar = new CookieJar();
    List<Trace> hops = new ArrayList<>();
    Consumer<String> tell = message -> console.err().say(message);
    try (LiveApp live = new LiveApp(app, console.folder, loading.python(console), console.err());
        Runner runner = new Runner(Duration.ofSeconds(timeout), tell)) {
      Redirects.follow(
          spec,
          hop -> {
            hops.add(runner.trace(live.current(), hop, jar));
            return follow ? hops.get(hops.size() - 1) : null;
          },
          tell);
    }
    Set<String> shown = new HashSet<>();
    hops.subList(everyHop ? 0 : hops.size() - 1, hops.size()).stream()
        .filter(trace -> shown.add(Redirects.hop(trace)))
        .forEach(trace -> write(trace, hops, spec.files(), console));
    return 0;
  }

  private RequestSpec spec(Console console) {
    RequestSpec spec = new RequestSpec(console.folder);
    spec.methodAndTarget(words);
    headers.forEach(spec.headers()::add);
    data.forEach(spec.data()::form);
    if (json != null) {
      spec.data().json(json);
    }
    return spec;
  }
}
