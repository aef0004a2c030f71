import { add, byId, call, onClick, save, say } from './common.js';
import { draw, openStudy, studyInAddress } from './explorer.js';

const files = ['report.html', 'summary.csv', 'thresholds.csv', 'paired.csv', 'trials.csv', 'trials.parquet'];
const count = number => number.toLocaleString('en-US');
const rows = new Map();
let selected;

function duration(seconds) {
  if (seconds < 120) return `${Math.ceil(seconds)} s`;
  return seconds < 7200 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

// Rows are kept and updated, so that a click or the keyboard's focus survives a refresh.
function rowFor(name) {
  if (!rows.has(name)) {
    const tr = add(byId('studies'), 'tr');
    const link = add(add(tr, 'td'), 'button', name, 'link');
    const row = { tr, state: add(tr, 'td'), bar: add(add(tr, 'td'), 'progress'), trials: add(tr, 'td', '', 'number'), left: add(tr, 'td', '', 'number') };
    row.toggle = add(add(tr, 'td'), 'button');
    onClick(link, async () => { openStudy(name); await refresh(); await draw(); });
    onClick(row.toggle, async () => { await call(row.toggle.textContent.toLowerCase(), { name }, 'POST'); await refresh(); });
    rows.set(name, row);
  }
  return rows.get(name);
}

function showStudy(study, isReadOnly) {
  const row = rowFor(study.name);
  const more = study.total_may_grow ? '+' : '';
  const troubled = study.trials_failed + study.trials_set_aside;
  row.tr.className = study.name === selected ? 'selected' : '';
  row.state.textContent = study.state + (study.reason && `: ${study.reason}`) + (troubled ? `, ${count(troubled)} without a result` : '');
  Object.assign(row.bar, { ariaLabel: 'Progress', max: study.trials_total, value: study.trials_done });
  row.trials.textContent = `${count(study.trials_done)} of ${count(study.trials_total)}${more}`;
  row.left.textContent = study.seconds_left === null ? '' : (more && 'about ') + duration(study.seconds_left);
  Object.assign(row.toggle, { textContent: study.state === 'paused' ? 'Resume' : 'Pause', hidden: isReadOnly || study.state === 'finished' });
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

function showProblems({ damage, doubt, problems }) {
  const texts = problems.map(problem => `${count(problem.trials)} trials: ${problem.cause}\n${problem.replay}`);
  if (damage) texts.unshift(damage);
  if (doubt) texts.unshift(doubt);
  // Left alone while unchanged, so that a replay command can be selected and copied.
  if (texts.join('') === byId('problems').textContent) return;
  byId('problems').replaceChildren();
  texts.forEach(text => add(byId('problems'), 'pre', text, 'warning'));
}

async function refresh() {
  const { studies, workers, read_only } = await (await call('status')).json();
  const names = studies.map(study => study.name);
  for (const [name, row] of rows) {
    if (!names.includes(name)) { row.tr.remove(); rows.delete(name); }
  }
  const usual = (studies.find(study => study.state === 'running') ?? studies[0])?.name;
  if (usual !== undefined && !names.includes(studyInAddress())) openStudy(usual, 'replaceState');
  selected = usual && studyInAddress();
  studies.forEach(study => showStudy(study, read_only));
  byId('cluster').hidden = read_only && !workers.length;
  showWorkers(workers);
  showProblems(studies.find(study => study.name === selected) ?? { problems: [] });
  byId('name').textContent = selected ?? '';
  byId('detail').hidden = selected === undefined;
  byId('empty').hidden = studies.length > 0;
  document.querySelector('main').hidden = false;
}

async function repeat(action, onOutcome) {
  if (!document.hidden) await action().then(() => onOutcome(''), error => onOutcome(error.name === 'Error' ? error.message : 'The coordinator cannot be reached.'));
  setTimeout(repeat, 1000, action, onOutcome);
}

files.forEach(file => onClick(add(byId('downloads'), 'button', file), () => save('download', { name: selected, file }, file)));
byId('login').addEventListener('submit', event => {
  event.preventDefault();
  sessionStorage.setItem('token', byId('token').value.replace(/[^!-~]/g, ''));
});
repeat(refresh, trouble => say('trouble', trouble));
// The explorer shows its own refusals, and the status the rest.
repeat(async () => selected && await draw(), () => {});
