<?xml version="1.0" encoding="UTF-8"?>
<!-- The release. launcher/installed.sh and docker/Dockerfile know this layout. -->
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
  <id>release</id>
  <formats>
    <format>tar.gz</format>
  </formats>

  <files>
    <file>
      <source>../chirpwatch</source>
      <outputDirectory>bin</outputDirectory>
      <fileMode>0755</fileMode>
    </file>
    <file>
      <source>../jobs/${build.folder}/chirpwatch-job.jar</source>
      <outputDirectory>flink</outputDirectory>
      <fileMode>0644</fileMode>
    </file>
    <file>
      <source>${project.build.directory}/flink-rpc-akka.jar</source>
      <outputDirectory>lib</outputDirectory>
      <fileMode>0644</fileMode>
    </file>
  </files>

  <fileSets>
    <fileSet>
      <directory>..</directory>
      <outputDirectory/>
      <fileMode>0644</fileMode>
      <directoryMode>0755</directoryMode>
      <includes>
        <include>README.md</include>
        <include>.dockerignore</include>
        <include>docs/**</include>
        <!-- By name, so that a secret kept beside them stays behind. -->
        <include>docker/Dockerfile</include>
        <include>docker/compose.yaml</include>
        <include>docker/resume.sh</include>
        <include>k8s/**/*.yaml</include>
        <include>launcher/installed.sh</include>
        <include>launcher/jit.options</include>
      </includes>
    </fileSet>
    <fileSet>
      <directory>../config/third-party</directory>
      <outputDirectory>lib/third-party</outputDirectory>
      <fileMode>0644</fileMode>
    </fileSet>
  </fileSets>

  <dependencySets>
    <dependencySet>
      <outputDirectory>lib</outputDirectory>
      <outputFileNameMapping>${artifact.artifactId}.jar</outputFileNameMapping>
      <fileMode>0644</fileMode>
      <includes>
        <include>io.chirpwatch:*</include>
      </includes>
    </dependencySet>
    <dependencySet>
      <outputDirectory>lib/third-party</outputDirectory>
      <fileMode>0644</fileMode>
      <excludes>
        <exclude>io.chirpwatch:*</exclude>
      </excludes>
    </dependencySet>
  </dependencySets>
</assembly>
