package com.example;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.reqtrace.app.App;
import dev.reqtrace.app.Response;
import dev.reqtrace.tracer.Tracer;
import dev.reqtrace.tracer.trace.Trace;
import java.util.List;
import org.junit.jupiter.api.Test;

class ShopTest {
  @Test
  void withoutAKeyTheHandlerNeverRuns() {
    App app = App.flask();
    app.beforeRequest("gate", ctx -> ctx.query("key") == null ? Response.of(401, "no") : null);
    app.get("/items/<int:id>", "item", ctx -> "item " + ctx.arg("id"));

    Trace trace = new Tracer(app).get("/items/7");

    assertEquals(401, trace.status());
    assertEquals(List.of("gate"), trace.calls(), Tracer.tree(trace));
    assertTrue(Tracer.json(trace).contains("gate answered first"));
  }
}
