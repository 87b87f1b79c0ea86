// explorer.html: it starts Python, puts the live widget in the place of the figure, and keeps the address up to date.
import { Manager } from "./manager.js";

const FOLDER = new URL(".", document.currentScript.src).href;
// Browsers limit how often a page may change its address.
const ADDRESS_REST_MS = 250;
const DRAWING_MS = 5000;
const find = (selector) => document.querySelector(selector);

/** What to call when Python has dealt with each message, by the message's serial number. The oldest comes first. */
const waiting = new Map();
let worker, manager, resize, addressTimer;
let lastSerial = 0;
/** The part after the # for what is on screen. */
let fragment = "";

function say(selector, text) {
  find(selector).textContent = text;
  find(selector).hidden = !text;
}

/** Without a `share` from 0 to 1, the bar only shows that something is going on. */
function showLoading(text, share) {
  if (share) find("#loading progress").value = share;
  else find("#loading progress").removeAttribute("value");
  say("#loading span", text);
  find("#loading").hidden = !text;
}

function fail(reason) {
  if (document.body.classList.contains("failed")) return;
  const live = document.body.classList.contains("live");
  document.body.classList.toggle("failed", !live);
  showLoading("");
  say(
    "#problem",
    `${live ? "Python has stopped" : "Python could not start"}: ${reason}. Reload the page to try again.`,
  );
}

function send(message, buffers = [], onIdle = () => {}) {
  waiting.set(++lastSerial, onIdle);
  worker.postMessage({ text: JSON.stringify(message), buffers, serial: lastSerial });
  return lastSerial;
}

function openAddress() {
  const asked = location.hash.slice(1);
  const names = new URLSearchParams(asked);
  const nameless = names.has("exercise") && !names.has("student");
  clearTimeout(addressTimer);
  document.body.classList.toggle("linked", Boolean(asked));
  document.body.classList.toggle("exercise", names.has("exercise"));
  document.body.classList.toggle("nameless", nameless);
  if (worker && !nameless) send({ kind: "open", page: location.href.split("#")[0], fragment: asked });
}

function followAddress(message) {
  fragment = message.fragment;
  find("#link").hidden = true;
  find("#copy").textContent = "Copy link";
  find("#copy").disabled = !fragment;
  say("#problem", message.problem ?? "");
  say("#caution", message.caution ?? "");
  clearTimeout(addressTimer);
  addressTimer = setTimeout(() => history.replaceState(null, "", `#${fragment}`), ADDRESS_REST_MS);
}

async function show({ id, problem }) {
  // The address stays as it was typed until something changes, so that a mistake in it can be corrected.
  clearTimeout(addressTimer);
  say("#problem", problem);
  resize = await manager.show(id, find("#live"));
  // The figure stays until the curves that replace it are drawn.
  const drawn = (plot) => plot.querySelector(".line[d]") && plot.querySelector(".heading");
  const plots = () => [...find("#live").querySelectorAll(".xf-plot")];
  const deadline = performance.now() + DRAWING_MS;
  while (performance.now() < deadline && !(plots().length && plots().every(drawn)))
    await new Promise((resolve) => setTimeout(resolve, 30));
  document.body.classList.add("live");
  // A frame takes its height from this page, so there the page cannot take its height from the window.
  if (parent === window) find("#live .xf-explorer")?.classList.add("xf-fitted");
  const bar = parent === window && find("#live .xf-tab-bar:has(.mod-active)");
  if (bar && bar.getBoundingClientRect().bottom > innerHeight - 150) bar.scrollIntoView();
  showLoading("");
}

function receive({ data: { text, buffers } }) {
  const message = JSON.parse(text);
  const { kind } = message;
  if (kind.startsWith("comm_")) manager.receive(message, buffers, waiting.keys().next().value);
  else if (kind === "address") followAddress(message);
  else if (kind === "show") show(message).catch((error) => fail(error.message));
  else if (kind === "problem") say("#problem", message.text);
  else if (kind === "failed") fail(message.text);
  else if (kind === "loading" && !document.body.classList.contains("failed")) {
    showLoading(`Loading ${message.name}`, message.share);
  } else if (kind === "idle") {
    // After the messages before it, which each wait for their model.
    setTimeout(waiting.get(message.serial));
    waiting.delete(message.serial);
    if (document.body.classList.contains("live")) showLoading("");
  }
}

async function copyLink() {
  const box = find("#link");
  box.value = new URL(`#${fragment}`, location).href;
  try {
    await navigator.clipboard.writeText(box.value);
    find("#copy").textContent = "Copied";
  } catch {
    // A frame, or a page without https, may not use the clipboard. The user can then copy from this box.
    box.hidden = false;
    box.focus();
    box.select();
  }
}

function start() {
  if (location.protocol === "file:")
    return fail("a browser does not run it from a file. Put this folder on a web server");
  showLoading("Loading Python and numpy");
  worker = Object.assign(new Worker(`${FOLDER}worker.js`), { onmessage: receive });
  worker.onerror = (event) => fail(event.message ?? `${FOLDER}worker.js could not be downloaded`);
  manager = new Manager(FOLDER, send);
  manager.modules.catch((error) => fail(error.message));
}

find("#copy").addEventListener("click", copyLink);
find("#who").addEventListener("submit", (event) => {
  event.preventDefault();
  location.hash += `&student=${encodeURIComponent(find("#who input").value.trim())}`;
});
window.addEventListener("hashchange", openAddress);
new ResizeObserver(() => resize?.()).observe(find("#live"));
if (parent !== window) {
  const tell = () => parent.postMessage({ xfwidgetsHeight: document.body.offsetHeight + 1 }, "*");
  new ResizeObserver(tell).observe(document.body);
}
try {
  start();
} catch (error) {
  fail(error.message);
}
openAddress();
