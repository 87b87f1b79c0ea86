// An axis as scene/axis.py has it: values laid along a panel from position 0 to position 1.

export const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

/** The smallest of 1, 2 or 5 times a power of ten that is at least `least`. */
export function roundStep(least) {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * [1, 2, 5, 10].find((multiple) => multiple * power >= least * (1 - 1e-9));
}

/** A whole number of steps, without the last-digit error of the product. */
export const onStep = (value, step) => Number((Math.round(value / step) * step).toPrecision(14));

export class Axis {
  constructor(data) {
    Object.assign(this, data);
    const ends = [this.straighten(this.low), this.straighten(this.high)];
    [this.start, this.end] = this.backwards ? ends.reverse() : ends;
  }

  straighten(value) {
    if (this.scale === "log") return Math.log(Math.max(value, 1e-300));
    return this.scale === "mirror" ? Math.asinh(value / this.knee) : value;
  }

  bend(straight) {
    if (this.scale === "log") return Math.exp(straight);
    return this.scale === "mirror" ? this.knee * Math.sinh(straight) : straight;
  }

  /** Far positions are moved in to just outside the panel. */
  position(value) {
    return clamp((this.straighten(value) - this.start) / (this.end - this.start), -0.5, 1.5);
  }

  value(position) {
    return this.bend(this.start + (this.end - this.start) * position);
  }

  /** A round step that covers at least a share of the axis, at a position. */
  step(position, share) {
    return roundStep(Math.abs(this.value(position + share / 2) - this.value(position - share / 2)));
  }

  /** The value at a position, rounded to about what a pixel can tell apart. */
  snapped(position) {
    return onStep(this.value(position), this.step(position, 0.002));
  }

  /** The axis that shows what lies between two positions on this one, as far as its limits allow. */
  between(from, to) {
    const [least, most] = this.limits.map((limit) => this.straighten(limit));
    const ends = [from, to].map((position) => this.start + (this.end - this.start) * position);
    const width = Math.min(Math.abs(ends[1] - ends[0]), most - least);
    const start = clamp(Math.min(...ends), least, most - width);
    const digits = clamp(
      Math.ceil(Math.log10(Math.abs(this.bend(start) / (this.bend(start + width) - this.bend(start))) + 1)) + 4,
      1,
      15,
    );
    const [low, high] = [start, start + width].map((end) =>
      clamp(Number(this.bend(end).toPrecision(digits)), ...this.limits),
    );
    return high - low > 1e-9 * Math.abs(high) ? new Axis({ ...this, low, high }) : this;
  }
}
