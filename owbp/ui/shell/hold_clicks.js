// Holds a click on a button or page link until the server has taken what was just typed.
//
// Streamlit sends a field's value when the field is left, and a table's 150 ms after that. A click
// would overtake it, and a download is made without waiting for the script at all.
// The sanitiser drops a script that seems to hold a tag, so this one has no less-than sign.
(() => {
  if (window.owbpHoldsClicks) return;
  window.owbpHoldsClicks = true;

  const BUTTONS = `.stButton button, .stDownloadButton button, .stPageLink a,
    [data-testid="stSidebarNavLink"]`;
  const FIELDS = "input:not([type=file]), textarea, [role=spinbutton], .stDataFrame";
  const STATE = "data-test-script-state";
  const SENT_MS = 250; // by then a table has sent its edit
  const NO_RUN_MS = 1500; // no run by then: the value is what it was
  const LONGEST_MS = 30000;

  let typed = false; // and not sent yet
  let sending = null; // a promise, while a value is on its way
  let pressed = null; // the button under the pointer when it went down, and where that was
  let runs = 0;

  const listen = (type, handle) => window.addEventListener(type, handle, true);
  const sleep = (ms) => new Promise((wake) => setTimeout(wake, ms));
  const running = () => document.querySelector(`[${STATE}="running"]`);
  const twins = (label) =>
    [...document.querySelectorAll(BUTTONS)].filter((b) => b.offsetParent && b.innerText === label);

  new MutationObserver(() => (runs += running() ? 1 : 0)).observe(document.body, {
    subtree: true,
    attributeFilter: [STATE],
  });

  async function taken() {
    const start = performance.now();
    const before = runs;
    const within = (ms) => start + ms > performance.now();
    await sleep(SENT_MS);
    while (runs === before && within(NO_RUN_MS)) await sleep(25);
    while (running() && within(LONGEST_MS)) await sleep(25);
  }

  function send() {
    if (!typed) return;
    typed = false;
    const mine = taken().then(() => {
      if (sending === mine) sending = null;
    });
    sending = mine;
  }

  function noteTyping(event) {
    if (!event.target.closest?.(FIELDS)) return;
    typed = true;
    if (event.target.matches("[type=checkbox], [type=radio], [type=range]")) send();
  }

  async function clickLater(button) {
    const label = button.innerText;
    const place = twins(label).indexOf(button);
    const flags = document.documentElement.dataset;
    if (flags.clickHeld === label) return; // an impatient second click
    flags.clickHeld = label;
    while (sending) await sending;
    delete flags.clickHeld;
    // The run may have drawn the button anew.
    (button.isConnected && button.innerText === label ? button : twins(label)[place])?.click();
  }

  listen("input", noteTyping);
  listen("paste", noteTyping);
  listen("focusout", send);
  listen("keydown", (event) => {
    if (["Enter", "Escape"].includes(event.key)) send();
    else if (/^(.|Backspace|Delete)$/.test(event.key)) noteTyping(event);
  });
  listen("pointerdown", (event) => {
    const button = event.target.closest?.(BUTTONS);
    if (document.querySelector(".gdg-input")) typed = true; // a table's open cell
    if (button || event.target.closest?.("[role=option]")) send();
    pressed = button && sending ? { button, x: event.clientX, y: event.clientY } : null;
  });
  listen("click", (event) => {
    // The new value may move the button from under a pointer that is still down.
    const still = pressed && 10 > Math.hypot(event.clientX - pressed.x, event.clientY - pressed.y);
    const button = still ? pressed.button : sending && event.target.closest?.(BUTTONS);
    pressed = null;
    if (!button || !event.isTrusted || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    event.stopPropagation();
    clickLater(button);
  });
})();
