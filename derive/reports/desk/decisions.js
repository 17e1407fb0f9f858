"use strict";
// The decisions file: reading it, fitting it to the findings, and writing it. Knows no page.

const FORMATS = [1, 2];
const FILE_NAME = "derive-decisions.json";

const unspaced = text => text.normalize("NFC").replace(/\s+/g, "");
const printOf = entry => JSON.stringify([entry.work, unspaced(entry.printed)]);
const byLine = (a, b) => a.line - b.line;

function isEntry(entry) {
  const isOptional = (key, test) => (entry[key] ?? null) === null || test(entry[key]);
  const isText = value => typeof value === "string";
  return Boolean(entry) && isText(entry.work) && isText(entry.printed)
    && ["id", "repair", "correction", "note"].every(key => isOptional(key, isText)) && isOptional("line", Number.isInteger);
}

/** The entries of a file's text. Throws an Error that says what is wrong with it. */
function parseDecisions(text) {
  let data;
  try {
    data = JSON.parse(text);
  } catch {
    throw new Error("it is not valid JSON");
  }
  if (data?.format === undefined) throw new Error("it is not a decisions file");
  if (!FORMATS.includes(data.format)) {
    throw new Error(`its format is ${JSON.stringify(data.format)}, and this page reads formats ${FORMATS.join(" and ")}`);
  }
  if (!Array.isArray(data.decisions)) throw new Error("it has no list of decisions");
  // Format 1 has neither corrections nor notes.
  const entries = data.decisions.map(entry => data.format === 1 ? { ...entry, correction: null, note: null } : entry);
  const isDecided = entry => ["accept", "dismiss"].includes(entry.decision) || (!entry.decision && entry.note);
  const faulty = entries.findIndex(entry => !isEntry(entry) || !isDecided(entry));
  if (faulty >= 0) throw new Error(`decision ${faulty + 1} is malformed`);
  return entries;
}

const filled = fields => Object.fromEntries(Object.entries(fields).filter(([, value]) => value));
const saysAnything = choice => Boolean(choice.decision || choice.note);

/** In the oldest format that can hold them, so that an earlier Derive reads what it can. */
function decisionsText(entries) {
  const decisions = entries.filter(saysAnything).map(({ work, id, line, printed, decision, repair, correction, note }) => (
    { work, id, line, printed, ...filled({ decision, ...(decision === "accept" && { repair, correction }), note }) }
  ));
  const format = decisions.some(entry => entry.correction || entry.note) ? 2 : 1;
  return JSON.stringify({ format, decisions }, null, 2) + "\n";
}

function grouped(items) {
  const groups = new Map();
  for (const item of items) {
    if (!groups.has(printOf(item))) groups.set(printOf(item), []);
    groups.get(printOf(item)).push(item);
  }
  return groups;
}

/** Each finding's entry. A finding is known by its print; order, id and line tell twins apart. */
function fit(entries, findings) {
  const pairs = new Map(), places = grouped(findings);
  for (const [print, group] of grouped(entries)) {
    const twins = (places.get(print) ?? []).sort(byLine), left = new Set(group.sort(byLine));
    const isComplete = twins.length === group.length && twins.every(each => each.twins === group.length);
    const signs = [
      (entry, finding) => entry.id === finding.id && entry.line === finding.line,
      (entry, finding) => isComplete && group.indexOf(entry) === twins.indexOf(finding),
      (entry, finding) => entry.id === finding.id,
    ];
    for (const sign of signs) {
      for (const entry of left) {
        const finding = twins.find(each => !pairs.has(each) && sign(entry, each));
        if (finding) {
          pairs.set(finding, entry);
          left.delete(entry);
        }
      }
    }
  }
  return pairs;
}

/** The entry as a choice for the finding, or null if its repair is not offered any more. */
function choiceOf(entry, finding) {
  const written = filled({ correction: entry.decision === "accept" && !entry.repair && entry.correction, note: entry.note });
  if (entry.decision !== "accept" || !entry.repair) return { decision: entry.decision ?? null, repair: null, ...written };
  const repair = finding.repairs.find(each => each === entry.repair)
    ?? finding.repairs.find(each => unspaced(each) === unspaced(entry.repair));
  return repair ? { decision: "accept", repair, ...written } : null;
}

