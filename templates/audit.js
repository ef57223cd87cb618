// Filters the runs, and copies their commands.
//
// Each entry of the browser's history has its own view: the filters' values, how many rows are
// shown, and the row that a link led to. So "Back" restores the filters and the rows together.

const filters = [...document.querySelectorAll("#filters select")];
const rows = [...document.querySelectorAll("#runs tbody tr")];
const more = document.getElementById("more");
let view = { values: filters.map(() => ""), most: BATCH, linked: null };

const fits = (row, values) => filters.every(({ name }, index) => ["", row.dataset[name]].includes(values[index]));

function show(changes) {
  history.replaceState((view = { ...view, ...changes }), "");
  filters.forEach((filter, index) => (filter.value = view.values[index]));
  // The page may have been written again since, without the value that was chosen.
  const values = filters.map((filter) => (filter.value ||= ""));
  let fitting = 0;
  for (const row of rows) {
    row.hidden = !fits(row, values) || (++fitting > view.most && row.id !== view.linked);
    const counterexample = document.getElementById(row.id.replace("run", "case"));
    if (counterexample) counterexample.hidden = row.hidden;
  }
  document.querySelector("#filters output").value = values.some(Boolean) ? `${fitting} of ${rows.length} runs` : "";
  more.hidden = fitting <= view.most;
}

// A link to a run that the filters hide clears them.
function followLink() {
  const target = document.getElementById(location.hash.slice(1));
  const row = rows.find(({ id }) => id === target?.id.replace("case", "run"));
  show(row ? { linked: row.id, values: fits(row, view.values) ? view.values : filters.map(() => "") } : {});
  if (row) target.scrollIntoView();
}

function showMore() {
  const hidden = rows.filter((row) => row.hidden);
  show({ most: view.most + BATCH });
  // The keyboard goes on from the first new row, and not from below the last.
  const first = hidden.find((row) => !row.hidden) ?? rows.findLast((row) => !row.hidden);
  first.tabIndex = -1;
  first.focus();
}

// Where the browser withholds the clipboard, the command is selected and copied in the older way.
async function copy(button) {
  const command = button.previousElementSibling;
  let copied = true;
  try {
    await navigator.clipboard.writeText(command.textContent);
  } catch {
    getSelection().selectAllChildren(command);
    copied = document.execCommand("copy");
  }
  button.textContent = copied ? "Copied" : "Selected: press Ctrl+C";
  setTimeout(() => (button.textContent = "Copy the command"), 3000);
}

const arrive = () => (history.state ? show(history.state) : followLink());
for (const filter of filters) filter.onchange = () => show({ values: filters.map(({ value }) => value), most: BATCH, linked: null });
more.onclick = showMore;
addEventListener("popstate", arrive);
addEventListener("click", ({ target }) => {
  if (target.matches(".copy")) copy(target);
  // A link to the address that is already shown makes no new entry in the history.
  else if (target.closest("a")?.hash === location.hash) followLink();
});
arrive();
