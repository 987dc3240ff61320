export { RowScanner as Rows } from './row-scanner.js';
