package dev.reqtrace.tracer.internal.request;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.reqtrace.app.App;
import dev.reqtrace.app.Request;
import dev.reqtrace.app.Response;
import dev.reqtrace.app.Server;
import dev.reqtrace.tracer.Tracer;
import dev.reqtrace.tracer.internal.commands.Statements;
import dev.reqtrace.tracer.internal.io.Disk;
import dev.reqtrace.tracer.internal.text.Text;
import dev.reqtrace.tracer.testing.Cli;
import dev.reqtrace.tracer.testing.Jar;
import dev.reqtrace.tracer.trace.Trace;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Each command line goes to one echoing server twice: through bash and curl, and through us. */
@Timeout(120)
class CurlTest {
  @TempDir static Path folder;
  private static final List<String> ARRIVED = new CopyOnWriteArrayList<>();
  private static App echo;
  private static Server server;

  @BeforeAll
  static void start() throws IOException {
    Cli cli = new Cli(folder);
    for (String name :
        List.of(
            "pic.png",
            "PIC.JPG",
            "a(1).txt",
            "a b.gif",
            "a,b;c.svg",
            "q\"é.pdf",
            "page.html",
            "x.htm",
            "x.xml",
            "x.jpeg",
            "plain",
            "sub/in.bin")) {
      cli.write(name, new byte[] {(byte) 0x89, 'P', 0, '\r', '\n', (byte) 0xFF});
    }
    cli.write("form.txt", "a=1 2\r\n&b=é\n");
    cli.write("body.json", "{\"a\": 1}\n");
    cli.write("headers.txt", "X-One: 1\r\n\nX-Two: 2\n");
    cli.write("empty", "");
    echo = App.flask();
    echo.middleware(
        (request, next) -> {
          ARRIVED.add(describe(request));
          return request.path().matches("/30\\d")
              ? Response.redirect("/landed?a=1")
                  .status(Integer.parseInt(request.path().substring(1)))
              : Response.of("");
        });
    server = Server.start(echo, 0);
  }

  @AfterAll
  static void stop() {
    server.close();
  }

  /** All of the request but what differs between versions of curl, or from one run to the next. */
  private static String describe(Request request) {
    String type = requireNonNullElse(request.header("Content-Type"), "");
    boolean multipart = type.matches(".*boundary=(-{20,}|reqtrace-).*");
    List<String> headers = new ArrayList<>();
    request
        .headers()
        .forEach(h -> headers.add(h.name().toLowerCase(Locale.ROOT) + ": " + h.value()));
    headers.removeIf(header -> multipart && header.startsWith("content-length"));
    headers.sort(Comparator.comparing(header -> header.split(":", 2)[0]));
    String all =
        request.method()
            + " "
            + Pattern.compile("%..")
                .matcher(request.target())
                .replaceAll(escape -> escape.group().toUpperCase(Locale.ROOT))
            + "\n"
            + String.join("\n", headers)
            + "\n\n"
            + ISO_8859_1.decode(request.body());
    return (multipart ? all.replace(type.replaceFirst(".*boundary=", ""), "BOUNDARY") : all)
        .replaceFirst("curl/[0-9.]+", "curl")
        .replaceFirst("deflate, gzip(, br)?(, zstd)?", "what this curl can unpack");
  }

  static List<String> table() {
    return Stream.of(Disk.resource("curl/same.txt").split("\n(?=curl)", -1))
        .map(String::strip)
        .toList();
  }

  private static String addressed(String line) {
    return line.replace("HOST", "127.0.0.1:" + server.port());
  }

  private static List<String> sentByUs(String line) {
    ARRIVED.clear();
    RequestSpec spec = RequestLine.parse(line, folder);
    Redirects.follow(
        spec,
        request -> {
          Trace trace = new Tracer(echo).send(request);
          return spec.follows() ? trace : null;
        },
        message -> {});
    return List.copyOf(ARRIVED);
  }

  @ParameterizedTest
  @MethodSource("table")
  void weSendWhatCurlSends(String line) throws Exception {
    Jar.tool("curl");
    ARRIVED.clear();
    ProcessBuilder shell =
        new ProcessBuilder(Jar.tool("bash").toString())
            .directory(folder.toFile())
            .redirectErrorStream(true);
    shell.environment().keySet().retainAll(Set.of("PATH"));
    shell.environment().putAll(Map.of("HOME", folder.toString(), "LC_ALL", "C.UTF-8"));
    Process curl = shell.start();
    try (OutputStream in = curl.getOutputStream()) {
      in.write(addressed(line).getBytes(UTF_8));
    }
    String said = new String(curl.getInputStream().readAllBytes(), UTF_8);
    assumeTrue(
        !said.contains("is unknown") || Boolean.getBoolean("reqtrace.requireTools"),
        "this curl is too old");
    assertThat(curl.waitFor()).as(said).isZero();
    List<String> real = List.copyOf(ARRIVED);
    assertThat(Statements.split(line, 1)).hasSize(1);
    assertThat(sentByUs(addressed(line))).isNotEmpty().isEqualTo(real);
  }

