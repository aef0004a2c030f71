// The choices of `topk plot` as controls.
import { add, byId } from './common.js';
import { conditionsOf, keyOf, withCondition, withRole } from './choices.js';

// Each control's `apply` gives the choices that follow from picking one of its options.
export function controlsOf({ chosen, keys, measures, versus, over, target }) {
  const plain = values => values.map(value => [value, value]);
  const names = plain(keys.map(key => key.name));
  const flag = (name, title, options) => ({ title, options, value: chosen[name] ?? '', apply: (asked, value) => ({ ...asked, [name]: value }) });
  const role = (name, title, options) => ({ ...flag(name, title, options), apply: (asked, key) => withRole(asked, name, key) });
  const conditionsOn = name => conditionsOf(chosen).filter(condition => keyOf(condition) === name);
  const key = name => ({
    title: name,
    options: [['', 'all'], ...(keys.find(each => each.name === name)?.conditions ?? conditionsOn(name)).map(each => [each, each.replace(`${name}=`, '')])],
    value: conditionsOn(name).join(','),
    apply: (asked, condition) => withCondition(asked, name, condition),
  });
  // A key with a condition has a control, even if it has no other value to offer.
  const keyNames = new Set([...keys.map(each => each.name), ...conditionsOf(chosen).map(keyOf)]);
  return [
    flag('y', 'Measure', plain(measures)),
    role('x', 'Along', names),
    role('by', 'Curves', [['', 'none'], ...names]),
    role('panels', 'Panels', [['', 'none'], ...names]),
    flag('versus', 'Against', [['', 'nothing'], ...plain(versus)]),
    flag('over', 'Sought along', plain(over)),
    flag('target', 'Target', plain(target)),
    ...[...keyNames].map(key),
  ].filter(control => control.options.length > 1 || control.value).map(control => ({ ...control, options: withChosen(control) }));
}

// The address can choose several values of a key, which no single option stands for.
function withChosen({ options, value }) {
  if (options.some(([offered]) => offered === value)) return options;
  const label = part => options.find(([offered]) => offered === part)?.[1] ?? part;
  return [...options, [value, value.split(',').map(label).join(', ')]];
}

// A sentence for each control that does not show what the user last saw or picked.
export function changesBetween(before, after) {
  const label = ({ options, value }) => options.find(([offered]) => offered === value)[1];
  const twin = (control, among) => among.find(other => other.title === control.title);
  const changed = after.filter(control => control.value !== (twin(control, before)?.value ?? ''));
  const gone = before.filter(control => control.value && !twin(control, after));
  return [
    ...changed.map(control => `${control.title} is now ${label(control)}.`),
    ...gone.map(control => `${control.title} is no longer ${label(control)}.`),
  ];
}

// Elements are kept and updated, so that an open list or the keyboard's focus survives a refresh.
export function showControls(wanted, pick) {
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
    if (select.dataset.options !== String(control.options)) select.replaceChildren(...control.options.map(([value, text]) => new Option(text, value)));
    select.dataset.options = String(control.options);
    if (select.value !== control.value) select.value = control.value;
    select.onchange = () => pick(control, select.value);
  });
}
