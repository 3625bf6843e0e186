package dev.reqtrace.tutorials.chat;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reqtrace.app.App;
import dev.reqtrace.app.Client;
import dev.reqtrace.app.Request;
import dev.reqtrace.app.Response;
import dev.reqtrace.app.events.Listener;
import dev.reqtrace.app.events.Step;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(60)
class ChatTest {
  @TempDir Path folder;

  private static Response say(App app, String path, String text) {
    return new Client(app)
        .send(
            Request.of("POST", path).withBody("application/x-www-form-urlencoded", "text=" + text));
  }

  @Test
  void aPollWaitsForTheNextMessage() throws Exception {
    App app = Chat.app(folder.resolve("chat.db"));
    CountDownLatch waiting = new CountDownLatch(1);
    Listener untilItWaits =
        new Listener() {
          @Override
          public void enter(Step step) {
            if (step.name().equals("wait")) {
              waiting.countDown();
            }
          }
        };
    CompletableFuture<Response> poll =
        CompletableFuture.supplyAsync(
            () ->
                new Client((request, wire) -> app.serve(request, wire, untilItWaits))
                    .get("/get?idx=0"));
    waiting.await();
    assertThat(poll).isNotDone();
    say(app, "/send", "it's'); DROP TABLE message");
    assertThat(poll.join().text())
        .isEqualTo("{\"messages\":[{\"idx\":1,\"text\":\"it's'); DROP TABLE message\"}]}\n");
    assertThat(new Client(app).get("/get?idx=1&wait=0").text()).isEqualTo("{\"messages\":[]}\n");
  }

  @Test
  void itWorksMountedKeepsItsMessagesAndRefusesBadInput() throws Exception {
    App site = App.webpy();
    site.mount("/talk", Chat.app(folder.resolve("my chat?.db")));
    assertThat(new Client(site).get("/talk").text()).contains("src=\"/talk/static/chat.js\"");
    assertThat(new Client(site).get("/talk/static/chat.js").status()).isEqualTo(200);
    assertThat(say(site, "/talk/send", "").status()).isEqualTo(400);
    assertThat(new Client(site).get("/talk/get?idx=x").status()).isEqualTo(400);
    say(site, "/talk/send", "kept");
    assertThat(new Client(Chat.app(folder.resolve("my chat?.db"))).get("/get?idx=0").text())
        .contains("kept");
  }
}
