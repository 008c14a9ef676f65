package io.chirpwatch.app.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.core.Appender;
import org.apache.logging.log4j.core.Filter;
import org.apache.logging.log4j.core.LogEvent;
import org.apache.logging.log4j.core.LoggerContext;
import org.apache.logging.log4j.core.appender.RollingFileAppender;
import org.apache.logging.log4j.core.appender.rolling.DefaultRolloverStrategy;
import org.apache.logging.log4j.core.appender.rolling.SizeBasedTriggeringPolicy;
import org.apache.logging.log4j.core.config.Configuration;
import org.apache.logging.log4j.core.config.LoggerConfig;
import org.apache.logging.log4j.core.filter.AbstractFilter;
import org.apache.logging.log4j.core.layout.PatternLayout;
import org.jspecify.annotations.Nullable;

/** Where Flink, Kafka and Chirpwatch log: nowhere, until a command names a file. */
public final class Logs {
  private static final String APPENDER = "file";

  /** Flink says these every second, and in a day they would push all else out of the log. */
  private static final Filter WITHOUT_ROUTINE =
      new AbstractFilter() {
        private final Pattern routine =
            Pattern.compile("(Triggering|Completed|Marking) checkpoint \\d");

        @Override
        public Result filter(LogEvent event) {
          return routine.matcher(event.getMessage().getFormattedMessage()).lookingAt()
              ? Result.DENY
              : Result.NEUTRAL;
        }
      };

  private static @Nullable Path current;

  private Logs() {}

  /** Appends the process's log to a file, which rolls over at 20 MB and keeps two older parts. */
  public static synchronized void toFile(Path file) throws IOException {
    Path absolute = file.toAbsolutePath();
    Files.createDirectories(absolute.getParent());
    // Log4j would only mutter about a file that it cannot open.
    Files.newOutputStream(absolute, StandardOpenOption.CREATE, StandardOpenOption.APPEND).close();
    off();
    LoggerContext context = LoggerContext.getContext(false);
    Configuration config = context.getConfiguration();
    Appender appender =
        RollingFileAppender.newBuilder()
            .setName(APPENDER)
            .setConfiguration(config)
            .setFileName(absolute.toString())
            .setFilePattern(absolute.toString().replace("%", "%%") + ".%i")
            .setPolicy(SizeBasedTriggeringPolicy.createPolicy("20MB"))
            .setStrategy(DefaultRolloverStrategy.newBuilder().setMax("2").setConfig(config).build())
            .setLayout(PatternLayout.newBuilder().setPattern("%d %-5p [%t] %c - %m%n").build())
            .build();
    appender.start();
    config.getRootLogger().addAppender(appender, null, WITHOUT_ROUTINE);
    config.getRootLogger().setLevel(Level.INFO);
    context.updateLoggers();
    current = file;
  }

  /** Stops logging and closes the file. */
  public static synchronized void off() {
    LoggerContext context = LoggerContext.getContext(false);
    LoggerConfig root = context.getConfiguration().getRootLogger();
    Appender appender = root.getAppenders().get(APPENDER);
    root.setLevel(Level.OFF);
    root.removeAppender(APPENDER);
    context.updateLoggers();
    if (appender != null) {
      appender.stop();
    }
    current = null;
  }

  static synchronized Optional<Path> file() {
    return Optional.ofNullable(current);
  }
}
