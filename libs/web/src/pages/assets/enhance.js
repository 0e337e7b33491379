// Conveniences and passkeys. All else works without this script.

const TYPING_PAUSE_MS = 200;
const PASSKEY_ERRORS = {
  NotAllowedError: 'No passkey was used.',
  InvalidStateError: 'This device has a passkey for you already.',
};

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

for (const input of document.querySelectorAll('input[data-excludes]')) {
  input.addEventListener('input', () => (input.form.elements[input.dataset.excludes].value = ''));
}

// By delegation, since a search replaces the table.
document.addEventListener('change', ({ target }) => {
  if (!target.matches('[data-tick-all]')) return;
  for (const box of target.closest('table').querySelectorAll('tbody [type=checkbox]'))
    box.checked = target.checked;
});

if (document.querySelector('[data-sign-in]')) {
  // Redirects keep the fragment of the address that was first opened, but a form would lose it.
  for (const form of document.forms) form.action += location.hash;
  for (const link of document.querySelectorAll('main a')) link.hash = location.hash;
  document.addEventListener('visibilitychange', () => goOnIfSignedIn().catch(() => {}));
}

/** The person may have signed in on another tab. This page then redirects. */
async function goOnIfSignedIn() {
  if (document.hidden) return;
  const { type } = await fetch(location.href, { method: 'HEAD', redirect: 'manual' });
  if (type !== 'opaqueredirect') return;
  // So that the reload is no repeat of a POST.
  history.replaceState(null, '', location.href);
  location.reload();
}

async function search(form, signal) {
  const url = new URL(form.action);
  url.search = new URLSearchParams([...new FormData(form)].filter(([, value]) => value));
  const response = await fetch(url, { headers: { accept: 'text/html' }, signal });
  const page = new DOMParser().parseFromString(await response.text(), 'text/html');
  const results = page.getElementById(form.dataset.live) ?? complaintIn(page, form.dataset.live);
  const earlier = document.getElementById(form.dataset.live);
  const ticked = new Set([...earlier.querySelectorAll('tbody :checked')].map((box) => box.value));
  for (const box of results.querySelectorAll('tbody [type=checkbox]'))
    box.checked = ticked.has(box.value);
  earlier.replaceWith(results);
  history.replaceState(null, '', url);
  results.dispatchEvent(new Event('results', { bubbles: true }));
}

/** In place of the earlier results, which would pass for the answer. */
function complaintIn(page, id) {
  const textContent = page.querySelector('[data-detail]')?.textContent ?? 'Press Apply to search.';
  return Object.assign(document.createElement('p'), {
    id,
    className: 'empty',
    role: 'alert',
    textContent,
  });
}

for (const form of document.querySelectorAll('form[data-passkey]')) {
  form.hidden = false;
  form.addEventListener('submit', async (event) => {
    event.preventDefault();
    const complaint = form.querySelector('[role=alert]');
    complaint.textContent = '';
    try {
      form.elements.credential.value = JSON.stringify(await askForPasskey(form.dataset));
      form.submit();
    } catch (error) {
      complaint.textContent = PASSKEY_ERRORS[error.name] ?? error.message;
    }
  });
}

async function askForPasskey({ passkey: ceremony, options, site }) {
  if (site && new URL(site).origin !== location.origin) {
    throw new Error(`Passkeys work only at ${site}. Open Rolebook there.`);
  }
  const response = await fetch(options, { method: 'POST' });
  const json = await response.json();
  if (!response.ok) throw new Error(json.detail);
  const parse =
    window.PublicKeyCredential?.[
      `parse${ceremony === 'get' ? 'Request' : 'Creation'}OptionsFromJSON`
    ];
  if (!parse) throw new Error('Passkeys need HTTPS and a recent browser.');
  return navigator.credentials[ceremony]({ publicKey: parse(json) });
}
