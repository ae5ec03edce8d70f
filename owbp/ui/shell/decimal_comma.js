// A number field would drop a comma, so that 28,50 became 2850. It gets a decimal point instead.
window.owbpComma ??= (event) => {
  const takesNumbers = event.target.matches?.('input[type="number"], .gdg-style input[inputmode]');
  if (!takesNumbers || !event.data?.includes(",")) return;
  event.preventDefault();
  document.execCommand("insertText", false, event.data.replaceAll(",", "."));
};
window.addEventListener("beforeinput", window.owbpComma, true);
