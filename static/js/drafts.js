// Keeps what is typed into a form[data-draft] on the device until the server has taken it,
// so that a lost connection, an expired login or a closed tab loses nothing.
window.drafts = (() => {
  const KEPT_MS = 7 * 24 * 3600 * 1000;
  const keyOf = (form) => `draft:${document.body.dataset.user}:${form.dataset.draft}`;
  // data-keep names the only fields to keep, where the others must be those of the page as it is now.
  const kept = (form, name) => form.dataset.keep?.split(" ").includes(name) ?? name !== "csrfmiddlewaretoken";
  const secret = (form, name) => form.elements[name]?.type === "password";
  const typed = (form) =>
    [...new FormData(form)].filter(([name, value]) => typeof value === "string" && kept(form, name) && !secret(form, name));
  const valuesOf = (pairs, name) => pairs.filter(([key]) => key === name).map(([, value]) => value);
  // A form[data-changes] posts all its values with no check for a colleague's edits, so only what
  // was typed over comes back. This is what each showed before the typing.
  const before = new WeakMap();

  function addRow(rows) {
    const total = rows.querySelector("[name$=TOTAL_FORMS]");
    const blank = rows.querySelector("template");
    blank.insertAdjacentHTML("beforebegin", blank.innerHTML.replaceAll("__prefix__", total.value));
    total.value = Number(total.value) + 1;
    return blank.previousElementSibling;
  }

  // Put [name, value] pairs, as FormData gives them, back into a form.
  function fill(form, pairs) {
    const values = (name) => valuesOf(pairs, name);
    for (const rows of form.querySelectorAll("[data-rows]")) {
      const total = rows.querySelector("[name$=TOTAL_FORMS]");
      while (Number(total.value) < Number(values(total.name)[0] ?? 0)) addRow(rows);
    }
    for (const input of form.querySelectorAll("input[name], select, textarea")) {
      if (!kept(form, input.name)) continue;
      const found = values(input.name);
      const shown = [input.value, input.checked].join();
      if (input.type === "checkbox" || input.type === "radio") input.checked = found.includes(input.value);
      else if (!found.length || input.name.endsWith("_FORMS")) continue;
      else if (input.type === "file") {
        const files = new DataTransfer();
        found.filter((file) => file.size).forEach((file) => files.items.add(file));
        input.files = files.files;
      } else {
        if (input.options && ![...input.options].some((option) => option.value === found[0])) {
          input.add(new Option(found[0], found[0]));
        }
        input.value = found[0];
      }
      if (shown !== [input.value, input.checked].join()) input.closest("details")?.setAttribute("open", "");
    }
    form.dispatchEvent(new Event("filled"));
  }

  const save = (form) =>
    localStorage.setItem(keyOf(form), JSON.stringify({ at: Date.now(), pairs: typed(form), before: before.get(form) }));

  function forget(form) {
    localStorage.removeItem(keyOf(form));
    form.querySelector("[data-restored]")?.remove();
  }

  // The form as it is now with the draft's changes on top, or null if its rows are no longer the same.
  function merged(form, draft) {
    const now = typed(form);
    const differs = (pairs, name) =>
      JSON.stringify(valuesOf(pairs, name)) !== JSON.stringify(valuesOf(draft.before ?? [], name));
    if ([...form.querySelectorAll("[type=hidden]")].some(({ name }) => differs(now, name))) return null;
    return [
      ...now.filter(([name]) => !differs(draft.pairs, name)),
      ...draft.pairs.filter(([name]) => differs(draft.pairs, name)),
    ];
  }

  function restore(form) {
    const draft = JSON.parse(localStorage.getItem(keyOf(form)));
    const refused = form.querySelector("[role=alert]:not([hidden])");
    if ("changes" in form.dataset) before.set(form, (refused && draft?.before) || typed(form));
    // A form that came back with errors already holds what was typed.
    if (refused) return save(form);
    if (!draft || Date.now() - draft.at > KEPT_MS || location.hash.startsWith("#waiting")) return;
    const pairs = before.has(form) ? merged(form, draft) : draft.pairs;
    if (pairs) fill(form, pairs);
    else forget(form);
    form.prepend(document.getElementById(pairs ? "draft-notice" : "draft-lost").content.cloneNode(true));
  }

  // A form's draft goes once the page that follows its submission reports success.
  const sent = sessionStorage.getItem("sent");
  if (sent && document.querySelector(".notice.good[role=status]")) localStorage.removeItem(sent);
  sessionStorage.removeItem("sent");

  for (const form of document.querySelectorAll("form[data-draft]")) {
    restore(form);
    form.addEventListener("input", () => save(form));
    form.addEventListener("change", () => save(form));
    form.addEventListener("submit", () => sessionStorage.setItem("sent", keyOf(form)));
    form.addEventListener("click", ({ target }) => {
      if (target.matches("[data-discard]")) {
        forget(form);
        if (!target.href) location.reload();
      }
      if (target.matches("[data-add-row]")) {
        addRow(target.closest("[data-rows]")).querySelector("input").focus();
      }
    });
  }
  return { fill, save, forget };
})();
