/** A new last child of `parent`. Its text stays text. */
export function add(parent, tag, attributes = {}, text = "") {
  const drawn = tag === "svg" || parent instanceof SVGElement;
  const node = drawn ? document.createElementNS("http://www.w3.org/2000/svg", tag) : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  if (text) node.textContent = text;
  return parent.appendChild(node);
}

/** An SVG path through lists of [x, y] in pixels. A lone point becomes a dot. */
export function pathThrough(strokes) {
  const points = (stroke) => stroke.map(([x, y]) => `${x.toFixed(2)},${y.toFixed(2)}`).join("L");
  return strokes.map((stroke) => `M${points(stroke)}${stroke.length > 1 ? "" : "h0"}`).join("");
}
