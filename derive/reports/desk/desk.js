// The page: moving among the findings, deciding, and unfolding the other claims.

const one = (selector, within = document) => within.querySelector(selector);
const all = (selector, within = document) => [...within.querySelectorAll(selector)];
const oneLine = text => text.trim().replace(/\s+/g, " ");
const UNDECIDED = { decision: null, repair: null };
// Browsers may give all local files one store, so each report has its own key.
const STORE = `derive-decisions:${location.pathname}`;

// `filed` is the decision that the report was made with, and `choice` the present one.
const findings = all("[data-entry]").map(card => {
  const entry = JSON.parse(card.dataset.entry);
  return { ...entry, card, section: card.closest("section").id, choice: entry.filed };
});
// Decisions on what this page does not show, such as other works. Saving must not lose them.
let elsewhere = [];
let current = null;
const earlier = [];

function tell(message) {
  one("#message").textContent = message;
  one("#message").hidden = !message;
}

function entries() {
  const own = findings
    .filter(finding => saysAnything(finding.choice) || saysAnything(finding.filed))
    .map(({ work, id, line, printed, choice, filed }) => ({ work, id, line, printed, ...choice, filed }));
  return [...own, ...elsewhere];
}

function remember() {
  try {
    localStorage.setItem(STORE, JSON.stringify(entries()));
  } catch {
    tell("This browser does not keep the decisions. Save them before you leave the page.");
  }
}

function remembered() {
  try {
    return JSON.parse(localStorage.getItem(STORE) ?? "[]").filter(isEntry);
  } catch {
    return [];
  }
}

/** Take over the entries that fit, and give their number. */
function adopt(incoming, isOutdated = () => false) {
  const left = new Set(incoming);
  for (const [finding, entry] of fit(incoming, findings)) {
    const choice = choiceOf(entry, finding);
    if (choice) left.delete(entry);
    if (choice && !isOutdated(entry, finding)) finding.choice = choice;
  }
  const place = entry => `${printOf(entry)} ${entry.id}`;
  elsewhere = [...new Map([...elsewhere, ...left].map(entry => [place(entry), entry])).values()];
  findings.forEach(paint);
  paintProgress();
  return incoming.length - left.size;
}

function paint({ card, choice, repairs, filed }) {
  if (choice.decision) card.dataset.decision = choice.decision;
  else delete card.dataset.decision;
  const pressed = choice.correction ? "correct" : choice.decision;
  const states = { accept: choice.repair ? "✓ accepted" : "✓ an error", correct: "✓ corrected", dismiss: "not an error" };
  one(".state", card).textContent = states[pressed] ?? "";
  for (const button of all("[aria-pressed]", card)) {
    const isChosen = button.dataset.do === pressed && (repairs[button.dataset.repair] ?? null) === choice.repair;
    button.setAttribute("aria-pressed", isChosen);
  }
  for (const field of all("input", card)) {
    Object.assign(field, { value: oneLine(choice[field.name] ?? ""), hidden: !choice[field.name] });
  }
  const isJudged = Boolean(filed.correction) && unspaced(choice.correction ?? "") === unspaced(filed.correction);
  one(".pending", card).hidden = !choice.correction || isJudged;
  one(".judged", card)?.toggleAttribute("hidden", !isJudged);
}

function paintProgress() {
  const decided = some => some.filter(finding => finding.choice.decision).length;
  Object.assign(one("progress"), { max: findings.length || 1, value: decided(findings) });
  one("#progress").textContent = findings.length ? `${decided(findings)} of ${findings.length} decided` : "Nothing to decide";
  for (const cell of all("[data-progress]")) {
    const own = findings.filter(finding => finding.section === cell.dataset.progress);
    cell.textContent = own.length ? `${decided(own)} of ${own.length}` : "";
  }
}

function select(finding) {
  current?.card.classList.remove("current");
  current = finding;
  current?.card.classList.add("current");
  if (current) showInTable(current.card);
}

const measureBar = () => document.documentElement.style.setProperty("--bar", `${one("#desk").offsetHeight + 10}px`);

function reveal(element) {
  measureBar();
  // On a narrow screen a table stays in sight above its findings.
  const sheet = sheetOf(element);
  sheet?.parentElement.style.setProperty("--sheet", `${sheet.offsetHeight}px`);
  element.scrollIntoView();
  element.focus({ preventScroll: true });
}

function go(finding) {
  if (!finding) return;
  select(finding);
  finding.card.hidden = false;
  reveal(finding.card);
}

