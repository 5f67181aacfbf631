import { byId, html, show } from './dom.js';
import { FieldMap } from './map.js';
import { showPanels, timeOfDay } from './panels.js';

const pollMs = 200;
const retryMs = 1000;
const speeds = [0.25, 1, 4, 16, 64, 256];

let field;
let map;
let isSeeking = false;

async function get(path) {
  const response = await fetch(path);
  if (!response.ok) {
    throw new Error(`${path}: ${response.status}`);
  }
  return response.json();
}

const control = request => fetch('playback', { method: 'POST', body: JSON.stringify(request) });

function showStatus(text, tone) {
  Object.assign(byId('status'), { textContent: text, className: `pill ${tone}` });
  document.body.classList.toggle('stale', tone === 'bad');
}

function showPlayback({ startS, endS, atS, speed, isPaused }) {
  byId('playback').hidden = false;
  byId('play').textContent = isPaused ? 'Play' : 'Pause';
  byId('play').onclick = () => control({ isPaused: !isPaused });
  const offered = [...new Set([...speeds, speed])].sort((a, b) => a - b);
  show(byId('speed'), offered.map(value => html('option', { value }, `${value}×`)));
  if (document.activeElement !== byId('speed')) {
    byId('speed').value = speed;
  }
  if (!isSeeking) {
    Object.assign(byId('seek'), { min: startS, max: endS, value: atS });
    byId('clock').value = timeOfDay(atS);
  }
}

function showAll(snapshot) {
  const { playback, isLive, source, troubles } = snapshot;
  const day = playback && new Date(playback.atS * 1000).toLocaleDateString([], { dateStyle: 'medium' });
  const about = [field.protocol, `${field.stepS} s a step`, day ?? (source && `from ${source}`)];
  byId('about').textContent = about.filter(Boolean).join(' · ');
  if (playback) {
    showStatus('Replay', '');
    showPlayback(playback);
  } else if (isLive) {
    showStatus('Live', 'good');
  } else {
    showStatus(...(troubles.length ? ['No gateway', 'bad'] : ['Waiting', 'warn']));
  }
  map.draw(snapshot);
  showPanels(field, snapshot);
}

async function poll() {
  let state;
  try {
    field ??= await get('field');
    state = await get('state');
  } catch {
    showStatus('nanomote has stopped', 'bad');
    setTimeout(poll, retryMs);
    return;
  }

  if (state.session !== field.session) {
    location.reload();
    return;
  }

  setTimeout(poll, pollMs);
  map ??= new FieldMap(byId('map'), field);
  byId('name').textContent = field.name;
  document.title = `${field.name} · nanoMote`;
  showAll(state.snapshot);
}

byId('speed').onchange = event => control({ speed: +event.target.value });
byId('seek').oninput = event => {
  isSeeking = true;
  byId('clock').value = timeOfDay(+event.target.value);
};
byId('seek').onchange = event => control({ atS: +event.target.value }).finally(() => isSeeking = false);
poll();
