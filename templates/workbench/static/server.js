// Asking the server. The token heads every path, so paths are taken from this script's own.

const root = new URL("..", import.meta.url);
export const language = document.documentElement.lang;
export const context = { file: "" };
export const tab = crypto.randomUUID();

export class Refusal extends Error {}
export class Lost extends Error {}

export function address(path, query = {}) {
  const url = new URL(path, root);
  url.search = new URLSearchParams({ file: context.file, language, ...query });
  return url;
}

export function pageOf(changes) {
  const url = new URL(location);
  for (const [name, value] of Object.entries(changes)) url.searchParams.set(name, value);
  return url;
}

export async function fetched(path, query, options) {
  const response = await fetch(address(path, query), options).catch(() => null);
  // A server that was started again has another token.
  if (!response || response.status === 403) throw new Lost(document.body.dataset.lost);
  if (response.ok || response.status === 409) return response;
  throw new Refusal((await response.json().catch(() => ({}))).error ?? response.statusText);
}

export async function get(path, query) {
  return (await fetched(path, query)).json();
}

export async function post(path, sent, options = {}) {
  const request = { method: "POST", headers: { "Content-Type": "application/json" }, ...options };
  return (await fetched(path, {}, { ...request, body: JSON.stringify({ tab, ...sent }) })).json();
}
