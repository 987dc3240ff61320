// Columns that say what kind of link a row is, as SEO crawlers, backlink services and Gephi write them.
import { MARKS, marksOfRel } from '../../url/link-marks.js';
import { plainName } from './columns.js';
import type { Survey } from './survey.js';

/** A row's attributes are its MARKS bits, and these. */
export const MARK_BITS = 0xff;
export const UNDIRECTED = 0x100;
export const REDIRECT = 0x200;
export const NOT_HYPERLINK = 0x400;

const TRUE_OR_FALSE = {
  nofollow: { name: /^(?:is|flag|rel|link)?nofollow(?:ed|link)?$/, ifTrue: MARKS.nofollow, ifFalse: 0 },
  follow: { name: /^(?:is|link)?(?:do)?follow(?:ed|able|link|type|status)?$/, ifTrue: 0, ifFalse: MARKS.nofollow },
  sponsored: { name: /^(?:is|flag|rel)?sponsored$/, ifTrue: MARKS.sponsored, ifFalse: 0 },
  ugc: { name: /^(?:is|flag|rel)?ugc$/, ifTrue: MARKS.ugc, ifFalse: 0 },
  frame: { name: /^(?:is|flag)?i?frame$/, ifTrue: MARKS.embed, ifFalse: 0 },
  mention: { name: /^(?:is|flag)mention$/, ifTrue: NOT_HYPERLINK, ifFalse: 0 },
  directed: { name: /^(?:is)?directed$/, ifTrue: 0, ifFalse: UNDIRECTED },
};
const REL_NAME = /^(?:link)?(?:rel|relattributes?|attributes?)$|^follownofollow$|^dofollownofollow$/;
const TYPE_NAME = /^(?:link|edge|resource|backlink)?(?:type|typ|tipo|kind|tag|element)$/;
const TRUE = /^(?:true|t|1(?:\.0)?|yes|y|x|wahr|ja|vrai|oui|verdadero|verdadeiro|vero|s[ií]|истина|да)$/i;
const FALSE = /^(?:false|f|0(?:\.0)?|no|n|falsch|nein|faux|non|falso|ложь|нет)$/i;

/** Matched against a cell as `plainName` writes it. */
const RESOURCE_TYPE = new RegExp(
  `^(?:html|http|xml)?(?:${[
    'css|stylesheet|style|js|javascript|script|img|imgsrc|font|video|audio|media|flash|swf|object|icon|favicon|resource',
    'canonical|(?:sitemap)?hreflang|amphtml|relnext|relprev|(?:mobile)?alternate|sitemap|manifest|preload|prefetch',
    'form|mention|misc|miscellaneous',
  ].join('|')})$`,
);
const REDIRECT_TYPE = /^(?:http|hsts|javascript|js|30\d)?redirect$|^(?:meta|http)refresh(?:redirect)?$/;
const RESOURCE_REL = /\b(?:stylesheet|icon|preload|preconnect|dns-prefetch|manifest)\b/i;
const BACKLINK_HEADING = /^(?:referringpage|firstseen|lastseen|domainrating|pageascore|spamscore)|trustflow/;
const BACKLINK_TYPE = /^(?:text|textlink|imagelink|dofollow|follow|nofollow)$/;

/** A backlink service's `image` is a hyperlink around an image, and a crawler's is an <img>: hence two kinds of type. */
export type AttributeRole = keyof typeof TRUE_OR_FALSE | 'rel' | 'type' | 'backlink type' | 'direction';

export interface AttributeColumn {
  column: number;
  role: AttributeRole;
}

export function attributeRole(heading: string): AttributeRole | undefined {
  const name = plainName(heading);
  const flag = Object.entries(TRUE_OR_FALSE).find(([, rule]) => rule.name.test(name))?.[0];
  return (flag as AttributeRole) ?? (REL_NAME.test(name) ? 'rel' : TYPE_NAME.test(name) ? 'type' : undefined);
}

/** Where pages are no Web addresses, a type says only whether the link has a direction. */
export function attributeColumns({ header = [], rows }: Survey, taken: number[], isWeb: boolean): AttributeColumn[] {
  return header.flatMap((heading, column): AttributeColumn[] => {
    const role = taken.includes(column) ? undefined : attributeRole(heading);
    if (role !== 'type') return role ? [{ column, role }] : [];
    const isOfBacklinks =
      header.some((name) => BACKLINK_HEADING.test(plainName(name))) ||
      rows.some((row) => BACKLINK_TYPE.test(plainName(row[column] ?? '')));
    return [{ column, role: !isWeb ? 'direction' : isOfBacklinks ? 'backlink type' : 'type' }];
  });
}

const marksInWords = (cell: string): number =>
  marksOfRel(cell.replace(/\bno[- _]?follow(?:ed)?\b/gi, 'nofollow').replace(/\W+/g, ' '));

export function attributesOf(role: AttributeRole, cell: string): number {
  if (role === 'rel') return marksInWords(cell) | (RESOURCE_REL.test(cell) ? NOT_HYPERLINK : 0);
  if (role === 'type' || role === 'backlink type' || role === 'direction') return attributesOfType(role, cell);
  const { ifTrue, ifFalse } = TRUE_OR_FALSE[role];
  return TRUE.test(cell) ? ifTrue : FALSE.test(cell) ? ifFalse : marksInWords(cell);
}

function attributesOfType(role: AttributeRole, cell: string): number {
  const type = plainName(cell);
  if (type === 'undirected' || type === 'mutual') return UNDIRECTED;
  if (role === 'direction') return 0;
  if (RESOURCE_TYPE.test(type) || (role === 'type' && /^images?$/.test(type))) return NOT_HYPERLINK;
  if (role === 'type' && REDIRECT_TYPE.test(type)) return REDIRECT;
  return /^i?frame$/.test(type) ? MARKS.embed : marksInWords(cell);
}
