package dev.reqtrace.tracer.internal.export;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.protobuf.ByteString;
import com.google.protobuf.util.JsonFormat;
import dev.reqtrace.app.App;
import dev.reqtrace.app.Headers;
import dev.reqtrace.app.Request;
import dev.reqtrace.tracer.Tracer;
import dev.reqtrace.tracer.internal.load.LiveApp;
import dev.reqtrace.tracer.internal.load.ModelApp;
import dev.reqtrace.tracer.internal.mask.Masking;
import dev.reqtrace.tracer.testing.Cli;
import dev.reqtrace.tracer.testing.Exports;
import dev.reqtrace.tracer.trace.Trace;
import io.opentelemetry.proto.collector.trace.v1.ExportTraceServiceRequest;
import io.opentelemetry.proto.trace.v1.Status;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Base64;
import java.util.Deque;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ExportTest {
  private static final String[] SECRETS = {
    "query-sesame",
    "form sesame&",
    "form+sesame%26",
    "json-sesame",
    "cookie-sesame",
    "bearer-sesame",
    "state-sesame",
    "set-sesame",
    "the app's own key"
  };

  private final Trace crash =
      new Tracer(((ModelApp) new LiveApp("tour", Path.of("")).current()).app()).get("/boom");

  @TempDir Path folder;

  @Test
  void otlpIsReadByTheProtobufDefinitions() throws IOException {
    // OTLP/JSON is protobuf's JSON but for its ids, which are hex in place of Base64.
    String json =
        Pattern.compile("(Id\": \")([0-9a-f]+)")
            .matcher(Exports.masked(Format.OTLP, crash))
            .replaceAll(
                id ->
                    id.group(1)
                        + Base64.getEncoder().encodeToString(HexFormat.of().parseHex(id.group(2))));
    ExportTraceServiceRequest.Builder parsed = ExportTraceServiceRequest.newBuilder();
    JsonFormat.parser().merge(json, parsed);
    var spans = parsed.getResourceSpans(0).getScopeSpans(0).getSpansList();
    assertThat(spans).hasSameSizeAs(crash.spans());
    assertThat(spans.get(0).getStatus().getCode()).isEqualTo(Status.StatusCode.STATUS_CODE_ERROR);
    Set<ByteString> earlier = new HashSet<>(Set.of(ByteString.EMPTY));
    for (var span : spans) {
      assertThat(span.getTraceId().size()).isEqualTo(16);
      assertThat(span.getSpanId().size()).isEqualTo(8);
      assertThat(earlier).contains(span.getParentSpanId()).doesNotContain(span.getSpanId());
      assertThat(span.getStartTimeUnixNano() / 1_000_000)
          .isBetween(crash.startedAt().toEpochMilli(), span.getEndTimeUnixNano() / 1_000_000);
      earlier.add(span.getSpanId());
    }
  }

  @Test
  void perfettoEventsAreCompleteInMicrosecondsAndNest() throws IOException {
    JsonNode events =
        new ObjectMapper().readTree(Exports.masked(Format.PERFETTO, crash)).get("traceEvents");
    List<JsonNode> slices =
        events.valueStream().filter(event -> event.get("ph").asText().equals("X")).toList();
    assertThat(events)
        .allMatch(
            event ->
                event.get("name").isTextual()
                    && event.get("pid").isInt()
                    && event.get("tid").isInt());
    assertThat(slices).hasSameSizeAs(crash.spans());
    assertThat(Math.round(slices.get(0).get("dur").asDouble() * 1000))
        .isEqualTo(crash.root().durationNanos());
    Deque<Double> openUntil = new ArrayDeque<>(List.of(Double.MAX_VALUE));
    for (JsonNode slice : slices) {
      double start = slice.get("ts").asDouble();
      openUntil.removeIf(end -> end <= start + 0.0001);
      assertThat(start + slice.get("dur").asDouble())
          .isLessThanOrEqualTo(openUntil.peek() + 0.0001);
      openUntil.push(start + slice.get("dur").asDouble());
    }
  }

  private Cli.Result traceWithSecrets(String... more) {
    Cli cli = new Cli(folder);
    cli.write(
        "Shop.java",
        Cli.shop(
            """
        String key = "the app's own key"; app.secretKey(key); app.post("/", ctx -> {
          ctx.g().put("apiToken", "state-" + "sesame");
          ctx.log(key + ctx.query("password") + ctx.form("user_pwd") + ctx.request().cookie("id") + ctx.request().header("Authorization") + ctx.g().get("apiToken"));
          return Response.of(java.util.Map.of("secret", "json-" + "sesame", "passenger", "visible", "echo", ctx.form("user_pwd"))).cookie("c", "set-" + "sesame");
        });"""));
    Stream<String> args =
        Stream.of(
            "trace",
            "--app",
            "Shop.java",
            "/?password=query-sesame",
            "-d",
            "user_pwd=form+sesame%26",
            "-H",
            "Cookie: id=cookie-sesame",
            "-H",
            "Authorization: Bearer bearer-sesame");
    return cli.run(Stream.concat(args, Stream.of(more)).toArray(String[]::new));
  }

  @ParameterizedTest
  @ValueSource(strings = {"tree", "json", "html", "mermaid", "perfetto", "otlp"})
  void secretsAreMaskedWhereverTheyOccur(String format) {
    assertThat(traceWithSecrets("--format", format).out())
        .contains("200")
        .doesNotContain(SECRETS)
        .doesNotContain("#45;sesame");
  }

  @Test
  void revealShowsAllButTheSecretKey() {
    assertThat(traceWithSecrets("--format", "json").out())
        .contains("Bearer ***", "id=***", "visible");
    assertThat(traceWithSecrets("--format", "json", "--reveal").out())
        .contains(Arrays.copyOf(SECRETS, SECRETS.length - 1))
        .doesNotContain("own key");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "application/json|{\"user\": {\"newPassword\": \"a \\\"b\\\" 77\"}}",
        "application/json|{\"pin\": 77}",
        "application/x-www-form-urlencoded|a=1&user%5Bpassword%5D=77",
        "application/x-www-form-urlencoded|next=/login?token=77",
        "multipart/form-data; boundary=b|--b~Content-Disposition: form-data; name=\"password\"~~77~--b--~"
      })
  void evenAShortSecretIsMaskedByItsFieldsName(String type, String body) {
    Trace trace =
        new Tracer(App.flask())
            .send(Request.of("POST", "/").withBody(type, body.replace("~", "\r\n")));
    assertThat(Masking.apply(trace).request().body().text()).contains("***").doesNotContain("77");
  }

  @Test
  void anEverydayCookieValueIsNotHuntedThroughThePage() {
    App app = App.flask();
    app.get("/", ctx -> Map.of("ok", true));
    Trace trace =
        Masking.apply(
            new Tracer(app).send(Request.of("GET", "/").withHeader("Cookie", "consent=true")));
    assertThat(trace.request().headers()).contains(new Headers.Header("Cookie", "consent=***"));
    assertThat(trace.response().body().text()).isEqualTo("{\"ok\":true}\n");
  }

  @Test
  void aFileIsReplacedWholeAndKeepsItsPermissions() throws IOException {
    Path file = new Cli(folder).write("t.json", "old");
    Files.setPosixFilePermissions(
        file, java.nio.file.attribute.PosixFilePermissions.fromString("rw-------"));
    Format.JSON.save(crash, List.of(), true, file, List.of());
    assertThat(Tracer.read(file)).isEqualTo(crash);
    assertThat(Files.getPosixFilePermissions(file)).hasSize(2);
    assertThat(folder.toFile().list()).containsExactly("t.json");
  }
}
