// Small behaviours that any page asks for with a data- attribute.
(() => {
  const on = (type, selector, handle) =>
    document.addEventListener(type, (event) => {
      const target = event.target.closest?.(selector);
      if (target) handle(target, event);
    });

  on("click", ".menu-button", (button) =>
    button.setAttribute("aria-expanded", button.getAttribute("aria-expanded") !== "true"));
  on("click", "[data-print]", () => window.print());
  on("click", "[data-unfold]", (button) => button.form.classList.remove("foldable"));
  on("click", "[data-copy]", (button) => {
    const source = document.querySelector(button.dataset.copy);
    if (source.select) source.select();
    else getSelection().selectAllChildren(source);
    navigator.clipboard?.writeText(source.value ?? source.textContent.trim());
  });
  on("change", "form[data-autosubmit] :is(select, [type=checkbox], [type=radio], [type=range])",
    (input) => input.form.requestSubmit());
  on("input", "[type=range]", (slider) => {
    const output = document.querySelector(`output[for="${slider.id}"]`);
    if (output) output.value = Number(slider.value).toLocaleString(document.documentElement.lang);
  });

  // An error is about the value that was sent, and goes when that is typed over.
  on("input", ".field:has(> .error)", (field, { target }) => {
    field.querySelector(":scope > .error").remove();
    target.removeAttribute("aria-invalid");
  });

  const closeDropdowns = (except) =>
    document.querySelectorAll(".dropdown[open]").forEach((list) => (list.open = list === except));
  document.addEventListener("click", (event) => closeDropdowns(event.target.closest(".dropdown")));

  // A form is posted once, however often its button is pressed.
  const RETRY_AFTER_MS = 4000;
  on("submit", "form", (form, event) => {
    if (event.defaultPrevented) return;
    const question = event.submitter?.dataset.confirm || form.dataset.confirm;
    if (form.ariaBusy === "true" || (question && !confirm(question))) return event.preventDefault();
    if (form.getAttribute("method") !== "post") return;
    form.ariaBusy = "true";
    setTimeout(() => (form.ariaBusy = null), RETRY_AFTER_MS);
  });

  // In a grid, Enter and the arrows move along a column, as in a spreadsheet.
  on("keydown", "[data-grid] td input", (input, event) => {
    const down = event.key === "Enter" || event.key === "ArrowDown";
    if (!down && event.key !== "ArrowUp") return;
    const row = input.closest("tr")[down ? "nextElementSibling" : "previousElementSibling"];
    const next = row?.cells[input.closest("td").cellIndex]?.querySelector("input:not([type=hidden])");
    if (!next) return;
    event.preventDefault();
    next.focus();
    next.select();
  });

  // One explanation at a time, placed on the window so that a scrolling table cannot clip it.
  const tip = Object.assign(document.createElement("div"), { className: "tip", ariaHidden: "true" });
  const explain = (event) => {
    if (event.target === tip) return;
    const term = event.target.closest?.("[data-tip]");
    if (!term) return tip.remove();
    tip.textContent = term.dataset.tip;
    tip.style.left = "0";
    document.body.append(tip);
    const box = term.getBoundingClientRect();
    const below = box.bottom + tip.offsetHeight < innerHeight;
    tip.style.left = `${Math.max(8, Math.min(box.left, innerWidth - tip.offsetWidth - 8))}px`;
    tip.style.top = `${below ? box.bottom + 2 : box.top - tip.offsetHeight - 2}px`;
  };
  document.addEventListener("pointerover", explain);
  document.addEventListener("focusin", explain);
  document.addEventListener("scroll", () => tip.remove(), true);
  document.addEventListener("keydown", (event) => {
    if (event.key !== "Escape") return;
    tip.remove();
    closeDropdowns();
  });

  // Dates are typed as text; the browser's own calendar sits at the end of the field.
  const addCalendars = () =>
    document.querySelectorAll(":not(.dated) > [data-calendar]").forEach((input) => {
      const frame = Object.assign(document.createElement("span"), { className: "dated" });
      const calendar = Object.assign(document.createElement("input"),
        { type: "date", tabIndex: -1, ariaHidden: "true" });
      calendar.addEventListener("change", () => {
        const parts = calendar.value.split("-");
        const day = document.documentElement.lang === "ru" ? parts.reverse().join(".") : calendar.value;
        input.value = day + (day && (input.value.match(/ \d\d?:\d\d$/)?.[0] ?? ""));
        input.dispatchEvent(new Event("change", { bubbles: true }));
      });
      input.replaceWith(frame);
      frame.append(input, calendar);
    });
  addCalendars();
  document.addEventListener("htmx:afterSettle", addCalendars);

  document.querySelector("#menu [aria-current]")?.scrollIntoView({ block: "nearest" });
  // On a phone the row of tabs scrolls, and the open one must be in sight.
  document.querySelectorAll(".tabs [aria-current]").forEach((tab) => {
    const row = tab.parentElement;
    row.scrollLeft = tab.offsetLeft - (row.clientWidth - tab.offsetWidth) / 2;
  });
  document.querySelector("form[method=post] [aria-invalid=true]")?.focus();
})();
