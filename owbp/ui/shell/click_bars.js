// Makes every click or tap on a chart select the bar under it, and lets a finger scroll there.
//
// Plotly selects the bar that it last saw pointed at. It looks only every 50 ms, and forgets the
// bar if it looks during a press. So the real press is kept from it, and acted out afterwards.
(() => {
  if (window.owbpClicksBars) return;
  window.owbpClicksBars = true;

  const BETWEEN_LOOKS_MS = 60;
  let acting = false;

  const listen = (type, handle) =>
    window.addEventListener(
      type,
      (event) => event.isTrusted && event.target.matches?.(".nsewdrag") && handle(event),
      true,
    );
  ["mousedown", "touchstart"].forEach((type) => listen(type, (event) => event.stopPropagation()));
  listen("mousemove", (event) => acting && event.stopPropagation());
  listen("click", ({ target, clientX, clientY }) => {
    acting = true;
    setTimeout(() => {
      for (const type of ["mousemove", "mousedown", "mouseup"])
        target.dispatchEvent(new MouseEvent(type, { clientX, clientY, bubbles: true }));
      acting = false;
    }, BETWEEN_LOOKS_MS);
  });
})();
