// Turns text into nodes. A document's text reaches the page through text nodes and the tags listed here, never as markup.

const TAGS = new Set('a b i p br em strong code pre ul ol li dl dt dd table thead tbody tr th td div span blockquote sub sup hr details summary'.split(' '));
const TOKENS = {
  json: /(?<key>"(?:[^"\\]|\\.)*"(?=\s*:))|(?<string>"(?:[^"\\]|\\.)*")|(?<number>-?\d[\d.eE+-]*)|(?<word>\b(?:true|false|null)\b)/g,
  java: /(?<comment>\/\*[^]*?\*\/|\/\/.*)|(?<string>"(?:[^"\\]|\\.)*")|(?<key>@\w+)|(?<number>\b\d[\d.]*L?)|(?<word>\b(?:package|import|public|sealed|interface|record|enum|implements|extends|permits|default|void|new|true|false|null|int|long|double|boolean)\b)/g,
  shell: /(?<string>'[^']*')|(?<key>(?<=\s)--?[a-zA-Z][\w-]*)|(?<word>\b(?:curl|printf|cat)\b)/g,
  headers: /(?<key>^[^:\n]+)/gm,
};

export function el(tag, attributes, ...children) {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'function') node.addEventListener(name, value);
    else if (value !== false && value != null) node.setAttribute(name, value);
  }
  node.append(...children.filter(child => child != null));
  return node;
}

export const quiet = text => el('span', {class: 'quiet'}, text);

/** A description that the endpoint has rendered from Markdown. It is parsed where nothing runs or loads, and built anew. */
export function rich(html, attributes = {}) {
  const body = new DOMParser().parseFromString(html || '', 'text/html').body;
  return el('div', {class: 'rich', ...attributes}, ...[...body.childNodes].map(rebuilt));
}

function rebuilt(node) {
  if (node.nodeType !== Node.ELEMENT_NODE) return node.nodeType === Node.TEXT_NODE ? node.data : null;
  const tag = node.localName;
  if (tag === 'img') return node.getAttribute('alt');
  const children = [...node.childNodes].map(rebuilt);
  const href = node.getAttribute('href') || '';
  if (tag === 'a') return /^https?:\/\//i.test(href) ? el('a', {href, target: '_blank', rel: 'noopener noreferrer'}, ...children) : el('span', {}, ...children);
  return el(TAGS.has(tag) ? tag : /^h\d$/.test(tag) ? 'h4' : 'span', {}, ...children);
}

/** A long description is folded. */
export function folded(html, title = 'Description') {
  const text = rich(html);
  return text.textContent.length <= 300 ? text : el('details', {class: 'folded'}, el('summary', {}, title), text);
}

/** A titled block of code, with a button that copies it. */
export function output(id, title, text, language) {
  const pre = el('pre', {id}, ...coloured(text, language));
  return el('div', {class: 'output'}, el('div', {}, el('h3', {}, title),
    el('button', {type: 'button', id: id && 'copy-' + id, 'aria-label': 'Copy ' + title, click: event => copy(pre, event.target)}, 'Copy')), pre);
}

/** As output, for a body that may be JSON. */
export const payload = (id, title, text) => isJson(text) ? output(id, title, pretty(text), 'json') : output(id, title, text);

function coloured(text, language) {
  const parts = [];
  let end = 0;
  for (const match of language && text.length < 200000 ? text.matchAll(TOKENS[language]) : []) {
    const kind = Object.keys(match.groups).find(name => match.groups[name] !== undefined);
    parts.push(text.slice(end, match.index), el('span', {class: 'token-' + kind}, match[0]));
    end = match.index + match[0].length;
  }
  return [...parts, text.slice(end)];
}

export function isJson(text) {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

/** Indents JSON token by token, so that every number stays as it was written. */
export function pretty(json) {
  let depth = 0;
  const line = () => '\n' + '  '.repeat(depth);
  return json.replace(/"(?:[^"\\]|\\.)*"|\{\s*}|\[\s*]|[{[\]},:]|\s+/g, token => {
    if (token === '{' || token === '[') return depth++, token + line();
    if (token === '}' || token === ']') return depth--, line() + token;
    return token === ',' ? ',' + line() : token === ':' ? ': ' : token.trim();
  });
}

async function copy(pre, button) {
  let copied = true;
  try {
    await navigator.clipboard.writeText(pre.textContent);
  } catch {
    // There is no clipboard API over plain HTTP.
    getSelection().selectAllChildren(pre);
    copied = document.execCommand('copy');
  }
  button.textContent = copied ? 'Copied' : 'Selected';
  setTimeout(() => button.textContent = 'Copy', 1500);
}
