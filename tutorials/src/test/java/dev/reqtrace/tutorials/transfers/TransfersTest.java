package dev.reqtrace.tutorials.transfers;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reqtrace.app.Client;
import dev.reqtrace.app.Request;
import dev.reqtrace.app.Response;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class TransfersTest {
  private Client client = with(Map.of());

  private static Client with(Map<String, String> environment) {
    return new Client(Transfers.app(environment, Transfers.Greedy::from));
  }

  private Response post(String json) {
    return client.send(Request.of("POST", "/transfer").withBody("application/json", json));
  }

  private int create(String destinationHost) {
    return streams(
        post(
            "{\"source\": \"gsiftp://a/x\", \"destination\": \"gsiftp://"
                + destinationHost
                + "/y\"}"));
  }

  private static int streams(Response response) {
    return Integer.parseInt(response.text().replaceAll("(?s).*\"streams\":(\\d+).*", "$1"));
  }

  private Response send(String method, String path) {
    return client.send(Request.of(method, path));
  }

  @Test
  void aPairOfHostsRunsOutAndDeleteFreesItsStreams() {
    assertThat(IntStream.range(0, 6).map(i -> create("b"))).containsExactly(8, 8, 8, 8, 4, 0);
    assertThat(create("c")).isEqualTo(8);
    assertThat(send("DELETE", "/transfer/1").status()).isEqualTo(204);
    assertThat(streams(send("PUT", "/transfer/5"))).isEqualTo(8);
    assertThat(streams(send("PUT", "/transfer/6"))).isEqualTo(4);
    assertThat(streams(send("GET", "/transfer/6"))).isEqualTo(4);
    assertThat(send("GET", "/transfer").text()).contains("\"id\":7").doesNotContain("\"id\":1,");
  }

  @Test
  void settingsChangeThePolicy() {
    client =
        with(
            Map.of(
                "TRANSFERS_PER_PAIR",
                "5",
                "TRANSFERS_INITIAL",
                "2",
                "TRANSFERS_INCREMENT",
                "3",
                "TRANSFERS_MINIMUM",
                "1"));
    assertThat(create("b")).isEqualTo(2);
    assertThat(streams(send("PUT", "/transfer/1"))).isEqualTo(5);
    assertThat(create("b")).isEqualTo(1);
  }

  @Test
  void errorsAreJsonAndDumpIsForDebugOnly() {
    for (String method : List.of("GET", "PUT", "DELETE")) {
      assertThat(send(method, "/transfer/9").toString())
          .isEqualTo("404 \"{\"error\":\"There is no transfer 9.\"}\"");
    }
    assertThat(Stream.of("{", "[]", "{\"source\": \"nowhere\"}").map(json -> post(json).status()))
        .containsOnly(400);
    assertThat(send("GET", "/dump").status()).isEqualTo(404);
    assertThat(with(Map.of("TRANSFERS_DEBUG", "true")).get("/dump").status()).isEqualTo(200);
  }

  @Test
  void concurrentRequestsNeverOverAllotEvenWithASlowPolicy() {
    Transfers.Policy slow =
        new Transfers.Policy() {
          @Override
          public int forNew(int heldByOthers) {
            java.util.concurrent.locks.LockSupport.parkNanos(2_000_000);
            return Math.min(5, Math.max(0, 36 - heldByOthers));
          }

          @Override
          public int forUpdate(int current, int heldByOthers) {
            return current;
          }
        };
    client = new Client(Transfers.app(Map.of(), config -> slow));
    List<CompletableFuture<Integer>> all =
        IntStream.range(0, 50)
            .mapToObj(
                i ->
                    CompletableFuture.supplyAsync(
                        () -> create("b"), work -> new Thread(work).start()))
            .toList();
    assertThat(all.stream().mapToInt(CompletableFuture::join).sum()).isEqualTo(36);
  }
}
