// A Pareto front to explore. It only chooses among saved results, and simulates nothing.

const threeDigits = new Intl.NumberFormat("en-US", { maximumSignificantDigits: 3 });
const planDigits = new Intl.NumberFormat("en-US", { maximumFractionDigits: 2 });
const MOST_STEPS = 14;

class Explorer {
  constructor(root) {
    this.root = root;
    this.data = JSON.parse(root.querySelector("script").textContent);
    this.sliders = [...root.querySelectorAll("input[type=range]")];
    this.view = root.querySelector(".controls");
    this.weights = root.querySelector(".weights");
    this.view.addEventListener("input", () => this.redraw());
    this.weights.addEventListener("input", () => this.weigh());
    this.weights.addEventListener("reset", (event) => {
      event.preventDefault();
      for (const slider of this.sliders) slider.value = 0;
      this.weigh();
    });
    for (const button of root.querySelectorAll("[data-step]")) {
      const count = this.data.points.length;
      button.addEventListener("click", () => this.choose((this.chosen + count + +button.dataset.step) % count));
    }
    this.weigh();
    new ResizeObserver(() => requestAnimationFrame(() => this.fit())).observe(root);
  }

  // Choose the plan with the least weighted sum. A slider's position is a power of ten.
  weigh() {
    const { aims, points } = this.data;
    const weights = aims.map((aim, index) => aim.weight * 10 ** this.sliders[index].valueAsNumber);
    this.weights.querySelectorAll("output").forEach((output, index) => {
      output.value = threeDigits.format(weights[index]);
      this.sliders[index].ariaValueText = output.value;
    });
    const keepsLimit = this.weights.elements.within?.checked && points.some(({ within }) => within);
    const sum = (values) => values.reduce((total, x, i) => total + aims[i].sign * weights[i] * x, 0);
    const sums = points.map(({ values, within }) => (keepsLimit && !within ? Infinity : sum(values)));
    this.best = sums.indexOf(Math.min(...sums));
    this.choose(this.best);
  }

  choose(index) {
    const point = this.data.points[index];
    this.chosen = index;
    const among = this.data.points.length < this.data.front_size ? " here" : "";
    const why = index === this.best ? `the best${among} for these weights` : "your pick";
    this.root.querySelector("[role=status]").textContent = `Plan ${point.number}: ${why}`;
    this.root.querySelectorAll(".outcomes dd").forEach((cell, aim) => (cell.textContent = point.texts[aim]));
    this.root.querySelectorAll(".beyond").forEach((warning) => (warning.hidden = point.within));
    this.spell(point);
    this.redraw();
  }

  // The plan in words: each value that a decision takes, and from when. Regions have only curves.
  spell(point) {
    const { series, start } = this.data;
    const lines = series.flatMap(({ label, decided }, index) => {
      if (!decided || point.curves[index].length > 1) return [];
      const values = point.curves[index][0].map((value) => planDigits.format(value));
      const changes = [...values.entries()].filter(([day, value]) => value !== values[day - 1]);
      // The first day only holds the state that the plan starts from.
      const steps = changes[1]?.[0] === 1 ? changes.slice(1) : changes;
      if (steps.length > MOST_STEPS) return [];
      const line = document.createElement("p");
      line.textContent = `${label}: ${steps.map(([day, value]) => `${value} from ${dayLabel(start, day)}`).join(", ")}.`;
      return [line];
    });
    this.root.querySelector(".steps").replaceChildren(...lines);
  }

  fit() {
    if (this.width !== this.root.clientWidth) this.redraw();
  }

  redraw() {
    this.width = this.root.clientWidth;
    if (!this.width) return;
    this.drawFront(this.root.querySelector(".front"));
    this.root.querySelectorAll(".curve").forEach((box, index) => this.drawCurve(box, index));
  }

  drawFront(box) {
    const { aims, points, limits } = this.data;
    const [across, up] = [+this.view.elements.x.value, +this.view.elements.y.value];
    const scale = (aim) => numberScale([...points.map(({ values }) => values[aim]), limits[aim] ?? []].flat(), 6, true);
    const { svg, x, y, frame } = axes(box, 320, scale(across), scale(up), aims[up].label, aims[across].label);
    const places = points.map(({ values }) => ({ cx: x(values[across]), cy: y(values[up]) }));
    if (limits[up] !== null) limitLine(svg, "y", y(limits[up]), frame);
    if (limits[across] !== null) limitLine(svg, "x", x(limits[across]), frame);
    points.forEach((point, index) => {
      const dot = draw(svg, "circle", { class: point.within ? "dot" : "dot hollow", r: 4, ...places[index] });
      draw(dot, "title", {}, aims.map((aim, i) => `${aim.label}: ${point.texts[i]}`).join("\n"));
    });
    draw(svg, "circle", { class: "best", r: 10, ...places[this.best] });
    draw(svg, "circle", { class: "picked", r: 6.5, ...places[this.chosen] });
    // The nearest dot, because a finger is wider than one.
    svg.addEventListener("click", ({ clientX, clientY }) => {
      const { left, top } = svg.getBoundingClientRect();
      const gaps = places.map(({ cx, cy }) => Math.hypot(left + cx - clientX, top + cy - clientY));
      this.choose(gaps.indexOf(Math.min(...gaps)));
    });
  }

  drawCurve(box, index) {
    const { points, series, start } = this.data;
    const { label, decided, limit } = series[index];
    const lines = points[this.chosen].curves[index];
    // All plans share one scale. Epidemics differ too much in size for that.
    const values = (decided ? points.map(({ curves }) => curves[index]) : lines).flat(2);
    const up = numberScale([0, limit ?? 0, ...values.filter((value) => value !== null)], decided ? 1 : 4);
    const across = dateScale(start, lines[0].length, box.clientWidth / 85);
    const { svg, x, y, frame } = axes(box, decided ? 110 : 190, across, up, label);
    if (limit !== null) limitLine(svg, "y", y(limit), frame);
    lines.forEach((line, region) => {
      const known = [...line.entries()].filter(([, value]) => value !== null);
      if (!known.length) return;
      const step = ([day, value]) => (decided ? `H${x(day)}V${y(value)}` : `L${x(day)} ${y(value)}`);
      const d = `M${x(known[0][0])} ${y(known[0][1])}${known.map(step).join("")}`;
      const kind = lines.length > 1 ? `line-${region}` : decided ? "line-0" : "line-1";
      if (lines.length === 1) draw(svg, "path", { class: `area ${kind}`, d: `${d}V${y(0)}H${x(known[0][0])}Z` });
      draw(svg, "path", { class: `line ${kind}`, d });
    });
  }
}

for (const root of document.querySelectorAll(".explorer")) new Explorer(root);
