<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.chirpwatch</groupId>
    <artifactId>chirpwatch</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>

  <artifactId>chirpwatch-app</artifactId>
  <description>The command line, sensor agent, simulator and embedded broker.</description>

  <dependencies>
    <dependency>
      <groupId>io.chirpwatch</groupId>
      <artifactId>chirpwatch-jobs</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
      <version>4.7.7</version>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-api</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.logging.log4j</groupId>
      <artifactId>log4j-core</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.logging.log4j</groupId>
      <artifactId>log4j-slf4j2-impl</artifactId>
      <scope>runtime</scope>
    </dependency>
  </dependencies>
</project>
