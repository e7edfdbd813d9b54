package lab.sorcerer.classroom.classlist;

import java.text.Normalizer;
import java.util.Locale;
import java.util.OptionalInt;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What a column holds, by the words that school systems put above it. */
enum Heading {
    FIRST_NAME(
            "first|(first|given|fore|christian)names?|prenoms?|vorname|rufname|nombres?|voornaam|nome|imie|forna[mv]n"),
    LAST_NAME("last|(last|sur|family)names?|nom(defamille)?|(nach|familien)name|apellidos?|achternaam|cognome|nazwisko"
            + "|e(ft|tt)erna[mv]n"),
    WHOLE_NAME(
            "(full|display)?names?(of(student|pupil))?|(student|pupil|learner|eleve|alumno)s?|child|schuler(in)?|naam"
                    + "|nomcomplet|nomprenom|nombrecompleto|(last|sur)name(first|fore)name|(first|fore)name(last|sur)name"),
    /** Something that no two students share. */
    IDENTIFIER("(sis|user)?id|sourcedid|upn|uln|adno|admission(no|number)|username|email(address)?");

    private final Pattern words;

    Heading(String words) {
        this.words = Pattern.compile("((student|pupil|learner|child)s?)?(legal|preferred)?(" + words + ")");
    }

    /** The first column, from 0, that has this heading in the row. */
    OptionalInt in(Row row) {
        return IntStream.range(0, row.width())
                .filter(column -> words.matcher(letters(row.cell(column))).matches())
                .findFirst();
    }

    static boolean namesAnyone(Row row) {
        return Stream.of(FIRST_NAME, LAST_NAME, WHOLE_NAME)
                .anyMatch(heading -> heading.in(row).isPresent());
    }

    /** Digits stay, so that "Student 1" is a student. */
    private static String letters(String cell) {
        return Normalizer.normalize(cell, Normalizer.Form.NFKD)
                .toLowerCase(Locale.ROOT)
                .replaceAll("[^\\p{L}\\p{N}]", "");
    }
}
