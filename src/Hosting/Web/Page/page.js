// Text enters the page through textContent alone, so a study's name can never become markup.
const files = ['report.html', 'summary.csv', 'thresholds.csv', 'paired.csv', 'trials.csv', 'trials.parquet'];
const byId = id => document.getElementById(id);
const count = number => number.toLocaleString('en-US');
const rows = new Map();
let selected;
let drawn;

function add(parent, tag, text = '', className = '') {
  return parent.appendChild(Object.assign(document.createElement(tag), { textContent: text, className }));
}

function say(id, text) {
  Object.assign(byId(id), { textContent: text, hidden: !text });
}

function duration(seconds) {
  if (seconds < 120) return `${Math.ceil(seconds)} s`;
  return seconds < 7200 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

async function call(route, query = {}, method = 'GET') {
  const token = sessionStorage.getItem('token');
  const response = await fetch(`api/${route}?${new URLSearchParams(query)}`, { method, headers: token ? { Authorization: `Bearer ${token}` } : {} });
  byId('login').hidden = response.status !== 401;
  if (response.status === 401) throw new Error('Enter the coordinator’s token.');
  if (!response.ok) throw new Error((await response.json()).error);
  return response;
}

function onClick(button, action) {
  button.addEventListener('click', async () => {
    button.disabled = true;
    await action().then(() => say('refusal', ''), error => say('refusal', error.message));
    button.disabled = false;
  });
}

// Rows are kept and updated, so that a click or the keyboard's focus survives a refresh.
function rowFor(name) {
  if (!rows.has(name)) {
    const tr = add(byId('studies'), 'tr');
    const link = add(add(tr, 'td'), 'button', name, 'link');
    const row = { tr, state: add(tr, 'td'), bar: add(add(tr, 'td'), 'progress'), trials: add(tr, 'td', '', 'number'), left: add(tr, 'td', '', 'number') };
    row.toggle = add(add(tr, 'td'), 'button');
    onClick(link, async () => { selected = name; await refresh(); });
    onClick(row.toggle, async () => { await call(row.toggle.textContent.toLowerCase(), { name }, 'POST'); await refresh(); });
    rows.set(name, row);
  }
  return rows.get(name);
}

function showStudy(study) {
  const row = rowFor(study.name);
  const more = study.total_may_grow ? '+' : '';
  const troubled = study.trials_failed + study.trials_set_aside;
  row.tr.className = study.name === selected ? 'selected' : '';
  row.state.textContent = study.state + (study.reason && `: ${study.reason}`) + (troubled ? `, ${count(troubled)} without a result` : '');
  Object.assign(row.bar, { max: study.trials_total, value: study.trials_done });
  row.trials.textContent = `${count(study.trials_done)} of ${count(study.trials_total)}${more}`;
  row.left.textContent = study.seconds_left === null ? '' : (more && 'about ') + duration(study.seconds_left);
  Object.assign(row.toggle, { textContent: study.state === 'paused' ? 'Resume' : 'Pause', hidden: study.state === 'finished' });
}

function showWorkers(workers) {
  byId('fleet').textContent = `Workers: ${count(workers.length)}. Threads: ${count(workers.reduce((sum, worker) => sum + worker.threads, 0))}.`;
  byId('workers').replaceChildren();
  for (const worker of workers) {
    const tr = add(byId('workers'), 'tr');
    add(tr, 'td', worker.name);
    [worker.threads, `${(worker.memory_bytes / 1e9).toFixed(1)} GB`, worker.batches].forEach(value => add(tr, 'td', value, 'number'));
    add(tr, 'td', worker.refusal);
  }
}

function showProblems(problems) {
  const texts = problems.map(problem => `${count(problem.trials)} trials: ${problem.cause}\n${problem.replay}`);
  // Left alone while unchanged, so that a replay command can be selected and copied.
  if (texts.join('') === byId('problems').textContent) return;
  byId('problems').replaceChildren();
  texts.forEach(text => add(byId('problems'), 'pre', text, 'warning'));
}

async function refresh() {
  const { studies, workers } = await (await call('status')).json();
  const names = studies.map(study => study.name);
  for (const [name, row] of rows) {
    if (!names.includes(name)) { row.tr.remove(); rows.delete(name); }
  }
  if (!names.includes(selected)) selected = (studies.find(study => study.state === 'running') ?? studies[0])?.name;
  studies.forEach(showStudy);
  showWorkers(workers);
  showProblems(studies.find(study => study.name === selected)?.problems ?? []);
  byId('name').textContent = selected ?? '';
  byId('curve').hidden = drawn !== selected;
  byId('detail').hidden = selected === undefined;
  byId('empty').hidden = studies.length > 0;
  document.querySelector('main').hidden = false;
}

async function drawCurve() {
  const name = selected;
  const picture = name === undefined ? null : await (await call('curve', { name })).blob();
  if (!picture?.size || name !== selected) return;
  URL.revokeObjectURL(byId('curve').src);
  Object.assign(byId('curve'), { src: URL.createObjectURL(picture), hidden: false });
  drawn = name;
}

async function download(file) {
  const href = URL.createObjectURL(await (await call('download', { name: selected, file })).blob());
  Object.assign(document.createElement('a'), { href, download: file }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

async function repeat(action, onOutcome) {
  if (!document.hidden) await action().then(() => onOutcome(''), error => onOutcome(error.name === 'Error' ? error.message : 'The coordinator cannot be reached.'));
  setTimeout(repeat, 1000, action, onOutcome);
}

files.forEach(file => onClick(add(byId('downloads'), 'button', file), () => download(file)));
byId('login').addEventListener('submit', event => {
  event.preventDefault();
  sessionStorage.setItem('token', byId('token').value.replace(/[^!-~]/g, ''));
});
repeat(refresh, trouble => say('trouble', trouble));
// Whatever keeps the curve away is already shown by the status.
repeat(drawCurve, () => {});
