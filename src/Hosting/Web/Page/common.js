// Text enters the page through textContent alone, so a study's name can never become markup.
export const byId = id => document.getElementById(id);
export const unreachable = 'The coordinator cannot be reached.';

export function add(parent, tag, text = '', className = '') {
  return parent.appendChild(Object.assign(document.createElement(tag), { textContent: text, className }));
}

export function say(id, text) {
  // Left alone while unchanged, so that it can be selected, and is read aloud only once.
  if (byId(id).textContent !== text) byId(id).textContent = text;
  byId(id).hidden = !text;
}

export async function call(route, query = {}, method = 'GET') {
  const token = sessionStorage.getItem('token');
  const response = await fetch(`api/${route}?${new URLSearchParams(query)}`, { method, headers: token ? { Authorization: `Bearer ${token}` } : {} });
  byId('login').hidden = response.status !== 401;
  if (response.status === 401) throw new Error('Enter the coordinator’s token.');
  if (!response.ok) throw new Error((await response.json()).error);
  return response;
}

function refuse(button, reason) {
  button.closest('p, table')?.after(byId('refusal'));
  say('refusal', reason);
  byId('refusal').scrollIntoView({ block: 'nearest' });
}

export function onClick(button, action) {
  button.addEventListener('click', async () => {
    // A disabled button would lose the keyboard's focus.
    if (button.ariaBusy) return;
    button.ariaBusy = 'true';
    await action().then(() => say('refusal', ''), error => refuse(button, error.name === 'Error' ? error.message : unreachable));
    button.ariaBusy = null;
  });
}

export async function save(route, query, file) {
  const href = URL.createObjectURL(await (await call(route, query)).blob());
  Object.assign(document.createElement('a'), { href, download: file }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
