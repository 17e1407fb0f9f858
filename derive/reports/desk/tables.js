// The tables: which cells belong to a relation, and to the finding in hand.

function light(sheet, look, selector) {
  for (const each of sheet.querySelectorAll(`.${look}`)) each.classList.remove(look);
  for (const each of selector ? sheet.querySelectorAll(selector) : []) each.classList.add(look);
}

const inRelations = (numbers, tag = "") => (numbers ?? "").split(" ").filter(Boolean).map(n => `${tag}[data-r~="${n}"]`).join();

/** A relation shows its cells, and a cell its relations. */
function pointAt({ target }) {
  const sheet = target.closest?.(".sheet"), own = sheet && target.closest("[data-r]");
  if (sheet) light(sheet, "lit", inRelations(own?.dataset.r, own?.matches("li") ? "" : "li"));
}

/** Scrolls the frame alone, and not the page. */
function centre(element, frame) {
  if (!element) return;
  const inner = element.getBoundingClientRect(), outer = frame.getBoundingClientRect();
  frame.scrollBy(inner.left + inner.width / 2 - outer.left - outer.width / 2, inner.top + inner.height / 2 - outer.top - outer.height / 2);
}

const sheetOf = card => card.closest(".tabled")?.querySelector(".sheet");

function showInTable(card) {
  const sheet = sheetOf(card);
  if (!sheet) return;
  const own = `[data-f~="${card.dataset.finding}"]`;
  light(sheet, "in-hand", own);
  light(sheet, "lit", inRelations(card.dataset.breaks));
  centre(sheet.querySelector(`.marked${own}`) ?? sheet.querySelector(own), sheet.querySelector(".page"));
  centre(sheet.querySelector("li.lit"), sheet.querySelector(".relations"));
}

for (const type of ["mouseover", "focusin"]) document.addEventListener(type, pointAt);

