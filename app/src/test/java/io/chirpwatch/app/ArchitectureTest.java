package io.chirpwatch.app;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import org.junit.jupiter.api.Test;

/** Holds the direction of imports across all modules. */
class ArchitectureTest {
  private static final JavaClasses OURS =
      new ClassFileImporter()
          // ArchUnit's own option knows target/test-classes, but not the quick build's folder.
          .withImportOption(location -> !location.contains("/test-classes/"))
          .importPackages("io.chirpwatch");

  @Test
  void importsRunFromAppToJobsToRadioAndSchemas() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .ensureAllClassesAreContainedInArchitecture()
        .layer("app")
        .definedBy("io.chirpwatch.app..")
        .layer("jobs")
        .definedBy("io.chirpwatch.jobs..")
        .layer("radio")
        .definedBy("io.chirpwatch.radio..")
        .layer("schemas")
        .definedBy("io.chirpwatch.schemas..")
        .whereLayer("jobs")
        .mayOnlyAccessLayers("radio", "schemas")
        .whereLayer("radio")
        .mayNotAccessAnyLayer()
        .whereLayer("schemas")
        .mayNotAccessAnyLayer()
        .check(OURS);
  }

  @Test
  void radioKnowsNeitherFlinkKafkaNorAvro() {
    noClasses()
        .that()
        .resideInAPackage("io.chirpwatch.radio..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "org.apache.flink..", "org.apache.kafka..", "kafka..", "org.apache.avro..")
        .check(OURS);
  }

  @Test
  void dspUsesNothingElseOfOurs() {
    noClasses()
        .that()
        .resideInAPackage("io.chirpwatch.radio.dsp..")
        .should()
        .dependOnClassesThat(
            resideInAPackage("io.chirpwatch..")
                .and(not(resideInAPackage("io.chirpwatch.radio.dsp.."))))
        .check(OURS);
  }

  @Test
  void noPackagesFormACycle() {
    slices().matching("io.chirpwatch.(**)").should().beFreeOfCycles().check(OURS);
  }
}
