import { expect, it } from 'vitest';
import { isScriptOrAd, onSites } from '../../../src/features/rank/url-rules.js';

it.each([
  ['http://a.example/cgi-bin/query?q=car', true],
  ['http://a.example/count.cgi', true],
  ['http://ad.doubleclick.net/jump/x', true],
  ['http://ads.paper.example/12', true],
  ['http://a.example/click?id=7', true],
  ['http://a.example/banners/7', true],
  ['https://www.facebook.com/sharer.php?u=x', true],
  ['https://www.youtube.com/watch?v=abc', false],
  ['http://a.example/downloads/adsl.html', false],
  ['http://www.ad.nl/', false],
  ['http://banner.co.uk/', false],
  ['ads/', false],
])('isScriptOrAd(%s) is %s', (url, expected) => expect(isScriptOrAd(url)).toBe(expected));

it.each([
  ['www.shop.example', 'https://sale.shop.example/x', true],
  ['http://shop.example/', 'http://www.shop.example:8080/', true],
  ['shop.example', 'http://workshop.example/', false],
  ['uni.example/~ann', 'http://uni.example/~ann/cv', true],
  ['uni.example/~ann', 'http://uni.example/~anne/', false],
  ['Zebra', 'Zebra', true],
])('the stop-site %s covers %s: %s', (site, url, expected) => expect(onSites([site])(url)).toBe(expected));

it('refuses a stop-site with no host', () => expect(() => onSites(['/path'])).toThrow(/names no site/));
