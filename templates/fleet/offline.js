// The service worker of the card form: with no connection, it serves the copy that card.js stored.
const PATIENCE_MS = 5000;

addEventListener("install", () => skipWaiting());
addEventListener("fetch", (event) => {
  const { request } = event;
  const page = request.mode === "navigate";
  if (request.method !== "GET" || !(page || request.destination)) return;
  event.respondWith((async () => {
    const copy = await caches.match(request.url, { ignoreSearch: true, ignoreVary: true });
    if (!copy) return fetch(request);
    const late = new Promise((resolve) => setTimeout(resolve, PATIENCE_MS, copy));
    const fresh = fetch(request).then((answer) => (answer.status >= 500 ? copy : answer), () => copy);
    return Promise.race([fresh, late]);
  })());
});
