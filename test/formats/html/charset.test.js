import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { parseHtml } from '../../../src/formats/html/parse.js';

const RUSSIAN = 'Добро пожаловать на страницу нашего клуба любителей старых автомобилей и мотоциклов';
const JAPANESE = 'これは古い自動車を愛する人たちのためのページです。どうぞごゆっくりご覧ください。';
const meta = (label) => `<meta http-equiv="Content-Type" content="text/html; charset=${label}">`;

test.each([
  ['a byte order mark beats the header', 'utf-8', '\ufeff', 'text/html; charset=koi8-r', RUSSIAN],
  ['UTF-16 by its mark', 'utf-16be', '\ufeff', 'text/html', JAPANESE],
  ['UTF-16 by its zeros', 'utf-16le', '', 'text/html', 'plain'],
  ['the header beats a meta tag', 'koi8-r', meta('utf-8'), 'text/html; Charset="KOI8-R"', RUSSIAN],
  ['an unknown label in the header is passed over', 'gbk', meta('gb2312'), 'text/html; charset=none', '汽车'],
  ['EUC-KR means its Windows superset', 'euc-kr', '', 'text/html; charset=ks_c_5601-1987', '똠방각하'],
  ['a meta tag', 'iso-8859-2', '<meta charset=latin2>', 'text/html', 'Łódź'],
  ['a late meta tag', 'windows-1251', `<!--${' '.repeat(3000)}-->${meta('windows-1251')}`, 'text/html', 'Да'],
  ['Latin-1 means windows-1252', 'windows-1252', '', 'text/html; charset=iso-8859-1', '“€5”'],
  ['undeclared UTF-8', 'utf-8', '', 'text/html', 'café'],
  ['an undeclared accent', 'latin1', '', 'text/html', 'café'],
  ['undeclared Cyrillic', 'windows-1251', '', 'text/html', RUSSIAN],
  ['undeclared Shift_JIS', 'shift_jis', '', 'text/html', JAPANESE],
  ['undeclared EUC-JP', 'euc-jp', '', 'text/html', JAPANESE],
])('%s', (_, encoding, start, type, words) => {
  const { title, text } = parseHtml(
    iconv.encode(`${start}<title>${words}</title>${words}`, encoding),
    type,
    'http://a.example/',
  );
  expect([title, text]).toEqual([words, words]);
});

test('ISO-2022-JP, which is all ASCII, is decoded', () =>
  expect(parseHtml(Buffer.from('<title>\x1b$BF|K\\\x1b(B</title>'), '', 'http://a.example/').title).toBe('日本'));

test('bytes that are not the UTF-8 they claim to be are replaced', () =>
  expect(parseHtml(Buffer.from('a\xffb', 'latin1'), 'text/html;charset=utf-8', 'http://a.example/').text).toBe(
    'a\ufffdb',
  ));

test('a link’s path is sent in UTF-8, and its query in the page’s character set', () => {
  const { links } = parseHtml(
    Buffer.from('<a href="/é?é">', 'latin1'),
    'text/html;charset=latin1',
    'http://a.example/',
  );
  expect(links[0].url).toBe('http://a.example/%C3%A9?%E9');
});
