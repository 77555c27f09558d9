function drawCalibration(data, degree) {
  const events = data.calibration.filter((event) => event[`r${degree}_km`] !== null);
  const radii = events.map((event) => event[`r${degree}_km`]);
  const spread = (sign) => events.map((event, n) => radii[n] * sign * (10 ** (sign * event[`log_r${degree}_sigma`]) - 1));
  const bars = { color: "#b8c0cc", thickness: 1, width: 0 };
  const lines = data.relations.filter((line) => line.isoseismal === degree).map((line) => {
    const x = [line.radius_min_km * 0.8, line.radius_max_km * 1.25], isPrinted = line.variant === "printed";
    return {
      name: line.variant, mode: "lines", x, y: x.map((r) => line.slope * Math.log10(r) + line.intercept),
      line: { color: isPrinted ? BLUE : ORANGE, dash: isPrinted ? "solid" : "dash" },
    };
  });
  const points = {
    name: "events", mode: "markers", x: radii, y: events.map((event) => event.magnitude), marker: { color: "#333" },
    text: events.map((event) => plain(event.id)),
    error_x: { ...bars, array: spread(1), arrayminus: spread(-1) },
    error_y: { ...bars, array: events.map((event) => event.magnitude_sigma) },
  };
  return draw(`radius${degree}`, [points, ...lines], {
    xaxis: { type: "log", title: { text: `R${degree} (km)` }, tickvals: [2, 5, 10, 20, 50, 100, 200] },
    yaxis: { title: { text: "ML" } },
  });
}

function drawRevision(events) {
  const earlier = events.flatMap((event, n) => event.earlier.map((given) => ({ n, ...given })));
  const before = (name, marker, keep) => {
    const rows = earlier.filter(keep);
    return {
      name, marker, mode: "markers", x: rows.map((row) => row.n - 0.12), y: rows.map((row) => row.value),
      text: rows.map((row) => plain(`${row.source}: ${row.type} ${row.value}`)), hoverinfo: "text",
    };
  };
  return draw("revision", [
    before("ML before", { color: ORANGE, size: 9 }, (row) => row.type === "ML"),
    before("other types", { color: GREY, symbol: "circle-open" }, (row) => row.type !== "ML"),
    {
      name: "ML revised", mode: "markers", x: events.map((_, n) => n + 0.12), y: events.map((event) => event.ml_cec),
      error_y: { array: events.map((event) => event.ml_cec_sigma) }, marker: { color: BLUE, size: 9 }, hoverinfo: "y",
    },
  ], {
    xaxis: { tickvals: [...events.keys()], ticktext: events.map((event) => String(event.year)), showgrid: false },
    yaxis: { title: { text: "Magnitude" } },
  });
}

function showChecks(checks) {
  const status = (check) => [check.status, check.kind].filter(Boolean).join(": ").replaceAll("_", " ");
  const outcome = (check) => (check.kind === "circular" ? "circular" : check.status);
  const method = (check) => check.method ?? "Not stated";
  const count = (name, wanted) => checks.filter((c) => method(c) === name && outcome(c) === wanted).length;
  fillTable(byId("check-counts"), ["Method", "Reproduced", "Circular", "Differ", "No data"],
    [...new Set(checks.map(method))].sort().map((name) => [
      name, ...["reproduced", "circular", "differs", "not_checkable"].map((wanted) => count(name, wanted)),
    ]));
  fillTable(byId("checks"), ["Status", "Paper", "Quantity", "Printed", "Computed", "Explanation"],
    checks.map((c) => [status(c), c.reference, c.quantity, c.published, c.computed, c.explanation]),
  ).forEach((line, n) => { line.className = checks[n].status; });
}

function showPapers(data) {
  const fold = byId("papers");
  fold.hidden = !(data.checks || data.harmonisation);
  // A plot that is drawn while folded away does not know its size.
  const fit = (plot) => Plotly.relayout(plot, { autosize: true, "xaxis.autorange": true, "yaxis.autorange": true });
  fold.ontoggle = () => fold.open && fold.querySelectorAll(".js-plotly-plot").forEach(fit);
  if (data.checks) showChecks(data.checks);
  if (data.harmonisation) {
    fillTable(byId("harmonisation"), ["Source", "Type", "Conversion", "Pairs", "Held out", "Bias", "Scatter"],
      data.harmonisation.map((r) => [r.source, r.strength_type, r.conversion, r.pair_count, r.judged_count, fixed(r.bias, 2), fixed(r.scatter, 2)]));
  }
  return Promise.all([
    ...(data.calibration && data.relations ? [5, 6].map((degree) => drawCalibration(data, degree)) : []),
    data.revision && drawRevision(data.revision),
    data.rates && drawRates(data.rates, data.borders),
  ]);
}

function drawRates(rows, borders) {
  const { west, east, rates, magnitude } = rows[0], y = rows.map((row) => row.latitude);
  const [x, outline] = [0, 1].map((k) => borders.flatMap((line) => [...line.map((p) => p[k]), null]));
  const map = {
    type: "heatmap", x0: west, dx: (east - west) / (rates.length - 1 || 1), y, z: rows.map((row) => row.rates),
    colorscale: [[0, "#ffffe5"], [0.4, "#fec44f"], [0.7, "#e6550d"], [1, "#67000d"]], hoverinfo: "skip",
    colorbar: {
      title: { text: `Mw ≥ ${magnitude} a year,<br>per 10,000 km²` }, thickness: 10, len: 0.7, outlinewidth: 0,
      tickvals: [-4, -3, -2, -1, 0, 1], ticktext: ["0.0001", "0.001", "0.01", "0.1", "1", "10"],
    },
  };
  const lines = { type: "scatter", mode: "lines", x, y: outline, hoverinfo: "skip", line: { color: GREY, width: 0.7 } };
  const stretch = 1 / Math.cos(((y[0] + y.at(-1)) / 360) * Math.PI);
  return draw("rates", [map, lines], {
    showlegend: false, xaxis: { range: [west, east], ticksuffix: "°", constrain: "domain" },
    yaxis: { range: [y[0], y.at(-1)], ticksuffix: "°", scaleanchor: "x", scaleratio: stretch, constrain: "domain" },
  });
}
