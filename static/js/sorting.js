// One key answers. Keys are known by their place, so that they work in any keyboard layout.
(() => {
  const form = document.getElementById("group");
  const name = form?.elements.name;
  let pressed = form?.querySelector("[data-name]");

  // These two buttons need a name: the first press asks for it, and Enter then finishes.
  form?.addEventListener("click", (event) => {
    const button = event.target.closest("[data-name]");
    if (!button || name.value.trim()) return;
    event.preventDefault();
    pressed = button;
    name.value = button.dataset.name;
    name.focus();
    name.select();
  });
  name?.addEventListener("keydown", (event) => {
    if (event.key === "Escape") name.blur();
    if (event.key !== "Enter") return;
    event.preventDefault();
    if (name.value.trim()) pressed.click();
  });

  document.addEventListener("keydown", (event) => {
    const typing = event.target.matches("input:not([type=checkbox]), textarea, select");
    if (typing || event.repeat || event.ctrlKey || event.metaKey || event.altKey) return;
    const key = event.code.match(/^(?:Key|Digit|Numpad)(\w)$/)?.[1];
    const control = key && document.querySelector(`main [aria-keyshortcuts="${key}"]`);
    if (!control) return;
    event.preventDefault();
    control.click();
  });
})();
