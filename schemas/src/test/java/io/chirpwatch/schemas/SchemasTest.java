package io.chirpwatch.schemas;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.Schema.Type;
import org.apache.avro.SchemaCompatibility;
import org.apache.avro.SchemaNormalization;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class SchemasTest {
  private static final Path RESOURCES = Path.of("src/main/resources/io/chirpwatch/schemas");
  private static final Set<Type> NUMBERS = Set.of(Type.INT, Type.LONG, Type.FLOAT, Type.DOUBLE);

  static List<Schema> schemas() {
    return List.of(
        IqBlock.SCHEMA$, Frame.SCHEMA$, Spectrum.SCHEMA$, Alert.SCHEMA$, DeadLetter.SCHEMA$);
  }

  @ParameterizedTest
  @MethodSource("schemas")
  void everyFieldIsDocumentedAndEveryNumberHasAUnit(Schema schema) {
    assertThat(schema.getDoc()).as(schema.getName()).isNotBlank();
    for (Schema.Field field : schema.getFields()) {
      assertThat(field.doc()).as(field.name()).isNotBlank();
      for (Schema leaf : leaves(field.schema()).toList()) {
        if (NUMBERS.contains(leaf.getType())) {
          assertThat(field.doc()).as(field.name()).matches("(?s).+ \\[[^]]+]");
        } else if (leaf.getType() == Type.ENUM) {
          assertThat(leaf.getEnumDefault()).as("the default of " + leaf.getName()).isNotNull();
        } else if (leaf.getType() == Type.RECORD) {
          everyFieldIsDocumentedAndEveryNumberHasAUnit(leaf);
        }
      }
    }
  }

  @ParameterizedTest
  @MethodSource("schemas")
  void theCurrentSchemaIsAmongTheReleasedOnes(Schema schema) throws IOException {
    long fingerprint = SchemaNormalization.parsingFingerprint64(schema);
    Path copy = Path.of("target", ReleasedSchemas.resourceName(schema.getName(), fingerprint));
    Files.createDirectories(copy.getParent());
    Files.writeString(copy, SchemaNormalization.toParsingForm(schema) + "\n");

    assertThat(ReleasedSchemas.find(schema.getName(), fingerprint))
        .as("%s has changed: copy %s to %s/released", schema.getName(), copy, RESOURCES)
        .isNotNull();
  }

  @ParameterizedTest
  @MethodSource("schemas")
  void everyReleasedSchemaIsReadWhole(Schema current) throws IOException {
    try (var files =
        Files.newDirectoryStream(RESOURCES.resolve("released"), current.getName() + "-*")) {
      for (Path file : files) {
        Schema old = new Schema.Parser().parse(file.toFile());
        long fingerprint = SchemaNormalization.parsingFingerprint64(old);
        assertThat(file)
            .isEqualTo(RESOURCES.resolve(ReleasedSchemas.resourceName(old.getName(), fingerprint)));
        assertThat(
                SchemaCompatibility.checkReaderWriterCompatibility(current, old)
                    .getResult()
                    .getIncompatibilities())
            .isEmpty();
        assertThat(names(current, "").toList()).containsAll(names(old, "").toList());
      }
    }
  }

  private static Stream<String> names(Schema schema, String path) {
    return switch (schema.getType()) {
      case RECORD ->
          schema.getFields().stream()
              .flatMap(f -> leaves(f.schema()).flatMap(s -> names(s, path + "/" + f.name())));
      case ENUM -> schema.getEnumSymbols().stream().map(symbol -> path + "=" + symbol);
      default -> Stream.of(path);
    };
  }

  private static Stream<Schema> leaves(Schema schema) {
    return switch (schema.getType()) {
      case UNION -> schema.getTypes().stream().flatMap(SchemasTest::leaves);
      case ARRAY -> leaves(schema.getElementType());
      case MAP -> leaves(schema.getValueType());
      default -> Stream.of(schema);
    };
  }
}
