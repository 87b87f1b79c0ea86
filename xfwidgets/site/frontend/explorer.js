// explorer.html: it starts Python, puts the live widget in the place of the figure, and keeps the address up to date.
import { forgetAnswers, keepAnswers, keepStudent, keptAnswers, lastStudent } from "./answers.js";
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
/** Whether a box holds an entry that was refused, which no link has. */
let refused = false;
/**
 * The exercise on screen: the key of its answers, their names, and the part after the # without them. `other` is that
 * part with the answers that this browser has `kept`, if those differ.
 */
let exercise;
let reloaded = ["reload", "back_forward"].includes(performance.getEntriesByType("navigation")[0]?.type);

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
  const nameless = names.has("exercise") && !names.has("student") && names.get("exercise") !== "own";
  exercise = undefined;
  find("#hand-in").hidden = find("#other").hidden = true;
  if (nameless) find("#who input").value = lastStudent();
  clearTimeout(addressTimer);
  document.body.classList.toggle("linked", Boolean(asked));
  document.body.classList.toggle("exercise", names.has("exercise"));
  document.body.classList.toggle("nameless", nameless);
  if (worker && !nameless)
    send({ kind: "open", page: location.href.split("#")[0], fragment: asked, kept: keptAnswers(), reloaded });
  reloaded = false;
}

const wholeLink = () => new URL(`#${fragment}`, location).href;

function followAddress(message) {
  ({ fragment, refused } = message);
  find("#link").hidden = true;
  find("#hand-in textarea").value = wholeLink();
  find("#copy").textContent = "Copy link";
  find("#copy-answers").textContent = "Copy the link with my answers";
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
  if (parent === window) find("#live > .xf-explorer:last-child")?.classList.add("xf-fitted");
  const bar = parent === window && find("#live > :last-child .xf-tab-bar:has(.mod-active)");
  if (bar && bar.getBoundingClientRect().bottom > innerHeight - 150) bar.scrollIntoView();
  find("#hand-in").hidden = !exercise;
  find("#other").hidden = !exercise?.other;
  showLoading("");
}

function receive({ data: { text, buffers } }) {
  const message = JSON.parse(text);
  const { kind } = message;
  if (kind.startsWith("comm_")) manager.receive(message, buffers, waiting.keys().next().value);
  else if (kind === "address") followAddress(message);
  else if (kind === "exercise") exercise = message;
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

/** Enter what is being typed, and wait until Python has dealt with everything. */
async function settle() {
  document.activeElement?.blur();
  do await new Promise((resolve) => send({ kind: "wait" }, [], () => setTimeout(resolve)));
  while (waiting.size);
}

async function copyLink(button, box) {
  button.textContent = "Copying";
  await settle();
  if (!fragment) return;
  box.value = wholeLink();
  try {
    await navigator.clipboard.writeText(box.value);
    button.textContent = refused ? "Copied, without the refused entry" : "Copied";
  } catch {
    // A frame, or a page without https, may not use the clipboard. The user can then copy from this box.
    button.textContent = "Copy it from the box";
    box.hidden = false;
    box.focus();
    box.select();
  }
}

function keepTypedAnswers() {
  if (!exercise) return;
  const boxes = find("#live").querySelectorAll(".xf-answer input");
  const answers = Object.fromEntries(exercise.names.map((name, i) => [name, boxes[i].value]));
  if (!keepAnswers(exercise.key, answers))
    say("#kept", "This browser does not let the page keep your answers. Copy your link before you leave.");
}

function clearAnswers() {
  if (!confirm("Remove your answers to this problem from this browser? A link that you have copied still holds them."))
    return;
  forgetAnswers(exercise.key);
  clearTimeout(addressTimer);
  // A drawn problem then asks who the next student is.
  const isOwn = exercise.blank.startsWith("exercise=own&");
  history.replaceState(null, "", `#${isOwn ? exercise.blank : exercise.blank.replace(/&student=[^&]*/, "")}`);
  location.reload();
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

for (const [button, box] of [
  [find("#copy"), find("#link")],
  [find("#copy-answers"), find("#hand-in textarea")],
]) {
  // If the box that is being typed in lost the focus now, its result could move the button from under the pointer.
  button.addEventListener("mousedown", (event) => event.preventDefault());
  button.addEventListener("click", () => copyLink(button, box));
}
find("#live").addEventListener("input", keepTypedAnswers);
find("#other button").addEventListener("click", () => {
  keepAnswers(exercise.key, exercise.kept);
  location.hash = exercise.other;
});
find("#clear").addEventListener("click", clearAnswers);
find("#who").addEventListener("submit", (event) => {
  event.preventDefault();
  const student = find("#who input").value.trim();
  keepStudent(student);
  // The end of the address stays its end, because a full stop or a tracking parameter may stand there.
  location.hash = `student=${encodeURIComponent(student)}&${location.hash.slice(1)}`;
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
