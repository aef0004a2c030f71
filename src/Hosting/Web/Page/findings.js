// The warnings and slopes of a whole study, as its report has them.
import { add, byId, call, say } from './common.js';
import { address } from './choices.js';

const none = { warnings: [], slopes: { note: '', columns: [], rows: [] } };
let shown = {};

function show(name, findings) {
  const text = JSON.stringify(findings);
  const isSame = text === shown.text;
  shown = { name, text };
  if (isSame) return;
  const { warnings, slopes } = findings;
  say('warnings', warnings.join('\n'));
  say('slopes-note', slopes.note);
  byId('slopes').hidden = slopes.rows.length === 0;
  const table = byId('slopes-table');
  table.replaceChildren();
  [slopes.columns, ...slopes.rows].forEach((row, place) => {
    const tr = add(table, 'tr');
    row.forEach((cell, column) => add(tr, place === 0 ? 'th' : 'td', cell, column === slopes.answer ? 'answer' : ''));
  });
}

export function dropFindingsUnlessOf(name) {
  if (shown.name !== name) show(name, none);
}

export async function loadFindings(edition = '') {
  const { name } = address();
  try {
    const findings = await (await call('findings', { name, edition })).json();
    if (name === address().name) show(name, findings);
  } catch (error) {
    if (name === address().name && error.name === 'Error') show(name, { ...none, warnings: [`No slopes or warnings can be shown. ${error.message}`] });
    throw error;
  }
}
