package lab.sorcerer.machine.internal.text;

/** What kind of text a place in a crunched line is. Only {@link #CODE} is crunched. */
public enum TextMode {
    CODE,
    QUOTED,
    DATA,
    QUOTED_DATA,
    /** After REM, CLOAD or CSAVE. */
    REST_OF_LINE;

    /** The mode that follows a stored byte. */
    public TextMode after(int stored) {
        return switch (this) {
            case CODE -> afterCode(stored);
            case QUOTED -> stored == '"' ? CODE : QUOTED;
            case DATA -> afterData(stored);
            case QUOTED_DATA -> stored == '"' ? DATA : QUOTED_DATA;
            case REST_OF_LINE -> REST_OF_LINE;
        };
    }

    private static TextMode afterCode(int stored) {
        if (stored == '"') {
            return QUOTED;
        }
        if (stored == Keyword.DATA.token()) {
            return DATA;
        }
        boolean rest =
                stored == Keyword.REM.token() || stored == Keyword.CLOAD.token() || stored == Keyword.CSAVE.token();
        return rest ? REST_OF_LINE : CODE;
    }

    private static TextMode afterData(int stored) {
        if (stored == '"') {
            return QUOTED_DATA;
        }
        return stored == ':' ? CODE : DATA;
    }
}
