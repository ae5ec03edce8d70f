// Plotly selects the bar that it last saw pointed at, and a finger does not point before it taps.
window.onpointerdown = ({ target, clientX, clientY }) => {
  if (target.matches(".nsewdrag"))
    target.dispatchEvent(new MouseEvent("mousemove", { clientX, clientY, bubbles: true }));
};
