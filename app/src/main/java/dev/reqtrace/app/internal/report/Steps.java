package dev.reqtrace.app.internal.report;

import static java.util.Objects.requireNonNull;

import dev.reqtrace.app.events.Address;
import dev.reqtrace.app.events.Kind;
import dev.reqtrace.app.events.Registration;
import dev.reqtrace.app.events.Stage;
import dev.reqtrace.app.events.Step;
import java.util.List;

/** The stages, and the framework's other steps, as a trace names them. */
public final class Steps {
  /** In their order. */
  static final List<Step> STAGES =
      List.of(
          stage(Stage.CLEANUP),
          stage(Stage.LOAD),
          stage(Stage.PROCESSORS),
          stage(Stage.MATCH),
          stage(Stage.DELEGATE),
          stage(Stage.MAKE_RESPONSE),
          stage(Stage.TEARDOWN));

  public static final Step CLEANUP = STAGES.get(0);
  public static final Step LOAD = STAGES.get(1);
  public static final Step PROCESSORS = STAGES.get(2);
  public static final Step MATCH = STAGES.get(3);
  public static final Step DELEGATE = STAGES.get(4);
  public static final Step MAKE_RESPONSE = STAGES.get(5);
  public static final Step TEARDOWN = STAGES.get(6);

  public static final Step PUSH_CONTEXTS = Step.of("push contexts");
  public static final Step POP_CONTEXTS = Step.of("pop contexts");
  public static final Step PUSH_APP_CONTEXT = Step.of("push app context");
  public static final Step POP_APP_CONTEXT = Step.of("pop app context");
  public static final Step OPEN_SESSION = Step.of("open session");
  public static final Step SAVE_SESSION = Step.of("save session");
  public static final Step HANDLE_ERROR = Step.of("handle error");
  public static final Step SERVER_ERROR = Step.of("server error");
  public static final Step LEAVE_SUB_APP = Step.of("leave sub-app");
  public static final Step RENDER = Step.of("render");
  public static final Step VALIDATE_FORM = Step.of("validate form");
  public static final Step WAIT_FOR_STREAM = Step.of("wait for stream");
  public static final Step FIRST_CHUNK = Step.of("first chunk");
  public static final Step NEXT_CHUNK = Step.of("next chunk");
  public static final Step SEND = Step.of("send");

  private Steps() {}

  /** For a reporter that has only the names. */
  public static Step named(String name) {
    for (Step stage : STAGES) {
      if (stage.name().equals(name)) {
        return stage;
      }
    }
    return Step.of(name);
  }

  private static Step stage(Stage stage) {
    return new Step(Kind.STAGE, stage.toString(), null, null);
  }

  /** The step of a registered function, as the app's listings have it. */
  public static Registration registration(
      Step step, Address address, String detail, boolean enabled) {
    return new Registration(
        step.name(),
        requireNonNull(step.role()),
        address,
        detail,
        requireNonNull(step.source()),
        enabled);
  }
}
