package io.chirpwatch.app;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The jar that goes to a Flink cluster. */
class JobJarTest {
  private static final List<String> BUNDLED =
      List.of(
          "io/chirpwatch/jobs/",
          "io/chirpwatch/radio/",
          "io/chirpwatch/schemas/",
          "io/chirpwatch/shaded/",
          "com/fasterxml/jackson/",
          "com/github/luben/zstd/",
          "org/apache/avro/",
          "org/apache/commons/codec/",
          "org/apache/flink/connector/kafka/",
          "org/apache/flink/formats/avro/",
          "org/apache/kafka/clients/",
          "org/jtransforms/",
          "org/visnow/jlargearrays/");

  private JarFile jar;

  @BeforeEach
  void open() throws IOException {
    assumeTrue(Files.exists(FlinkCluster.JOB_JAR), "no job jar: run mvn verify, not mvn test");
    jar = new JarFile(FlinkCluster.JOB_JAR.toFile());
  }

  @AfterEach
  void close() throws IOException {
    if (jar != null) {
      jar.close();
    }
  }

  @Test
  void itHoldsBothJobsAndWhatFlinkLacks() throws IOException {
    List<String> classes = classesOf(jar);

    assertThat(jar.getManifest().getMainAttributes().getValue("Main-Class"))
        .isEqualTo("io.chirpwatch.jobs.MonitorJob");
    assertThat(classes)
        .contains("io/chirpwatch/jobs/MonitorJob.class", "io/chirpwatch/jobs/ReplayJob.class");
    assertThat(BUNDLED).allMatch(prefix -> classes.stream().anyMatch(c -> c.startsWith(prefix)));
  }

  @Test
  void itSharesNoClassWithFlinkTheBrokerTheWebServerOrALogger() throws IOException {
    String elsewhere =
        "(flink-(?!avro|connector-kafka)|kafka(?!-clients)|scala|javalin|jetty|picocli|log4j|slf4j"
            + "|lz4|snappy|jsr305|commons-(io|compress|lang3)).*\\.jar";
    List<String> theirs = new ArrayList<>();
    for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
      if (new File(entry).getName().matches(elsewhere)) {
        try (JarFile library = new JarFile(entry)) {
          theirs.addAll(classesOf(library));
        }
      }
    }

    assertThat(theirs)
        .contains(
            "kafka/server/KafkaRaftServer.class",
            "org/apache/flink/runtime/taskexecutor/TaskManagerRunner.class");
    assertThat(theirs.stream().filter(name -> jar.getEntry(name) != null)).isEmpty();
    assertThat(classesOf(jar)).noneMatch(name -> name.startsWith("io/chirpwatch/app/"));
  }

  @Test
  void serviceFilesAndLicenceNoticesAreMerged() throws IOException {
    assertThat(text("META-INF/services/org.apache.flink.table.factories.Factory"))
        .contains("AvroFormatFactory", "KafkaDynamicTableFactory");
    assertThat(text("META-INF/NOTICE") + text("META-INF/NOTICE.txt") + text("NOTICE"))
        .contains("Apache Avro", "Jackson", "Commons Compress", "Commons IO", "Apache Kafka");
    assertThat(text("META-INF/LICENSE")).contains("Apache License");
    assertThat(text("META-INF/THIRD-PARTY.txt"))
        .contains("JTransforms", "JLargeArrays", "zstd-jni", "Redistributions in binary form");
  }

  private String text(String name) throws IOException {
    return new String(jar.getInputStream(jar.getEntry(name)).readAllBytes(), UTF_8);
  }

  private static List<String> classesOf(JarFile jar) {
    return jar.stream().map(JarEntry::getName).filter(name -> name.endsWith(".class")).toList();
  }
}
