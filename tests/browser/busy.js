// `busyWith()` names what a Streamlit page is still doing, or gives "" once it stands still.
//
// The page itself says that a script runs only when the server has begun it. From a click until
// then, it is timers and the messages on the socket that tell.
(() => {
  // Field numbers and values in Streamlit's BackMsg, ClientState and ForwardMsg.
  const [RERUN, FILE_URLS_REQUEST, FRAGMENT, BY_TIMER] = [11, 16, 5, 6];
  const [RUN_BEGINS, RUN_ENDS, FILE_URLS] = [4, 6, 19];
  const [CUT_SHORT, FRAGMENT_DONE] = [2, 3];
  const LONGEST_DEBOUNCE_MS = 300;

  const text = (bytes) => new TextDecoder().decode(bytes);

  // The numbers and byte strings of a protobuf message, by field number.
  function fields(bytes) {
    let at = 0;
    const number = () => {
      let [value, scale] = [0, 1];
      do [value, scale] = [value + (bytes[at] & 127) * scale, scale * 128];
      while (bytes[at++] & 128);
      return value;
    };
    const found = {};
    while (at < bytes.length) {
      const [tag, value] = [number(), number()];
      found[tag >> 3] = (tag & 7) === 2 ? bytes.subarray(at, (at += value)) : value;
    }
    return found;
  }

  let asked = [];
  let uploads = 0;

  function sent(bytes) {
    const message = fields(bytes);
    if (FILE_URLS_REQUEST in message) uploads++;
    if (!(RERUN in message)) return;
    const run = fields(message[RERUN]);
    if (!run[BY_TIMER]) asked.push({ fragment: text(run[FRAGMENT]), begun: false });
  }

  function received(bytes) {
    const message = fields(bytes);
    if (FILE_URLS in message) uploads--;
    if (RUN_BEGINS in message) asked.forEach((run) => (run.begun = true));
    if (!(RUN_ENDS in message) || message[RUN_ENDS] === CUT_SHORT) return;
    // The server ignores a request for a fragment that a whole run has just removed.
    const isAnswered = ({ fragment, begun }) =>
      message[RUN_ENDS] === FRAGMENT_DONE
        ? begun && fragment && text(bytes).includes(fragment)
        : begun || fragment;
    asked = asked.filter((run) => !isAnswered(run));
  }

  window.WebSocket = class extends WebSocket {
    constructor(...given) {
      super(...given);
      window.line = this; // for tests that cut it
      this.addEventListener("message", (event) => {
        if (event.isTrusted) received(new Uint8Array(event.data)); // not one that a test replays
      });
      this.addEventListener("close", () => ([asked, uploads] = [[], 0]));
    }
    send(bytes) {
      sent(bytes);
      super.send(bytes);
    }
  };

  window.XMLHttpRequest = class extends XMLHttpRequest {
    send(body) {
      uploads++;
      this.addEventListener("loadend", () => setTimeout(() => uploads--));
      super.send(body);
    }
  };

  const timers = new Set();
  const [set, clear] = [setTimeout, clearTimeout];
  window.setTimeout = (act, ms = 0, ...given) => {
    const timer = set(() => (timers.delete(timer), act(...given)), ms);
    if (ms <= LONGEST_DEBOUNCE_MS) timers.add(timer);
    return timer;
  };
  window.clearTimeout = (timer) => (timers.delete(timer), clear(timer));

  const has = (selector) => document.querySelector(selector);
  const moves = (each) =>
    each.playState === "running" && each.effect.getTiming().iterations !== Infinity;
  const awaitsSecondClick = (chart) =>
    Date.now() - chart._mouseDownTime <= chart._context?.doubleClickDelay;
  const SIGNS = {
    "a held click": () => has("html[data-click-held]"),
    "an upload": () => uploads > 0,
    "a run that was asked for": () => asked.length,
    "a run": () => !has('[data-test-script-state="notRunning"] h1'),
    "connecting": () => !has('[data-test-connection-state="CONNECTED"]'),
    "loading an element": () => has('[data-testid="stSkeleton"]'),
    "a timer": () => timers.size,
    "a click on a chart": () =>
      [...document.querySelectorAll(".js-plotly-plot")].some(awaitsSecondClick),
    "an animation": () => document.getAnimations().some(moves),
  };
  window.busyWith = () => Object.keys(SIGNS).find((name) => SIGNS[name]()) ?? "";

  // React draws what a message brings in the frames after it, so one look is not enough.
  window.standsStill = async (patienceMs) => {
    const giveUp = performance.now() + patienceMs;
    for (let calm = 0; calm < 3; calm = busyWith() ? 0 : calm + 1) {
      await new Promise((wake) => (calm ? requestAnimationFrame(wake) : set(wake, 15)));
      if (performance.now() > giveUp && busyWith()) return busyWith();
    }
    return "";
  };
})();
