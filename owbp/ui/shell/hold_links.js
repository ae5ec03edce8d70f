// Holds a click on a download or a link until the server has taken what was just entered.
//
// Buttons and forms need no help: they send every value along. A link drops the values, and a
// download is made without a run. The sanitiser drops a script that seems to hold a tag, so this
// one has no less-than sign.
(() => {
  if (window.owbpHoldsLinks) return;
  window.owbpHoldsLinks = true;

  const LINKS = '.stDownloadButton button, .stPageLink a, [data-testid="stSidebarNavLink"]';
  const FIELDS = ".stNumberInput, .stTextInput, .stTimeInput, .stDateInput";
  const OPEN_CELL = ".gdg-input"; // a table sends its edits a moment after the cell is left
  const CELLS = `${OPEN_CELL}, .stDataFrame`;
  const STATE = "data-test-script-state";
  const NO_RUN_MS = 1500; // no run by then: the value is what it was

  let entered = null; // when a button was pressed or a field outside a form was left, until a run begins
  let lastEntry = null; // likewise with the whole run that the page showed, and kept after that
  let typing = false;

  const listen = (type, handle) => window.addEventListener(type, handle, true);
  const running = () => document.querySelector(`[${STATE}="running"]`);
  const sending = () => entered !== null && entered + NO_RUN_MS > performance.now();
  const wholeRun = () => document.querySelector("[data-whole-run]")?.dataset.wholeRun;
  // A timer's run that was under way can begin and end before the run that takes the entry.
  const untaken = () =>
    lastEntry !== null && lastEntry.run === wholeRun() && lastEntry.at + NO_RUN_MS > performance.now();
  const enter = () => {
    entered = performance.now();
    lastEntry = { at: entered, run: wholeRun() };
  };
  const note = (event) => {
    if (event.type === "click" && event.target.closest?.(".stButton button")) enter();
    if (event.type === "keydown" && event.target.closest?.(CELLS)) enter();
    if (event.type === "pointerdown") return void (document.querySelector(OPEN_CELL) && enter());
    if (!event.target.closest?.(FIELDS) || event.target.closest(".stForm")) return;
    const leaves = event.type === "focusout" || event.key === "Enter";
    if (typing || event.type === "click") enter();
    typing = !leaves && (typing || event.type === "input" || /^(\d|Arrow)/.test(event.key ?? ""));
  };
  new MutationObserver(() => running() && (entered = null)).observe(document.body, {
    subtree: true,
    attributeFilter: [STATE],
  });
  ["input", "keydown", "pointerdown", "focusout", "click"].forEach((type) => listen(type, note));

  listen("click", async (event) => {
    const link = event.target.closest?.(LINKS);
    const isPlain = event.isTrusted && !(event.ctrlKey || event.metaKey || event.shiftKey);
    const isDownload = link?.matches("button");
    const isOutdated = () => isDownload && (untaken() || running());
    if (!link || !isPlain || !(sending() || isOutdated())) return;
    event.preventDefault();
    event.stopPropagation();
    const [label, flags] = [link.innerText, document.documentElement.dataset];
    if (flags.clickHeld === label) return; // an impatient second click
    flags.clickHeld = label;
    while (sending() || running() || isOutdated()) await new Promise((wake) => setTimeout(wake, 25));
    if (flags.clickHeld !== label) return; // another link was clicked meanwhile
    delete flags.clickHeld;
    const twin = [...document.querySelectorAll(LINKS)].find((each) => each.innerText === label);
    (link.isConnected ? link : twin)?.click();
  });
})();
