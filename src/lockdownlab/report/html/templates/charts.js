// Axes in SVG, drawn at the size of their box so that text keeps its size on a phone.

const DAY = 86400000;
const compact = new Intl.NumberFormat("en-US", { notation: "compact", maximumSignificantDigits: 4 });
const month = new Intl.DateTimeFormat("en-US", { month: "short", timeZone: "UTC" });

function draw(parent, tag, attributes, text = "") {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.textContent = text;
  return parent.appendChild(node);
}

function tickLabel(value) {
  return value && Math.abs(value) < 1e-3 ? Number(value.toPrecision(4)).toExponential() : compact.format(value);
}

function multiples(low, high, step) {
  const first = Math.floor(low / step + 1e-9);
  const count = Math.max(1, Math.ceil(high / step - 1e-9) - first);
  return Array.from({ length: count + 1 }, (_, index) => (first + index) * step);
}

// A scale has `share`, from 0 to 1 along its axis, and `ticks`, as pairs of a value and its label.
function numberScale(values, count, mayBeLogarithmic = false) {
  const low = values.reduce((a, b) => Math.min(a, b));
  const high = values.reduce((a, b) => Math.max(a, b));
  const isLogarithmic = mayBeLogarithmic && low > 0 && high > 300 * low;
  const bend = isLogarithmic ? Math.log10 : (value) => value;
  const rough = (bend(high) - bend(low) || Math.abs(high) || 1) / count;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = isLogarithmic ? Math.ceil(rough) : power * [1, 2, 5, 10].find((x) => x * power >= rough);
  const marks = multiples(bend(low), bend(high), step);
  return {
    isLogarithmic,
    share: (value) => (bend(value) - marks[0]) / (marks.at(-1) - marks[0]),
    ticks: marks.map((mark) => (isLogarithmic ? 10 ** mark : mark)).map((x) => [x, tickLabel(x)]),
  };
}

function dayLabel(start, day) {
  const date = new Date(Date.parse(start) + day * DAY);
  return `${date.getUTCDate()}\u00a0${month.format(date)}`;
}

function dateScale(start, days, count) {
  const rough = Math.ceil(days / count);
  const step = rough > 4 ? 7 * Math.ceil(rough / 7) : rough;
  let year;
  const ticks = multiples(0, days, step).filter((day) => day < days).map((day) => {
    const date = new Date(Date.parse(start) + day * DAY);
    const isNewYear = year !== date.getUTCFullYear();
    year = date.getUTCFullYear();
    return [day, dayLabel(start, day) + (isNewYear ? ` ${year}` : "")];
  });
  return { share: (day) => day / Math.max(1, days - 1), ticks };
}

// Empties the box, draws axes in it, and returns the SVG with functions from values to pixels.
function axes(box, height, across, up, title, footer = "") {
  const width = box.clientWidth;
  const [left, right, top, bottom] = [52, width - 20, 28, height - (footer ? 44 : 24)];
  const x = (value) => +(left + across.share(value) * (right - left)).toFixed(1);
  const y = (value) => +(bottom + up.share(value) * (top - bottom)).toFixed(1);
  const named = (words, scale) => words + (scale.isLogarithmic ? ", log scale" : "");
  box.replaceChildren();
  const svg = draw(box, "svg", { width, height, role: "img", "aria-label": title });
  for (const [value, label] of up.ticks) {
    draw(svg, "path", { class: "grid", d: `M${left} ${y(value)}H${right}` });
    draw(svg, "text", { x: left - 13, y: y(value) + 4, "text-anchor": "end" }, label);
  }
  for (const [value, label] of across.ticks) {
    draw(svg, "path", { class: "axis", d: `M${x(value)} ${bottom}v4` });
    draw(svg, "text", { x: x(value), y: bottom + 18, "text-anchor": "middle" }, label);
  }
  draw(svg, "path", { class: "axis", d: `M${left} ${bottom}H${right}` });
  draw(svg, "text", { class: "title", x: 0, y: 13 }, named(title, up));
  const below = { class: "title", x: right, y: height - 5, "text-anchor": "end" };
  if (footer) draw(svg, "text", below, named(footer, across));
  return { svg, x, y, frame: { left, right, top, bottom } };
}

// A dashed line at a pixel of the axis "x" or "y".
function limitLine(svg, axis, place, { left, right, top, bottom }) {
  const isLevel = axis === "y";
  draw(svg, "path", { class: "limit", d: isLevel ? `M${left} ${place}H${right}` : `M${place} ${top}V${bottom}` });
  const at = isLevel ? { x: right, y: place - 5, "text-anchor": "end" } : { x: place + 5, y: top + 10 };
  draw(svg, "text", { class: "limit-label", ...at }, "Limit");
}
