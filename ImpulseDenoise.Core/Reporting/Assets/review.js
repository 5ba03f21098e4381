// Shows one file at a time, and saves the decisions. Each entry carries its own CSV line, so no name is ever parsed or quoted here.
function startReview(review) {
  const part = id => document.getElementById(id);
  const marks = { "": "\u2003", Keep: "✓", Reject: "✗" };
  const remembered = recall();
  const entries = Array.from(review.querySelectorAll("article"), (card, index) => {
    const name = card.querySelector("h3").textContent;
    const text = Array.from(card.querySelectorAll("h3, .facts, .reason"), line => line.textContent).join("\n").toLowerCase();
    const label = name.split(/[\\/]/).slice(-2).join("/") + (card.dataset.outcome === "In doubt" ? " (in doubt)" : "");
    return { card, label, text, option: Object.assign(new Option(), { title: name }), decision: remembered[index] ?? "" };
  });
  const viewer = startViewer(review);
  let shown = [], current;

  // A browser may forbid storage to local files; then decisions last only until the page is closed.
  function recall() {
    try {
      return JSON.parse(localStorage.getItem(review.dataset.key)) ?? [];
    } catch {
      return [];
    }
  }

  function remember() {
    try {
      localStorage.setItem(review.dataset.key, JSON.stringify(entries.map(entry => entry.decision)));
    } catch {
      window.onbeforeunload = event => event.preventDefault();
    }
  }

  function mark(entry, decision) {
    entry.decision = entry.option.className = decision;
    entry.option.text = `${marks[decision]} ${entry.label}`;
  }

  function show(index) {
    index = Math.max(0, Math.min(index, shown.length - 1));
    current?.card.setAttribute("hidden", "");
    current = shown[index];
    current?.card.removeAttribute("hidden");
    viewer.show(current?.card);
    part("list").selectedIndex = index;
    part("position").textContent = current ? `${index + 1} of ${shown.length}` : "No file matches";
    part("keep").ariaPressed = current?.decision === "Keep";
    part("reject").ariaPressed = current?.decision === "Reject";
    const count = decision => entries.filter(entry => entry.decision === decision).length;
    part("tally").textContent = `${count("Keep")} kept, ${count("Reject")} rejected, ${count("")} undecided`;
  }

  function step(by) {
    show(shown.indexOf(current) + by);
  }

  function filter() {
    const wanted = part("search").value.toLowerCase(), kind = part("kind").value;
    const isOfKind = entry => ["", entry.card.dataset.outcome, entry.decision || "Undecided"].includes(kind);
    shown = entries.filter(entry => entry.text.includes(wanted) && isOfKind(entry));
    const options = document.createDocumentFragment();
    shown.forEach(entry => options.append(entry.option));
    part("list").replaceChildren(options);
    show(0);
  }

  function decide(chosen, decision, advance) {
    chosen.forEach(entry => mark(entry, decision));
    remember();
    step(advance);
  }

  function save() {
    const bytesOf = entry => Uint8Array.from(atob(entry.card.dataset.line), letter => letter.charCodeAt(0));
    const lines = entries.flatMap(entry => [entry.decision, bytesOf(entry), "\r\n"]);

    // The byte order mark tells Excel and Windows PowerShell that it is UTF-8.
    const file = new Blob([`\uFEFF${review.dataset.header}\r\n`, ...lines], { type: "text/csv" });
    Object.assign(document.createElement("a"), { href: URL.createObjectURL(file), download: "review.csv" }).click();
  }

  const inView = () => current ? [current] : [], undecided = () => shown.filter(entry => !entry.decision);
  const buttons = {
    previous: () => step(-1),
    next: () => step(1),
    keep: () => decide(inView(), "Keep", 1),
    reject: () => decide(inView(), "Reject", 1),
    undecide: () => decide(inView(), "", 0),
    "keep-rest": () => decide(undecided(), "Keep", 0),
    "reject-rest": () => decide(undecided(), "Reject", 0),
    save,
    ...viewer.buttons,
  };
  const keys = {
    arrowleft: "previous", arrowright: "next", k: "keep", r: "reject", u: "undecide",
    f: "flip", m: "marks", "+": "zoom-in", "=": "zoom-in", "-": "zoom-out", 0: "fit",
  };

  Object.entries(buttons).forEach(([id, action]) => part(id).addEventListener("click", action));
  part("search").addEventListener("input", filter);
  part("search").addEventListener("keydown", event => event.key === "Enter" && part("list").focus());
  part("kind").addEventListener("change", filter);
  part("list").addEventListener("change", () => show(part("list").selectedIndex));
  document.addEventListener("keydown", event => {
    const action = buttons[keys[event.key.toLowerCase()]];
    if (action && !event.target.matches("input") && !event.ctrlKey && !event.metaKey && !event.altKey) {
      event.preventDefault();
      action();
    }
  });

  const outcomes = entries.map(entry => entry.card.dataset.outcome);
  for (const option of Array.from(part("kind").querySelectorAll(".outcome"))) {
    option.hidden = !outcomes.includes(option.value);
  }
  entries.forEach(entry => mark(entry, entry.decision));

  // The review takes what is left of the first screen, however many lines the heading and the totals need.
  review.style.setProperty("--above", `${Math.ceil(review.getBoundingClientRect().top + scrollY)}px`);
  filter();
}

document.querySelectorAll("#review").forEach(startReview);
