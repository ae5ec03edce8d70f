// Changes parts of the address without adding a step to Back.
(() => {
  if (window.owbpName) return;
  const rewrite = (change) => {
    const address = new URL(location);
    change(address.searchParams);
    history.replaceState({}, "", address);
  };
  window.owbpName = (query) =>
    rewrite((parts) => {
      new URLSearchParams(query).forEach((value, part) => parts.set(part, value));
      if (parts.has("work")) sessionStorage.setItem("work", parts.get("work"));
      if (!parts.get("work")) parts.delete("work");
    });

  // A plain address, such as a bookmark of /plan, gets the work that this tab had before it.
  const work = sessionStorage.getItem("work");
  if (!work || new URLSearchParams(location.search).has("work")) return;
  rewrite((parts) => parts.set("work", work));
  window.dispatchEvent(new PopStateEvent("popstate"));
})();
