// Conveniences only: every page works without this script.

const TYPING_PAUSE_MS = 200;

for (const button of document.querySelectorAll('[data-copy]')) {
  button.hidden = !navigator.clipboard;
  button.addEventListener('click', async () => {
    await navigator.clipboard.writeText(document.getElementById(button.dataset.copy).textContent);
    button.textContent = 'Copied';
  });
}

for (const form of document.querySelectorAll('form[data-live]')) {
  let timer;
  let pending;
  const cancel = () => {
    clearTimeout(timer);
    pending?.abort();
  };
  form.addEventListener('submit', cancel);
  form.addEventListener('input', () => {
    cancel();
    pending = new AbortController();
    // If it fails, the Apply button still works, and shows why.
    timer = setTimeout(() => search(form, pending.signal).catch(() => {}), TYPING_PAUSE_MS);
  });
}

async function search(form, signal) {
  const url = new URL(form.action);
  url.search = new URLSearchParams([...new FormData(form)].filter(([, value]) => value));
  const response = await fetch(url, { headers: { accept: 'text/html' }, signal });
  const page = new DOMParser().parseFromString(await response.text(), 'text/html');
  const results = page.getElementById(form.dataset.live);
  if (!results) return;
  document.getElementById(form.dataset.live).replaceWith(results);
  history.replaceState(null, '', url);
}
