// The shapes of the server's answers. docs/api.md explains each field.

/** @import {Alert, Frame, Spectrum} from "../shared/records.js" */

/**
 * @typedef {object} Status
 * @property {"starting" | "catching-up" | "live" | "disconnected"} state
 * @property {string | null} problem
 * @property {boolean | null} job_running
 * @property {string} now
 * @property {string | null} history_from
 * @property {number} sensors
 * @property {number} frames
 * @property {number} devices
 * @property {number} open_alerts
 * @property {number} dropped_open_alerts
 * @property {number} unreadable_records
 */

/**
 * @typedef {object} Sensor
 * @property {string} name
 * @property {string} health
 * @property {string} last_heard
 * @property {number | null} lag_s
 * @property {number | null} noise_dbfs_per_hz
 * @property {number | null} full_scale_dbm
 * @property {number | null} center_hz
 * @property {number | null} rate_hz
 * @property {string | null} region
 * @property {{latitude_deg: number, longitude_deg: number} | null} position
 * @property {number} frames_per_minute
 * @property {number[]} traffic
 * @property {number} open_alerts
 */

/** @typedef {{from_hz: number, to_hz: number, duty_cycle_percent: number | null}} RuledBand */
/** @typedef {{frequency_hz: number, bandwidth_hz: number, busy: number}} Channel */
/** @typedef {Sensor & {sub_bands: RuledBand[], channels: Channel[]}} SensorDetail */

/** @typedef {Alert & {received: string}} ListedAlert */
/** @typedef {Frame & {received: string, heard_by: string[]}} ListedFrame */

/**
 * @typedef {object} Airtime
 * @property {string} region
 * @property {string} sub_band
 * @property {number} frames
 * @property {number} airtime_s
 * @property {number} peak_airtime_s
 * @property {number} allowance_s
 * @property {boolean} certain
 */

/**
 * @typedef {object} Device
 * @property {string} id
 * @property {string} kind
 * @property {string} last_heard
 * @property {string[]} sensors
 * @property {number} open_alerts
 * @property {Airtime[]} airtime
 */

/** @typedef {{total: number, next: string | null}} Paged */

/**
 * What each route under /api gives.
 *
 * @typedef {object} Answers
 * @property {Status} status
 * @property {{sensors: Sensor[]}} sensors
 * @property {SensorDetail} sensor
 * @property {{spectra: Spectrum[], cursor: string, reset: boolean}} spectra
 * @property {Paged & {alerts: ListedAlert[]}} alerts
 * @property {{alert: Alert, frame: Frame | null}} alert
 * @property {Paged & {frames: ListedFrame[]}} frames
 * @property {{frame: Frame, heard_by: Frame[]}} frame
 * @property {{devices: Device[], total: number}} devices
 * @property {Device} device
 */

export {};
