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
    <dependency>
      <groupId>org.apache.flink</groupId>
      <artifactId>flink-streaming-java</artifactId>
      <version>${flink.version}</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.apache.flink</groupId>
      <artifactId>flink-clients</artifactId>
      <version>${flink.version}</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.apache.flink</groupId>
      <artifactId>flink-connector-base</artifactId>
      <version>${flink.version}</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.apache.flink</groupId>
      <artifactId>flink-avro</artifactId>
      <version>${flink.version}</version>
    </dependency>
    <dependency>
      <groupId>org.apache.flink</groupId>
      <artifactId>flink-connector-kafka</artifactId>
      <version>${flink-kafka.version}</version>
    </dependency>
    <dependency>
      <groupId>org.apache.flink</groupId>
      <artifactId>flink-test-utils</artifactId>
      <version>${flink.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <profiles>
    <profile>
      <id>packages</id>
      <activation>
        <property>
          <name>!launcher</name>
        </property>
      </activation>
      <build>
        <plugins>
          <plugin>
            <!-- The job jar: this module, and what it needs that a Flink distribution lacks. -->
            <artifactId>maven-shade-plugin</artifactId>
            <version>3.6.1</version>
            <executions>
              <execution>
                <phase>package</phase>
                <goals>
                  <goal>shade</goal>
                </goals>
                <configuration>
                  <outputFile>${project.build.directory}/chirpwatch-job.jar</outputFile>
                  <createDependencyReducedPom>false</createDependencyReducedPom>
                  <artifactSet>
                    <excludes>
                      <!-- In flink-dist. -->
                      <exclude>at.yawk.lz4:lz4-java</exclude>
                      <exclude>com.google.code.findbugs:jsr305</exclude>
                      <exclude>org.apache.commons:commons-lang3</exclude>
                      <exclude>org.slf4j:slf4j-api</exclude>
                      <exclude>org.xerial.snappy:snappy-java</exclude>
                      <!-- For the compiler only. -->
                      <exclude>org.jetbrains:annotations</exclude>
                      <exclude>org.jspecify:jspecify</exclude>
                    </excludes>
                  </artifactSet>
                  <!-- flink-dist has older ones, which would win if the jar were put in Flink's lib. -->
                  <relocations>
                    <relocation>
                      <pattern>org.apache.commons.compress</pattern>
                      <shadedPattern>io.chirpwatch.shaded.commons.compress</shadedPattern>
                    </relocation>
                    <relocation>
                      <pattern>org.apache.commons.io</pattern>
                      <shadedPattern>io.chirpwatch.shaded.commons.io</shadedPattern>
                    </relocation>
                  </relocations>
                  <filters>
                    <filter>
                      <artifact>*:*</artifact>
                      <excludes>
                        <exclude>**/module-info.class</exclude>
                        <exclude>META-INF/DEPENDENCIES</exclude>
                        <exclude>META-INF/MANIFEST.MF</exclude>
                      </excludes>
                    </filter>
                  </filters>
                  <transformers>
                    <transformer implementation="org.apache.maven.plugins.shade.resource.ManifestResourceTransformer">
                      <mainClass>io.chirpwatch.jobs.MonitorJob</mainClass>
                      <manifestEntries>
                        <Multi-Release>true</Multi-Release>
                      </manifestEntries>
                    </transformer>
                    <transformer implementation="org.apache.maven.plugins.shade.resource.ServicesResourceTransformer"/>
                    <transformer implementation="org.apache.maven.plugins.shade.resource.AppendingTransformer">
                      <resource>META-INF/LICENSE</resource>
                    </transformer>
                    <transformer implementation="org.apache.maven.plugins.shade.resource.AppendingTransformer">
                      <resource>META-INF/LICENSE.txt</resource>
                    </transformer>
                    <transformer implementation="org.apache.maven.plugins.shade.resource.AppendingTransformer">
                      <resource>META-INF/NOTICE</resource>
                    </transformer>
                    <transformer implementation="org.apache.maven.plugins.shade.resource.AppendingTransformer">
                      <resource>META-INF/NOTICE.txt</resource>
                    </transformer>
                    <transformer implementation="org.apache.maven.plugins.shade.resource.IncludeResourceTransformer">
                      <resource>META-INF/THIRD-PARTY.txt</resource>
                      <file>${maven.multiModuleProjectDirectory}/config/third-party/THIRD-PARTY.txt</file>
                    </transformer>
                  </transformers>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
