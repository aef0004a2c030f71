// Draws the slice that the address names. All that it shows follows from `view`, in `render`.
import { add, byId, call, onClick, save, say } from './common.js';
import { accepted, address, conditionsOf, keyOf, setAddress } from './choices.js';
import { changesBetween, controlsOf, showControls } from './controls.js';

// `answer` or `refusal` is the server's word on the address `answered`. `changes` is what the last picks did to other controls.
const blank = { answered: null, answer: null, refusal: '', controls: [], isPicked: false, changes: [] };
let view = blank;
let paintedSvg;

const isSettled = () => view.answered === location.search;

function update(changes) {
  view = { ...view, ...changes };
  render();
}

export function open(name) {
  setAddress({ name });
  update(blank);
}

function pick(control, value) {
  const asked = isSettled() && view.answer ? accepted(address(), view.answer) : address();
  setAddress(control.apply(asked, value));
  const controls = view.controls.map(each => each.title === control.title ? { ...each, value } : each);
  update({ answered: null, controls, isPicked: true, changes: [] });
  draw().catch(() => {});
}

function notesOn({ chosen, dropped, held }) {
  const holds = conditionsOf(chosen).filter(condition => held.includes(keyOf(condition)));
  return [
    ...dropped.map(reason => `Not applied: ${reason}`),
    ...holds.length ? [`Only ${holds.join(', ')} is drawn. To see all values of a key, choose it under Along, Curves or Panels.`] : [],
  ];
}

function showPicture(svg) {
  const picture = byId('curve');
  picture.hidden = !svg;
  if (!svg || svg === paintedSvg) return;
  paintedSvg = svg;
  URL.revokeObjectURL(picture.src);
  picture.src = URL.createObjectURL(new Blob([svg], { type: 'image/svg+xml' }));
}

function render() {
  const { answer, refusal, controls, changes } = view;
  byId('slice').ariaBusy = String(!isSettled());
  showControls(controls, pick);
  showPicture(answer?.svg);
  say('changes', [changes.join(' '), ...answer ? notesOn(answer) : []].filter(Boolean).join('\n'));
  say('unclear', refusal);
  say('caveats', answer?.caveats ?? '');
  say('command', answer ? `${answer.command} --out figure.pdf` : '');
  byId('nothing').hidden = !answer || Boolean(answer.svg);
  byId('formats').hidden = !answer;
}

function showAnswer(answered, answer) {
  const controls = controlsOf(answer);
  const changes = view.isPicked ? changesBetween(view.controls, controls) : view.changes;
  update({ answered, answer, refusal: '', controls, isPicked: false, changes });
}

// The server keeps its answers for a while. Another `edition` gets a new one.
export async function draw(edition = '') {
  const asked = location.search;
  try {
    const answer = await (await call('plot', { ...address(), format: 'json', conflicts: 'drop', width: byId('detail').clientWidth, edition })).json();
    if (asked === location.search) showAnswer(asked, answer);
  } catch (error) {
    if (asked === location.search && error.name === 'Error') update({ answered: asked, answer: null, refusal: error.message });
    throw error;
  }
}

addEventListener('popstate', () => update(blank));
onClick(byId('reset'), async () => { open(address().name); await draw(); });
for (const format of ['pdf', 'svg', 'png', 'csv']) {
  const file = `figure.${format}`;
  onClick(add(byId('formats'), 'button', file), () => save('plot', { name: address().name, ...view.answer.chosen, format }, file));
}
