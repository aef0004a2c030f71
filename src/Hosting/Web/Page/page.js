import { add, byId, call, onClick, save, say, unreachable } from './common.js';
import { address, setAddress } from './choices.js';
import { awaitEnd } from './ending.js';
import { draw, open } from './explorer.js';
import { dropFindingsUnlessOf, loadFindings } from './findings.js';

const files = ['report.html', 'summary.csv', 'thresholds.csv', 'slopes.csv', 'paired.csv', 'trials.csv', 'trials.parquet'];
const count = number => number.toLocaleString('en-US');
const rows = new Map();
let selected;
// 'live', then 'ended' once a run has said so, then 'gone' once its server is silent. Another run on the same port makes it live again.
let server = 'live';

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
    onClick(link, async () => { if (name !== selected) open(name); await refresh(); await Promise.allSettled([draw(), loadFindings()]); });
    onClick(row.toggle, async () => { await call(row.toggle.textContent.toLowerCase(), { name }, 'POST'); await refresh(); });
    rows.set(name, row);
  }
  return rows.get(name);
}

// A search asks for its trials a few at a time, so the share of those asked for so far says nothing of how far it is.
function showBar(bar, study) {
  Object.assign(bar, { ariaLabel: 'Progress', max: study.trials_total, hidden: study.total_may_grow && study.state !== 'running' });
  if (study.total_may_grow) bar.removeAttribute('value');
  else bar.value = study.trials_done;
}

function showStudy(study, isReadOnly) {
  const row = rowFor(study.name);
  const more = study.total_may_grow ? 'at least ' : '';
  const troubled = study.trials_failed + study.trials_set_aside;
  row.tr.className = study.name === selected ? 'selected' : '';
  row.state.textContent = study.state + (study.reason && `: ${study.reason}`) + (troubled ? `, ${count(troubled)} without a result` : '');
  showBar(row.bar, study);
  row.trials.textContent = `${count(study.trials_done)} of ${more}${count(study.trials_total)}`;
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

function showProblems({ damage, doubt, problems = [], warnings = [] }) {
  const describe = what => problem => `${count(problem.trials)} ${what}: ${problem.cause}\n${problem.replay}`;
  const texts = [...problems.map(describe('trials')), ...warnings.map(describe('trials warned'))];
  if (damage) texts.unshift(damage);
  if (doubt) texts.unshift(doubt);
  // Left alone while unchanged, so that a replay command can be selected and copied.
  if (texts.join('') === byId('problems').textContent) return;
  byId('problems').replaceChildren();
  texts.forEach(text => add(byId('problems'), 'pre', text, 'warning'));
}

function showStatus({ studies, workers, read_only, notice }) {
  const names = studies.map(study => study.name);
  for (const [name, row] of rows) {
    if (!names.includes(name)) { row.tr.remove(); rows.delete(name); }
  }
  const usual = (studies.find(study => study.state === 'running') ?? studies[0])?.name;
  if (usual !== undefined && !address().name) setAddress({ ...address(), name: usual }, 'replaceState');
  const { name } = address();
  selected = names.includes(name) ? name : undefined;
  say('absent', name && !selected ? `There is no study named “${name}” here.` : '');
  say('notice', notice);
  dropFindingsUnlessOf(selected);
  studies.forEach(study => showStudy(study, read_only));
  byId('cluster').hidden = read_only && !workers.length;
  showWorkers(workers);
  showProblems(studies.find(study => study.name === selected) ?? {});
  byId('name').textContent = selected ?? '';
  byId('detail').hidden = selected === undefined;
  byId('empty').hidden = studies.length > 0;
  document.querySelector('main').hidden = false;
}

function setServer(state) {
  server = state;
  byId('ended').hidden = state === 'live';
  byId('everything').disabled = state !== 'live';
}

async function refresh() {
  try {
    const status = await (await call('status')).json();
    if (server === 'gone') setServer('live');
    if (server === 'live') showStatus(status);
    say('trouble', '');
  } catch (error) {
    if (server !== 'live') setServer('gone');
    else say('trouble', error.name === 'Error' ? error.message : unreachable);
  }
}

async function showEnd(status) {
  const stopped = study => ['running', 'waiting'].includes(study.state) ? { ...study, state: 'stopped', reason: '', seconds_left: null } : study;
  setServer('ended');
  say('trouble', '');
  showStatus({ ...status, studies: status.studies.map(stopped), workers: [], read_only: true });
  if (selected) await Promise.allSettled([draw('last'), loadFindings('last')]);
}

// Each action shows its own refusals, and the status tells of a server that is silent.
async function repeat(isDue, action) {
  if (isDue()) await action().catch(() => {});
  setTimeout(repeat, 1000, isDue, action);
}

files.forEach(file => onClick(add(byId('downloads'), 'button', file), () => save('download', { name: selected, file }, file)));
byId('login').addEventListener('submit', event => {
  event.preventDefault();
  sessionStorage.setItem('token', byId('token').value.replace(/[^!-~]/g, ''));
});
const isWatched = () => !document.hidden && server === 'live' && selected;
await refresh();
repeat(() => server === 'live', () => awaitEnd(showEnd));
repeat(() => !document.hidden, refresh);
repeat(isWatched, draw);
repeat(isWatched, loadFindings);
