// The records as `tail` prints them. records.avdl gives each field's meaning and unit.

/** @typedef {"pass" | "fail" | "inconclusive"} Verdict */

/**
 * @typedef {object} Frame
 * @property {string} id
 * @property {string} sensor
 * @property {string} time
 * @property {number} start_sample
 * @property {number} frequency_hz
 * @property {number} bandwidth_hz
 * @property {number} sf
 * @property {?string} coding_rate
 * @property {?number} sync_word
 * @property {boolean} inverted
 * @property {number} airtime_s
 * @property {?string} payload
 * @property {"ok" | "bad" | "absent"} crc
 * @property {?number} snr_db
 * @property {?number} power_dbfs
 * @property {?number} power_dbm
 * @property {?string} device
 * @property {{mask: Verdict, shape: Verdict, band: Verdict}} verdicts
 * @property {Record<string, string>} reasons
 * @property {?number} occupied_bandwidth_hz
 * @property {?number} spectrum_distance_db
 * @property {?number} mask_margin_db
 * @property {?string} region
 * @property {?number} preamble_symbols
 * @property {?boolean} low_data_rate
 * @property {boolean} implicit_header
 * @property {?string} rejection
 * @property {string} kind
 * @property {?string} transmitter
 */

/** @typedef {{latitude_deg: number, longitude_deg: number, altitude_m: ?number}} Position */
/** @typedef {{frequency_hz: number, bandwidth_hz: number, busy: number}} ChannelOccupancy */

/**
 * @typedef {object} Spectrum
 * @property {string} sensor
 * @property {string} time
 * @property {number} start_sample
 * @property {number} duration_s
 * @property {?number} center_hz
 * @property {number} first_bin_hz
 * @property {number} bin_width_hz
 * @property {(?number)[]} mean_dbfs_per_hz
 * @property {(?number)[]} peak_dbfs_per_hz
 * @property {?number} full_scale_dbm
 * @property {?Position} position
 * @property {number[]} occupancy
 * @property {ChannelOccupancy[]} channel_occupancy
 */

/** @typedef {{low_hz: number, high_hz: number}} OffsetRange */

/**
 * @typedef {object} Fault
 * @property {string} kind
 * @property {OffsetRange[]} ranges
 * @property {number} carrier_hz
 * @property {number} bandwidth_hz
 * @property {?OffsetRange} sub_band
 */

/**
 * @typedef {object} Curves
 * @property {number} first_offset_hz
 * @property {number} step_hz
 * @property {string} unit
 * @property {(?number)[]} measured
 * @property {(?number)[]} ideal
 * @property {(?number)[]} noise
 * @property {(?number)[]} limit
 * @property {?Fault} fault
 */

/**
 * @typedef {object} Alert
 * @property {string} id
 * @property {string} rule
 * @property {"info" | "warning" | "critical"} severity
 * @property {string} sensor
 * @property {string} time
 * @property {?string} frame_id
 * @property {?string} device
 * @property {number} measured
 * @property {number} limit
 * @property {string} unit
 * @property {string[]} assumptions
 * @property {string} message
 * @property {?number} offset_hz
 * @property {?Curves} [curves]
 * @property {?string} [fault_kind] stands for `curves.fault.kind` where the curves are left out
 * @property {"event" | "open" | "cleared"} state
 * @property {number} count
 * @property {?string} last_time
 * @property {?string} cleared_time
 * @property {string[]} sensors
 * @property {?number} power_dbm
 */

/** @typedef {{name: string, low_hz: number, high_hz: number}} SubBand */

export {};
