import { expect, test } from 'vitest';
import { MARKS } from '../../../src/url/link-marks.js';
import { bytes, readArchive, warcRecord } from '../../support/archives.js';
import { loadFiles } from '../../support/runs.js';

const [A, B] = ['http://a.example/', 'http://b.example/'];

const wat = (payload, fields = {}) =>
  warcRecord(
    'metadata',
    A,
    JSON.stringify({ Envelope: { 'WARC-Header-Metadata': fields, 'Payload-Metadata': payload } }),
    {
      fields: { 'Content-Type': 'application/json' },
    },
  );
const described = (Head, urls = [], Headers = {}) => ({
  'HTTP-Response-Metadata': {
    Headers,
    'HTML-Metadata': { Head, Links: urls.map((url) => ({ path: 'A@/href', url })) },
  },
});
const info = (built) =>
  warcRecord('warcinfo', undefined, `Software-Info: ia-web-commons.1.1-SNAPSHOT-${built}0101000000\r\n`);

test.each([
  ['an old extractor', [info(2015)], 2015, '?a&amp;b&sect_id=1', '<b>', '?a&b&sect_id=1'],
  ['an extractor that decodes', [info(2024)], 2015, '?a&amp;b', '&lt;b&gt;', '?a&amp;b'],
  ['a recent record with bare ampersands', [], 2024, '?a&reg_id=1', '&lt;b&gt;', '?a&reg_id=1'],
  ['a recent record with escaped ones', [], 2024, '?a&amp;b', '<b>', '?a&b'],
])('character references are decoded once: %s', async (_, start, year, query, title, decoded) => {
  const record = wat(described({ Title: '&lt;b&gt;' }, [B + query]), { 'WARC-Date': `${year}-01-01T00:00:00Z` });
  expect((await readArchive(bytes(start, record))).pages).toMatchObject([{ title, links: [{ url: B + decoded }] }]);
});

test('a refresh is a redirect, and a repeated X-Robots-Tag is read whole', async () => {
  const moved = wat(described({ Metas: [{ 'http-equiv': 'Refresh', content: `0;url=${B}` }] }));
  const closed = wat(described({}, [B], { 'X-Robots-Tag': ['noarchive', 'nofollow'] }));
  expect(await readArchive(bytes(moved, closed))).toMatchObject({
    redirects: [[A, B]],
    pages: [{ links: [{ marks: MARKS.nofollow }] }],
  });
});

test('the answer to a POST is not the page', async () => {
  const later = { 'WARC-Date': '2021-01-01T00:00:00Z' };
  const post = wat({ 'HTTP-Request-Metadata': { 'Request-Message': { Method: 'POST' } } }, later);
  const { snapshot } = await loadFiles({
    wat: bytes(wat(described({ Title: 'Real' })), post, wat(described({ Title: 'Thanks' }), later)),
  });
  expect(snapshot.title(0)).toBe('Real');
});
