/** Every control or direction-changing character but tab and line feed. */
const STEERS_TERMINAL = /[^\P{Cc}\t\n]|[\u202a-\u202e\u2066-\u2069]/gu;

/** Titles come from strangers, so a terminal gets such characters spelt out. In JSON the value stays the same. */
export const forTerminal = (text: string): string =>
  text.replace(STEERS_TERMINAL, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);
