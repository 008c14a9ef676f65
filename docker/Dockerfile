# Two images. The context is the root of a checkout, or of an unpacked release:
#   docker build -f docker/Dockerfile --target job -t chirpwatch-job:0.1.0 .
#   docker build -f docker/Dockerfile --target app -t chirpwatch-app:0.1.0 .

FROM maven:3.9-eclipse-temurin-17 AS release
WORKDIR /source
COPY . .
RUN mkdir /release \
 && if [ -f pom.xml ]; then \
      mvn --batch-mode --no-transfer-progress -Dquick -Prelease -Dmaven.test.skip package \
      && tar -xzf app/target/quick/chirpwatch-*.tar.gz -C /release --strip-components 1; \
    else \
      cp -R bin docker flink launcher lib /release; \
    fi \
 && chmod -R a+rX /release

# Flink with the job jar: a JobManager or a TaskManager.
FROM flink:2.2.1-java17 AS job
USER root
# A new volume takes this folder's owner.
RUN install -d -o flink -g flink /var/lib/chirpwatch \
 && java --add-modules=jdk.incubator.vector -version
COPY --from=release /release/flink/chirpwatch-job.jar /opt/flink/usrlib/
COPY --from=release /release/launcher/jit.options /release/docker/resume.sh /opt/chirpwatch/
# Flink's own user, by number, so that Kubernetes can tell that it is not root.
USER 9999:9999

# The chirpwatch command: the dashboard, a sensor, the simulator.
FROM eclipse-temurin:17-jre-noble AS app
RUN groupadd --gid 10001 chirpwatch \
 && useradd --uid 10001 --gid chirpwatch --home-dir /data --no-create-home chirpwatch \
 && install -d -o chirpwatch -g chirpwatch /data
COPY --from=release /release/bin /opt/chirpwatch/bin
COPY --from=release /release/launcher /opt/chirpwatch/launcher
COPY --from=release /release/lib /opt/chirpwatch/lib
ENV PATH=/opt/chirpwatch/bin:$PATH
WORKDIR /data
USER 10001:10001
EXPOSE 8080
ENTRYPOINT ["chirpwatch"]
CMD ["--help"]
