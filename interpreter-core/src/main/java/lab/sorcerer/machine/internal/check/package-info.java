/** Finds likely mistakes in a program without running it. A parser gathers facts, and each rule reads them. */
@NullMarked
package lab.sorcerer.machine.internal.check;

import org.jspecify.annotations.NullMarked;
