// Draws the figures of fleet/ui/charts.py in the page's colours and language.
// Plotly is large, so only a page that holds a chart fetches it.
(() => {
  const root = document.documentElement;
  const PAPER_WIDTH = 650;
  const css = (name) => getComputedStyle(root).getPropertyValue(`--${name}`).trim();
  const colour = (name) =>
    Array.isArray(name) ? name.map(colour) : css(`series-${typeof name === "number" ? name % 8 : name}`);
  const faint = (hex) => `rgba(${hex.match(/\w\w/g).map((pair) => parseInt(pair, 16))},0.16)`;
  const plots = () => [...document.querySelectorAll("[data-chart]")];

  function locale() {
    const names = (count, date, options) =>
      Array.from({ length: count }, (_, i) => date(i).toLocaleString(root.lang, options));
    const month = (i) => new Date(2023, i, 1);
    const weekday = (i) => new Date(2023, 0, 1 + i);
    const marks = new Intl.NumberFormat(root.lang).formatToParts(12345.6);
    const mark = (type) => marks.find((part) => part.type === type).value;
    const format = {
      months: names(12, month, { month: "long" }),
      shortMonths: names(12, month, { month: "short" }),
      days: names(7, weekday, { weekday: "long" }),
      shortDays: names(7, weekday, { weekday: "short" }),
      decimal: mark("decimal"),
      thousands: mark("group"),
      dayMonth: "%-d %b",
      dayMonthYear: "%-d %b %Y",
    };
    return { moduleType: "locale", name: "page", dictionary: {}, format };
  }

  let loading;
  const loadPlotly = () =>
    (loading ??= new Promise((resolve) => {
      const script = Object.assign(document.createElement("script"), { src: root.dataset.plotly });
      script.addEventListener("load", () => resolve(Plotly.register(locale())));
      document.head.append(script);
    }));

  function themed({ role, colour: name, ...trace }) {
    const color = colour(name);
    const named = { hoverlabel: { namelength: -1 }, legendgroup: trace.name, ...trace };
    for (const errors of [trace.error_x, trace.error_y]) {
      const ink = role === "bars" || Array.isArray(color) ? css("muted") : color;
      if (errors) Object.assign(errors, { color: ink, thickness: 1.3, width: 3 });
    }
    if (role === "bars") return { ...named, type: "bar", marker: { color } };
    if (role === "markers") {
      return { ...named, mode: "markers", marker: { color, size: trace.x.length > 60 ? 5 : 8 } };
    }
    if (role === "line") {
      const mode = trace.x.length === 1 ? "markers" : trace.customdata ? "lines+markers" : "lines";
      return { ...named, mode, marker: { color }, line: { ...trace.line, color, width: 2 } };
    }
    return {
      ...named,
      mode: "lines",
      line: { ...trace.line, color, width: 0 },
      fill: role === "band" ? "tonexty" : "none",
      fillcolor: faint(color),
      showlegend: false,
      hovertemplate: "%{y}<extra>%{meta}</extra>",
    };
  }

  function axis(given, values, width) {
    const numeric = given.type !== "category" && typeof values.find((v) => v !== null) === "number";
    const log = given.type === "log";
    const themedAxis = {
      automargin: true,
      fixedrange: true,
      gridcolor: css("line"),
      linecolor: css("line"),
      zeroline: false,
      showgrid: given.type !== "category",
      ticklabelstandoff: 4,
      spikecolor: css("edge"),
      spikethickness: -1,
      ...(numeric && { separatethousands: true, exponentformat: "none", hoverformat: ",.4~r" }),
      ...(log && { minorloglabels: "complete" }),
      ...given,
      title: { ...given.title, standoff: 8, font: { size: 12 } },
    };
    if (log && given.range) themedAxis.range = given.range.map(Math.log10);
    if (given.type === "category" && !given.tickvals) {
      // Long names would squeeze the plot itself off a phone.
      const room = Math.max(14, Math.floor(width / 18));
      const long = values.filter((label) => label?.length > room);
      themedAxis.labelalias = Object.fromEntries(long.map((label) => [label, `${label.slice(0, room - 1)}…`]));
    }
    return themedAxis;
  }

  // Months are read at a glance with some left out, and not at all when turned on their side.
  function level(xaxis, values, width) {
    const labels = [...new Set(values)];
    const room = Math.max(2, Math.floor((width - 70) / 66));
    if (xaxis.tickvals || !labels.every((label) => typeof label === "string")) return {};
    if (xaxis.type !== "category") return { tickangle: 0, nticks: Math.min(room, 10) };
    const months = labels.every((label) => /^\p{L}+\.? \d{4}$/u.test(label));
    return months ? { tickangle: 0, tick0: 0, dtick: Math.ceil(labels.length / room) } : {};
  }

  // Names down the side leave a lying chart half the width, and Plotly does not wrap a title.
  function wrapped(title, width) {
    const line = new RegExp(`(.{1,${Math.floor(width / 14)}}|\\S+)(?: |$)`, "g");
    return { ...title, text: title.text.match(line)?.map((words) => words.trim()).join("<br>") };
  }

  function rules(figure, xs) {
    const numbers = xs.filter((x) => typeof x === "number");
    const [least, most] = figure.layout.xaxis.range ?? [Math.min(...numbers), Math.max(...numbers)];
    return figure.rules.map(({ axis: along, at, label, colour: name }, index) => {
      const across = along === "x" ? "y" : "x";
      const color = colour(name);
      return {
        type: "line",
        [`${along}0`]: at,
        [`${along}1`]: at,
        [`${across}ref`]: "paper",
        [`${across}0`]: 0,
        [`${across}1`]: 1,
        line: { color, width: 1.5, dash: "dot" },
        label: {
          // Labels of upright rules are stacked, since the rules are often close together.
          text: along === "x" ? `${"<br>".repeat(index)}${label}` : label,
          font: { size: 11, color: name === "muted" ? css("muted") : color },
          textposition: "end",
          textangle: 0,
          xanchor: along === "y" || at > (least + most) / 2 ? "right" : "left",
          yanchor: along === "x" ? "top" : "bottom",
        },
      };
    });
  }

  function draw(plot, width = plot.clientWidth) {
    if (!width) return;
    const figure = JSON.parse(plot.nextElementSibling.textContent);
    const all = (key) => figure.data.flatMap((trace) => trace[key]);
    const series = new Set(figure.data.map((trace) => trace.name));
    const lying = figure.layout.yaxis.type === "category";
    const pointwise = figure.data.some((trace) => trace.role === "markers" || trace.customdata);
    if (lying) plot.style.height = `${Math.max(160, 90 + 26 * new Set(all("y")).size)}px`;
    const layout = {
      ...figure.layout,
      width,
      height: plot.clientHeight,
      xaxis: axis(figure.layout.xaxis, all("x"), width),
      yaxis: { ...axis(figure.layout.yaxis, all("y"), width), ...(lying && { autorange: "reversed" }) },
      shapes: rules(figure, all("x")),
      font: { family: getComputedStyle(plot).fontFamily, size: 11.5, color: css("muted") },
      paper_bgcolor: "rgba(0,0,0,0)",
      plot_bgcolor: "rgba(0,0,0,0)",
      margin: { t: 12, r: 16, b: 36, l: 44 },
      bargap: 0.25,
      dragmode: false,
      hovermode: lying || pointwise ? "closest" : "x unified",
      hoverlabel: { bgcolor: css("panel"), bordercolor: css("line"), font: { color: css("text") } },
      showlegend: series.size > 1,
      legend: { orientation: "h", x: 0, y: 1.02, yanchor: "bottom", traceorder: "normal" },
    };
    if (lying) layout.xaxis.title = wrapped(layout.xaxis.title, width);
    else Object.assign(layout.xaxis, level(layout.xaxis, all("x"), width));
    const config = { displayModeBar: false, locale: "page", showTips: false };
    Plotly.react(plot, figure.data.map(themed), layout, config);
    if (!plot.dataset.drawn) {
      plot.on("plotly_click", ({ points: [{ customdata: url }] }) => url && location.assign(url));
    }
    plot.dataset.drawn = width;
  }

  // Fires when a chart first gets a size, as when its fold is opened, and whenever that changes.
  const sizes = new ResizeObserver((entries) => {
    for (const { target: plot } of entries) {
      if (root.classList.contains("printing") || Number(plot.dataset.drawn) === plot.clientWidth) continue;
      loadPlotly().then(() => setTimeout(draw, 0, plot));
    }
  });
  const watch = () => plots().forEach((plot) => sizes.observe(plot));
  const redraw = (width) => window.Plotly && plots().forEach((plot) => draw(plot, width));
  const print = (printing) => {
    root.classList.toggle("printing", printing);
    redraw(printing ? PAPER_WIDTH : undefined);
  };

  watch();
  document.addEventListener("htmx:afterSettle", watch);
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => redraw());
  addEventListener("beforeprint", () => print(true));
  addEventListener("afterprint", () => print(false));
})();
