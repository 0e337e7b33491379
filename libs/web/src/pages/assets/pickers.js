// Suggests roles and users while their names are typed. Without it, the whole name must be typed.

const TYPING_PAUSE_MS = 120;
const SUGGESTIONS = 8;

function attachAll() {
  for (const input of document.querySelectorAll('input[data-suggestions]:not([role])'))
    attachTo(input);
}

attachAll();
document.addEventListener('results', attachAll);

function attachTo(input) {
  const list = Object.assign(document.createElement('ul'), {
    id: `${input.id}-list`,
    className: 'suggestions',
    role: 'listbox',
    ariaLabel: input.dataset.listLabel,
    hidden: true,
  });
  Object.assign(input, { role: 'combobox', ariaAutoComplete: 'list', ariaExpanded: 'false' });
  input.setAttribute('aria-controls', list.id);
  input.after(list);
  const choices = input.closest('fieldset')?.querySelector('.choices');
  let timer;
  let pending;

  const show = (items) => {
    const options = items.map((item, n) => optionFor(item, `${list.id}-${n}`));
    list.replaceChildren(...options);
    // A list that only repeats what was typed would cover the form's buttons for nothing.
    const isTyped = ({ dataset }) => dataset.name.toLowerCase() === input.value.toLowerCase();
    list.hidden = options.every((option) => !choices && isTyped(option));
    input.ariaExpanded = String(!list.hidden);
    input.removeAttribute('aria-activedescendant');
  };
  const close = () => {
    clearTimeout(timer);
    pending?.abort();
    show([]);
  };
  const choose = ({ dataset: { name } }) => {
    close();
    if (choices) tick(choices, input.name, name);
    input.value = choices ? '' : name;
    input.dispatchEvent(new Event('input', { bubbles: true }));
  };

  input.addEventListener('input', ({ isTrusted }) => {
    if (!isTrusted) return;
    clearTimeout(timer);
    pending?.abort();
    pending = new AbortController();
    timer = setTimeout(() => find(input, pending.signal).then(show, () => {}), TYPING_PAUSE_MS);
  });
  input.addEventListener('blur', close);
  input.addEventListener('keydown', (event) => {
    if (list.hidden) return;
    const options = [...list.children];
    const active = options.findIndex((option) => option.ariaSelected === 'true');
    const step = { ArrowDown: active + 1, ArrowUp: Math.max(active, 0) - 1 }[event.key];
    if (step !== undefined) {
      const next = options.at(step % options.length);
      for (const option of options) option.ariaSelected = String(option === next);
      input.setAttribute('aria-activedescendant', next.id);
    } else if (event.key === 'Enter' && active >= 0) choose(options[active]);
    else if (event.key === 'Escape') close();
    else return;
    event.preventDefault();
  });
  // A click would first take the focus from the input, which closes the list.
  list.addEventListener('mousedown', (event) => event.preventDefault());
  list.addEventListener('click', ({ target }) => target !== list && choose(target.closest('li')));
}

async function find({ value, dataset }, signal) {
  if (!value.trim()) return [];
  const url = new URL(dataset.suggestions, location.href);
  url.searchParams.set('q', value);
  url.searchParams.set('size', SUGGESTIONS);
  const response = await fetch(url, { headers: { accept: 'application/json' }, signal });
  return response.ok ? response.json() : [];
}

function optionFor({ name, username, description, firstName, lastName, email }, id) {
  const option = Object.assign(document.createElement('li'), { id, role: 'option' });
  const hint = Object.assign(document.createElement('span'), { className: 'hint' });
  hint.textContent = [description, firstName, lastName, email].filter(Boolean).join(' ');
  option.dataset.name = name ?? username;
  option.append(option.dataset.name, ' ', hint);
  return option;
}

function tick(choices, name, value) {
  let box = [...choices.querySelectorAll('input')].find((input) => input.value === value);
  if (!box) {
    box = Object.assign(document.createElement('input'), { type: 'checkbox', name, value });
    choices.appendChild(document.createElement('label')).append(box, value);
  }
  box.checked = true;
}
