// The list of clients and operations, and the form with its preview.

import {problem, schemas} from './schemas.js';
import {el, folded, isJson, output, payload, pretty, quiet, rich} from './text.js';

const ROWS = 100; // operations drawn at a time in one group
const GROUPS = 200; // groups drawn at a time
const $ = id => document.getElementById(id);
const segments = location.pathname.replace(/\/+$/, '').split('/');
const fromPath = segments.splice(segments.length - Number(document.documentElement.dataset.depth));
const root = location.origin + segments.join('/');

const TABS = {
  preview: {title: 'Preview', view: () => []},
  schemas: {title: 'Schemas', view: schemas},
  source: {title: 'Java types', view: source},
};

let clients = [];
let client = null; // the chosen client, with its operations
let form = null; // the chosen operation, and what has been typed for it
let latest = 0; // numbers each request, so that a slow answer cannot replace a newer one
let timer;
let tab = 'preview';

const path = (...parts) => parts.map(part => '/' + encodeURIComponent(part)).join('');
const method = name => el('span', {class: 'method', 'data-method': name}, name);

async function get(address) {
  const response = await fetch(root + address, {headers: {Accept: 'application/json'}});
  const body = await response.json().catch(() => ({}));
  if (response.ok || body.status === response.status && body.message && !body.timestamp) return body;
  return {message: address.length > 3500
    ? 'These inputs are too long for the server to take in a URL. Shorten the body, or raise its limit.'
    : 'The endpoint answered with status ' + response.status + '.'};
}

function fail(message) {
  $('failure').textContent = message || '';
  $('failure').hidden = !message;
}

// Clients and operations

async function route() {
  const [address, query] = location.hash.slice(2).split('?');
  const [name, id] = (location.hash ? address.split('/') : fromPath).filter(Boolean).map(decodeURIComponent);
  const wanted = name || clients[0]?.name;
  const turn = ++latest;
  fail(wanted ? null : 'This application has no clients. List one under openapi.clients.');
  if (wanted && client?.name !== wanted) {
    const found = await get(path(wanted) + '?findings=false');
    if (turn !== latest) return;
    if (found.message) return fail(found.message);
    showClient(found);
  }
  document.body.classList.toggle('open', Boolean(id));
  $('overview').hidden = Boolean(id);
  document.title = (id ? id + ' · ' : '') + (wanted || 'OpenAPI clients');
  form = id ? {id, params: new Map(), preview: new URLSearchParams(query).get('preview'), environment: form?.client === wanted ? form.environment : null, client: wanted} : null;
  if (!id) $('operation').hidden = true;
  mark();
  if (id) await update(true);
}

function showClient(found) {
  client = found;
  const shared = sharedSegments(client.operations.filter(each => !each.tags.length).map(each => each.path));
  for (const operation of client.operations) {
    operation.text = [operation.id, operation.operationId, operation.method, operation.path, operation.summary, ...operation.tags].join(' ').toLowerCase();
    operation.groups = operation.tags.length ? operation.tags : [groupOf(operation.path, shared)];
  }
  $('clients').replaceChildren(...clients.map(each => el('a',
    {href: '#' + path(each.name), 'aria-current': each.name === client.name && 'page', title: each.baseUrl},
    each.name, each.environment ? quiet(' ' + each.environment) : null)));
  $('server').replaceChildren(el('strong', {}, client.title || client.name), quiet(' ' + (client.version || '')), el('code', {}, client.baseUrl || ''));
  $('back').href = '#' + path(client.name);
  $('search').value = '';
  list();
  overview();
}

/** How many leading segments all the paths have in common. */
function sharedSegments(paths) {
  const [first = [], ...others] = paths.map(each => each.split('/'));
  const differs = first.findIndex((segment, index) => others.some(each => each[index] !== segment));
  return differs < 0 ? first.length - 1 : differs;
}

