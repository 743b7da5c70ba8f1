// A new card is stored on the device first, and leaves it only when the server has answered.
// Its token lets the server store it once, however often it is sent.
window.outbox = (() => {
  const RETRY_MS = 15000;
  const TIMEOUT_MS = 10000;
  const SLOWEST_BYTES_PER_MS = 20;
  const box = document.getElementById("outbox");
  const user = document.body.dataset.user;
  const sending = new Set();
  let loggedOut = false;

  const settled = (request) =>
    new Promise((resolve, reject) => {
      request.onsuccess = () => resolve(request.result);
      request.onerror = () => reject(request.error);
    });

  let opened;
  async function cards(act, mode = "readwrite") {
    if (!opened) {
      const request = indexedDB.open("meantime", 1);
      request.onupgradeneeded = () => request.result.createObjectStore("cards", { keyPath: "token" });
      opened = settled(request);
    }
    const transaction = (await opened).transaction("cards", mode, { durability: "strict" });
    const request = act(transaction.objectStore("cards"));
    return new Promise((resolve, reject) => {
      transaction.oncomplete = () => resolve(request.result);
      transaction.onabort = () => reject(transaction.error);
    });
  }
  const put = (card) => cards((store) => store.put(card));
  const remove = (token) => cards((store) => store.delete(token));
  const waiting = async () =>
    (await cards((store) => store.getAll(), "readonly"))
      .filter((card) => card.user === user)
      .sort((a, b) => a.at - b.at);

  // Resolves to {url, message, warning} once stored, to {errors} if refused, and to {} while it must wait.
  async function post(card) {
    const ask = (url, milliseconds, options) =>
      fetch(url, { redirect: "manual", signal: AbortSignal.timeout(milliseconds), ...options });
    try {
      const login = await ask(box.dataset.session, TIMEOUT_MS);
      const session = login.ok && (await login.json());
      loggedOut = login.type === "opaqueredirect" || (session && String(session.user) !== card.user);
      if (!session || loggedOut) return {};
      const body = new FormData();
      card.pairs.forEach(([name, value]) => body.append(name, value));
      body.set("csrfmiddlewaretoken", session.csrf);
      body.set("token", card.token);
      const bytes = card.pairs.reduce((sum, [, value]) => sum + (value.size ?? 0), 0);
      const answer = await ask(box.dataset.form, TIMEOUT_MS + Math.ceil(bytes / SLOWEST_BYTES_PER_MS),
        { method: "POST", body, headers: { Accept: "application/json" } });
      if (answer.ok || answer.status === 422) return await answer.json();
      return [400, 413].includes(answer.status) ? { errors: { __all__: [box.dataset.tooLarge] } } : {};
    } catch {
      return {};
    }
  }

  // A browser that is short of space may evict a site's storage, unless it has agreed not to.
  // Some ask the user, so the question is put only when a card has to wait, and is not awaited.
  let persistent;
  function askToPersist() {
    persistent ??= Promise.resolve(navigator.storage?.persist?.()).catch(() => false);
    persistent.then((granted) => (box.querySelector("[data-evictable]").hidden = Boolean(granted)));
  }

  async function show() {
    const all = (await waiting()).filter((card) => !sending.has(card.token));
    const rows = all.map((card) => {
      const row = box.querySelector("template").content.firstElementChild.cloneNode(true);
      row.querySelector("strong").textContent = card.summary;
      row.querySelector(".error").textContent = Object.values(card.errors ?? {}).flat().join(" ");
      // Only a refused card may be changed: any other may have been stored already.
      Object.assign(row.querySelector("a"),
        { hidden: !card.errors, href: `${box.dataset.form}?waiting#waiting=${card.token}` });
      row.querySelector("button").onclick = () =>
        confirm(box.dataset.question) && remove(card.token).then(show);
      return row;
    });
    box.querySelector("ul").replaceChildren(...rows);
    box.querySelector("[data-logged-out]").hidden = !loggedOut;
    box.hidden = !rows.length;
    if (rows.length) askToPersist();
  }

  function announce({ url, message, warning = "" }) {
    const notice = document.getElementById("sent");
    Object.assign(notice.querySelector("a"), { href: url, textContent: message });
    notice.querySelector("span").textContent = warning;
    notice.classList.toggle("warn", Boolean(warning));
    notice.hidden = false;
  }

  // Send a card that is being written. A refusal goes back to its form, not into the list.
  async function submit(card) {
    sending.add(card.token);
    document.getElementById("sent").hidden = true;
    const own = { ...card, user, at: Date.now() };
    const kept = await put(own).then(() => true, () => false);
    const answer = await post(own);
    if (kept && answer.errors && card.corrected) await put({ ...own, errors: answer.errors });
    else if (kept && (answer.url || answer.errors)) await remove(card.token);
    sending.delete(card.token);
    if (kept) await show();
    return kept || answer.url ? answer : { errors: answer.errors ?? { __all__: [box.dataset.unkept] } };
  }

  let flushing = false;
  async function flush() {
    if (flushing) return;
    flushing = true;
    try {
      const due = (await waiting()).filter((card) => !card.errors && !sending.has(card.token));
      for (const card of due) {
        const answer = await post(card);
        if (answer.errors) await put({ ...card, errors: answer.errors });
        if (answer.url) await remove(card.token).then(() => announce(answer));
      }
      if (due.length) await show();
    } finally {
      flushing = false;
    }
  }

  show().then(flush);
  addEventListener("online", flush);
  setInterval(flush, RETRY_MS);
  return { submit, waiting, announce };
})();
