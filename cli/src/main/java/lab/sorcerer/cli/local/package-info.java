/** Machines that run in the command's own process. */
@NullMarked
package lab.sorcerer.cli.local;

import org.jspecify.annotations.NullMarked;
