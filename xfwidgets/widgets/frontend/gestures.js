// What a pointer does between going down and coming up. Each gesture has `move(point)` and `end(moved)`.
//
// A point holds a `pixel` from the plot's top left corner and a `place`, which is its position on both axes.
import { slid } from "./handle_values.js";

/** The message for the present values of one ring, or of a band's two. */
export function dragOf(rings) {
  const { field, entry } = rings[0].handle;
  return { drag: { field, entry, values: rings.map((ring) => ring.value) } };
}

/** Move rings to some values at once, and have the kernel follow. */
export function moveRings(layer, rings, values) {
  if (!values || rings.every((ring, i) => ring.value === values[i])) return;
  rings.forEach((ring, i) => (ring.moved = values[i]));
  layer.handles.highlight(rings);
  layer.pacer.offer(dragOf(rings));
}

function letGo(layer, rings) {
  if (rings[0].moved !== null) layer.pacer.send({ ...dragOf(rings), done: true });
}

export function dragEdge(layer, ring, start) {
  const along = ring.sideways ? 0 : 1;
  const offset = ring.at - start.place[along];
  ring.node.focus({ preventScroll: true });
  layer.handles.highlight([ring]);
  return {
    rings: [ring],
    move: ({ place }) => moveRings(layer, [ring], [ring.values.at(place[along] + offset, ring.value)]),
    end: (moved) =>
      moved || Math.hypot(...ring.centre.map((c, i) => c - start.pixel[i])) < layer.handles.size
        ? letGo(layer, [ring])
        : layer.click(start),
  };
}

export function slideBand(layer, rings, start) {
  const [lower, upper] = rings.map((ring) => ring.values);
  return {
    rings,
    move: ({ place }) => moveRings(layer, rings, slid(lower, upper, place[0] - start.place[0])),
    end: (moved) => (moved ? letGo(layer, rings) : layer.click(start)),
  };
}

export function dragProbe(layer, start) {
  let last = start;
  return {
    move: (point) => layer.hover((last = point)),
    end: () => layer.click(last),
  };
}

/** Drag some of the axes along, by their names. */
export function pan(layer, names, start) {
  const before = layer.wantedAxes();
  return {
    move({ place }) {
      const shift = (name) => start.place["xy".indexOf(name)] - place["xy".indexOf(name)];
      layer.zoom(names, (name) => before[name].between(shift(name), 1 + shift(name)));
    },
    end: (moved) => moved || names.length < 2 || layer.click(start),
  };
}

/** Keep what is under two fingers under them. `fingers` is a live map of their points. */
export function pinch(layer, fingers) {
  const measure = () => {
    const [one, other] = fingers.values();
    const middle = [0, 1].map((i) => (one.place[i] + other.place[i]) / 2);
    return { middle, apart: Math.max(Math.hypot(one.pixel[0] - other.pixel[0], one.pixel[1] - other.pixel[1]), 20) };
  };
  const [before, start] = [layer.wantedAxes(), measure()];
  return {
    move() {
      const now = measure();
      const scale = start.apart / now.apart;
      layer.zoom(layer.scene.square ? "xy" : layer.mainAxis, (name) => {
        const from = start.middle["xy".indexOf(name)] - scale * now.middle["xy".indexOf(name)];
        return before[name].between(from, from + scale);
      });
    },
    end() {},
  };
}
