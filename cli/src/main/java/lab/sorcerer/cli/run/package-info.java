/** The run command: one program, with standard input as its keyboard and standard output as its screen. */
@NullMarked
package lab.sorcerer.cli.run;

import org.jspecify.annotations.NullMarked;
