import { join } from 'node:path';
import { expect, test } from 'vitest';
import { formatTaxonomy, parseTaxonomy, readTaxonomy } from '../../../src/features/directory/taxonomy-file.js';
import { folderWith, ROOT } from '../../support/runs.js';

const parsed = (text) => parseTaxonomy('t.yaml', text);

test('every key is read, and one value stands for a list of one', () => {
  const text = `
title: Mine
stop-sites: ads.example
topics:
  - name: Food
    description: >
      Things
      to eat
    topics:
      - Bread
      - name: Cheese
        query: '"blue cheese" -mice'
        example-hubs: http://a.example/
        example-authorities: [http://b.example/, http://c.example/]
        stop-sites: [d.example/shop, "http://e.example:8080/a,b", New York]
        pages: [p]
        category: Dairy/Cheese
        pinned: [q]
        rejected: [r]
        topics:
`;
  const cheese = {
    name: 'Cheese',
    query: '"blue cheese" -mice',
    exampleHubs: ['http://a.example/'],
    exampleAuthorities: ['http://b.example/', 'http://c.example/'],
    stopSites: ['d.example/shop', 'http://e.example:8080/a,b', 'New York'],
    pages: ['p'],
    category: 'Dairy/Cheese',
    pinned: ['q'],
    rejected: ['r'],
  };
  expect(parsed(text)).toEqual({
    title: 'Mine',
    stopSites: ['ads.example'],
    topics: [{ name: 'Food', description: 'Things to eat', topics: [{ name: 'Bread' }, cheese] }],
  });
});

test('names stay as they were typed', () => {
  const names = ['No', '1.10', '007', 'null', '2001-01-01'];
  expect(parsed(`[${names}]`)).toEqual({ topics: names.map((name) => ({ name })) });
});

test.each([
  ['UTF-16', Buffer.from('\uFEFFtopics:\r\n  - Café\r\n', 'utf16le')],
  ['UTF-8 with a mark and a loose accent', '\uFEFFtopics:\n  - Cafe\u0301'],
])('a file in %s', (_, content) => {
  expect(readTaxonomy(join(folderWith({ t: content }), 't'))).toEqual({ topics: [{ name: 'Café' }] });
});

test('what is written is read back', () => {
  const taxonomy = readTaxonomy(join(ROOT, 'data/demo-taxonomy.yaml'));
  taxonomy.topics.push({ name: '# a: [b]', query: '"x y" -z', pinned: ['*'] });
  expect(parsed(formatTaxonomy(taxonomy))).toEqual(taxonomy);
});

test.each([
  ['topics:\n  - name: A\n    querry: x', 'line 3: querry is not a key here. Did you mean query?'],
  ['topics:\n  - name: A\n    exampleHubs: [x]', 'Did you mean example-hubs?'],
  ['topics:\n  - query: x', 'line 2: a topic needs a name'],
  ['topics:\n  - Food:\n      - Cheese', 'line 2: a topic needs a name'],
  ['topics:\n  - name: " "', 'line 2: a topic needs a name, and this one is empty'],
  ['topics:\n  - A/B', 'line 2: the name A/B holds a /'],
  ['topics:\n  - Food\n  - FOOD', 'line 3: two topics in one place are called FOOD'],
  ['topics:\n  - name: A\n    query: [x, y]', 'line 3: query must be text'],
  ['topics:\n  - name: A\n    query: -x', 'line 3: the query of A has no word to look for'],
  ['topics:\n  - name: A\n    query: x\n    query: y', 'line 4: this is not valid YAML'],
  ['topics:\n\t- A', 'line 2: this is not valid YAML (Tabs'],
  ['stop-sites: ["*.a.example"]', 'line 1: *.a.example is not one site'],
  ['stop-sites: a.example, b.example', 'is not one site'],
  ['stop-sites: [/ads]', '/ads is not one site'],
  ['stop-sites: [.a.example]', '.a.example is not one site'],
  ['stop-sites: ["http://"]', 'http:// is not one site'],
  ['topics: &all\n  - name: A\n    topics: *all', 'more than 32 deep'],
  ['just some words', 't.yaml: this is no taxonomy'],
])('%j is an error', (text, message) => {
  expect(() => parsed(text)).toThrow(message);
});
