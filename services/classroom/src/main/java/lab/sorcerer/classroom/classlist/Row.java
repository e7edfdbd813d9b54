package lab.sorcerer.classroom.classlist;

import java.util.List;

/**
 * A row that is not blank.
 *
 * @param number from 1, as a spreadsheet shows it
 * @param cells trimmed, up to the last that holds anything
 */
record Row(int number, List<String> cells) {
    /** Empty if the row does not reach that column, which counts from 0. */
    String cell(int column) {
        return column < cells.size() ? cells.get(column) : "";
    }

    int width() {
        return cells.size();
    }
}
