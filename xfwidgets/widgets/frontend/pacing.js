/* bqplot sends the kernel a message for every move of a dragged point, and each costs the page, the server and the
   kernel time even if it is dropped. So hold a move back until the last one is drawn, then pass on the newest.
   Dragging works without this script, but lags more. */
if (!window.xfwidgetsPacing) {
  window.xfwidgetsPacing = true;
  /* A move that changes nothing is never drawn, and a distant kernel should have several under way. */
  const PATIENCE_MS = 80;
  let dragging = false, waiting = null, newest = null;

  const proceed = () => {
    clearTimeout(waiting);
    const move = newest;
    waiting = newest = null;
    if (move) window.dispatchEvent(new MouseEvent("mousemove", move));
  };
  const drawn = new MutationObserver((changes) => {
    if (changes.some((change) => change.target.matches(".line"))) proceed();
  });

  window.addEventListener("mousedown", (event) => {
    const figure = !event.button && event.target.closest?.(".xf-panel .object_grp")?.closest(".bqplot");
    dragging = Boolean(figure);
    if (figure) drawn.observe(figure, { subtree: true, attributeFilter: ["d"] });
  }, true);
  window.addEventListener("mousemove", (event) => {
    if (!dragging) return;
    if (waiting === null) {
      waiting = setTimeout(proceed, PATIENCE_MS);
    } else {
      newest = event;
      event.preventDefault();
      event.stopImmediatePropagation();
    }
  }, true);
  window.addEventListener("mouseup", () => {
    dragging = false;
    drawn.disconnect();
    proceed();
  }, true);
}
