package io.chirpwatch.app.dashboard;

import io.chirpwatch.schemas.Alert;
import io.chirpwatch.schemas.AlertState;
import io.chirpwatch.schemas.Severity;
import io.javalin.http.Handler;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The JSON routes of docs/api.md. */
final class Api {
  private final Supplier<Store> store;
  private final BiConsumer<String, Handler> routes;

  private Api(Supplier<Store> store, BiConsumer<String, Handler> routes) {
    this.store = store;
    this.routes = routes;
  }

  static void addTo(
      BiConsumer<String, Handler> routes, Supplier<Store> store, Supplier<Answers.Status> status) {
    Api api = new Api(store, routes);
    api.get("status", List.of(), (held, query) -> status.get());
    api.get("sensors", List.of(), (held, query) -> new Answers.Sensors(held.sensors()));
    api.get("sensor", List.of("name"), Api::sensor);
    api.get("spectra", List.of("sensor", "after", "limit"), Api::spectra);
    api.get(
        "alerts",
        paged(List.of("state", "severity", "rule", "sensor", "device", "frame", "q")),
        Api::alerts);
    api.get("alert", List.of("id"), Api::alert);
    api.get("frames", paged(FrameSearch.FILTERS), FrameSearch::list);
    api.get("frame", List.of("id"), FrameSearch::one);
    api.get("devices", List.of("q", "sort", "limit"), Api::devices);
    api.get("device", List.of("id"), Api::device);
  }

  private static List<String> paged(List<String> filters) {
    return Stream.concat(filters.stream(), Stream.of("limit", "before")).toList();
  }

  private void get(String name, List<String> parameters, BiFunction<Store, Query, Object> answer) {
    routes.accept(
        "/api/" + name,
        context ->
            Json.send(
                context, answer.apply(store.get(), new Query(context.queryString(), parameters))));
  }

  private static Answers.SensorDetail sensor(Store store, Query query) {
    String name = query.required("name");
    Answers.SensorDetail sensor = store.sensor(name);
    if (sensor == null) {
      throw Refusal.notHeld("sensor", name);
    }
    return sensor;
  }

  private static Answers.Spectra spectra(Store store, Query query) {
    String sensor = query.required("sensor");
    long after = query.cursor("after", 0);
    int limit = query.limit();
    List<HeldSpectrum> held = store.spectra(sensor);
    if (held.isEmpty() && !store.hasSensor(sensor)) {
      throw Refusal.notHeld("sensor", sensor);
    }
    int seen = held.stream().map(HeldSpectrum::order).toList().indexOf(after);
    int from = Math.max(seen + 1, held.size() - limit);
    return new Answers.Spectra(
        Json.lazily(List.copyOf(held.subList(from, held.size())), HeldSpectrum::whole),
        Long.toString(held.isEmpty() ? 0 : held.get(held.size() - 1).order()),
        /* reset= */ seen < 0 || from > seen + 1);
  }

  private static Answers.Alerts alerts(Store store, Query query) {
    Page<HeldAlert> page = Page.of(store.alerts(), HeldAlert::arrival, alertFilter(query), query);
    return new Answers.Alerts(
        page.items().stream()
            .map(
                held ->
                    new Json.Extended(
                        held.summary(),
                        new Answers.AlertExtras(held.arrival().time(), held.faultKind())))
            .toList(),
        page.total(),
        page.next());
  }

  private static Predicate<HeldAlert> alertFilter(Query query) {
    Set<AlertState> states = query.choices("state", AlertState.class);
    Set<Severity> severities = query.choices("severity", Severity.class);
    Set<String> rules = query.words("rule");
    String sensor = query.optional("sensor");
    String device = query.optional("device");
    String frame = query.optional("frame");
    String text = query.search();
    return held -> {
      Alert alert = held.summary();
      return states.contains(alert.getState())
          && severities.contains(alert.getSeverity())
          && (rules.isEmpty() || rules.contains(alert.getRule()))
          && (sensor == null || held.sensors().anyMatch(sensor::equals))
          && (device == null || device.equalsIgnoreCase(alert.getDevice()))
          && (frame == null || frame.equals(alert.getFrameId()))
          && (text.isEmpty()
              || Stream.concat(
                      Stream.of(
                          alert.getRule(), held.faultKind(), alert.getMessage(), alert.getDevice()),
                      held.sensors())
                  .anyMatch(each -> each != null && holds(each, text)));
    };
  }

  private static boolean holds(String text, String lowerCase) {
    return text.toLowerCase(Locale.ROOT).contains(lowerCase);
  }

  private static Answers.AlertDetail alert(Store store, Query query) {
    String id = query.required("id");
    HeldAlert held = store.alert(id);
    if (held == null) {
      throw Refusal.notHeld("alert", id);
    }
    HeldFrame frame = held.frame();
    return new Answers.AlertDetail(held.whole(), frame == null ? null : frame.frame());
  }

  private static Answers.DeviceList devices(Store store, Query query) {
    String sort = Objects.requireNonNullElse(query.optional("sort"), "airtime");
    if (!sort.equals("airtime") && !sort.equals("recent")) {
      throw Refusal.badRequest("sort cannot be '" + sort + "'; use airtime or recent");
    }
    int limit = query.limit();
    String text = query.search();
    List<String> ids = new ArrayList<>(store.deviceIds());
    ids.removeIf(id -> !holds(id, text));
    Collections.reverse(ids);
    Map<String, Integer> open = openAlertsByDevice(store);
    Stream<Answers.Device> devices =
        ids.stream().map(id -> store.device(id, open.getOrDefault(id, 0))).filter(Objects::nonNull);
    if (sort.equals("airtime")) {
      devices = devices.sorted(Comparator.comparingDouble(Api::greatestShare).reversed());
    }
    return new Answers.DeviceList(devices.limit(limit).toList(), ids.size());
  }

  private static double greatestShare(Answers.Device device) {
    return device.airtime().isEmpty() ? 0 : Devices.share(device.airtime().get(0));
  }

  private static Answers.Device device(Store store, Query query) {
    String id = query.required("id").toLowerCase(Locale.ROOT);
    Answers.Device device = store.device(id, openAlertsByDevice(store).getOrDefault(id, 0));
    if (device == null) {
      throw Refusal.notHeld("device", id);
    }
    return device;
  }

  private static Map<String, Integer> openAlertsByDevice(Store store) {
    Map<String, Integer> open = new HashMap<>();
    store.openAlerts().forEach(held -> open.merge(held.summary().getDevice(), 1, Integer::sum));
    return open;
  }
}
