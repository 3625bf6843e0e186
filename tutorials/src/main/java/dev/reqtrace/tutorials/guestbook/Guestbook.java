package dev.reqtrace.tutorials.guestbook;

import dev.reqtrace.app.App;
import dev.reqtrace.app.Ctx;
import dev.reqtrace.app.Field;
import dev.reqtrace.app.Form;
import dev.reqtrace.app.Response;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;

/** A page with a form: templates, validation and flashes. */
public final class Guestbook {
  private static final Form BLANK = Form.of(Field.text("name", "Your name").required());

  private Guestbook() {}

  public static App app() {
    App app = App.flask();
    app.secretKey("the guestbook's little secret");
    List<String> guests = new CopyOnWriteArrayList<>();

    app.contextProcessor("addGuests", ctx -> Map.of("guests", guests));
    app.get("/", "show", ctx -> page(ctx, BLANK));
    app.post(
        "/",
        "sign",
        ctx -> {
          Form form = BLANK.fill(ctx);
          if (!form.isValid()) {
            return Response.of(400, page(ctx, form));
          }
          guests.add(form.value("name"));
          ctx.flash("Thank you!");
          return ctx.redirect("/");
        });
    return app;
  }

  static String page(Ctx ctx, Form form) {
    return ctx.render("guestbook.html", Map.of("form", form));
  }
}
