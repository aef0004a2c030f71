// A run's server goes when the run ends. It answers this request first, and then waits until the page hangs up.
import { call } from './common.js';

// Returns at once from a server that is no run's.
export async function awaitEnd(onEnd) {
  const response = await call('end');
  if (response.status === 204) return;
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let line = '';
  while (!line.endsWith('\n')) {
    const { value, done } = await reader.read();
    if (done) return;
    line += value;
  }
  await onEnd(JSON.parse(line)).finally(() => reader.cancel());
}
