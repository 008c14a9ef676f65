package io.chirpwatch.app.demo;

import io.chirpwatch.app.cli.Stop;
import io.chirpwatch.app.kafka.BrokerAddress;
import io.chirpwatch.app.sensor.Sensor;
import io.chirpwatch.app.sim.City;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Runs the parts of a demo, each on its own thread. When any part ends, so do all. */
final class Crew {
  static final City CITY = new City(1);

  interface Part {
    void run() throws Exception;
  }

  private final Stop stop;
  private final List<Thread> threads = new ArrayList<>();
  private volatile @Nullable Exception failure;

  Crew(Stop stop) {
    this.stop = stop;
  }

  /** Starts the city's sensors, which send in real time. */
  void feed(BrokerAddress broker) {
    Instant now = Instant.now();
    for (City.Site site : City.SITES) {
      begin(
          site.name(),
          () -> {
            try (Sensor sensor = new Sensor(broker, site.name(), CITY.radio(site, now))) {
              sensor.publish(Sensor.DEFAULT_BLOCK_SAMPLES, /* realtime= */ true, stop);
            }
          });
    }
  }

  /** What there is to find, in lines for people. */
  static String cast() {
    StringBuilder text =
        new StringBuilder("Simulated sensors hear a city. These are its faulty devices:\n");
    for (City.Fault fault : CITY.faults()) {
      text.append("  %s %s\n".formatted(fault.device().devAddr(), fault.what()));
    }
    return text.toString();
  }

  void begin(String name, Part part) {
    Runnable task =
        () -> {
          try {
            part.run();
          } catch (Exception e) {
            LoggerFactory.getLogger(Crew.class).warn("{} ended", name, e);
            if (!stop.isRequested()) {
              failure = e;
            }
          } finally {
            stop.request();
          }
        };
    Thread thread = new Thread(task, "demo-" + name);
    thread.setDaemon(true);
    threads.add(thread);
    thread.start();
  }

  /** Waits until all parts have ended. */
  void join() throws InterruptedException {
    for (Thread thread : threads) {
      thread.join();
    }
  }

  /** Throws what ended the demo, if it was not asked to end. */
  void rethrow() throws Exception {
    if (failure != null) {
      throw failure;
    }
  }
}
