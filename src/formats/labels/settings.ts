import { choice, text } from '../../core/settings.js';
import { DELIMITER_NAMES } from '../settings.js';

/** Each settles something about a file of labels that is otherwise told from its content. */
export const labelSettings = {
  urlColumn: text('the column of the labels that holds the pages: its name, or its number from 1', 'COLUMN'),
  categoryColumn: text('the column of the labels that holds the categories', 'COLUMN'),
  labelsEncoding: text('the character set of labels that are not Unicode, as in windows-1251', 'NAME'),
  labelsDelimiter: choice('what separates the columns of the labels', DELIMITER_NAMES, undefined),
  labelsHeader: choice('whether the labels have a header', ['yes', 'no'], undefined),
};
