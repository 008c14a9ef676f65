// The dashboard: shows the view that the address names, and keeps it up to date.

/** @import {Status} from "./core/answers.js" */
/** @import {Route} from "./core/screen.js" */

import { ApiError, get } from "./core/api.js";
import { parameter } from "./core/links.js";
import { poll } from "./core/poll.js";
import { startRouter } from "./core/router.js";
import { screen } from "./core/screen.js";
import { shell } from "./core/shell.js";
import { alertView } from "./views/alert.js";
import { alertsView } from "./views/alerts.js";
import { deviceView } from "./views/device.js";
import { devicesView } from "./views/devices.js";
import { fleetView } from "./views/fleet.js";
import { frameView } from "./views/frame.js";
import { framesView } from "./views/frames.js";
import { sensorView } from "./views/sensor.js";

const RETRY_MS = 2000;

/** @type {Route} */
const FLEET = { title: "Fleet", list: "/", everyMs: 2000, view: fleetView };

/** @type {Map<string, Route>} */
const ROUTES = new Map([
  ["/", FLEET],
  ["/sensors", FLEET],
  ["/sensor", { title: "Sensor", list: "/", key: "name", everyMs: 1000, view: sensorView }],
  ["/alerts", { title: "Alerts", list: "/alerts", everyMs: 2000, view: alertsView }],
  ["/alert", { title: "Alert", list: "/alerts", key: "id", everyMs: 4000, view: alertView }],
  ["/frames", { title: "Frames", list: "/frames", everyMs: 1000, view: framesView }],
  ["/frame", { title: "Frame", list: "/frames", key: "id", everyMs: 4000, view: frameView }],
  ["/devices", { title: "Devices", list: "/devices", everyMs: 2000, view: devicesView }],
  ["/device", { title: "Device", list: "/devices", key: "id", everyMs: 2000, view: deviceView }],
]);

const page = shell(document.body);
/** @type {?ReturnType<typeof screen>} */
let shown = null;
/** @type {?number} */
let scrollToRestore = null;

const pollNow = poll(async (signal) => {
  /** @type {?Status} */
  let status = null;
  try {
    status = await get("status", {}, signal);
    await shown?.refresh(status, signal);
    signal.throwIfAborted();
  } catch (error) {
    if (!signal.aborted) {
      const gone = error instanceof ApiError && error.status === null;
      page.showStatus(gone ? null : status);
      shown?.fail(error);
    }
    return RETRY_MS;
  }
  page.showStatus(status);
  if (scrollToRestore !== null) {
    scrollTo(0, scrollToRestore);
    scrollToRestore = null;
  }
  return shown?.route?.everyMs ?? RETRY_MS;
});

startRouter((scrollY) => {
  const named = ROUTES.get(location.pathname.replace(/(.)\/$/, "$1"));
  const subject = named?.key ? parameter(named.key) : "";
  const route = named?.key && subject === "" ? undefined : named;
  // A change of filter, order or page keeps the view, and with it the focus.
  if (!shown || shown.route !== route || shown.subject !== subject) {
    const isFirst = !shown;
    shown?.destroy();
    shown = screen(page.main, route, subject);
    page.showSection(route?.list);
    scrollTo(0, 0);
    if (!isFirst) {
      shown.focus();
    }
  }
  scrollToRestore = scrollY;
  pollNow();
});
