import { expect, test } from 'vitest';
import { loadLines, loadWarnings } from '../../../src/cli/reports/load.js';
import { MARKS } from '../../../src/url/link-marks.js';
import { loadFiles } from '../../support/runs.js';
import { readFile, sorted } from './support.js';

const [A, B, C, D] = ['a', 'b', 'c', 'd'].map((name) => `https://${name}.example/`);
const table = (...rows) => `${rows.join('\n')}\n`;
const { nofollow, sponsored, ugc, embed } = MARKS;

test.each(
  Object.entries({
    'Screaming Frog': [
      table(
        'Type,Source,Destination,Alt Text,Anchor,Status Code,Follow,Target,Rel',
        `Hyperlink,${A},${B},,Bee,200,true,_blank,noopener`,
        `Hyperlink,${A},${C},,,200,false,_blank,ugc`,
        `Iframe,${A},${D},,,200,true,,`,
        ...['Image', 'CSS', 'JavaScript', 'HTML Canonical', 'HTML Hreflang', 'Rel Next'].map(
          (type) => `${type},${B},${D},,,200,true,,`,
        ),
      ),
      [`${A} ${B} Bee`, `${A} ${C} ${nofollow | ugc}`, `${A} ${D} ${embed}`],
    ],
    'a crawler with an empty Target': [table('Source,Target,Href', `${A},,${B}`), [`${A} ${B}`]],
    'a source that is no page': [table('Source,URL,Target URL', `sitemap,${A},${B}`), [`${A} ${B}`]],
    Sitebulb: [
      table(
        'Target URL,Referring URL,Anchor Text,Link Type,Followed',
        `${B},${A},Bee,Anchor,No`,
        `${C},${A},,Script,Yes`,
      ),
      [`${A} ${B} Bee ${nofollow}`],
    ],
    Ahrefs: [
      table(
        'Referring page title,Referring page URL,Target URL,Redirect Chain URLs,Anchor,Type,Nofollow,UGC,Sponsored',
        `T,${A},${B},${D},Bee,image,FALSE,FALSE,FALSE`,
        `T,${A},${C},${D},,text,TRUE,FALSE,TRUE`,
      ),
      [`${A} ${B} Bee`, `${A} ${C} ${nofollow | sponsored}`],
    ],
    'the older Ahrefs': [
      table(
        '#,Referring Page URL,Link URL,Link Anchor,Type',
        `1,${A},${B},Bee,Dofollow`,
        `2,${A},${C},,"Nofollow, UGC"`,
      ),
      [`${A} ${B} Bee`, `${A} ${C} ${nofollow | ugc}`],
    ],
    Semrush: [
      table(
        'Page ascore,Source title,Source url,Target url,Nofollow,Text,Frame,Image',
        `9,T,${A},${B},false,false,false,true`,
        `9,T,${A},${C},true,true,false,false`,
      ),
      [`${A} ${B}`, `${A} ${C} ${nofollow}`],
    ],
    Majestic: [
      table(
        'TargetURL,SourceURL,AnchorText,FlagNoFollow,FlagMention,LinkType',
        `${B},${A},Bee,1,0,ImageLink`,
        `${C},${A},,0,1,Mention`,
      ),
      [`${A} ${B} Bee ${nofollow}`],
    ],
    Moz: [
      table(
        'Inbound links',
        '',
        'URL,Title,Anchor Text,Spam Score,Target URL,Link Type',
        `a.example/x,T,Bee,1,b.example/,no-follow`,
        `a.example/x,T,,1,c.example/,follow`,
      ),
      [`a.example/x b.example/ Bee ${nofollow}`, 'a.example/x c.example/'],
    ],
    'a German spreadsheet': [
      table('Quelle;Ziel;Nofollow', `${A};${B};WAHR`, `${A};${C};FALSCH`),
      [`${A} ${B} ${nofollow}`, `${A} ${C}`],
    ],
    Gephi: [
      table('Source,Target,Type,Id,Label,Weight', '1,2,Directed,0,,1', '2,3,Undirected,1,,1'),
      ['1 2', '2 3', '3 2'],
    ],
    'JSON Lines': [
      table(JSON.stringify({ url_from: A, url_to: B, is_nofollow: true }), JSON.stringify({ url_to: C, url_from: A })),
      [`${A} ${B} ${nofollow}`, `${A} ${C}`],
    ],
  }),
)('%s', async (_, [content, expected]) => {
  const { links, problems } = await readFile(content);
  expect([sorted(links), problems]).toEqual([expected, []]);
});

test("a crawler's redirect is one, and rows that are left out are counted", async () => {
  const found = await readFile(table('Type,Source,Destination', `HTTP Redirect,${A},${B}`, `CSS,${A},${C}`));
  expect(found).toMatchObject({ links: [], redirects: [[A, B]], skipped: [expect.stringContaining('no hyperlinks')] });
});

test("a crawler's list of pages is no table of links", () =>
  expect(readFile(table('Address,Status Code,Canonical Link Element 1', `${A},200,${B}`))).rejects.toThrow(
    'not clear',
  ));

test('a column of windows is never taken for the targets', () =>
  expect(readFile(table('Source,Target', `${A},_blank`, `${B},_self`))).rejects.toThrow('not clear'));

test('the summary says which columns were taken, and warns of cells that have none', async () => {
  const { summary } = await loadFiles({
    'out.tsv': table('From\tTarget\tWeight', `${A}\t${B}\t1`, `${A}\t${C}\t1`, `${B}\t${C}\t1\t${D}`),
  });
  expect(loadLines(summary)).toEqual(
    expect.arrayContaining(['  out.tsv: link table (From as source, Target)', '    not read: Weight']),
  );
  expect(loadWarnings(summary, 'run')).toEqual([expect.stringMatching(/cells past the last column.*: 1$/)]);
});
