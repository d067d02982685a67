// The schemas of an operation, as trees that fetch each level when it is opened.

import {el, payload, quiet, rich} from './text.js';

const SHOWN_VALUES = 12;

/** Takes a function that asks the endpoint about the operation, and gives the nodes of the view. */
export async function schemas(ask) {
  const found = await ask('schemas');
  if (found.message) return [problem(found.message)];
  const typed = content => el('p', {}, el('code', {}, content.contentType));
  const request = [
    ...found.parameters.flatMap(each => [el('p', {}, 'Parameter ', el('code', {}, each.name)), tree(ask, each.key)]),
    ...found.request.flatMap(each => [typed(each), tree(ask, each.key)])];
  const responses = found.responses.map((response, index) => opening(
    el('summary', {}, el('strong', {class: 'status', 'data-class': response.status[0]}, response.status), rich(response.descriptionHtml)),
    {class: 'response'},
    index === 0,
    () => [
      response.headers.length ? el('p', {class: 'quiet'}, 'Headers: ' + response.headers.join(', ')) : null,
      response.contents.length ? null : el('p', {class: 'quiet'}, 'No body is declared.'),
      ...response.contents.flatMap(each => [typed(each), tree(ask, each.key), each.example ? payload(null, 'Example', each.example) : null])]));
  return [el('div', {class: 'shapes'},
    el('section', {id: 'request-schema'}, el('h3', {}, 'Request body'), ...(request.length ? request : [el('p', {class: 'quiet'}, 'None.')])),
    el('section', {id: 'responses'}, el('h3', {}, 'Responses'), ...(responses.length ? responses : [el('p', {class: 'quiet'}, 'None is declared.')])))];
}

export const problem = message => el('p', {class: 'problem'}, message);

/** A details element whose content is made when it first opens. */
function opening(summary, attributes, open, content) {
  const details = el('details', attributes, summary);
  details.addEventListener('toggle', async () => details.append(el('div', {class: 'inside'}, ...await content())), {once: true});
  details.open = open;
  return details;
}

function tree(ask, key) {
  const root = el('div', {class: 'tree'});
  const children = (answer, at, above) => answer.message ? [problem(answer.message)]
    : answer.schema.children.map((child, index) => branch(own(child, answer.schema), [...at, index], [...above, answer.schema.name]));
  const branch = (node, at, above) => node.opens
    ? opening(el('summary', {}, ...line(node, above)), {class: 'node'}, false, async () => children(await ask('schema', {key, at}), at, above))
    : el('div', {class: 'node leaf'}, ...line(node, above));
  ask('schema', {key}).then(answer => root.append(
    ...(answer.schema ? [el('div', {class: 'node top'}, ...line(answer.schema, []))] : []), ...children(answer, [], [])));
  return root;
}

/** A branch of a union inherits the union's description, which stands just above it. */
const own = (child, parent) => child.descriptionHtml === parent.descriptionHtml ? {...child, descriptionHtml: null} : child;

function line(node, above) {
  const notes = [...node.notes, node.name && node.opens && above.includes(node.name) && 'recursive'].filter(Boolean);
  return [
    node.label == null ? null : el('code', {class: 'member'}, node.label),
    el('span', {class: 'type'}, node.type), node.name ? el('span', {class: 'model'}, node.name) : null,
    node.required ? el('span', {class: 'required'}, 'required') : null,
    notes.length ? quiet(notes.join(' · ')) : null,
    node.values.length ? values(node) : null,
    node.descriptionHtml ? rich(node.descriptionHtml) : null];
}

function values(node) {
  const chips = list => list.flatMap(value => [el('code', {}, value), ' ']);
  const rest = node.values.slice(SHOWN_VALUES);
  const more = el('button', {type: 'button', click: event => {
    event.preventDefault();
    more.replaceWith(...chips(rest), node.moreValues ? `and ${node.moreValues} more` : '');
  }}, `${rest.length + node.moreValues} more`);
  return el('div', {class: 'values'}, ...chips(node.values.slice(0, SHOWN_VALUES)), rest.length ? more : null);
}
