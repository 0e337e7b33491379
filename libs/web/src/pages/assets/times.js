// Moves the page's times from UTC into the visitor's zone, and what they enter back out of it.

const DAY = { year: 'numeric', month: '2-digit', day: '2-digit' };
const INSTANT = { ...DAY, hour: '2-digit', minute: '2-digit', timeZoneName: 'short' };

const { timeZone } = Intl.DateTimeFormat().resolvedOptions();
const zoneNames = new Intl.DateTimeFormat('en', { timeZoneName: 'short' });

/** As an input has it: 2030-01-31T17:00:00. */
function wallClock(date) {
  return new Date(date - date.getTimezoneOffset() * 60_000).toISOString().slice(0, 19);
}

function showTime(time) {
  const date = new Date(time.dateTime);
  const { lang } = time.closest('[lang]');
  const isDay = 'day' in time.dataset;
  time.title = time.dateTime;
  time.textContent =
    lang === 'en' ? inIsoOrder(date, isDay) : date.toLocaleString(lang, isDay ? DAY : INSTANT);
}

/** English has no order of day and month that all its readers share. */
function inIsoOrder(date, isDay) {
  const [day, clock] = wallClock(date).split('T');
  const zone = zoneNames.formatToParts(date).find(({ type }) => type === 'timeZoneName').value;
  return isDay ? day : `${day} ${clock.slice(0, 5)} ${zone}`;
}

function takeTime(input) {
  const { time: kind, instant } = input.dataset;
  const given = instant ?? input.defaultValue;
  if (instant)
    input.defaultValue = wallClock(new Date(instant)).slice(0, input.defaultValue.length);
  input.form.addEventListener('formdata', ({ formData }) => {
    const clock = { instant: '', date: 'T00:00', 'day-end': 'T23:59:59.999' }[kind];
    // What was left alone goes back as it came: the input has no milliseconds, and an hour can occur twice.
    const value =
      input.value === input.defaultValue ? given : new Date(input.value + clock).toJSON();
    formData.set(input.name, value ?? input.value);
  });
}

function moveIntoZone(root) {
  root.querySelectorAll('time').forEach(showTime);
  root.querySelectorAll('input[data-time]').forEach(takeTime);
  for (const zone of root.querySelectorAll('[data-zone]')) zone.textContent = timeZone;
}

moveIntoZone(document);
document.addEventListener('results', ({ target }) => moveIntoZone(target));
