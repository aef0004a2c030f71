// The choices of `topk plot` as controls. The address holds them, and the server makes those that are left open.
import { add, byId, call, onClick, save, say } from './common.js';

const address = () => Object.fromEntries(new URLSearchParams(location.search));
const keyOf = condition => condition.split('=')[0].replace('log-factor', 'p');
let shown = { chosen: {} };
let lastAsked = 0;

export const studyInAddress = () => address().name;

export function openStudy(name, how = 'pushState') {
  if (name !== studyInAddress()) history[how](null, '', `?${new URLSearchParams({ name })}`);
}

function choose(changes) {
  const choices = { name: studyInAddress(), ...shown.chosen, ...changes };
  history.pushState(null, '', `?${new URLSearchParams(Object.entries(choices).filter(([, value]) => value))}`);
  draw().catch(() => {});
}

// A key that gets a role is no longer held to one value, and gives up the role that it had.
function giveRole(role, key) {
  const others = ['by', 'panels'].filter(other => other !== role && shown.chosen[other] === key).map(other => [other, '']);
  choose({ ...Object.fromEntries(others), [role]: key || 'none', where: conditions().filter(condition => keyOf(condition) !== key).join(',') });
}

function holdTo(key, condition) {
  choose({ where: [...conditions().filter(other => keyOf(other) !== key), condition].filter(Boolean).join(',') });
}

const conditions = () => shown.chosen.where?.split(',') ?? [];

function controls({ chosen, keys, measures, versus, over, target }) {
  const names = keys.map(key => key.name);
  const plain = values => values.map(value => [value, value]);
  const role = (name, title, options) => ({ title, options, value: chosen[name] ?? '', change: key => giveRole(name, key) });
  const flag = (name, title, options) => ({ title, options, value: chosen[name] ?? '', change: value => choose({ [name]: value }) });
  const isThreshold = name => /threshold|comparisons/.test(name);
  const measure = y => choose({ y, versus: '', ...isThreshold(y) !== isThreshold(chosen.y) && { x: '', by: '', panels: '', over: '', where: '' } });
  return [
    { title: 'Measure', options: plain(measures), value: chosen.y, change: measure },
    role('x', 'Along', plain(names)),
    role('by', 'Curves', [['', 'none'], ...plain(names)]),
    role('panels', 'Panels', [['', 'none'], ...plain(names)]),
    flag('versus', 'Against', [['', 'nothing'], ...plain(versus)]),
    { title: 'Sought along', options: plain(over), value: chosen.over, change: key => choose({ over: key, x: '', by: '', panels: '', where: '' }) },
    flag('target', 'Target', plain(target)),
    ...keys.map(key => ({
      title: key.name,
      options: [['', 'all'], ...key.conditions.map(condition => [condition, condition.replace(`${key.name}=`, '')])],
      value: conditions().filter(condition => keyOf(condition) === key.name).join(','),
      change: condition => holdTo(key.name, condition),
    })),
  ].filter(control => control.options.length > 1);
}

// The address can choose several values of a key, which no single option stands for.
function withChosen({ options, value }) {
  if (options.some(([offered]) => offered === value)) return options;
  const label = part => options.find(([offered]) => offered === part)?.[1] ?? part;
  return [...options, [value, value.split(',').map(label).join(', ')]];
}

// Elements are kept and updated, so that an open list or the keyboard's focus survives a refresh.
function showControls(wanted) {
  const form = byId('controls');
  [...form.children].filter(field => !wanted.some(control => control.title === field.dataset.title)).forEach(field => field.remove());
  wanted.forEach((control, place) => {
    let field = [...form.children].find(child => child.dataset.title === control.title);
    if (!field) {
      field = form.insertBefore(document.createElement('div'), form.children[place] ?? null);
      field.dataset.title = control.title;
      add(field, 'label', control.title).htmlFor = add(field, 'select').id = `choose-${control.title.replace(' ', '-')}`;
    }
    const select = field.lastChild;
    const options = withChosen(control);
    if (select.dataset.options !== String(options)) select.replaceChildren(...options.map(([value, text]) => new Option(text, value)));
    select.dataset.options = String(options);
    if (select.value !== control.value) select.value = control.value;
    select.onchange = () => control.change(select.value);
  });
}

function showPicture(svg) {
  const picture = byId('curve');
  picture.hidden = !svg;
  byId('nothing').hidden = Boolean(svg);
  if (!svg || svg === shown.svg) return;
  URL.revokeObjectURL(picture.src);
  picture.src = URL.createObjectURL(new Blob([svg], { type: 'image/svg+xml' }));
}

export async function draw() {
  const [turn, asked] = [++lastAsked, location.search];
  const isCurrent = () => turn === lastAsked && asked === location.search;
  try {
    const slice = await (await call('plot', { ...address(), conflicts: 'drop', width: byId('detail').clientWidth })).json();
    if (!isCurrent()) return;
    showPicture(slice.svg);
    shown = slice;
    showControls(controls(slice));
    const command = `${slice.command} --out figure.pdf`;
    if (byId('command').textContent !== command) byId('command').textContent = command;
    say('caveats', slice.caveats);
    say('unclear', '');
  } catch (error) {
    if (isCurrent() && error.name === 'Error') say('unclear', error.message);
    throw error;
  }
}

for (const format of ['pdf', 'svg', 'png', 'csv']) {
  onClick(add(byId('formats'), 'button', `figure.${format}`), () => save('plot', { name: studyInAddress(), ...shown.chosen, format }, `figure.${format}`));
}
