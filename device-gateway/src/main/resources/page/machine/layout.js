// The Sorcerer's keys.

/**
 * @typedef {object} KeyCap
 * @property {string} name as the API names it
 * @property {string} label
 * @property {string} plain what it types, or empty
 * @property {string} shifted what it types with SHIFT
 * @property {number} width in quarters of a letter's
 */

export const RUB = "\x7f";
export const DROP_LINE = "\x15";
export const CURSOR = { up: "\x17", down: "\x1a", left: "\x01", right: "\x13", home: "\x11" };

/** @type {(name: string, plain: string, shifted?: string) => KeyCap} */
const sign = (name, plain, shifted = plain) => ({ name, label: plain, plain, shifted, width: 4 });

/** @type {(name: string, label: string, width: number, plain?: string) => KeyCap} */
const word = (name, label, width, plain = "") => ({ name, label, plain, shifted: plain, width });

/** @param {string} names */
const letters = (names) => [...names].map((name) => ({ ...sign(name, name.toLowerCase(), name), label: name }));

/** @type {(digit: number, shifted?: string) => KeyCap} */
const pad = (digit, shifted) => sign(`PAD_${digit}`, String(digit), shifted);

/** Rows of 64 quarters each. */
export const MAIN_KEYS = [
    [
        word("ESCAPE", "ESC", 4, "\x1b"),
        ...[..."1234567890"].map((digit, index) => sign(`DIGIT_${digit}`, digit, "!\"#$%&'()0"[index])),
        sign("COLON", ":", "*"),
        sign("MINUS", "-", "="),
        sign("CARET", "^", "~"),
        word("CLEAR", "CLEAR", 8, "\f"),
    ],
    [
        word("TAB", "TAB", 6, "\t"),
        ...letters("QWERTYUIOP"),
        sign("LEFT_BRACKET", "[", "{"),
        sign("RIGHT_BRACKET", "]", "}"),
        word("RETURN", "RETURN", 10, "\r"),
    ],
    [
        word("SHIFT_LOCK", "SHIFT LOCK", 7),
        ...letters("ASDFGHJKL"),
        sign("SEMICOLON", ";", "+"),
        sign("AT", "@", "`"),
        sign("BACKSLASH", "\\", "|"),
        { ...word("RUB", "RUB", 9, RUB), shifted: "_" },
    ],
    [
        word("SHIFT", "SHIFT", 9),
        ...letters("ZXCVBNM"),
        sign("COMMA", ",", "<"),
        sign("PERIOD", ".", ">"),
        sign("SLASH", "/", "?"),
        word("LINE_FEED", "LINE FEED", 7, "\n"),
        word("RUN_STOP", "RUN STOP", 8),
    ],
    [word("CONTROL", "CTRL", 7), word("GRAPHIC", "GRAPHIC", 9), word("SPACE", "SPACE", 48, " ")],
];

export const KEYPAD = [
    [pad(7), pad(8, CURSOR.up), pad(9), sign("PAD_DIVIDE", "/")],
    [pad(4, CURSOR.left), pad(5, CURSOR.home), pad(6, CURSOR.right), sign("PAD_TIMES", "*")],
    [pad(1), pad(2, CURSOR.down), pad(3), sign("PAD_MINUS", "-")],
    [pad(0), sign("PAD_PERIOD", "."), sign("PAD_EQUALS", "="), sign("PAD_PLUS", "+")],
];

/**
 * The name of the key that types a character, if one does.
 *
 * @param {string} character
 * @param {boolean} onKeypad whether to look there first
 */
export function keyFor(character, onKeypad) {
    const caps = (onKeypad ? [...KEYPAD, ...MAIN_KEYS] : [...MAIN_KEYS, ...KEYPAD]).flat();
    return character ? caps.find((cap) => cap.plain === character || cap.shifted === character)?.name : undefined;
}