/** An operation without a tag stands under its path, as far as the first segment that tells something. */
function groupOf(template, shared) {
  const parts = template.split(/[?#]/)[0].split('/');
  const telling = parts.findIndex((segment, index) => index >= shared && !/^(api|v?[\d.-]+\w*|\{.*})$/.test(segment));
  return parts.slice(0, telling < 0 ? parts.length : telling + 1).join('/') || '/';
}

function overview() {
  const section = (title, items) => items.length ? [el('h3', {}, title), el('ul', {}, ...items.map(item => el('li', {}, item)))] : [];
  const cells = (tag, ...texts) => el('tr', {}, ...texts.map(text => el(tag, {}, text)));
  const findings = el('button', {type: 'button', click: async () => {
    findings.textContent = 'Checking…';
    const found = (await get(path(client.name))).findings || [];
    findings.replaceWith(found.length ? el('ul', {}, ...found.slice(0, 500).map(each => el('li', {}, each))) : 'None.');
  }}, 'Check the document');
  $('overview').replaceChildren(
    el('h2', {}, client.title || client.name),
    folded(client.descriptionHtml),
    el('p', {}, 'Choose an operation to see the request that it would send.'),
    ...section('In use', ['Environment: ' + (client.environment || 'none'), 'Server: ' + (client.baseUrl || 'by operation'), client.document.problem].filter(Boolean)),
    el('h3', {}, 'Settings'), el('table', {id: 'settings'}, cells('th', 'Name', 'Value', 'Level', 'Source'),
      ...client.settings.map(each => cells('td', each.name, each.value, each.level, each.source))),
    ...section('Servers in the document', client.servers.map(each => each.url + (each.description ? ' (' + each.description + ')' : ''))),
    ...section('Named previews', client.previews.map(each =>
      el('a', {href: '#' + path(client.name, each.operation) + '?' + new URLSearchParams({preview: each.name})}, each.name))),
    ...section('Responses that broke the document', client.drift.map(each => `${each.operation} ${each.status}, ${each.location} ${each.pointer}: ${each.message} (${each.count}×)`)),
    el('h3', {}, 'Findings'), findings);
}

function list() {
  const words = $('search').value.toLowerCase().split(/\s+/).filter(Boolean);
  const matches = client.operations.filter(operation => words.every(word => operation.text.includes(word)));
  const groups = new Map();
  for (const operation of matches) {
    for (const tag of operation.groups) {
      if (!groups.has(tag)) groups.set(tag, []);
      groups.get(tag).push(operation);
    }
  }
  let budget = words.length || matches.length <= ROWS ? ROWS : 0; // groups start open until this many rows are drawn
  $('count').textContent = matches.length.toLocaleString('en') + (matches.length === 1 ? ' operation' : ' operations');
  $('operations').replaceChildren();
  some($('operations'), [...groups].sort(([a], [b]) => a.localeCompare(b)), GROUPS, ([tag, operations]) => {
    const group = el('details', {'data-tag': tag}, el('summary', {}, tag, quiet(' ' + operations.length)));
    group.fill = () => group.children.length === 1 && some(group, operations, ROWS, row);
    group.addEventListener('toggle', group.fill);
    if (budget > 0) {
      budget -= operations.length;
      group.open = true;
      group.fill();
    }
    return group;
  });
}

/** Draws the first few items, and a button for the next few. */
function some(parent, items, count, draw) {
  parent.append(...items.slice(0, count).map(draw));
  if (items.length <= count) return;
  const more = el('button', {type: 'button', click: () => {
    some(parent, items.slice(count), count, draw);
    const next = more.nextElementSibling;
    (next.querySelector('summary') || next).focus();
    more.remove();
  }}, 'Show more (' + (items.length - count) + ')');
  parent.append(more);
}

function row(operation) {
  return el('a', {href: '#' + path(client.name, operation.id), 'data-id': operation.id, title: operation.summary, 'aria-current': operation.id === form?.id && 'page'},
    method(operation.method), el('span', {class: operation.deprecated && 'deprecated'}, operation.operationId), el('code', {}, operation.path));
}

function mark() {
  const chosen = client?.operations.find(each => each.id === form?.id);
  const group = chosen && [...$('operations').children].find(each => each.dataset.tag === chosen.groups[0]);
  if (group) {
    group.open = true;
    group.fill();
  }
  for (const link of $('operations').querySelectorAll('a')) {
    if (link.dataset.id === form?.id) {
      link.setAttribute('aria-current', 'page');
      link.scrollIntoView({block: 'nearest'});
    } else link.removeAttribute('aria-current');
  }
}

// One operation

async function update(redraw) {
  const turn = ++latest;
  const query = new URLSearchParams();
  if (form.params.size) query.set('params', '{' + [...form.params].map(([name, json]) => JSON.stringify(name) + ':' + json).join(',') + '}');
  for (const name of ['body', 'environment', 'contentType', 'preview']) if (form[name]) query.set(name, form[name]);
  const answer = await get(path(client.name, form.id) + '?' + query).catch(() => ({message: 'The application does not answer.'}));
  if (turn !== latest) return;
  if (redraw && !answer.operation) {
    $('operation').hidden = true;
    return fail(answer.message);
  }
  if (redraw) showForm(answer);
  showRequest(answer);
}

function edited() {
  clearTimeout(timer);
  timer = setTimeout(() => form && update(false), 120);
}

function field(id, label, note, control, description) {
  control.id = id;
  return el('div', {class: 'field'}, el('label', {for: id}, label, quiet(' ' + note)), control, description ? rich(description) : null);
}

function choice(options, chosen, change, none) {
  const select = el('select', {change: () => change(select.value)},
    none ? el('option', {value: ''}, none) : null, ...options.map(each => el('option', {value: each}, each)));
  select.value = options.includes(chosen) ? chosen : none ? '' : options[0];
  return select;
}

/** What was typed, as JSON. It is not parsed here, so that large numbers keep their digits. */
function asJson(text, parameter) {
  if (text === '') return 'null';
  if (parameter.type !== 'string' && /^\s*[[{]/.test(text) && isJson(text)) return text;
  return JSON.stringify(parameter.type === 'array' ? text.split(/\s*,\s*/) : text);
}

function showForm(answer) {
  const operation = answer.operation;
  const fields = [];
  const moved = $('title').textContent !== operation.operationId;
  const focused = document.activeElement?.id;
  $('operation').hidden = false;
  $('title').textContent = operation.operationId;
  $('route').replaceChildren(method(operation.method), el('code', {}, operation.path), quiet(operation.deprecated ? ' deprecated' : ''));
  $('summary').replaceChildren(folded(operation.summaryHtml, 'Summary'));
  $('description').replaceChildren(operation.description === operation.summary ? '' : folded(operation.descriptionHtml));
  showFacts(operation);
  showTab(tab);
  if (client.environments.length) {
    fields.push(field('environment', 'Environment', '', choice(client.environments, form.environment || client.environment, value => {
      form.environment = value;
      update(false);
    }, client.environment ? null : 'None')));
  }
  if (operation.previews.length) {
    fields.push(field('preview', 'Start from', '', choice(operation.previews, form.preview, value => {
      location.hash = path(client.name, form.id) + (value ? '?' + new URLSearchParams({preview: value}) : '');
    }, 'A generated example')));
  }
  operation.parameters.forEach((parameter, index) => fields.push(parameterField(parameter, index, answer.values?.[parameter.name] ?? '')));
  if (operation.body) fields.push(...bodyFields(operation.body, answer));
  $('inputs').replaceChildren(...(fields.length ? fields : [quiet('This operation takes no inputs.')]));
  if (moved) document.querySelector('main').scrollTop = 0;
  (moved ? $('title') : $(focused))?.focus();
}

function parameterField(parameter, index, value) {
  const change = text => {
    form.params.set(parameter.name, asJson(text, parameter));
    edited();
  };
  const control = parameter.enum && !value.includes('******') ? choice(parameter.enum, value, change, parameter.required ? null : 'Not set')
    : el('input', {value, spellcheck: 'false', placeholder: {array: 'a, b', object: '{"a": 1}'}[parameter.type], input: event => change(event.target.value)});
  control.dataset.place = parameter.in + '.' + parameter.name.replace(parameter.in + '.', '');
  const note = [parameter.in, parameter.format || parameter.type, parameter.required && 'required'].filter(Boolean).join(' · ');
  return field('param-' + index, parameter.name, note, control, parameter.descriptionHtml);
}

function bodyFields(body, answer) {
  const text = el('textarea', {rows: 12, spellcheck: 'false', 'data-place': 'body', input: () => {
    form.body = text.value;
    edited();
  }}, answer.data ? pretty(answer.data) : '');
  const fields = [field('body', 'Body', body.required ? 'as JSON · required' : 'as JSON', text)];
  if (!answer.data) {
    fields[0].append(el('button', {type: 'button', click: () => {
      text.value = pretty(body.example);
      text.dispatchEvent(new Event('input'));
    }}, 'Fill in an example'));
  }
  if (body.contentTypes.length > 1) {
    fields.unshift(field('content-type', 'Content type', '', choice(body.contentTypes, answer.headers?.['Content-Type'], value => {
      form.contentType = value.includes('*') ? null : value;
      update(false);
    })));
  }
  return fields;
}

function showRequest(answer) {
  const violations = answer.violations || [];
  const problems = violations.length ? violations.map(each => each.location + (each.pointer ? ' at ' + each.pointer : '') + ': ' + each.message) : [answer.message].filter(Boolean);
  $('violations').hidden = !problems.length;
  $('violations').replaceChildren(el('strong', {}, answer.url ? 'This would be sent, though it breaks the document' : 'This would not be sent'), el('ul', {}, ...problems.map(each => el('li', {}, each))));
  for (const control of $('inputs').querySelectorAll('[data-place]')) {
    control.setAttribute('aria-invalid', violations.some(each => each.location === control.dataset.place));
  }
  const headers = Object.entries(answer.headers || {}).map(([name, value]) => name + ': ' + value).join('\n');
  $('outputs').replaceChildren(...[
    answer.url && output('url', 'URL', answer.url),
    headers && output('headers', 'Headers', headers, 'headers'),
    answer.body && payload('payload', 'Body', answer.body),
    answer.curl && output('curl', 'curl', answer.curl, 'shell'),
    answer.java && output('java', 'Java', answer.java, 'java')].filter(Boolean));
}

function paging({kind, source, settings}) {
  if (kind === 'unknown') return 'The document does not tell. The first page decides, or set paging.';
  const keys = Object.entries(settings).map(([key, value]) => `${key}: ${value || '""'}`).join(', ');
  return `By ${kind.replace('-', ' ')}, from ${source}: {${keys}}`;
}

function showFacts(operation) {
  const scheme = each => `${each.scheme} (${[each.type, each.place, each.scopes.length && 'scopes ' + each.scopes.join(' '), each.configured ? 'configured' : 'not configured'].filter(Boolean).join(', ')})`;
  const security = operation.security.map(together => together.map(scheme).join(' and ') || 'nothing').join(', or ');
  const facts = [['Secured by', security || 'Nothing is declared.'], ['Paging', operation.paging && paging(operation.paging)], ['Long-running', operation.longRunning && 'Use await for its result.']];
  $('facts').replaceChildren(...facts.filter(each => each[1]).flatMap(([name, text]) => [el('dt', {}, name), el('dd', {}, text)]));
}

async function showTab(name) {
  tab = name;
  const shown = form;
  const ask = (part, query) => get(path(shown.client, shown.id, part) + '?' + new URLSearchParams(query)).catch(() => ({message: 'The application does not answer.'}));
  for (const button of $('tabs').children) button.setAttribute('aria-selected', button.id === 'tab-' + name);
  $('panes').hidden = name !== 'preview';
  $('view').hidden = name === 'preview';
  $('view').replaceChildren(quiet('Loading…'));
  const nodes = await TABS[name].view(ask);
  if (tab === name && form === shown) $('view').replaceChildren(...nodes);
}

async function source(ask) {
  const found = await ask('source');
  return found.message ? [problem(found.message)] : [output('source', 'An interface with its records', found.source, 'java')];
}

// Theme and keyboard

function theme(name) {
  if (name) document.documentElement.dataset.theme = name;
  const dark = name ? name === 'dark' : matchMedia('(prefers-color-scheme: dark)').matches;
  $('theme').textContent = dark ? 'Light theme' : 'Dark theme';
  $('theme').onclick = () => {
    theme(dark ? 'light' : 'dark');
    localStorage.setItem('openapi-client-theme', dark ? 'light' : 'dark');
  };
}

document.addEventListener('keydown', event => {
  if (event.key === '/' && !event.target.matches('input, textarea, select') && !event.ctrlKey && !event.metaKey) {
    event.preventDefault();
    $('search').focus();
    $('search').select();
  } else if (event.key === 'Enter' && event.target === $('search')) {
    $('operations').querySelector('details[open] a')?.click();
  } else if (/^Arrow(Up|Down)$/.test(event.key) && event.target.closest('aside')) {
    event.preventDefault();
    const stops = [$('search'), ...$('operations').querySelectorAll('summary, details[open] > a, details[open] > button, nav > button')];
    stops[stops.indexOf(event.target) + (event.key === 'ArrowDown' ? 1 : -1)]?.focus();
  }
});
$('tabs').append(...Object.entries(TABS).map(([name, {title}]) => el('button', {type: 'button', role: 'tab', id: 'tab-' + name, click: () => showTab(name)}, title)));
$('search').addEventListener('input', () => client && list());
$('inputs').addEventListener('submit', event => event.preventDefault());
addEventListener('hashchange', () => route().catch(error => fail(error.message)));
theme(localStorage.getItem('openapi-client-theme'));
get('').then(answer => {
  clients = answer.clients || [];
  return answer.message ? fail(answer.message) : route();
}).catch(error => fail(error.message));
