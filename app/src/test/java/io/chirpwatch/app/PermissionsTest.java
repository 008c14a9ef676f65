package io.chirpwatch.app;

import static org.apache.kafka.common.acl.AclOperation.DESCRIBE;
import static org.apache.kafka.common.acl.AclOperation.READ;
import static org.apache.kafka.common.acl.AclOperation.WRITE;
import static org.apache.kafka.common.resource.ResourceType.GROUP;
import static org.apache.kafka.common.resource.ResourceType.TOPIC;
import static org.apache.kafka.common.resource.ResourceType.TRANSACTIONAL_ID;
import static org.assertj.core.api.Assertions.assertThat;

import io.chirpwatch.app.cli.Logs;
import io.chirpwatch.schemas.Topics;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclBindingFilter;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A broker with ACLs: those in the docs are enough, and one that is missing is named. */
@Tag("slow")
class PermissionsTest {
  @TempDir static Path scratch;
  private static OutsideBroker broker;
  private static Admin admin;
  private static String login;
  private static Path capture;

  @BeforeAll
  static void start() throws Exception {
    Credentials credentials = new Credentials(scratch);
    broker =
        new OutsideBroker(
            scratch,
            credentials,
            "authorizer.class.name=org.apache.kafka.metadata.authorizer.StandardAuthorizer",
            "super.users=User:ANONYMOUS");
    admin = Admin.create(broker.open().clientSettings());
    login = "--kafka-properties=" + credentials.file("bootstrap.servers=" + broker.secure());
    capture =
        Files.write(scratch.resolve("north_868.1M_250k.cs16"), Street.samples(0, 0, Street.BLOCKS));
  }

  @AfterAll
  static void stop() {
    Logs.off();
    admin.close();
    broker.close();
  }

  @BeforeEach
  void allowNothing() throws Exception {
    admin.deleteAcls(List.of(AclBindingFilter.ANY)).all().get();
    Await.until("no ACLs", () -> admin.describeAcls(AclBindingFilter.ANY).values().get().isEmpty());
  }

  @Test
  void aTopicThatTheUserMayNotSeeIsNotTakenForMissing() {
    run("sensor", capture).failedInOneLine(1, Topics.IQ, "ACLs");
    run("tail", "alerts").failedInOneLine(1, Topics.ALERTS, "ACLs");
    run("rules", "reset").failedInOneLine(1, Topics.RULES, "ACLs");
    run("create-topics").failedInOneLine(1, Topics.ALERTS, "ACLs");
    run("serve", "--port=0", "--data", scratch.resolve("unseen"))
        .failedInOneLine(1, Topics.ALERTS, "ACLs");
  }

  @Test
  void oneThatTheUserMayOnlySeeEndsACommand() throws Exception {
    Run.of("sensor", capture, "--id=north", "--kafka", broker.open()).succeeded();
    allow(DESCRIBE, TOPIC, "chirpwatch");

    run("sensor", capture).failedAtLast(1, "ACLs", Topics.IQ);
    run("tail", "alerts", "--from-start").failedInOneLine(1, "Not authorized", Topics.ALERTS);
    run("rules", "reset").failedInOneLine(1, "ACLs", Topics.RULES);
    run("replay", "--from=1970-01-01T00:00:00Z", "--out", scratch.resolve("out"))
        .failedAtLast(1, "Not authorized", Topics.IQ);
  }

  @Test
  void theJobSaysWhatItIsDeniedAndGoesOnOnceItIsAllowed() throws Exception {
    allow(WRITE, TOPIC, Topics.IQ);
    run("sensor", capture, "--id=allowed").succeeded();
    allowNothing();
    allow(READ, TOPIC, "chirpwatch");
    allow(READ, GROUP, "chirpwatch");
    for (String topic : List.of(Topics.FRAMES, Topics.SPECTRA, Topics.ALERTS)) {
      allow(WRITE, TOPIC, topic);
    }

    try (Child serve = Trial.serve(scratch, scratch.resolve("data"), login)) {
      serve.await("its reason", () -> serve.err().contains("Transactional Id authorization"));
      allow(WRITE, TRANSACTIONAL_ID, "chirpwatch");

      serve.await("the frames", () -> frames().count() == Street.TURNS);
      assertThat(serve.running().terminate()).as(serve.err()).isZero();
      assertThat(serve.err()).doesNotContain("no savepoint", Credentials.SECRET);
    }
  }

  private static Stream<String> frames() {
    Run tail = run("tail", "frames", "--from-start", "--idle-exit=0").succeeded();
    return tail.out().lines().filter(line -> line.contains("\"allowed\""));
  }

  private static void allow(AclOperation operation, ResourceType type, String prefix)
      throws Exception {
    AclBinding acl =
        new AclBinding(
            new ResourcePattern(type, prefix, PatternType.PREFIXED),
            new AccessControlEntry("User:ann", "*", operation, AclPermissionType.ALLOW));
    admin.createAcls(List.of(acl)).all().get();
    Await.until("the ACL", () -> admin.describeAcls(acl.toFilter()).values().get().contains(acl));
  }

  private static Run run(Object... args) {
    return Run.of(Stream.concat(Stream.of(args), Stream.of(login)).toArray());
  }
}
