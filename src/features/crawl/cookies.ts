// The cookies that sites set during a crawl (RFC 6265). Some sites serve no page to a visitor who does not return them.
import { Cookie, CookieJar } from 'tough-cookie';
import type { StoredResponse } from './response.js';

/** The least that RFC 6265, section 6.1, asks a client to hold. They bound the memory that one site can take. */
const MAX_COOKIE_BYTES = 4096;
const MAX_COOKIES_OF_HOST = 50;

export class Cookies {
  private readonly jar = new CookieJar();

  /** The value of the Cookie header, or ''. */
  headerFor(url: string): string {
    return this.jar.getCookieStringSync(url);
  }

  /** Cookies that are malformed, too large, or for another site are ignored. */
  store(url: string, response: StoredResponse, now = new Date()): void {
    for (const value of response.headers('set-cookie')) {
      const cookie = value.length <= MAX_COOKIE_BYTES ? Cookie.parse(value) : undefined;
      if (!cookie) continue;
      // tough-cookie counts Max-Age from a cookie's last use, where the RFC counts from now.
      if (typeof cookie.maxAge === 'number') {
        cookie.expires = new Date(Math.max(0, Math.min(now.getTime() + 1000 * cookie.maxAge, 8e15)));
        cookie.maxAge = null;
      }
      const held = this.jar.getCookiesSync(url, { allPaths: true });
      if (held.length < MAX_COOKIES_OF_HOST || held.some(({ key }) => key === cookie.key))
        this.jar.setCookieSync(cookie, url, { ignoreError: true });
    }
  }
}
