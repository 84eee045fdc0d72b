// The ledger's filters, enlarged figures, and sections that open when they are needed.

function setUpLedger(section) {
  const form = section.querySelector("form");
  const rows = [...section.querySelectorAll("tbody tr")];
  const filter = () => {
    const { study, verdict, evidence, words } = Object.fromEntries(new FormData(form));
    for (const row of rows) {
      row.hidden = !(
        ["", row.dataset.study].includes(study) &&
        ["", row.dataset.verdict].includes(verdict) &&
        ["", row.dataset.evidence].includes(evidence) &&
        row.textContent.toLowerCase().includes(words.trim().toLowerCase())
      );
    }
    const shown = rows.filter((row) => !row.hidden).length;
    section.querySelector("[role=status]").textContent = `${shown} of ${rows.length} claims`;
    for (const group of section.querySelectorAll(".paper, .ledger, details")) {
      group.hidden = !group.querySelector("tbody tr:not([hidden])");
      if (group instanceof HTMLDetailsElement) group.open = Boolean(verdict || evidence || words.trim());
    }
  };
  form.addEventListener("input", filter);
  form.addEventListener("submit", (event) => event.preventDefault());
  for (const link of document.querySelectorAll("[data-claims-of]")) {
    link.addEventListener("click", () => {
      form.reset();
      form.elements.study.value = link.dataset.claimsOf;
      filter();
    });
  }
  addEventListener("pageshow", filter); // a browser restores the controls after the script has run
  filter();
}

function setUpZoom(dialog) {
  for (const button of document.querySelectorAll("button.zoom")) {
    button.addEventListener("click", () => {
      dialog.querySelector("div").replaceChildren(button.firstElementChild.cloneNode());
      dialog.showModal();
    });
  }
  dialog.addEventListener("click", () => dialog.close());
}

function setUpPrinting(button) {
  const brief = button.closest("article");
  button.hidden = false;
  button.addEventListener("click", () => {
    brief.classList.add("printed");
    print();
  });
  addEventListener("afterprint", () => brief.classList.remove("printed"));
}

function openTarget() {
  const target = document.getElementById(location.hash.slice(1));
  if (target instanceof HTMLDetailsElement) target.open = true;
}

document.querySelectorAll("#claims").forEach(setUpLedger);
document.querySelectorAll("[data-print]").forEach(setUpPrinting);
setUpZoom(document.getElementById("zoom"));
openTarget();
addEventListener("hashchange", openTarget);
addEventListener("beforeprint", () => {
  for (const section of document.querySelectorAll("details")) section.open = true;
});
