package dev.reqtrace.tracer.internal.facts;

import static dev.reqtrace.app.internal.http.Internals.INTERNALS;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.reqtrace.app.Headers;
import dev.reqtrace.app.HttpError;
import dev.reqtrace.app.Request;
import dev.reqtrace.app.internal.http.Codec;
import dev.reqtrace.app.internal.http.FlaskCodec;
import dev.reqtrace.app.internal.http.Http;
import dev.reqtrace.app.internal.http.WebpyCodec;
import dev.reqtrace.app.internal.report.Describe;
import dev.reqtrace.tracer.trace.Trace;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What came with the request, under keys like those of the state: {@code request.form.user}. */
public final class RequestState {
  private static final int MAX_FIELDS = 100;

  private RequestState() {}

  public static Map<String, String> of(Trace trace) {
    Trace.Asked asked = trace.request();
    Map<String, String> state = new LinkedHashMap<>(Map.of("request.method", asked.method()));
    String type = header(trace, "Content-Type").stream().findFirst().orElse("");
    Request request = request(trace);
    try {
      putFields(state, "request.query.", request.queryFields());
      putFields(state, "request.form.", request.formFields());
    } catch (HttpError unreadable) {
      state.put("request.form", "(not kept whole, or malformed)");
    }
    if (asked.body().size() > 0
        && state.keySet().stream().noneMatch(key -> key.startsWith("request.form"))) {
      state.put(
          type.contains("json") ? "request.json" : "request.body",
          asked.body().binary()
              ? Describe.count(asked.body().size(), "byte")
              : Describe.cut(asked.body().text()));
    }
    cookies(trace)
        .forEach((name, value) -> state.put("request.cookies." + name, Describe.value(value)));
    asked.headers().stream()
        .filter(header -> !header.name().equalsIgnoreCase("Cookie"))
        .forEach(
            header ->
                state.merge(
                    "request.headers." + header.name(),
                    header.value(),
                    (first, next) -> first + ", " + next));
    return state;
  }

  private static void putFields(
      Map<String, String> state, String prefix, Map<String, List<String>> fields) {
    fields.entrySet().stream()
        .limit(MAX_FIELDS)
        .forEach(
            field ->
                state.put(
                    prefix + field.getKey(),
                    Describe.value(
                        field.getValue().size() == 1
                            ? field.getValue().get(0)
                            : field.getValue())));
  }

  /** Whether its method is one that sends no form and should change nothing. */
  public static boolean onlyReads(Trace trace) {
    return trace.request().method().matches("GET|HEAD|OPTIONS");
  }

  public static List<String> header(Trace trace, String name) {
    return trace.request().headers().stream()
        .filter(one -> one.name().equalsIgnoreCase(name))
        .map(Headers.Header::value)
        .toList();
  }

  /** The request again, to be read as its framework read it. */
  static Request request(Trace trace) {
    Trace.Asked asked = trace.request();
    Headers headers = INTERNALS.newHeaders();
    asked.headers().forEach(header -> INTERNALS.addTrusted(headers, header.name(), header.value()));
    return INTERNALS.readWith(
        INTERNALS.newRequest(
            asked.method(), asked.target(), headers, asked.body().text().getBytes(UTF_8)),
        codec(trace),
        Http.MAX_BODY_BYTES);
  }

  public static Map<String, String> cookies(Trace trace) {
    return codec(trace).read(String.join("; ", header(trace, "Cookie")));
  }

  private static Codec codec(Trace trace) {
    return trace.dialect().equals("webpy") ? WebpyCodec.CODEC : FlaskCodec.CODEC;
  }
}
