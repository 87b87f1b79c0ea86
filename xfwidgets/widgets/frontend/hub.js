// What the views of one model share in the page, even across cells: the probe under the pointer, and its trace.
import { sweep } from "../../render/frontend/stops.js";
import { describe } from "../../render/frontend/words.js";
import { watchControls } from "./controls.js";

class Hub {
  layers = new Set();
  /** The reading that shows in place of the model's own, if one does. */
  reading = null;
  endTrace = null;
  /** How many times the kernel has been heard from. */
  answers = 0;

  constructor(key) {
    this.key = key;
  }

  show(reading, wording) {
    if (reading === this.reading) return;
    this.reading = reading;
    for (const layer of this.layers) layer.drawProbe();
    const text = reading ? describe(reading, wording) : "";
    for (const readout of document.querySelectorAll(`[data-xf-readout="${this.key}"]`)) readout.textContent = text;
  }

  toggleTrace() {
    const layers = [...this.layers].filter((one) => one.stops);
    const layer = layers.find((one) => !one.scene.rim) ?? layers[0];
    if (this.endTrace || !layer) return this.endTrace?.();
    this.endTrace = sweep(layer.stops, (reading) => {
      if (!reading) this.endTrace = null;
      for (const one of this.layers) one.drawTraced(layer.stops, reading);
      this.show(reading, layer.scene.wording);
    });
  }
}

/** Each widget runs its own copy of this module, so the hubs are kept where all can find them. */
export function hubFor(key) {
  const name = Symbol.for("xfwidgets.hubs");
  if (!globalThis[name]) {
    globalThis[name] = new Map();
    watchControls(globalThis[name]);
  }
  const hubs = globalThis[name];
  if (!hubs.has(key)) hubs.set(key, new Hub(key));
  return hubs.get(key);
}
