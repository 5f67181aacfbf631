import { byId, html, show } from './dom.js';
import { ellipseOf } from './map.js';

const maxRows = 200;
const maxTroubles = 50;

export const timeOfDay = seconds => new Date(seconds * 1000).toLocaleTimeString([], { hourCycle: 'h23' });

const span = seconds =>
  seconds < 120 ? `${Math.max(Math.round(seconds), 0)} s`
    : seconds < 7200 ? `${Math.round(seconds / 60)} min`
      : seconds < 172800 ? `${Math.round(seconds / 3600)} h` : `${Math.round(seconds / 86400)} days`;

const percent = share => share === null ? null : `${Math.round(100 * share)} %`;
const metres = length => `${+length.toPrecision(2)} m`;
const ofHealth = cell => mote => mote.health && cell(mote.health);

// A title, what it means, the troubles that it shows, and its text for a mote; null where nothing is known.
const columns = [
  ['Heard', 'The time since it was last heard', [], (mote, nowS) => mote.heardS && `${span(nowS - mote.heardS)} ago`],
  ['Up', 'The time since it joined the network', [], ofHealth(health => span(health.uptime_s))],
  ['Resets', 'Its boots before this one', [], ofHealth(health => `${health.resets}`)],
  ['Awake', 'The share of steps in which its sensor measured', [], mote => percent(mote.awakeShare)],
  ['Rejected', 'The share of its readings that did not fit the others', ['disagrees'], mote => percent(mote.rejectedShare)],
  ['Clock', 'The last correction of its clock', ['clock'], ofHealth(health => `${(health.clock_error_us / 1000).toFixed(1)} ms`)],
  ['Step time', 'Its longest stretch of work', ['overrun'],
    ofHealth(health => health.worst_step_ms ? `${health.worst_step_ms} ms` : null)],
  ['Overruns', 'The steps that it skipped', ['overrun'], ofHealth(health => `${health.overruns}`)],
  ['Free heap', 'As its board reports it', ['memory'],
    ofHealth(health => health.free_heap_bytes ? `${Math.round(health.free_heap_bytes / 1024)} KB` : null)],
  ['Drops', 'Frames and readings that were late, undelivered, refused or not queued', ['key'], ofHealth(health =>
    `${health.late + health.undelivered + health.radio_drops + health.malformed + health.unsealed + health.replayed}`)],
  ['Failures', 'Of its sensor and its radio', ['sensor', 'radio'],
    ofHealth(health => `${health.sensor_failures + health.radio_failures}`)],
];

const orElse = (items, tag, text) => items.length ? items : [html(tag, { class: 'none' }, text)];

function summary({ point }, nowS, digits) {
  const facts = [
    ['Target', `${point.target}`],
    ['Speed', `${metres(Math.hypot(point.vx, point.vy))}/s`],
    ['95 % within', metres(ellipseOf(point).long)],
    ['Age', span(nowS - point.timeS)],
  ];
  return html('div', { class: 'summary' },
    html('p', {},
      html('span', { class: 'place' }, `${point.x.toFixed(digits)}, ${point.y.toFixed(digits)} m`),
      html('span', { class: `pill ${point.status}` }, point.status)),
    html('dl', {}, ...facts.flatMap(([name, value]) => [html('dt', {}, name), html('dd', {}, value)])));
}

function row(mote, known, kinds, nowS) {
  return html('tr', {},
    html('td', {}, mote.id),
    html('td', {}, mote.role),
    html('td', {}, html('span', { class: `pill ${mote.state}` }, mote.state === 'unknown' ? 'not heard' : mote.state)),
    ...known.map(([title, , shown, cell]) => {
      const text = cell(mote, nowS);
      const style = text === null ? 'blank' : shown.some(kind => kinds.includes(kind)) ? 'flagged' : '';
      return html('td', { 'data-label': title, class: style }, text ?? '–');
    }));
}

function showMotes(field, { motes, troubles, timeS }) {
  const kinds = new Map();
  troubles.forEach(({ mote, kind }) => kinds.set(mote, [...kinds.get(mote) ?? [], kind]));
  const rank = mote => (kinds.has(mote.id) ? 0 : 3) + ['gateway', 'leader', 'sensor'].indexOf(mote.role);
  const names = new Intl.Collator([], { numeric: true });
  const sorted = motes.map((mote, i) => ({ ...field.motes[i], ...mote }))
    .sort((a, b) => rank(a) - rank(b) || names.compare(a.id, b.id));
  const known = columns.filter(([, , , cell]) => motes.some(mote => cell(mote, timeS) !== null));
  show(byId('columns'), [
    ...['Mote', 'Role', 'State'].map(title => html('th', {}, title)),
    ...known.map(([title, meaning]) => html('th', { title: meaning }, title))]);
  show(byId('motes'), sorted.slice(0, maxRows).map(mote => row(mote, known, kinds.get(mote.id) ?? [], timeS)));

  const counts = ['awake', 'asleep', 'silent'].map(state => `${motes.filter(mote => mote.state === state).length} ${state}`);
  byId('tally').textContent = [
    counts.join(', '),
    field.healthEveryS ? `health every ${span(field.healthEveryS)}` : 'health reports are off (monitor.health_every_s)',
    ...(motes.length > maxRows ? [`the first ${maxRows} are listed`] : []),
  ].join(' · ');
}

export function showPanels(field, snapshot) {
  const { targets, troubles, notices, timeS } = snapshot;
  const digits = field.area.maxX - field.area.minX > 50 ? 1 : 2;
  show(byId('targets'), orElse(targets.map(target => summary(target, timeS, digits)), 'p', 'No target is being tracked.'));
  show(byId('troubles'), orElse([
    ...troubles.slice(0, maxTroubles).map(({ isGrave, text }) => html('li', { class: isGrave ? 'bad' : 'warn' }, text)),
    ...(troubles.length > maxTroubles ? [html('li', { class: 'none' }, `And ${troubles.length - maxTroubles} more.`)] : []),
  ], 'li', 'None.'));
  const history = notices.map(notice => html('li', {}, html('time', {}, timeOfDay(notice.timeS)), notice.text));
  show(byId('notices'), orElse(history, 'li', 'None so far.'));
  showMotes(field, snapshot);
}
