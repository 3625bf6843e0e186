package dev.reqtrace.tracer.internal.load;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reqtrace.tracer.internal.record.TracedApp;
import dev.reqtrace.tracer.internal.text.Out;
import dev.reqtrace.tracer.testing.Cli;
import dev.reqtrace.tracer.testing.Wait;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(60)
class LiveAppTest {
  @TempDir Path folder;

  @Test
  void aRequestThatComesDuringAReloadGetsTheNewApp() {
    new Cli(folder).write("Shop.java", Cli.shop(""));
    try (LiveApp live = new LiveApp("Shop.java", folder)) {
      TracedApp old = live.current();
      Path mark = folder.resolve("loading");
      String slow =
          "new java.io.File(\"%s\").mkdir(); try { Thread.sleep(1000); } catch (Exception e) {}";
      new Cli(folder)
          .write("Shop.java", Cli.shop(slow.formatted(mark.toString().replace('\\', '/'))));
      CompletableFuture<TracedApp> poller =
          CompletableFuture.supplyAsync(() -> live.upToDate(Out.silent(), Out.silent()));
      Wait.forText(() -> String.valueOf(Files.exists(mark)), "true");
      assertThat(live.upToDate(Out.silent(), Out.silent()))
          .isNotSameAs(old)
          .isSameAs(poller.join());
    }
  }
}