function isInSight({ card }) {
  const { top, bottom } = card.getBoundingClientRect();
  return bottom > one("#desk").getBoundingClientRect().bottom && top < innerHeight - 100;
}

function step(by) {
  const shown = findings.filter(finding => !finding.card.hidden);
  if (current && isInSight(current)) go(shown[shown.indexOf(current) + by]);
  else go(shown.find(isInSight) ?? shown.find(({ card }) => card.getBoundingClientRect().top > 0) ?? shown.at(-1));
}

function nextUndecided() {
  const after = findings.indexOf(current) + 1;
  const next = [...findings.slice(after), ...findings.slice(0, after)].find(each => !each.card.hidden && !each.choice.decision);
  if (next) go(next);
  else tell("All findings that are shown are decided. Save the decisions with s.");
}

function decide(finding, choice) {
  finding.choice = choice;
  elsewhere = elsewhere.filter(entry => entry.id !== finding.id || printOf(entry) !== printOf(finding));
  tell("");
  paint(finding);
  paintProgress();
  remember();
}

/** A note outlasts a change of mind. */
const withNote = (choice, note) => ({ ...choice, ...filled({ note }) });

function change(finding, choice) {
  earlier.push([finding, finding.choice]);
  decide(finding, choice);
}

function choose(decision, index) {
  change(current, withNote({ decision, repair: current.repairs[index] ?? null }, current.choice.note));
}

/** A key never decides on a finding that is out of sight: it brings one into view. */
const inSight = act => () => (current && isInSight(current) ? act() : step(0));

const chooseByKey = (decision, index) => inSight(() => {
  if (index > 0 && index >= current.repairs.length) return tell(`This finding has no repair ${index + 1}.`);
  choose(decision, index);
  nextUndecided();
});

/** Open the field for a correction, which starts from the print, or for a note. */
function write(name) {
  const field = one(`[name=${name}]`, current.card);
  if (name === "correction") {
    field.value ||= oneLine(current.printed);
    one(".pending", current.card).hidden = false;
  }
  field.hidden = false;
  field.focus();
}

/** Take over what a field holds. Emptied, or put back to the print, it withdraws the correction. */
function keep(field) {
  const finding = findings.find(each => each.card.contains(field));
  const { note, ...ruling } = finding.choice;
  const isPrint = field.name === "correction" && oneLine(field.value) === oneLine(finding.printed);
  const text = isPrint ? "" : oneLine(field.value);
  if (text === oneLine(finding.choice[field.name] ?? "")) return;
  if (field.name === "note") change(finding, withNote(ruling, text));
  else change(finding, withNote(text ? { decision: "accept", repair: null, correction: text } : UNDECIDED, note));
}

function leave(field, key) {
  if (key === "Enter") keep(field);
  paint(current);
  current.card.focus({ preventScroll: true });
}

function undo() {
  const [finding, choice] = earlier.pop() ?? (current && isInSight(current) ? [current, withNote(UNDECIDED, current.choice.note)] : []);
  if (finding) decide(finding, choice);
  go(finding);
}

function save() {
  const address = URL.createObjectURL(new Blob([decisionsText(entries())], { type: "application/json" }));
  Object.assign(document.createElement("a"), { href: address, download: FILE_NAME }).click();
  setTimeout(() => URL.revokeObjectURL(address), 60_000);
  tell(`Go to the folder in which the report was made, move the download to ${one("#place").textContent}, and run: ${one("#command").textContent}`);
}

async function load(file) {
  try {
    const incoming = parseDecisions(await file.text()), fitted = adopt(incoming);
    const rest = fitted < incoming.length ? " The rest fit no finding here, and are kept when you save." : "";
    tell(`Loaded ${fitted} of ${incoming.length} decisions from ${file.name}.${rest}`);
    remember();
  } catch (error) {
    tell(`${file.name} was not loaded: ${error.message}.`);
  }
}

function help() {
  one("#help").hidden = !one("#help").hidden;
  one("[data-do=help]").setAttribute("aria-expanded", !one("#help").hidden);
}

const unpacked = new Map();

/** A section's other claims, each as [id, kind, markup]. The markup was escaped when it was packed. */
function claimsOf(section) {
  if (!unpacked.has(section)) {
    const bytes = Uint8Array.from(atob(section.dataset.packed), sign => sign.charCodeAt(0));
    unpacked.set(section, new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json());
  }
  return unpacked.get(section);
}

