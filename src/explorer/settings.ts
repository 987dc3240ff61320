import { flag, integer, list, text } from '../core/settings.js';
import { replaySetting } from '../url/replay.js';

export const DEFAULT_PORT = 7373;

export const serveSettings = {
  port: integer(`the port; 0 picks a free one (default: ${DEFAULT_PORT}, or a free one if that is taken)`, undefined, {
    max: 65_535,
  }),
  host: text('the address to listen on (default: 127.0.0.1, which only this machine can reach)', 'ADDRESS'),
  token: text('a secret that every request must carry (default: none on loopback, elsewhere a random one)', 'SECRET'),
  allowHost: list('a further name by which the server is reached, as behind a proxy; may be repeated', 'NAME'),
  replay: replaySetting,
  readOnly: flag('forbid every change to the run'),
};
