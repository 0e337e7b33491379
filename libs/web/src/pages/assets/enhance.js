// Conveniences and passkeys. All else works without this script.

const TYPING_PAUSE_MS = 200;

for (const button of document.querySelectorAll('[data-copy]')) {
  button.hidden = !navigator.clipboard;
  button.addEventListener('click', async () => {
    await navigator.clipboard.writeText(document.getElementById(button.dataset.copy).textContent);
    button.textContent = button.dataset.copied ?? 'Copied';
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
  input.addEventListener('input', () => {
    for (const name of input.dataset.excludes.split(' ')) input.form.elements[name].value = '';
  });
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
  const page = await pageOf(response);
  const results = page.getElementById(form.dataset.live) ?? complaintIn(page, form.dataset);
  const earlier = document.getElementById(form.dataset.live);
  const ticked = new Set([...earlier.querySelectorAll('tbody :checked')].map((box) => box.value));
  for (const box of results.querySelectorAll('tbody [type=checkbox]'))
    box.checked = ticked.has(box.value);
  earlier.replaceWith(results);
  history.replaceState(null, '', url);
  results.dispatchEvent(new Event('results', { bubbles: true }));
}

async function pageOf(response) {
  return new DOMParser().parseFromString(await response.text(), 'text/html');
}

/** What an error page gives as the cause. */
function detailIn(page) {
  return page.querySelector('[data-detail]')?.textContent;
}

/** In place of the earlier results, which would pass for the answer. */
function complaintIn(page, { live: id, failed }) {
  const textContent = detailIn(page) ?? failed;
  return Object.assign(document.createElement('p'), {
    id,
    className: 'empty',
    role: 'alert',
    textContent,
  });
}

for (const form of document.querySelectorAll('form[data-passkey]')) {
  form.hidden = false;
  const texts = JSON.parse(form.dataset.texts);
  form.addEventListener('submit', async (event) => {
    event.preventDefault();
    const complaint = form.querySelector('[role=alert]');
    complaint.textContent = '';
    try {
      form.elements.credential.value = JSON.stringify(await askForPasskey(form.dataset, texts));
      form.submit();
    } catch (error) {
      complaint.textContent = texts[error.name] ?? error.message;
    }
  });
}

async function askForPasskey({ passkey: ceremony, options, site }, texts) {
  if (site && new URL(site).origin !== location.origin) throw new Error(texts.wrongSite);
  // A refusal then comes as a page, in the visitor's language.
  const response = await fetch(options, { method: 'POST', headers: { accept: 'text/html' } });
  if (response.redirected) throw new Error(texts.signedOut);
  if (!response.ok) throw new Error(detailIn(await pageOf(response)) ?? texts.NotAllowedError);
  const json = await response.json();
  const parse =
    window.PublicKeyCredential?.[
      `parse${ceremony === 'get' ? 'Request' : 'Creation'}OptionsFromJSON`
    ];
  if (!parse) throw new Error(texts.unsupported);
  return navigator.credentials[ceremony]({ publicKey: parse(json) });
}
