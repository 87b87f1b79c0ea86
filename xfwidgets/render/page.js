// Draws frames that Python computed. Every number here is a place on a panel; none is a frequency or a gain.
const MARGIN = { left: 50, right: 12, top: 26, bottom: 40 };
const [PROTOTYPE, MAP, RESPONSE] = [0, 1, 2];
const find = (selector) => document.querySelector(selector);

async function unpack() {
  const bytes = Uint8Array.from(atob(find("#data").textContent), (character) => character.charCodeAt(0));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
}

const data = await unpack();
const { grid } = data;
const probeInput = find("#probe input");
let frame = data.frames.find((one) => one.panels);
let probePlace = data.probe;

function add(parent, tag, attributes = {}, text = "") {
  const drawn = tag === "svg" || parent instanceof SVGElement;
  const node = drawn ? document.createElementNS("http://www.w3.org/2000/svg", tag) : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.textContent = text;
  return parent.appendChild(node);
}

function nearest(costs) {
  return costs.indexOf(Math.min(...costs));
}

class Panel {
  constructor(index) {
    this.index = index;
    this.root = add(find("#panels"), "svg", { role: "img" });
    for (const type of ["pointermove", "pointerdown"]) this.root.addEventListener(type, (event) => this.point(event));
  }

  x = (place) => (place / grid) * this.width;
  y = (place) => (1 - place / grid) * this.height;

  stroke(parent, role, strokes) {
    const points = (stroke) => stroke.map(([x, y]) => `${this.x(x).toFixed(2)},${this.y(y).toFixed(2)}`).join("L");
    add(parent, "path", { class: role, d: strokes.map((s) => `M${points(s)}${s.length > 1 ? "" : "h0"}`).join("") });
  }

  draw() {
    const panel = frame.panels[this.index];
    const box = this.root.getBoundingClientRect();
    const width = (this.width = Math.max(box.width - MARGIN.left - MARGIN.right, 1));
    const height = (this.height = Math.max(box.height - MARGIN.top - MARGIN.bottom, 1));
    this.root.replaceChildren();
    this.root.setAttribute("aria-label", `${panel.title}: ${panel.y.title} over ${panel.x.title}`);
    const body = add(this.root, "g", { transform: `translate(${MARGIN.left},${MARGIN.top})` });
    add(body, "text", { class: "heading", x: width / 2, y: -12 }, panel.title);
    add(body, "text", { x: width / 2, y: height + 30 }, panel.x.title);
    add(body, "text", { transform: `translate(-42,${height / 2}) rotate(-90)` }, panel.y.title);
    panel.x.places.forEach((x, i) => {
      this.stroke(body, "grid", [[[x, 0], [x, grid]]]);
      add(body, "text", { class: "tick", x: this.x(x), y: height + 12 }, panel.x.labels[i]);
    });
    panel.y.places.forEach((y, i) => {
      this.stroke(body, "grid", [[[0, y], [grid, y]]]);
      add(body, "text", { class: "tick beside", x: -4, y: this.y(y) }, panel.y.labels[i]);
    });
    add(body, "rect", { class: "border", width, height });
    const plot = add(body, "svg", { width, height });
    for (const [role, strokes] of Object.entries(panel.traces)) this.stroke(plot, role, strokes.map(places));
    this.probe = add(plot, "g");
    for (const [text, x, y, tone, anchor] of panel.notes) {
      const style = `fill:var(--xf-${tone});text-anchor:${anchor}`;
      add(plot, "text", { class: "note", x: this.x(x), y: this.y(y), style }, text);
    }
  }

  drawProbe(stop) {
    const { f, omega, mapped, gain, twins } = frame.stops;
    const x = (this.index === PROTOTYPE ? omega : f)[stop];
    const y = (this.index === MAP ? mapped : gain)[stop];
    const others = this.index === RESPONSE ? twins[stop] : [];
    this.probe.replaceChildren();
    this.stroke(this.probe, "probe-line", [[[x, 0], [x, grid]]]);
    this.stroke(this.probe, "probe-link", [[[this.index === PROTOTYPE ? grid : 0, y], [Math.max(x, ...others), y]]]);
    if (this.index === MAP) this.stroke(this.probe, "probe-link", twins[stop].map((twin) => [[twin, 0], [twin, grid]]));
    if (y < 0 || y > grid) return;
    for (const role of ["probe-twin", "probe-hole"]) this.stroke(this.probe, role, others.map((twin) => [[twin, y]]));
    this.stroke(this.probe, "probe-dot", [[[x, y]]]);
  }

  point(event) {
    const place = ((event.clientX - this.root.getBoundingClientRect().left - MARGIN.left) / this.width) * grid;
    const { f, omega, branch } = frame.stops;
    // Several stops share each place on the prototype. The probe keeps to its own branch of the map if it can.
    const detour = (stop) => (branch[stop] === branch[probeInput.value] ? 0 : grid / 12);
    const costs = this.index === PROTOTYPE
      ? omega.map((x, stop) => Math.abs(x - place) + detour(stop))
      : f.map((x) => Math.abs(x - place));
    moveProbe(nearest(costs));
  }
}

function places(steps) {
  const points = [];
  for (let i = 0, x = 0, y = 0; i < steps.length; i += 2) points.push([(x += steps[i]), (y += steps[i + 1])]);
  return points;
}

function showProbe(stop) {
  probeInput.max = frame.stops.f.length - 1;
  probeInput.value = stop;
  probeInput.setAttribute("aria-valuetext", frame.stops.text[stop]);
  find("#probe span").textContent = frame.stops.text[stop];
  for (const panel of panels) panel.drawProbe(stop);
}

function moveProbe(stop) {
  probePlace = frame.stops.f[stop];
  showProbe(stop);
}

function show() {
  let index = 0;
  for (const { input, output, labels } of sliders) {
    index = index * labels.length + input.valueAsNumber;
    output.textContent = labels[input.value];
    input.setAttribute("aria-valuetext", labels[input.value]);
  }
  const { reason } = data.frames[index];
  document.body.classList.toggle("impossible", Boolean(reason));
  find("#reason").hidden = !reason;
  find("#reason").textContent = reason ? `No design here: ${reason}.` : "";
  find("#status").replaceChildren();
  if (!reason) {
    frame = data.frames[index];
    const [verdict, ...facts] = frame.facts;
    const [look, sign] = { true: ["met", "✓ "], false: ["missed", "✗ "], null: ["", ""] }[frame.met];
    add(find("#status"), "b", { class: look }, sign + verdict);
    find("#status").append(["", ...facts].join(" · "));
  }
  for (const panel of panels) panel.draw();
  showProbe(nearest(frame.stops.f.map((x) => Math.abs(x - probePlace))));
}

const panels = [PROTOTYPE, MAP, RESPONSE].map((index) => new Panel(index));
const sliders = data.sliders.map(({ title, labels, start }) => {
  const label = add(find("#sliders"), "label", {}, title);
  const input = add(label, "input", { type: "range", min: 0, max: labels.length - 1, value: start, "aria-label": title });
  input.addEventListener("input", show);
  return { input, output: add(label, "output"), labels };
});
probeInput.addEventListener("input", () => moveProbe(probeInput.valueAsNumber));
new ResizeObserver(show).observe(find("#panels"));
