// Type-ahead for input[data-lookup]: the ARIA combobox pattern over a plain text field.
// data-with names the fields that narrow the search; data-strict means that only a listed value will do.
window.lookups = (() => {
  const PAUSE_MS = 90;
  const list = Object.assign(document.createElement("ul"),
    { id: "suggestions", className: "suggestions", role: "listbox", tabIndex: -1 });
  const pending = new Set();
  let owner, shown = [], shownFor, active = -1, timer;

  // In a repeated row, "component" means that row's own component.
  const neighbour = (input, name) =>
    input.form.elements[input.name.replace(/[^-]+$/, name)] ?? input.form.elements[name];

  async function search(input) {
    const query = new URLSearchParams({ q: input.value });
    for (const name of input.dataset.with?.split(" ") ?? []) query.set(name, neighbour(input, name)?.value ?? "");
    try {
      const answer = await fetch(`${input.dataset.lookup}?${query}`,
        { redirect: "error", signal: AbortSignal.timeout(3000) });
      return (await answer.json()).results;
    } catch {
      return []; // Offline, the field is plain text.
    }
  }

  function close() {
    list.remove();
    owner?.setAttribute("aria-expanded", "false");
    owner?.removeAttribute("aria-activedescendant");
    [shown, shownFor, active] = [[], undefined, -1];
  }

  function highlight(index) {
    active = index;
    [...list.children].forEach((item, i) => item.setAttribute("aria-selected", i === index));
    if (index < 0) return;
    owner.setAttribute("aria-activedescendant", list.children[index].id);
    list.children[index].scrollIntoView({ block: "nearest" });
  }

  async function open(input) {
    const text = input.value;
    const results = await search(input);
    if (document.activeElement !== input || input.value !== text) return;
    close();
    if (!results.length) return;
    [owner, shown, shownFor] = [input, results, text];
    list.ariaLabel = input.labels[0]?.textContent;
    list.replaceChildren(...results.map(({ value, note }, index) => {
      const item = Object.assign(document.createElement("li"), { id: `suggestion-${index}`, role: "option" });
      item.append(value, Object.assign(document.createElement("small"), { textContent: note ?? "" }));
      item.addEventListener("click", () => choose(input, value));
      return item;
    }));
    input.after(list);
    list.style.top = `${input.offsetTop + input.offsetHeight + 4}px`;
    input.setAttribute("aria-expanded", "true");
    input.setAttribute("aria-controls", list.id);
    highlight(text && "strict" in input.dataset && (results.length === 1 || results[0].exact) ? 0 : -1);
  }

  function choose(input, value) {
    input.value = value;
    if (owner === input) close();
    input.dispatchEvent(new Event("change", { bubbles: true }));
  }

  // A quick typist leaves the field before the list arrives: complete it if only one value fits.
  function complete(input) {
    const text = input.value;
    const done = Promise.all(pending).then(() => search(input)).then((results) => {
      const sure = results.length === 1 || results[0]?.exact;
      if (sure && input.value === text && results[0].value !== text) choose(input, results[0].value);
      pending.delete(done);
    });
    pending.add(done);
  }

  const on = (type, handle) =>
    document.addEventListener(type, (event) => event.target.dataset?.lookup && handle(event.target, event));

  on("input", (input) => {
    clearTimeout(timer);
    timer = setTimeout(open, PAUSE_MS, input);
  });
  on("focusin", (input) => "eager" in input.dataset && !input.value && open(input));
  on("focusout", (input) => {
    clearTimeout(timer);
    close();
    if (input.value && "strict" in input.dataset) complete(input);
  });
  on("keydown", (input, event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    const picked = shownFor === input.value && shown[active];
    if (step) {
      event.preventDefault();
      if (!shown.length) open(input);
      else highlight((Math.max(active, step > 0 ? -1 : 0) + step + shown.length) % shown.length);
    } else if (event.key === "Escape") {
      close();
    } else if (picked && (event.key === "Tab" || event.key === "Enter")) {
      if (event.key === "Enter" && !event.ctrlKey && !event.metaKey) event.preventDefault();
      choose(input, picked.value);
    }
  });
  // Keeps the focus in the field while a suggestion is pressed.
  list.addEventListener("mousedown", (event) => event.preventDefault());

  return { settled: () => Promise.all(pending) };
})();
