"use strict";

const find = (selector) => document.querySelector(selector);
const data = JSON.parse(find("#data").textContent);
const { log, map } = data;

/** A list grows by this many rows at first, and then doubles. */
const FIRST_ROWS = 12;

// Strings among the children become text nodes, which is what keeps users' text as text.
function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

function draw(tag, attributes, ...children) {
  const element = document.createElementNS(find("#growth svg").namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

const number = (count) => count.toLocaleString("en-US");
const counted = (count, noun) => `${number(count)} ${noun}${count === 1 ? "" : "s"}`;
const capital = (text) => text[0].toUpperCase() + text.slice(1);
const colour = (at) => `var(--curve-${at % 4})`;
const heading = (titles) =>
  make("thead", {}, make("tr", {}, ...titles.map((title) => make("th", { scope: "col" }, title))));
const spelled = (ordering) =>
  ordering
    .flatMap((letter) => [make("span", { className: "arrow" }, " → "), make("bdi", {}, data.letters[letter])])
    .slice(1);

// The details of what is chosen.

/** `holders` is a number of words, and then some of them. */
function sentence([count, ...cases], all, noun, [one, many], place = "") {
  if (count === 0) return make("p", {}, `No ${noun}${place} ${one}.`);
  const start = `${number(count)} of ${counted(all, noun)}${place} ${count === 1 ? one : many}`;
  const ids = cases.map((at) => make("bdi", { className: "case" }, data.cases[at]));
  return make("p", {}, start, count > cases.length ? ", such as" : ":", ...ids.flatMap((id) => [" ", id]));
}

function holding(own, inLog) {
  const verbs = ["holds it", "hold it"];
  const sentences = [sentence(own, data.words, data.word, verbs)];
  return inLog ? [sentence(inLog, log.words, log.word, verbs, " of the log"), ...sentences] : sentences;
}

function choose(elements, title, sentences) {
  document.querySelectorAll(".chosen").forEach((element) => element.classList.remove("chosen"));
  elements.forEach((element) => element.classList.add("chosen"));
  find("#details").replaceChildren(make("p", {}, make("strong", {}, ...title)), ...sentences);
}

// The top of the page.

function showSubject() {
  document.title = find("h1").textContent = data.name ? `Coverage of ${data.name}` : "Coverage";
  const own = `${counted(data.words, data.word)}, ${counted(data.alphabetSize, `different ${data.letter}`)}.`;
  const source = log?.name ? ` in ${log.name}` : "";
  find("#subject").textContent = log ? `${own} Measured against a log of ${counted(log.words, log.word)}${source}.` : own;
}

function showShares() {
  find("#shares .guide").textContent =
    `An ordering is k ${data.letter}s in a given order, next to each other or not. ` +
    `It is covered if some ${data.word} holds it.` + (log ? " Only what the log holds is counted." : "");
  const hasExposed = data.lengths[0].exposed !== null;
  const titles = ["k", log ? "In the log" : "Possible", "Covered", "Missing", "Share"];
  if (hasExposed) titles.push(`${capital(log.word)}s of the log with a missing one`);
  const rows = data.lengths.map((length, at) => {
    const filled = make("span");
    filled.style.cssText = `width: ${100 * length.share}%; background: ${colour(at)}`;
    const cells = [length.possible, length.covered, length.missing].map((count) => make("td", {}, count));
    cells.push(make("td", {}, make("strong", {}, length.percent), make("span", { className: "bar" }, filled)));
    if (hasExposed) cells.push(make("td", {}, `${number(length.exposed)} of ${number(log.words)}`));
    return make("tr", {}, make("th", { scope: "row" }, length.k), ...cells);
  });
  find("#shares table").append(heading(titles), make("tbody", {}, ...rows));
}

/** Round numbers from 0 to `end`, at least `leastStep` apart. */
function ticks(end, leastStep) {
  const power = 10 ** Math.floor(Math.log10(end / 5));
  const step = Math.max(leastStep, [1, 2, 5, 10].find((it) => it * power >= end / 5) * power);
  return Array.from({ length: Math.floor(end / step + 1e-9) + 1 }, (_, at) => +(at * step).toPrecision(6));
}

function showGrowth() {
  const [svg, words] = [find("#growth svg"), Math.max(data.words, 1)];
  const [left, right, top, bottom] = [58, 545, 12, 190];
  const x = (read) => left + ((right - left) * read) / words;
  const y = (percent) => bottom - ((bottom - top) * percent) / data.top;
  const text = (x, y, anchor, content) => draw("text", { x, y, "text-anchor": anchor }, content);
  for (const percent of ticks(data.top, 0)) {
    svg.append(draw("line", { x1: left, x2: right, y1: y(percent), y2: y(percent) }));
    svg.append(text(left - 6, y(percent) + 4, "end", `${percent}%`));
  }
  svg.append(...ticks(words, 1).map((read) => text(x(read), bottom + 17, "middle", number(read))));
  svg.append(text((left + right) / 2, bottom + 36, "middle", `${data.word}s read`));
  let freeFrom = -Infinity;
  for (const [at, { k, curve, share }] of [...data.lengths.entries()].sort(([, a], [, b]) => b.share - a.share)) {
    const points = curve.map(([read, percent]) => `${x(read)},${y(percent)}`).join(" ");
    const label = text(right + 8, (freeFrom = Math.max(freeFrom + 14, y(100 * share) + 4)), "start", `k = ${k}`);
    const line = draw("polyline", { points });
    label.style.fill = line.style.stroke = colour(at);
    svg.append(line, label);
  }
  svg.ariaLabel = `The share that is covered, ${data.word} by ${data.word}`;
  find("#growth .guide").textContent =
    `${svg.ariaLabel}. A curve that still rises at its end suggests that more ${data.word}s would show more.`;
}

// The lists. Each `show` function returns what applies the filter to its part.

/** A row has a `title`, its `counts`, its `details`, and `passes` for the filter. */
function showList(section, { guide, titles, rows, none, cut = "" }) {
  const [body, rest] = [make("tbody"), make("p", { className: "rest" })];
  const table = make("table", { className: "list" }, heading(titles), body);
  find(section).append(make("p", { className: "guide" }, guide), table, rest);

  function line({ title, counts, details }, at) {
    const button = make("button", { type: "button", tabIndex: at === 0 ? 0 : -1 }, ...title());
    const row = make("tr", {}, make("td", {}, button), ...counts.map((count) => make("td", {}, number(count))));
    row.onclick = () => {
      body.querySelector('[tabindex="0"]').tabIndex = -1;
      button.tabIndex = 0;
      button.focus();
      choose([row], title(), details());
    };
    return row;
  }

  body.onkeydown = (event) => {
    const at = event.target.closest("tr").sectionRowIndex;
    const to = { ArrowUp: at - 1, ArrowDown: at + 1, Home: 0, End: body.rows.length - 1 }[event.key];
    if (to === undefined) return;
    event.preventDefault();
    body.rows[to]?.click();
  };

  function fill(passing, shown) {
    body.replaceChildren(...passing.slice(0, shown).map(line));
    table.hidden = passing.length === 0;
    const status = passing.length > shown ? `${number(shown)} of ${number(passing.length)}.` : `${number(passing.length)} in all.`;
    rest.replaceChildren(rows.length === 0 ? none : passing.length === 0 ? "None passes the filter." : status, cut);
    if (passing.length > shown) {
      const onclick = () => {
        fill(passing, 2 * shown);
        body.rows[shown].click();
      };
      rest.append(make("button", { type: "button", onclick }, "Show more"));
    }
  }

  return (filter) => fill(rows.filter((row) => row.passes(filter)), FIRST_ROWS);
}

const orderingRow = ([ordering, own, inLog], counts) => ({
  title: () => spelled(ordering),
  counts,
  details: () => holding(own, inLog),
  passes: ({ letters, k }) => (!k || ordering.length === k) && (!letters || ordering.some((it) => letters.has(it))),
});

function cutNote(list) {
  const cut = data.lengths.filter((length) => length[`${list}IsCut`]);
  if (cut.length === 0) return "";
  return ` At k = ${cut.map(({ k }) => k).join(", ")} the page has only the first ${number(cut[0][list].length)}.`;
}

function showMinimal() {
  const rows = data.lengths.flatMap(({ minimal }) => minimal);
  // The sort is stable, so shorter ones stay first among equals.
  if (log) rows.sort((a, b) => b[2][0] - a[2][0]);
  return showList("#minimal", {
    guide:
      (log ? `The log holds these and no ${data.word} does, commonest first. ` : `No ${data.word} holds these, shortest first. `) +
      "Every other missing ordering holds one of them.",
    titles: log ? ["Ordering", `${capital(log.word)}s of the log`] : ["Ordering"],
    rows: rows.map((row) => orderingRow(row, log ? [row[2][0]] : [])),
    none: "Nothing is missing.",
    cut: cutNote("minimal"),
  });
}

function showRarest() {
  const rows = data.lengths.flatMap(({ rarest }) => rarest).sort((a, b) => a[1][0] - b[1][0]);
  return showList("#rarest", {
    guide: `The covered orderings that the fewest ${data.word}s hold.`,
    titles: ["Ordering", `${capital(data.word)}s`],
    rows: rows.map((row) => orderingRow(row, [row[1][0]])),
    none: "Nothing is covered.",
    cut: cutNote("rarest"),
  });
}

function showBroken() {
  if (!data.broken) return () => {};
  find("#broken").hidden = false;
  const row = ([rule, breakers]) => ({
    title: () => [rule],
    counts: [breakers[0]],
    details: () => [sentence(breakers, data.words, data.word, ["breaks it", "break it"])],
    passes: ({ text }) => rule.toLowerCase().includes(text),
  });
  return showList("#broken", {
    guide: `The model finds ${number(data.invalid)} of ${counted(data.words, data.word)} invalid.`,
    titles: ["Rule", `${capital(data.word)}s that break it`],
    rows: data.broken.map(row),
    none: "No rule is broken.",
  });
}

// The map.

const MISSING = "m";
const IMPOSSIBLE = "i";
const STATE_NAMES = log
  ? { [MISSING]: "only in the log", [IMPOSSIBLE]: "not in the log, or not possible" }
  : { [MISSING]: "never occurs", [IMPOSSIBLE]: "not possible" };

function paint(element, state) {
  if (state === IMPOSSIBLE) element.classList.add("impossible");
  else element.style.background = state === MISSING ? map.missing : map.shades[state][0];
  if (state >= 3) element.classList.add("dark");
  return element;
}

function showKey() {
  const entry = (state, meaning) => make("li", {}, paint(make("span"), state), meaning);
  const states = Object.keys(STATE_NAMES).filter((state) => map.cells.some((cell) => cell[0] === state));
  const meaning = (label) => (label ? `${label} ${data.word}${label === "1" ? "" : "s"}` : "occurs");
  find("#map .key").append(
    ...map.shades.map(([, label], shade) => entry(shade, meaning(label))),
    ...states.map((state) => entry(state, STATE_NAMES[state])),
  );
}

function showMap() {
  const [table, guide] = [find("#map table"), find("#map .guide")];
  if (!map || map.letters.length === 0) {
    guide.textContent = `There are ${map ? "no" : "too many"} ${data.letter}s for a map.`;
    table.remove();
    return () => {};
  }
  const size = map.letters.length;
  guide.textContent =
    "Rows come first, and columns at any time later. The arrow keys move." +
    (size < data.alphabetSize ? ` These are the ${size} busiest ${data.letter}s.` : "");
  showKey();
  const side = Math.max(11, Math.min(44, Math.floor((table.parentElement.clientWidth - 230) / size) - 1));
  table.style.cssText = `--cell: ${side}px; --text: ${Math.min(14, side)}px`;
  const compact = new Intl.NumberFormat("en-US", { notation: "compact" });

  const header = (scope) => (letter) =>
    make("th", { scope, title: data.letters[letter] }, make("span", {}, data.letters[letter]));
  const [rowHeaders, columnHeaders] = [map.letters.map(header("row")), map.letters.map(header("col"))];
  const cells = map.cells.map(([state, own, inLog], at) => {
    const count = (state === MISSING ? inLog : own)?.[0];
    const shown = !count || side < 28 ? "" : count < 1000 || side >= 40 && count < 1e5 ? number(count) : compact.format(count);
    const ariaLabel = STATE_NAMES[state] ?? (own ? counted(own[0], data.word) : "occurs");
    return paint(make("td", { tabIndex: at === 0 ? 0 : -1, ariaLabel }, shown), state);
  });
  const isUpright = map.letters.every((letter) => 9 * data.letters[letter].length <= side);
  table.append(
    make("thead", {}, make("tr", { className: isUpright ? "upright" : "" }, make("th"), ...columnHeaders)),
    make("tbody", {}, ...rowHeaders.map((th, row) => make("tr", {}, th, ...cells.slice(row * size, (row + 1) * size)))),
  );

  const placeOf = (cell) => [cell.parentElement.sectionRowIndex, cell.cellIndex - 1];
  function chooseCell(row, column) {
    const [cell, [state, own, inLog]] = [cells[row * size + column], map.cells[row * size + column]];
    table.querySelector('[tabindex="0"]').tabIndex = -1;
    cell.tabIndex = 0;
    cell.focus();
    const caveat = state === IMPOSSIBLE && data.invalid ? ` An invalid ${data.word} may hold it all the same.` : "";
    const isCounted = own && state !== IMPOSSIBLE;
    const sentences = isCounted ? holding(own, inLog) : [make("p", {}, `${capital(cell.ariaLabel)}.${caveat}`)];
    choose([cell, rowHeaders[row], columnHeaders[column]], spelled([map.letters[row], map.letters[column]]), sentences);
  }
  table.onclick = ({ target }) => target.matches("td") && chooseCell(...placeOf(target));
  table.onpointerover = ({ target }) => {
    if (!target.matches("td")) return;
    target.title = `${placeOf(target).map((at) => data.letters[map.letters[at]]).join(" → ")}: ${target.ariaLabel}`;
  };
  table.onkeydown = (event) => {
    const steps = {
      ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1],
      PageUp: [-10, 0], PageDown: [10, 0], Home: [0, -size], End: [0, size], Enter: [0, 0], " ": [0, 0],
    }[event.key];
    if (!steps || !event.target.matches("td") || event.altKey || event.metaKey) return;
    event.preventDefault();
    chooseCell(...placeOf(event.target).map((at, axis) => Math.max(0, Math.min(size - 1, at + steps[axis]))));
  };

  return ({ letters }) => {
    const isDim = map.letters.map((letter) => Boolean(letters) && !letters.has(letter));
    for (const headers of [rowHeaders, columnHeaders]) headers.forEach((th, at) => th.classList.toggle("dim", isDim[at]));
    cells.forEach((cell, at) => cell.classList.toggle("dim", isDim[Math.floor(at / size)] && isDim[at % size]));
  };
}

// The filter. A whole name picks that letter alone, and any other text all that have it in theirs.

function showFilters(parts) {
  const [box, length] = [find("#filter"), find("#length")];
  const names = data.letters.map((name) => name.toLowerCase());
  find("#filters span").textContent = `Filter by ${data.letter}`;
  data.letters.slice(0, 1000).sort().forEach((value) => find("#letters").append(make("option", { value })));
  length.append(...data.lengths.map(({ k }) => make("option", {}, k)));
  box.oninput = length.onchange = () => {
    const text = box.value.trim().toLowerCase();
    const matches = data.letters.includes(box.value) ? (at) => data.letters[at] === box.value
      : names.includes(text) ? (at) => names[at] === text
      : (at) => names[at].includes(text);
    const letters = text ? new Set([...names.keys()].filter(matches)) : null;
    parts.forEach((apply) => apply({ text, letters, k: Number(length.value) }));
  };
  box.oninput();
}

showSubject();
showShares();
showGrowth();
showFilters([showBroken(), showMinimal(), showRarest(), showMap()]);
