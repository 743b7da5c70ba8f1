// Asks whether a page's results are still the latest, and reloads it when newer ones are stored.
(() => {
  const WHILE_STALE_MS = 1000;
  const WHILE_FRESH_MS = 2000;
  let typed = false;

  // A reload would throw away what someone is typing into a form.
  document.addEventListener("input", (event) => {
    if (event.target.closest("form")) typed = true;
  });

  function show(box, state) {
    for (const notice of box.querySelectorAll("[data-state]")) {
      notice.hidden = notice.dataset.state !== state;
    }
    box.hidden = !box.querySelector(".notice:not([hidden])");
  }

  async function ask(box) {
    try {
      const response = await fetch(box.dataset.freshness, { redirect: "error" });
      return response.ok ? await response.json() : null;
    } catch {
      return null;
    }
  }

  async function poll(box) {
    const state = document.hidden ? null : await ask(box);
    if (state && String(state.revision) !== box.dataset.revision) {
      if (typed || "posted" in box.dataset) return show(box, "ready");
      return location.reload();
    }
    if (state) show(box, state.stale ? "stale" : "");
    setTimeout(poll, state?.stale ? WHILE_STALE_MS : WHILE_FRESH_MS, box);
  }

  for (const box of document.querySelectorAll("[data-freshness]:not([data-watched])")) {
    box.dataset.watched = "";
    setTimeout(poll, WHILE_STALE_MS, box);
  }
})();
