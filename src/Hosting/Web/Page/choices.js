// What the user has chosen. The address is its only home, and holds nothing that the server chose, so a default never outlives its reason.
const roles = ['x', 'by', 'panels'];

export const address = () => Object.fromEntries(new URLSearchParams(location.search));
export const keyOf = condition => condition.split('=')[0].replace('log-factor', 'p');

export function setAddress(choices, how = 'pushState') {
  history[how](null, '', `?${new URLSearchParams(Object.entries(choices).filter(([, value]) => value))}`);
}

// Each with its key, which `n=100,200` names only once.
export function conditionsOf({ where = '' }) {
  let key;
  return where.split(',').filter(Boolean).map(part => {
    if (!/^[^:=]+=/.test(part)) return `${key}=${part}`;
    key = part.split('=')[0];
    return part;
  });
}

// The choices without those that the server dropped, and in its spelling.
export function accepted(asked, { chosen, held }) {
  const kept = Object.keys(asked).map(flag => [flag, asked[flag] === 'none' ? 'none' : chosen[flag]]);
  const where = conditionsOf(chosen).filter(condition => !held.includes(keyOf(condition)));
  return { ...Object.fromEntries(kept), name: asked.name, where: where.join(',') };
}

// A model's name can fix a parameter too, as estimator=regularized-mle:lambda=1 does.
function conditionsSparing(asked, key) {
  const parameter = `:${key.split('.').at(-1)}=`;
  return conditionsOf(asked).filter(condition => keyOf(condition) !== key && !condition.includes(parameter));
}

// A key that gets a role is no longer held to one value, and gives up the role that it had.
export function withRole(asked, role, key) {
  if (!key) return { ...asked, [role]: 'none' };
  const others = roles.map(other => [other, asked[other]?.split(',').filter(name => name !== key).join(',')]);
  return { ...asked, ...Object.fromEntries(others), [role]: key, where: conditionsSparing(asked, key).join(',') };
}

// The newest comes first, since of two conditions that no cell meets together the server drops the later.
export function withCondition(asked, key, condition) {
  return { ...asked, where: [condition, ...conditionsSparing(asked, key)].filter(Boolean).join(',') };
}
