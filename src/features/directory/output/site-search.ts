// The site's search.js. It loads the index on the first keystroke, and builds results from text nodes, never markup.
export const SEARCH_SCRIPT = String.raw`'use strict';
const MAX_TOPICS = 12;
const MAX_PAGES = 50;
const root = document.documentElement.dataset.root;
const input = document.querySelector('input');
const results = document.getElementById('results');
const content = document.getElementById('content');
const fold = (text) => text.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();
let loading;

function element(name, properties, ...children) {
  const made = Object.assign(document.createElement(name), properties);
  made.append(...children);
  return made;
}

function loadIndex() {
  loading ??= new Promise((resolve, reject) => {
    document.head.append(element('script', { src: root + 'search-index.js', onload: resolve, onerror: reject }));
  }).then(() => {
    const topics = window.directoryIndex.topics.map(([path, file]) => ({ path, file, name: fold(path), rest: '' }));
    const pages = window.directoryIndex.pages.map(([label, address, href, summary, topic]) => ({
      label, address, href, summary, topic: topics[topic], name: fold(label), rest: fold(address + ' ' + summary),
    }));
    return { topics, pages };
  });
  return loading;
}

/** The items that have every word, those with more of them in their names first, and of those the shorter names. */
function matching(items, words) {
  const inName = (item) => words.filter((word) => item.name.includes(word)).length;
  return items
    .filter((item) => words.every((word) => item.name.includes(word) || item.rest.includes(word)))
    .sort((a, b) => inName(b) - inName(a) || (inName(a) && a.name.length - b.name.length));
}

const topicLink = ({ path, file }) => element('a', { href: root + file }, path);
const topicItem = (topic) => element('li', {}, element('div', { className: 'title' }, topicLink(topic)));
const pageItem = ({ label, address, href, summary, topic }) =>
  element('li', {},
    element('div', { className: 'title' }, href ? element('a', { href, rel: 'noreferrer' }, label) : label),
    element('div', { className: 'address' }, address, address ? ' in ' : 'in ', topicLink(topic)),
    element('p', {}, summary));

function section(heading, found, most, item) {
  if (found.length === 0) return '';
  const count = found.length > most ? 'The first ' + most + ' of ' + found.length : String(found.length);
  const title = element('h2', {}, heading + ' ', element('small', {}, count));
  return element('section', {}, title, element('ol', {}, ...found.slice(0, most).map(item)));
}

async function search() {
  const index = await loadIndex();
  const words = fold(input.value).split(/\s+/).filter(Boolean);
  results.hidden = words.length === 0;
  content.hidden = words.length > 0;
  if (words.length === 0) return;
  const [topics, pages] = [matching(index.topics, words), matching(index.pages, words)];
  const verdict = topics.length + pages.length > 0 ? 'Results for ' : 'Nothing matches ';
  results.replaceChildren(
    element('p', { className: 'lead', role: 'status' }, verdict + '“' + input.value.trim() + '”'),
    section('Topics', topics, MAX_TOPICS, topicItem),
    section('Pages', pages, MAX_PAGES, pageItem));
}

input.hidden = false;
input.addEventListener('input', search);
addEventListener('pageshow', () => input.value && search());
addEventListener('keydown', (event) => {
  if (event.key !== '/' || event.target === input) return;
  event.preventDefault();
  input.focus();
});
`;
