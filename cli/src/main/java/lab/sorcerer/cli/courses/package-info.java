/** The commands for courses. */
@NullMarked
package lab.sorcerer.cli.courses;

import org.jspecify.annotations.NullMarked;