  @Test
  void theTableHasEveryOption() {
    List<String> words = table().stream().flatMap(line -> Text.words(line).stream()).toList();
    // Over plain HTTP, --http2 only offers to change the protocol.
    assertThat(CurlOption.allNames())
        .filteredOn(name -> !words.contains(name))
        .containsExactly("--http2");
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      quoteCharacter = '~',
      textBlock =
          """
          curl 'http://shop.test/x?a\\[0\\]=1' => GET /x?a[0]=1
          curl 'http://shop.test/x?a[0]=1' => GET /x?a[0]=1
          curl shop.test:80/x => host: shop.test
          curl https://shop.test:443/x --http2 --request=PUT => PUT /x
          curl '/a b?é' => GET /a%20b?é
          curl /x \\  -d a=1 => a=1
          curl ^"http://shop.test/^" -H ^"X: ^\\^"a^\\^"^" -d ^"$a^&b^" => x: "a"
          /x -F f=@pic.png => Content-Type: image/png
          /x -F 'f=@a(1).txt' => filename="a(1).txt"
          /x --json {} => accept: application/json
          /x -d price=$5 => price=$5
          /x -d name=O’Brien => Brien
          /x -d 'said=“hi”' => said=
          GET /a/../b?q={x} => GET /a/../b?q=%7Bx%7D
          """)
  void someThingsHoldWithoutCurlAtHand(String line, String sent) {
    assertThat(sentByUs(line).get(0)).contains(sent);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      quoteCharacter = '~',
      textBlock =
          """
          curl '/x[1-3]' => expand [1-3]
          curl '/x?q={a,b}' => expand {a,b}
          curl /a /b => several URLs
          curl ftp://shop.test/ => not ftp
          curl /x -o out => '-o' is unknown or not supported
          curl /x -T pic.png => '-T' is unknown or not supported
          curl /x --heder 'A: b' => did you mean '--header'
          curl /x --location=yes => --location takes no value
          curl /x -d => -d needs a value
          curl /x -d @- => @- is not supported
          curl /x -d @nothing => nothing: no such file
          curl /x -b cookies.txt => -b with a cookie file
          curl /x -u ann => -u without a password
          curl /x -e 'a;auto' => ;auto is not supported
          curl /x -F a => write -F name=value
          curl /x -F 'a=@pic.png,plain' => several files in one -F
          curl /x -F 'a=b;headers=X: 1' => ;headers= is not supported
          curl /x -F 'a=b;encoder=base64' => ;encoder= is not supported
          curl /x -F 'a=b;type=png' => like image/png
          curl /x -F 'a=(;type=multipart/mixed' => nested parts
          curl /x -F a=b -d c => -F cannot be used with -d
          curl /x -I -d c => -I cannot be used with a body
          curl /x -d abc -H 'Content-Length: 2' => Content-Length of 2
          curl /x -d abc -H 'Transfer-Encoding: chunked' => Transfer-Encoding
          curl /x -H "Authorization: Bearer $TOKEN" => fill in $TOKEN
          curl /x -d $(cat plain) => fill in $(
          curl /x | jq . => '|' works only in a shell
          curl /x > out => '>' works only in a shell
          curl /x && curl /y => '&&' works only in a shell
          /login -d “user=ann” => “ is a curly quote
          /login -d user=”ann” => ” is a curly quote
          /login -H ‘Accept: text/html’ => ‘ is a curly quote
          /login -H “Accept: text/html" => “ is a curly quote
          curl “http://shop.test/” => “ is a curly quote
          /x --json '{“a”: 1}' => “ is a curly quote
          /login –d user=ann => – is a long dash, probably from a word processor; retype the option as -d
          /login —data-raw user=ann => retype the option as --data-raw
          /login -–json {} => retype the option as --json
          """)
  void aFormThatWeDoNotSupportIsRefusedByName(String line, String message) {
    Cli.Result result = new Cli(folder).script(line);
    assertThat(result.out()).isEmpty();
    assertThat(result.err()).contains(message).hasLineCount(1);
  }

  @Test
  void theCommandLineNamesCurlyQuotesAndLongDashesToo() {
    Cli cli = new Cli(folder);
    assertThat(cli.run("trace", "/login", "-d", "“user=ann”").err()).contains("“ is a curly quote");
    assertThat(cli.run("trace", "/login", "–d", "user=ann").err())
        .contains("retype the option as -d");
    assertThat(cli.run("trace", "—app", "tour", "/").err()).contains("retype the option as --app");
    assertThat(cli.script("load “a.json”", "/", "export t.json –reveal").err())
        .contains("curly quote", "as --reveal");
    cli.passing("debug /", "set session.user “ann”", "continue", "expect body Hello, ann");
  }

  @Test
  void aPasteIsReadWithItsPromptAndWithSpacesAfterItsBackslashes() {
    new Cli(folder).passing("$ curl localhost/login \\  ", "  -d user=ann", "expect status 302");
  }
}
