/** BASIC at work: the command level, and the running of decoded statements. */
@NullMarked
package lab.sorcerer.machine.internal.basic;

import org.jspecify.annotations.NullMarked;
