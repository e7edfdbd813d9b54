package lab.sorcerer.machine;

import java.util.List;
import lab.sorcerer.machine.internal.text.Keyword;
import org.jspecify.annotations.Nullable;

/** The machine's 256 codes as Unicode, and the keys that type them. For a stream of output, see {@link PlainText}. */
public final class CharacterSet {
    /** The answer when the machine has no code for something. */
    public static final int NONE = -1;

    private static final int FIRST_GRAPHIC = 0x80;
    private static final int FIRST_USER_GLYPH = 0xC0;
    private static final int DELETE = 0x7F;

    private static final int[] GRAPHICS = ("▏🭰🭱🭲●🭴🭵▕○▔🭶🭷🭸♞╳╭" // 80
                    + "╮🭽🭾◤◥▗▖─♠♥╰╯🭼🭿◣◢" // 90
                    + "▝▘│♦♣▚▞▌▐▀▄╱╲┼🭺🭻" // A0
                    + "▁▒┴🮂├🮌▎🮇🮏┤▂┬┌┐└┘" // B0
            )
            .codePoints()
            .toArray();

    /** The keys that give 80 to BF with GRAPHIC. */
    private static final List<Key> GRAPHIC_KEYS = List.of(
            Key.DIGIT_1,
            Key.DIGIT_2,
            Key.DIGIT_3,
            Key.DIGIT_4,
            Key.DIGIT_5,
            Key.DIGIT_6,
            Key.DIGIT_7,
            Key.DIGIT_8,
            Key.DIGIT_9,
            Key.DIGIT_0,
            Key.COLON,
            Key.MINUS,
            Key.CARET,
            Key.TAB,
            Key.Q,
            Key.W,
            Key.E,
            Key.R,
            Key.T,
            Key.Y,
            Key.U,
            Key.I,
            Key.O,
            Key.P,
            Key.LEFT_BRACKET,
            Key.RIGHT_BRACKET,
            Key.A,
            Key.S,
            Key.D,
            Key.F,
            Key.G,
            Key.H,
            Key.J,
            Key.K,
            Key.L,
            Key.SEMICOLON,
            Key.AT,
            Key.BACKSLASH,
            Key.RUB,
            Key.Z,
            Key.X,
            Key.C,
            Key.V,
            Key.B,
            Key.N,
            Key.M,
            Key.COMMA,
            Key.PERIOD,
            Key.SLASH,
            Key.PAD_MINUS,
            Key.PAD_7,
            Key.PAD_8,
            Key.PAD_9,
            Key.PAD_DIVIDE,
            Key.PAD_4,
            Key.PAD_6,
            Key.PAD_TIMES,
            Key.PAD_1,
            Key.PAD_2,
            Key.PAD_3,
            Key.PAD_PLUS,
            Key.PAD_0,
            Key.PAD_PERIOD,
            Key.PAD_EQUALS);

    private CharacterSet() {}

    /**
     * The code point that looks like a code's glyph. It is one column wide, and never a control character: 00 to 1F and
     * 7F give Unicode's control pictures. The user's glyphs, C0 to FF, have no fixed shape, and all give {@code ▯}.
     */
    public static int toUnicode(int code) {
        if (code < ' ') {
            return '␀' + code;
        }
        if (code < FIRST_GRAPHIC) {
            return code == DELETE ? '␡' : code;
        }
        return code < FIRST_USER_GLYPH ? GRAPHICS[code - FIRST_GRAPHIC] : '▯';
    }

    /** The code of an ASCII character or of a standard graphic, or else {@link #NONE}. */
    public static int fromUnicode(int codePoint) {
        if (codePoint >= 0 && codePoint < FIRST_GRAPHIC) {
            return codePoint;
        }
        for (int index = 0; index < GRAPHICS.length; index++) {
            if (GRAPHICS[index] == codePoint) {
                return FIRST_GRAPHIC + index;
            }
        }
        return NONE;
    }

    /**
     * As {@link #fromUnicode}, but also takes what a word processor puts in place of ASCII: curly quotes, dashes, odd
     * spaces, and signs such as {@code ×} and {@code ↑}.
     */
    public static int nearest(int codePoint) {
        if (Character.getType(codePoint) == Character.SPACE_SEPARATOR) {
            return ' ';
        }
        if (codePoint >= '！' && codePoint <= '～') {
            return codePoint - '！' + '!';
        }
        return switch (codePoint) {
            case '“', '”', '„', '‟', '″', '«', '»' -> '"';
            case '‘', '’', '‚', '‛', '′', '´' -> '\'';
            case '−', '‐', '‑', '‒', '–', '—' -> '-';
            case '×', '∗' -> '*';
            case '÷', '⁄', '∕' -> '/';
            case '↑', 'ˆ' -> '^';
            case '◆' -> fromUnicode('♦');
            case '•' -> fromUnicode('●');
            default -> fromUnicode(codePoint);
        };
    }

    /** What a key types with GRAPHIC held (80 to BF) or with GRAPHIC and SHIFT (C0 to FF), or else {@link #NONE}. */
    public static int graphic(Key key, boolean shift) {
        int index = GRAPHIC_KEYS.indexOf(key);
        if (index < 0) {
            return NONE;
        }
        return index + (shift ? FIRST_USER_GLYPH : FIRST_GRAPHIC);
    }

    /** The keyword that a code stands for when it is typed in one stroke outside quotes, if any. */
    public static @Nullable String keyword(int code) {
        Keyword keyword = Keyword.ofToken(code);
        return keyword == null ? null : keyword.text();
    }
}
