// The form of a new card: it is sent through the outbox, so it works the same with no connection.
(() => {
  const form = document.getElementById("card");
  const fields = form.elements;
  const alert = form.querySelector("[data-errors]");
  const newToken = () =>
    [...crypto.getRandomValues(new Uint8Array(16))].map((byte) => byte.toString(16).padStart(2, "0")).join("");
  let token = newToken();
  let corrected = false;

  function showErrors(errors) {
    form.querySelectorAll(".field > .error").forEach((old) => old.remove());
    form.querySelectorAll("[aria-invalid]").forEach((input) => input.removeAttribute("aria-invalid"));
    const general = [];
    for (const [name, messages] of Object.entries(errors)) {
      const input = fields[name];
      const field = input?.closest(".field");
      if (!field) general.push(...messages);
      else {
        field.append(Object.assign(document.createElement("div"),
          { className: "error", id: `${input.id}_error`, textContent: messages.join(" ") }));
        input.setAttribute("aria-invalid", "true");
        input.setAttribute("aria-describedby", `${input.id}_error`);
        input.closest("details")?.setAttribute("open", "");
      }
    }
    alert.textContent = general.join(" ");
    alert.hidden = !general.length;
    (form.querySelector("[aria-invalid]") ?? (general.length ? alert : null))?.focus();
  }

  // A pile of paper cards is mostly of one day, so a typed date stays for the next card.
  function startAnother() {
    const { value: date } = fields.date;
    const { value: clock } = fields.clock;
    form.reset();
    form.querySelectorAll("[data-row]").forEach((row) => row.remove());
    form.querySelectorAll("[name$=TOTAL_FORMS]").forEach((total) => (total.value = 0));
    for (const name of ["vehicle", "meter", "component", "position", "same_stop", "restored_at"]) fields[name].value = "";
    form.querySelector("[data-same-stop]")?.remove();
    fields.open.checked = false;
    [fields.date.value, fields.clock.value] = [date, clock];
    [token, corrected] = [newToken(), false];
    form.dataset.draft = "card";
    history.replaceState(null, "", location.pathname);
    form.dispatchEvent(new Event("filled"));
    fields.vehicle.focus();
    scrollTo(0, 0);
  }

  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    if (form.ariaBusy === "true") return;
    // The second click of a double click may come after the form was cleared for the next card.
    const missing = [fields.vehicle, fields.date].find((input) => !input.value.trim());
    if (missing) return showErrors({ [missing.name]: [form.dataset.required] });
    form.ariaBusy = "true";
    const another = event.submitter?.name === "another";
    document.activeElement.blur();
    // Keys pressed while the card is on its way would be wiped when the form is cleared.
    form.inert = true;
    await lookups.settled();
    const summary = [fields.vehicle, fields.component, fields.date].map((input) => input.value).filter(Boolean);
    // From here the outbox holds it. A draft as well would be a second card, were the tab closed now.
    drafts.forget(form);
    const answer = await outbox.submit({ token, corrected, pairs: [...new FormData(form)], summary: summary.join(" · ") });
    if (answer.errors) drafts.save(form);
    if (answer.url && !another) return location.assign(`${answer.url}?saved`);
    [form.ariaBusy, form.inert] = [null, false];
    showErrors(answer.errors ?? {});
    if (answer.url) outbox.announce(answer);
    if (!answer.errors) startAnother();
  });

  form.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    // After the type-ahead has taken the highlighted suggestion.
    setTimeout(() => form.requestSubmit(fields.another));
  });
  // The Back button may bring this page back as it was left: saved, and locked.
  addEventListener("pageshow", (event) => event.persisted && location.reload());

  async function openWaiting() {
    const card = (await outbox.waiting()).find((one) => location.hash === `#waiting=${one.token}`);
    if (!card?.errors) return;
    // Its date is the moment it was written, no longer "now".
    drafts.fill(form, card.pairs.map(([name, value]) => [name, name === "clock" ? "" : value]));
    [token, corrected] = [card.token, true];
    showErrors(card.errors);
  }
  openWaiting();
  addEventListener("hashchange", () => location.reload());

  // A label scanned with no connection opens the stored copy of the form, which names no vehicle.
  const scanned = new URLSearchParams(location.search).get("code");
  if (scanned && !fields.vehicle.value) fields.vehicle.value = scanned;

  // Keep a copy of the form on the device. Browsers allow this on HTTPS and on localhost.
  navigator.serviceWorker?.register(form.dataset.worker).then(async () => {
    const files = [...document.querySelectorAll("script[src], link[href]")].map((tag) => tag.src || tag.href);
    const blank = await fetch(`${location.pathname}?blank`, { redirect: "error" });
    if (!blank.ok) return;
    const cache = await caches.open("card-form");
    await cache.addAll([...new Set(files)]);
    await cache.put(location.pathname, blank);
    const needed = [...files, location.origin + location.pathname];
    for (const old of await cache.keys()) if (!needed.includes(old.url)) await cache.delete(old);
    form.dataset.stored = "";
  }).catch(() => {}); // With no connection now, the copy from last time stays.
})();
