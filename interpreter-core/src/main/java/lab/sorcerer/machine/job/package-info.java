/** Unattended runs: a freshly switched-on machine is given a program and keys, and its output is collected. */
@NullMarked
package lab.sorcerer.machine.job;

import org.jspecify.annotations.NullMarked;
