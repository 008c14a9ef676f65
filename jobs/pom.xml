<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.chirpwatch</groupId>
    <artifactId>chirpwatch</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>

  <artifactId>chirpwatch-jobs</artifactId>
  <description>The Flink pipeline, and the jobs that run it on Kafka and on files.</description>

  <dependencies>
    <dependency>
      <groupId>io.chirpwatch</groupId>
      <artifactId>chirpwatch-schemas</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.chirpwatch</groupId>
      <artifactId>chirpwatch-radio</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
