// Sits under a live widget. It hides the widget's record, and speaks up when the design on screen is not being saved.
import { add } from "../../render/frontend/dom.js";

// How long a record may take to appear after the kernel has sent it.
const ARRIVAL_MS = 2000;

function render({ model, el }) {
  // An Output widget is not saved with the notebook, so nothing is promised there.
  const promised = () => !el.closest(".widget-output");
  const record = `.xf-record[data-key="${model.get("key")}"]`;
  const style = add(el, "style", {}, `${record}, .jp-OutputArea-child:has(> * > ${record}) { display: none; }`);
  const box = add(el, "div", { class: "xf xf-unsaved", role: "alert" });
  const remedy = model.get("keeps_a_file")
    ? "run this cell again. The design is safe in its file."
    : "copy this code into the cell and run it. It rebuilds the design.";
  const reason = "The notebook no longer saves this design, which happens when the page is reloaded.";
  add(box, "p", { class: "xf-if-behind" }, `${reason} To go on, ${remedy}`);
  add(box, "p", { class: "xf-if-silent" }, `If the kernel has stopped, start it again. Then ${remedy}`);
  const code = add(box, "pre");

  let timer;
  const check = () => {
    const found = (el.closest(".jp-OutputArea") ?? document).querySelector(record);
    const behind = promised() && Number(found?.dataset.revision) < model.get("revision");
    box.classList.toggle("xf-behind", behind);
    if (behind) timer = setTimeout(check, ARRIVAL_MS);
  };
  const onRevision = () => {
    code.textContent = model.get("keeps_a_file") ? "" : model.get("code");
    clearTimeout(timer);
    timer = setTimeout(check, ARRIVAL_MS);
  };
  onRevision();
  model.on("change:revision", onRevision);
  setTimeout(() => {
    // A widget that was restored from a saved state has no kernel behind it. The record is then the better of the two.
    const live = el.closest(".xf-live");
    if (!live?.classList.contains("jupyter-widgets-disconnected")) return model.send({ hello: true });
    live.style.display = "none";
    style.remove();
  }, 200);
  return () => {
    clearTimeout(timer);
    model.off("change:revision", onRevision);
  };
}

export default { render };
