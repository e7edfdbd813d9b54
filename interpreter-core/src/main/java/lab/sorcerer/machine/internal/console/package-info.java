/** Text in and out: the output routine, BASIC's columns, and the editing of a typed line. */
@NullMarked
package lab.sorcerer.machine.internal.console;

import org.jspecify.annotations.NullMarked;
