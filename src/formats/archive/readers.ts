// The archive formats, in the order in which a file is shown to them.
import { looksBinary } from '../html/body.js';
import type { Reader, Source } from '../reader.js';
import { arc } from './arc.js';
import { archiveReader } from './archive.js';
import { type Dialect, opensWithRecord } from './dialect.js';
import { savedPageReader } from './saved-pages.js';
import { waczReader } from './wacz.js';
import { warc } from './warc.js';

const WARC_NAME = /\.(?:warc|wat|wet)(?:\.gz|\.zstd?)?(?:\.open)?$/i;
const ARC_START = /^\s*filedesc:|\d\r?\nHTTP\/\d/;
const ARC_NAME = /\.arc(?:\.gz|\.zstd?)?(?:\.open)?$/i;

/** An archive whose start is damaged is known by its name, with a later record or a head that is no text. */
const isNamed = ({ path, head }: Source, name: RegExp, dialect: Dialect): boolean =>
  name.test(path) && (dialect.find(head) >= 0 || looksBinary(head));

const isWarc = (source: Source): boolean =>
  opensWithRecord(warc, source.head) ||
  isNamed(source, WARC_NAME, warc) ||
  (source.head.includes('\r\n\r\nWARC/') && !savedPageReader.recognises(source));

/** A row of a table, such as `URL URL time weight`, can look like an ARC line; what follows it cannot. */
const isArc = (source: Source): boolean =>
  (opensWithRecord(arc, source.head) && ARC_START.test(source.head.toString('latin1'))) ||
  isNamed(source, ARC_NAME, arc);

/** WAT and WET files are WARC files, and are told apart only to be counted under their own names. */
const holds =
  (mark: RegExp) =>
  ({ head }: Source) =>
    opensWithRecord(warc, head) && mark.test(head.toString('latin1'));

export const archiveReaders: Reader[] = [
  archiveReader('wat', warc, holds(/^\{"(?:Envelope|Container)":/m)),
  archiveReader('wet', warc, holds(/^WARC-Type: conversion/m)),
  waczReader,
  archiveReader('warc', warc, isWarc),
  archiveReader('arc', arc, isArc),
  savedPageReader,
];
