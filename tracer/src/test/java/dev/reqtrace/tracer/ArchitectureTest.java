package dev.reqtrace.tracer;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("dev.reqtrace");

  private static void forbid(String from, String... to) {
    noClasses()
        .that()
        .resideInAPackage(from)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(to)
        .check(CLASSES);
  }

  @Test
  void dependenciesPointOneWay() {
    forbid("dev.reqtrace.app..", "dev.reqtrace.tracer..", "dev.reqtrace.tutorials..");
    forbid("dev.reqtrace.tutorials..", "dev.reqtrace.tracer..", "dev.reqtrace.app.internal..");
    forbid("dev.reqtrace.tracer..", "dev.reqtrace.tutorials..");
    forbid("dev.reqtrace.tracer.trace", "dev.reqtrace.tracer.internal..");
  }

  @Test
  void everyViewIsAFunctionOfATrace() {
    for (String view : List.of("..internal.view", "..internal.export")) {
      forbid(view, "..internal.record", "..internal.debug", "..internal.load");
    }
  }

  @Test
  void packagesHaveNoCycles() {
    slices().matching("dev.reqtrace.(**)").should().beFreeOfCycles().check(CLASSES);
  }

  @Test
  void onlyTheAppChoosesADialect() {
    noClasses()
        .that()
        .haveNameNotMatching(".*\\.(App|\\w*Dialect)")
        .should()
        .dependOnClassesThat()
        .haveNameMatching(".*(Flask|Webpy)Dialect")
        .check(CLASSES);
  }
}
