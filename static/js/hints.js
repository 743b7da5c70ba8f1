// Shows what is known of the vehicle and the part while a record is typed. Nothing here blocks saving.
(() => {
  const form = document.querySelector("form[data-hints]");
  const ASKED = ["vehicle", "date", "clock", "meter", "hours", "component", "position"];
  let latest = 0;

  function offer(select, options) {
    const chosen = select.selectedOptions[0];
    const kept = chosen?.value && !options.some(([value]) => String(value) === chosen.value) ? [chosen] : [];
    select.replaceChildren(select.options[0], ...kept,
      ...options.map(([value, label]) => new Option(label, value, false, String(value) === chosen?.value)));
    if (!chosen?.value) select.selectedIndex = 0;
  }

  async function refresh() {
    const query = new URLSearchParams(ASKED.map((name) => [name, form.elements[name]?.value ?? ""]));
    const turn = ++latest;
    const hints = await fetch(`${form.dataset.hints}&${query}`, { redirect: "error" })
      .then((answer) => answer.json(), () => ({}))
      .catch(() => ({}));
    if (turn !== latest) return;
    for (const place of form.querySelectorAll("[data-hint]")) {
      const { text = "", warn = false, url } = hints[place.dataset.hint] ?? {};
      const link = url && Object.assign(document.createElement("a"), { href: url, target: "_blank", textContent: text });
      place.replaceChildren(...(text ? [link || text] : []));
      place.classList.toggle("warn", warn);
    }
    if (form.elements.primary) offer(form.elements.primary, hints.primaries ?? []);
    if (hints.zone) form.dataset.zone = hints.zone;
    form.dispatchEvent(new Event("hinted"));
  }

  // A date that nobody has typed over means "now", and is shown on the depot's clock.
  const { date, clock } = form.elements;
  function tick() {
    if (!clock?.value) return;
    const now = new Date();
    clock.value = now.toISOString();
    if (document.activeElement === date) return;
    const iso = now.toLocaleString("sv", { timeZone: form.dataset.zone }).slice(0, 16);
    date.value = document.documentElement.lang === "ru" ? iso.replace(/(\d+)-(\d+)-(\d+)/, "$3.$2.$1") : iso;
  }
  for (const type of ["input", "change"]) clock && date.addEventListener(type, () => (clock.value = ""));
  for (const type of ["hinted", "filled", "submit"]) form.addEventListener(type, tick);
  setInterval(tick, 20000);
  tick();

  form.addEventListener("change", ({ target }) => ASKED.includes(target.name) && refresh());
  form.addEventListener("filled", refresh);
  if (form.elements.vehicle.value) refresh();
})();
