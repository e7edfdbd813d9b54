package lab.sorcerer.machine.internal.monitor;

/** A line typed at the Monitor, read word by word. Numbers are hexadecimal. */
final class MonitorLine {
    /** Thrown for a word that is missing or makes no sense. */
    static final class InvalidParameter extends Exception {
        private static final long serialVersionUID = 1L;

        InvalidParameter() {
            super(null, null, false, false);
        }
    }

    private final String text;
    private int index;

    MonitorLine(String text) {
        this.text = text;
    }

    String text() {
        return text;
    }

    boolean hasMore() {
        while (index < text.length() && text.charAt(index) == ' ') {
            index++;
        }
        return index < text.length();
    }

    boolean accept(String start) {
        boolean found = hasMore() && text.startsWith(start, index);
        index += found ? start.length() : 0;
        return found;
    }

    /** The next word, which is empty at the end of the line. */
    String word() {
        int start = hasMore() ? index : text.length();
        while (index < text.length() && text.charAt(index) != ' ' && text.charAt(index) != '/') {
            index++;
        }
        return text.substring(start, index);
    }

    /** Only the last four digits count. */
    int number() throws InvalidParameter {
        String word = word();
        int value = 0;
        for (int place = 0; place < word.length(); place++) {
            int digit = "0123456789ABCDEF".indexOf(word.charAt(place));
            if (digit < 0) {
                throw new InvalidParameter();
            }
            value = (value << 4 | digit) & 0xFFFF;
        }
        if (word.isEmpty()) {
            throw new InvalidParameter();
        }
        return value;
    }

    /** A tape unit, which is 1 if the line has ended. */
    int unit() throws InvalidParameter {
        int unit = hasMore() ? number() : 1;
        if (unit != 1 && unit != 2) {
            throw new InvalidParameter();
        }
        return unit;
    }
}
