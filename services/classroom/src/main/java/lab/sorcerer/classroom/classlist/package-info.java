/** Finding the names in a class list, as spreadsheets and school systems save it. */
@NullMarked
package lab.sorcerer.classroom.classlist;

import org.jspecify.annotations.NullMarked;
