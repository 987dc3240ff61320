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
  ['UTF-8 under a header for Latin-1', 'utf-8', '', 'text/html; charset=iso-8859-1', 'café'],
  ['UTF-8 under a meta tag for Cyrillic', 'utf-8', meta('windows-1251'), 'text/html', 'Да'],
  ['UTF-8 under a header for Shift_JIS', 'utf-8', '', 'text/html; charset=shift_jis', JAPANESE],
  ['UTF-8 under a header for UTF-16', 'utf-8', '', 'text/html; charset=utf-16', 'café'],
  ['Latin-1 that is all declared UTF-8', 'latin1', meta('utf-8'), 'text/html; charset=utf-8', 'café'],
  ['a meta tag under a false UTF-8', 'iso-8859-2', meta('latin2'), 'text/html; charset=utf-8', 'Łódź'],
  ['GBK under a false UTF-8', 'gbk', meta('gbk'), 'text/html; charset=utf-8', '欢迎来到老爷车俱乐部的主页'],
  ['Cyrillic under a false UTF-8', 'windows-1251', '', 'text/html; charset=utf-8', RUSSIAN],
  ['Cyrillic under a server’s default', 'koi8-r', meta('koi8-r'), 'text/html; charset=iso-8859-1', RUSSIAN],
  ['GBK that happens to be valid UTF-8', 'gbk', '', 'text/html; charset=gbk', '一'],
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

test.each([
  ['a stray byte', 'utf-8', [Buffer.from('é é '), [0xff]], 'é é \ufffd'],
  ['a cut inside a character', 'latin1', [Buffer.from('é é '), [0xc3]], 'é é \ufffd'],
])('UTF-8 stays UTF-8 despite %s', (_, label, pieces, text) => {
  const body = Buffer.concat(pieces.map((piece) => Buffer.from(piece)));
  expect(parseHtml(body, `text/html;charset=${label}`, 'http://a.example/').text).toBe(text);
});

test('a link’s path is sent in UTF-8, and its query in the page’s character set', () => {
  const { links } = parseHtml(
    Buffer.from('<a href="/é?é">', 'latin1'),
    'text/html;charset=latin1',
    'http://a.example/',
  );
  expect(links[0].url).toBe('http://a.example/%C3%A9?%E9');
});