async function unfold(fold) {
  const claims = await claimsOf(fold.closest("section"));
  if (one("article, .sheet", fold)) return;
  fold.insertAdjacentHTML("beforeend", claims.filter(claim => claim[1] === fold.dataset.fold).map(claim => claim[2]).join(""));
}

async function follow(hash) {
  const id = decodeURIComponent(hash.slice(1));
  const finding = findings.find(each => each.id === id);
  if (finding) return go(finding);
  for (const section of all("section").filter(each => id.startsWith(`${each.id}/`))) {
    const kind = (await claimsOf(section)).find(claim => claim[0] === id)?.[1];
    const fold = all("[data-fold]", section).find(each => each.dataset.fold === kind);
    if (fold) await unfold(Object.assign(fold, { open: true }));
  }
  // A confirmed cell has no card, so its table is shown.
  const table = id.replace(/:r\d+c[\d.]+$/, "");
  if (table !== id && !document.getElementById(id)) return follow(`#${encodeURIComponent(table)}`);
  const target = id && document.getElementById(id);
  if (target) reveal(target);
  if (target?.matches("section")) select(findings.find(each => each.section === id && !each.card.hidden) ?? null);
}

const KEYS = {
  j: () => step(1),
  k: () => step(-1),
  n: nextUndecided,
  a: chooseByKey("accept", 0),
  0: chooseByKey("accept"),
  x: chooseByKey("dismiss"),
  c: inSight(() => write("correction")),
  m: inSight(() => write("note")),
  u: undo,
  e: () => current && one(".evidence", current.card).toggleAttribute("open"),
  s: save,
  l: () => one("#file").click(),
  "?": help,
  ...Object.fromEntries([...Array(9).keys()].map(index => [index + 1, chooseByKey("accept", index)])),
};
const BUTTONS = {
  accept: button => choose("accept", button.dataset.repair),
  dismiss: () => choose("dismiss"),
  correct: () => write("correction"),
  note: () => write("note"),
  undo: () => choose(null),
  save,
  load: KEYS.l,
  help,
};

document.addEventListener("keydown", event => {
  if (event.target.matches("article input")) {
    if (["Enter", "Escape"].includes(event.key) && !event.isComposing) leave(event.target, event.key);
    return;
  }
  if (event.ctrlKey || event.metaKey || event.altKey || !Object.hasOwn(KEYS, event.key)) return;
  event.preventDefault();
  // A key that is held down may move, but must not decide a whole book.
  if (!event.repeat || "jk".includes(event.key)) KEYS[event.key]();
});
// What is typed is also kept when the field is left with the mouse, such as for the Save button.
document.addEventListener("focusout", ({ target }) => target.matches("article input") && keep(target));
for (const type of ["focusin", "click"]) {
  document.addEventListener(type, ({ target }) => {
    const finding = findings.find(each => each.card.contains(target));
    if (finding) select(finding);
  });
}
document.addEventListener("click", ({ target }) => {
  const button = target.closest("[data-do]");
  if (button) BUTTONS[button.dataset.do](button);
  if (target.matches(".scan img")) target.closest(".scan").classList.toggle("enlarged");
});
document.addEventListener("toggle", ({ target }) => {
  if (target.dataset.fold) return unfold(target);
  // Many claims share a derivation, so each is in the page once and is copied in when it is asked for.
  for (const slot of all("[data-steps]:empty", target)) {
    slot.append(one(`[data-derivation="${slot.dataset.steps}"]`, slot.closest("section")).content.cloneNode(true));
  }
}, true);
one("#filter").addEventListener("change", () => {
  const shown = all("#filter :checked").map(box => box.value);
  for (const { card } of findings) card.hidden = !shown.includes(card.dataset.verdict);
});
one("#file").addEventListener("change", async ({ target }) => {
  if (target.files.length) await load(target.files[0]);
  target.value = "";
});
new ResizeObserver(measureBar).observe(one("#desk"));
addEventListener("hashchange", () => follow(location.hash));
// Another tab has the same report open, and neither may overwrite the other's decisions.
addEventListener("storage", ({ key }) => {
  if (key !== STORE) return;
  for (const finding of findings) finding.choice = finding.filed;
  adopt(remembered());
});

// A decisions file that has changed since outranks what the browser remembers.
adopt(remembered(), (entry, { filed }) => saysAnything(filed) && JSON.stringify(entry.filed) !== JSON.stringify(filed));
if (location.hash) follow(location.hash);
else select(findings.find(finding => !finding.choice.decision) ?? null);
