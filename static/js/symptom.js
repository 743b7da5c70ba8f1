// Offers components while a card's symptom is typed. It fills in nothing until one is pressed.
(() => {
  const PAUSE_MS = 150;
  const { url, label } = document.currentScript.dataset;
  const form = document.getElementById("card");
  const { vehicle, symptom, component, position } = form.elements;
  const offers = Object.assign(document.createElement("div"), { className: "row help", ariaLive: "polite" });
  symptom.after(offers);
  let timer;

  function offer(found) {
    const textContent = [found.component, found.position].filter(Boolean).join(", ");
    const button = Object.assign(document.createElement("button"), { type: "button", className: "button small", textContent });
    button.addEventListener("click", () => {
      component.value = found.component;
      position.value ||= found.position;
      component.dispatchEvent(new Event("change", { bubbles: true }));
      offers.replaceChildren(`${label} ${textContent}`);
      symptom.focus();
    });
    return button;
  }

  async function refresh() {
    const q = symptom.value;
    if (!q || component.value) return offers.replaceChildren();
    const { results = [] } = await fetch(`${url}?${new URLSearchParams({ vehicle: vehicle.value, q })}`, { redirect: "error" })
      .then((answer) => answer.json())
      .catch(() => ({}));
    if (symptom.value === q) offers.replaceChildren(...(results.length ? [label, ...results.map(offer)] : []));
  }

  symptom.addEventListener("input", () => {
    clearTimeout(timer);
    timer = setTimeout(refresh, PAUSE_MS);
  });
  vehicle.addEventListener("change", refresh);
  form.addEventListener("filled", refresh);
})();
